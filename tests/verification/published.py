"""Published worked examples, run again. As a program, this prints docs/verification.md."""

import json
import re
from pathlib import Path

import perfpoint
from benchmarks.common import table

INTRODUCTION = """\
# Verification

Published worked examples beside perfpoint's answers. The requests and tolerances are in
`tests/verification/*.json`, and `make test` holds every row to its tolerance. `make docs` writes this page.

The tests also compare with closed forms and invariants. [Benchmarks](benchmarks.md) has the agreement with
OpenSeesPy and other peers, and [the study](study.md) has the thesis's error tables beside ours.
"""

_FILES = sorted(
    Path(__file__).parent.glob("*.json"), key=lambda path: (path.stem != "performance-point", path)
)
EXAMPLES = [example for path in _FILES for example in json.loads(path.read_text(encoding="utf-8"))]


def computed(example):
    """Each of the example's checks, with perfpoint's value."""
    result = perfpoint.run(example["request"])
    for check in example["checks"]:
        value = result
        for name, index in re.findall(r"([A-Za-z_]\w*)|\[(-?\d+)\]", check["path"]):
            value = value[name or int(index)]
        yield check, value


def _section(example):
    rows = [
        (
            ", ".join(filter(None, (check["quantity"], check["unit"]))),
            f"{check['published']:,.8g}",
            f"{float(f'{value:.4g}'):,.8g}",
            f"{round(value / check['published'] - 1, 3) + 0.0:+.1%}",
            f"{100 * check['tolerance']:g}%",
        )
        for check, value in computed(example)
    ]
    header = ("Quantity", "Published", "Computed", "Difference", "Tolerance")
    return f"## {example['title']}\n\n{example['source']}\n\n{table(header, rows)}"


if __name__ == "__main__":
    print("\n".join([INTRODUCTION, *map(_section, EXAMPLES)]), end="")
