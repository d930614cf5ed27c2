"""`python -m perfpoint`."""

from perfpoint.cli import main

if __name__ == "__main__":
    main(prog_name="perfpoint")
