"""What the commands do with a result: print it, save it, and check it."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import product
from pathlib import Path
from typing import Any

import click

from perfpoint.analyses.schema.objects import Json, without
from perfpoint.analyses.stored import upgraded
from perfpoint.cli.text import harmless
from perfpoint.report import DEFAULT_UNITS, DIAGRAMS, FIGURE_FORMATS, UNIT_SYSTEMS, Report
from perfpoint.results.display import display_units
from perfpoint.results.entry import to_json, typed
from perfpoint.results.warnings import Notice

CHECK_NOT_MET = 3


def _checked(ctx: click.Context, param: click.Parameter, path: Path | None) -> Path | None:
    """Refuse a bad destination before the work, not after it."""
    if path and not path.parent.is_dir():
        raise click.BadParameter(f"There is no folder '{path.parent}'.")
    if path and path.suffix.lower() == ".json":
        raise click.BadParameter("It saves no JSON, and might overwrite a request. Choose another name.")
    if path and path.suffix.lower() == ".pdf" and param.name != "report":
        raise click.BadParameter("It saves no PDF. Use --report for that.")
    return path


def _file_option(flag: str, text: str) -> Callable[[Any], Any]:
    kind = click.Path(dir_okay=False, writable=True, path_type=Path)
    return click.option(flag, type=kind, callback=_checked, help=text)


_OPTIONS = (
    click.option(
        "--json", "as_json", is_flag=True, help="Print the whole result as JSON, in place of a table."
    ),
    click.option("--check", is_flag=True, help="Exit 3 unless the verdict is a pass."),
    _file_option(
        "--report", "Save the calculation report: as a PDF if the name ends in .pdf, and else as HTML."
    ),
    click.option("--appendix", is_flag=True, help="Add every other method and hazard level to the report."),
    click.option(
        "--diagram",
        type=click.Choice(DIAGRAMS, case_sensitive=False),
        default=DIAGRAMS[0],
        show_default=True,
        help="The report's diagram: Sa against Sd, or base shear against roof displacement.",
    ),
    _file_option("--csv", "Save the result as CSV."),
    click.option(
        "--csv-units",
        type=click.Choice(list(UNIT_SYSTEMS), case_sensitive=False),
        help="Write the CSV in these units, which its headings then name.  [default: SI]",
    ),
    _file_option("--jsonl", "Save the result as JSON Lines."),
    _file_option("--junit", "Save the verdicts as JUnit XML."),
    _file_option("--records", "Save the ground motions as they were run, as a ZIP of AT2 files."),
    _file_option("--archive", "Save the request, its files, the result and the report as one ZIP, to keep."),
    click.option(
        "--export",
        type=click.Path(file_okay=False, writable=True, path_type=Path),
        help="Save each figure as SVG and PNG, and each table as CSV, in this folder.",
    ),
    click.option(
        "--units",
        type=click.Choice(list(UNIT_SYSTEMS), case_sensitive=False),
        default=DEFAULT_UNITS,
        show_default=True,
        help="Units of the table, the report and the figures. JSON is always SI.",
    ),
)

timeout_option = click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    metavar="SECONDS",
    help="Stop waiting for a service after this long, and exit 1. The job goes on.",
)


def output_options(command: Any) -> Any:
    """Add the flags that `Outputs` takes to a command."""
    return reduce(lambda inner, option: option(inner), reversed(_OPTIONS), command)


@dataclass(frozen=True)
class Outputs:
    as_json: bool
    check: bool
    report: Path | None
    appendix: bool
    diagram: str
    csv: Path | None
    csv_units: str | None
    jsonl: Path | None
    junit: Path | None
    records: Path | None
    archive: Path | None
    export: Path | None
    units: str
    inputs: Sequence[Path] = ()
    """The files that no output may replace."""

    def prepared(self, request: Json) -> Json:
        """The request, asking for what these outputs need. One that cannot give it is refused at once."""
        if self.csv_units and not self.csv:
            raise click.UsageError("--csv-units needs --csv.")
        if (
            not self.records
            or not isinstance(request, dict)
            or request.get("analysis") == "artificial-records"
        ):
            return request
        verify = request.get("verify")
        if request.get("analysis") != "performance-point" or not (verify is True or isinstance(verify, dict)):
            raise click.UsageError(
                "--records needs a performance point with `verify`, or `artificial-records`."
            )
        return request | {"verify": ({} if verify is True else verify) | {"keep_records": True}}

    def existing(self) -> dict[str, Path]:
        """The files and the folder that these outputs would write over, by their flags."""
        flags = ("report", "csv", "jsonl", "junit", "records", "archive", "export")
        return {flag: path for flag in flags if (path := getattr(self, flag)) and path.exists()}

    def sparing(self, inputs: Iterable[Path]) -> "Outputs":
        """The same outputs, which refuse to overwrite these files too."""
        spared = replace(self, inputs=[*self.inputs, *(path for path in inputs if path.is_file())])
        for flag, path in self.existing().items():
            spared._refuse_overwriting(flag, path)
        return spared

    def _refuse_overwriting(self, flag: str, path: Path) -> None:
        if path.exists() and any(map(path.samefile, self.inputs)):
            raise click.UsageError(f"--{flag} would overwrite '{path}', an input. Choose another name.")

    def _export(self, report: Report, folder: Path) -> None:
        writers = {f"{name}.csv": partial(report.csv, name) for name in report.tables}
        for name, kind in product(report.figures, FIGURE_FORMATS):
            writers[f"{name}.{kind}"] = partial(report.figure, name, kind)
        for name in writers:
            self._refuse_overwriting("export", folder / name)
        folder.mkdir(parents=True, exist_ok=True)
        for name, write in writers.items():
            (folder / name).write_bytes(write())

    def deliver(self, request: Callable[[], Json], result: Json, archive: Callable[[Path], None]) -> None:
        """`request` gives the validated request, and is called only if a table or a report needs it.

        `archive` saves the calculation's archive. A batch's `items` may be any iterable that can be read
        again, so they need not be in memory.
        """
        current = upgraded(result)
        report = (
            Report(request(), current, self.units, diagram=self.diagram, appendix=self.appendix)
            if self.report or self.export or not self.as_json
            else None
        )
        if self.as_json:
            sys.stdout.buffer.writelines(json_pieces(result))
            sys.stdout.flush()
        elif report:
            report.print_summary(sys.stdout)
        for notice in typed(current["warnings"], list[Notice]):
            about, text = f" {notice.subject}".rstrip(), notice.text(display_units(self.units).quantity)
            click.echo(harmless(f"warning [{notice.code}]{about}: {text} ({notice.severity})"), err=True)
        for name in ("csv", "jsonl", "junit", "records"):
            if path := getattr(self, name):
                from perfpoint.report.exports import EXPORTS

                units = self.csv_units if name == "csv" else self.units
                EXPORTS[name].save(path, result, result.get("items"), units)
        if report and self.report:
            report.save(self.report)
        if report and self.export:
            self._export(report, self.export)
        if self.archive:
            archive(self.archive)
        if self.check and not current.get("passes", True):
            click.echo(f"The check is not met: the verdict is '{current['verdict']['outcome']}'.", err=True)
            sys.exit(CHECK_NOT_MET)


def json_pieces(result: Json) -> Iterator[bytes]:
    if "items" not in result:
        yield to_json(result) + b"\n"
        return
    head = without(result, "items")
    yield to_json(head).removesuffix(b"}") + b',"items":'
    if hasattr(items := result["items"], "json"):  # they are encoded already
        yield from items.json()
    else:
        yield b"["
        yield from ((b"," if index else b"") + to_json(item) for index, item in enumerate(items))
        yield b"]"
    yield b"}\n"


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """A callback that draws the share done on a terminal, once a job proves to have parts."""
    steps = 1000
    bar = click.progressbar(length=steps, file=sys.stderr, hidden=not sys.stderr.isatty())

    def show(share: float) -> None:
        if bar.pos or 0 < share < 1:
            bar.update(max(round(share * steps), 1) - bar.pos)

    try:
        yield show
    finally:
        if bar.pos:
            bar.render_finish()
