"""`perfpoint example`."""

import click

from perfpoint import examples


@click.command("example")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """Print the request NAME to start from, or list the names."""
    if name:
        click.echo(examples.text(name), nl=False)
        return
    for known in examples.names():
        click.echo(f"{known:<28}{examples.load(known)['name']}")
