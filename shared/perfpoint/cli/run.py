"""`perfpoint run`."""

from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

import click

from perfpoint import analyses
from perfpoint.analyses import driver
from perfpoint.analyses.estimate import Estimate
from perfpoint.analyses.local import run_with
from perfpoint.analyses.references import LocalFiles
from perfpoint.analyses.schema.objects import Json
from perfpoint.cli.outputs import Outputs, json_pieces, output_options, progress_bar, timeout_option
from perfpoint.cli.request_file import read_request, request_argument
from perfpoint.cores import usable_cores
from perfpoint.report import Report
from perfpoint.results.entry import plain, to_json


@click.command("run")
@request_argument
@click.option("--server", metavar="URL", help="Send it to this service. PERFPOINT_API_KEY holds any key.")
@timeout_option
@click.option(
    "--workers", type=click.IntRange(1), help="Processes for a large job here.  [default: all cores]"
)
@click.option("--dry-run", is_flag=True, help="Only check the request and its files, and estimate the work.")
@output_options
def command(
    request_file: Path,
    server: str | None,
    timeout: float | None,
    workers: int | None,
    dry_run: bool,
    **outputs: Any,
) -> None:
    """Compute the REQUEST in a JSON or TOML file, in a saved project's ZIP, or on standard input with -."""
    if timeout is not None and not server:
        raise click.UsageError("--timeout limits the wait for a service, so it needs --server.")
    if dry_run and outputs["check"]:  # its exit status of 0 would be taken for a pass
        raise click.UsageError("--dry-run gives no verdict to --check. Leave one of them out.")
    request, folder = read_request(request_file)
    wanted = Outputs(**outputs).sparing([request_file])
    if server:
        _send(request, folder, server, timeout, dry_run, wanted)
    elif dry_run:
        files = LocalFiles(folder)
        validated = analyses.validate(files.gather(wanted.prepared(request)))
        _print_estimate(plain(Estimate.of(validated, driver.plan(validated, files))), outputs["as_json"])
    else:
        compute_here(request, folder, workers, wanted)


def compute_here(request: Json, folder: Path, workers: int | None, wanted: Outputs) -> None:
    """Compute a request on this machine."""
    files = LocalFiles(folder)
    gathered = files.gather(wanted.prepared(request))
    wanted = wanted.sparing(files.paths)
    with progress_bar() as progress:
        result = run_with(gathered, files, workers or usable_cores(), progress)
    validated = cache(lambda: analyses.validate(gathered))

    def archive(path: Path) -> None:
        from perfpoint.archives.writing import Calculation

        report, now = Report(validated(), result, wanted.units).html(), datetime.now(UTC)
        whole = Calculation(
            validated(), files, files.names(), lambda: json_pieces(result), report, result["version"], now
        )
        with path.open("wb") as stream:
            stream.writelines(whole.archive())

    wanted.deliver(validated, result, archive)


def _send(
    request: Json, folder: Path, url: str, timeout: float | None, dry_run: bool, wanted: Outputs
) -> None:
    from perfpoint.cli.jobs import deliver_job
    from perfpoint.client import Client
    from perfpoint.client.calls import deadline

    client, request = Client(url), wanted.prepared(request)
    if wanted.existing():  # the client reads the files too, so this is done only where it matters
        (files := LocalFiles(folder)).gather(request)
        wanted = wanted.sparing(files.paths)
    with deadline(timeout):
        if dry_run:
            _print_estimate(client.estimate(request, folder), wanted.as_json)
        else:
            deliver_job(client, client.submit(request, folder)["id"], wanted)


def _print_estimate(estimate: Json, as_json: bool) -> None:
    seconds, parts = estimate["seconds"], estimate["parts"]
    work = "under a second" if seconds < 1 else f"about {seconds:,.0f} s"
    sharing = f", which up to {parts:,} workers can share" if parts > 1 else ""
    text = f"The request is valid. It is {work} of work on one core{sharing}. Nothing was computed."
    click.echo(to_json(estimate) if as_json else text)
