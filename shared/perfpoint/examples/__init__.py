"""Requests to start from. None needs a file."""

import json
from importlib.resources import files
from typing import Any

from perfpoint.errors import InvalidInput, suggest


def names() -> list[str]:
    found = (entry.name for entry in files(__name__).iterdir())
    return sorted(name.removesuffix(".json") for name in found if name.endswith(".json"))


def text(name: str) -> str:
    if name not in names():
        raise InvalidInput(f"There is no example {name!r:.60}. {suggest(name, names())}")
    return files(__name__).joinpath(f"{name}.json").read_text(encoding="utf-8")


def load(name: str) -> dict[str, Any]:
    return json.loads(text(name))
