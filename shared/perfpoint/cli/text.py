"""Users' text on a terminal."""


def harmless(line: str) -> str:
    """The line with a space for each character that could drive the terminal."""
    return "".join(character if character.isprintable() else " " for character in line)
