"""`python -m perfpoint_worker`: a Celery worker for one queue."""

import os
import sys

import click

from perfpoint.cores import usable_cores
from perfpoint.errors import InvalidInput
from perfpoint_worker.presence import is_alive


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("queue", type=click.Choice(["small", "large"]))
@click.option(
    "--workers", type=click.IntRange(1, 1024), default=usable_cores, help="Processes. [default: the cores]"
)
@click.option(
    "--check", is_flag=True, help="Start nothing; exit with 0 if this queue's worker is alive here."
)
def main(queue: str, workers: int, check: bool) -> None:
    """Compute the jobs of one QUEUE, from the Redis at REDIS_URL."""
    if check:
        sys.exit(0 if is_alive(queue) else 1)
    # Each process is one core's worth of work. This must precede the first import of NumPy.
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    os.environ["VECLIB_MAXIMUM_THREADS"] = "1"
    try:
        from perfpoint_worker import app, upkeep
    except InvalidInput as fault:
        raise click.UsageError(str(fault)) from None
    app.setup_logging()
    app.preload()
    sys.exit(upkeep.serve(queue, workers))


if __name__ == "__main__":
    main()
