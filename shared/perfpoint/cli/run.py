"""`perfpoint run`."""

import json
from pathlib import Path

import click

from perfpoint.analyses.local import run
from perfpoint.analyses.results import to_json


@click.command("run")
@click.argument("request", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
def command(request: Path, as_json: bool) -> None:
    """Compute the REQUEST in a JSON file."""
    click.echo(to_json(run(json.loads(request.read_bytes()), folder=request.parent)))
