"""The report as one HTML page that needs nothing else."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.display import Display, printable
from perfpoint.report.document import Document, Figure, Section
from perfpoint.report.table import cell_text

MAX_ROWS = 200
MAX_WARNINGS = 100


def render_page(document: Document, result: Json, display: Display, policy: str) -> str:
    sections = [Section("Results", document.summary), Section("Inputs", document.inputs), *document.sections]
    return _template().render(
        document=document,
        name=result.get("name", ""),
        version=result["version"],
        warnings=result["warnings"] if document.warnings is None else document.warnings,
        sections=[section for section in sections if section.blocks],
        display=display,
        policy=policy,
    )


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_printable,
    )
    environment.filters |= {"cell": cell_text, "svg": _svg, "kind": lambda block: type(block).__name__}
    environment.globals |= {"MAX_ROWS": MAX_ROWS, "MAX_WARNINGS": MAX_WARNINGS}
    return environment.get_template("report.html")


def _printable(value: Any) -> Any:
    return printable(value) if type(value) is str else value


def _svg(figure: Figure) -> Markup:
    from perfpoint.report.drawing import draw

    return Markup(draw(figure.chart(), figure.name, "svg").decode())  # Matplotlib has escaped its text
