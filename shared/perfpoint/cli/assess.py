"""`perfpoint assess`."""

import dataclasses
import json
import re
from pathlib import Path
from typing import Any

import click

from perfpoint import analyses
from perfpoint.analyses import shorthand
from perfpoint.analyses.references import LocalFiles
from perfpoint.analyses.schema.objects import Json
from perfpoint.cli.outputs import Outputs, output_options
from perfpoint.cli.run import compute_here
from perfpoint.errors import InvalidInput

# The flag behind each field of the request, and an example of it.
_FLAGS = {
    "capacity.participation_factor": ("--gamma", "1.3"),
    "capacity.effective_mass": ("--effective-mass", '"900 t"'),
    "capacity.equivalent_mass": ("--equivalent-mass", '"690 t"'),
    "capacity.masses": ("--masses", '"300, 290, 240 t"'),
    "capacity.mode_shape": ("--mode-shape", '"0.4, 0.75, 1"'),
    "capacity.weight": ("--weight", '"9800 kN"'),
    "capacity.period": ("--period", "0.65"),
    "capacity.storeys": ("--storeys", "4"),
    "capacity.height": ("--height", '"12 m"'),
    "capacity.units": ("--file-units", '"mm kN"'),
    "capacity.curve": ("--curve", '"Push X"'),
    "capacity.sheet": ("--sheet", '"Sheet1"'),
    "capacity.columns": ("--columns", "2 3"),
    "capacity.reactions_file": ("--reactions", "reactions.out"),
    "capacity.file": ("FILE", ""),
    "demand": ("--demand", f'"{shorthand.DEMAND_EXAMPLES["ec8"]}"'),
    "methods": ("--method", '"asce41 site_class=D"'),
    "governing_method": ("--governing-method", "n2"),
    "limit_states": ("--limit", '"life safety=120 mm"'),
    "hazard_levels": ("--hazard-level", '"rare=1.5"'),
    "accept": ("--accept", '"implausible-strength=Walls 1.2 m thick."'),
    "project": ("--project", '"number=2417"'),
    "damping": ("--damping", "5%"),
}
_WAYS_TO_A_MASS = """\
A pushover curve needs the building's mass. Give one of these:
  --weight "9800 kN" --period 0.65 --storeys 4          the seismic weight and the elastic period
  --masses "300, 290, 240 t" --mode-shape "0.4, 0.75, 1"   from the ground up
  --gamma 1.3 --effective-mass "900 t"                  the first mode's two factors"""


def _flag(field: str, text: str, *name: str, **options: Any) -> Any:
    flag, example = _FLAGS[field]
    if "multiple" not in options:  # click would keep the last of two, and drop the other in silence
        options |= {"multiple": True, "callback": _only_one}
    return click.option(flag, *name, help=f"{text} For example: {example}", **options)


def _only_one(context: click.Context, flag: click.Parameter, values: tuple[Any, ...]) -> Any:
    if len(values) > 1:
        raise click.BadParameter("It is given twice. Run the command once for each, or make them a batch.")
    return values[0] if values else None


@click.command("assess")
@click.argument("file", type=click.Path(exists=True, dir_okay=False))
@_flag("demand", "The site's spectrum: a code with its parameters, in g; or the file of a spectrum.")
@_flag("capacity.weight", "The seismic weight. With --period and --storeys, no mode shape is needed.")
@_flag("capacity.period", "The elastic fundamental period, in s.")
@_flag("capacity.storeys", "The number of storeys.", type=int)
@_flag("capacity.masses", "The storeys' masses, from the ground up.")
@_flag("capacity.mode_shape", "The first mode, from the ground up.")
@_flag("capacity.participation_factor", "Γ, the roof displacement over Sd.", type=float)
@_flag("capacity.effective_mass", "M*, the base shear over Sa.")
@_flag("capacity.equivalent_mass", "Eurocode 8's m* = Σmφ, in place of M*.")
@_flag(
    "methods", "A method with any options. Repeat it for more; the default is six.", "methods", multiple=True
)
@_flag("governing_method", "The method that decides the verdict. By default all must pass.")
@_flag(
    "limit_states", 'A limit on roof displacement, or "hinges". Repeat it for more.', "limits", multiple=True
)
@_flag("hazard_levels", "A named factor on the demand. Repeat it for more.", "levels", multiple=True)
@_flag("damping", "The structure's own damping.")
@click.option("--verify", is_flag=True, help="Check the point by time history.")
@_flag("accept", "A doubt that you answer for, and your reason.", multiple=True)
@_flag("capacity.curve", "Which of the file's curves.")
@_flag("capacity.sheet", "Which sheet of a workbook.")
@_flag("capacity.columns", "The displacement's column and the force's.", nargs=2)
@_flag("capacity.units", "The file's units, if it does not state them.", "file_units")
@_flag("capacity.reactions_file", "OpenSees's recorder of reactions.", "reactions_file")
@_flag("capacity.height", "The building's height, for a curve of roof drift.")
@click.option("--name", help="A title for the report.")
@_flag(
    "project", "The title, number, client, author, checker or revision. Repeat it for more.", multiple=True
)
@click.option(
    "--set",
    "settings",
    multiple=True,
    help="Any other field of a request. For example: capacity.strength_loss=15%",
)
@click.option(
    "--print-request", is_flag=True, help="Print the request for `perfpoint run`, and compute nothing."
)
@output_options
def command(file: str, print_request: bool, **given: Any) -> None:
    """Find the performance point of the pushover curve in FILE, with no request to write.

    \b
    perfpoint assess curve.csv --gamma 1.3 --effective-mass "900 t" \\
        --demand "ubc ca=0.3 cv=0.45" --method n2 --limit "life safety=120 mm"
    """
    flags = given.keys() & {field.name for field in dataclasses.fields(Outputs)}
    wanted = Outputs(**{flag: given.pop(flag) for flag in flags})
    if print_request and wanted.check:  # its exit status of 0 would be taken for a pass
        raise click.UsageError("--print-request gives no verdict to --check. Leave one of them out.")
    try:
        request = wanted.prepared(_request(file, **given))
        if print_request:
            analyses.validate(LocalFiles(Path()).gather(request))
            click.echo(json.dumps(request, indent=2))
        else:
            compute_here(request, Path(), 1, wanted)
    except InvalidInput as fault:
        raise InvalidInput(
            errors=[_in_flags(error, given["demand"] or "") for error in fault.errors]
        ) from None


def _request(
    file: str,
    demand: str | None,
    limits: tuple[str, ...],
    levels: tuple[str, ...],
    accept: tuple[str, ...],
    project: tuple[str, ...],
    settings: tuple[str, ...],
    **given: Any,
) -> Json:
    fields = {name: value for name, value in given.items() if value not in (None, ()) and value is not False}
    for name in fields.keys() & {"masses", "mode_shape"}:
        fields[name] = shorthand.numbers(fields[name], f"capacity.{name}")
    if any(isinstance(mass, float) for mass in fields.get("masses", ())):
        raise InvalidInput("Give the unit too.", "capacity.masses")
    for name in fields.keys() & {"period", "damping"}:
        fields[name] = shorthand.value_of(name, fields[name])
    if "columns" in fields:
        fields["columns"] = [int(each) if each.isdecimal() else each for each in fields["columns"]]
    hinges = [each.strip().lower() for each in limits] == ["hinges"]
    request = shorthand.request_for(
        file,
        demand,
        units=fields.pop("file_units", None),
        **fields,
        limits="hinges" if hinges else _named(limits, "limit_states") or None,
        hazard_levels=[_level(*each) for each in _named(levels, "hazard_levels").items()] or None,
        accept=[{"code": code, "reason": why} for code, why in _named(accept, "accept").items()] or None,
        project=_named(project, "project") or None,
    )
    for setting in settings:
        _set(request, *shorthand.assignment(setting, "--set", "capacity.strength_loss=15%"))
    return request


def _named(texts: tuple[str, ...], field: str) -> dict[str, str]:
    named: dict[str, str] = {}
    for text in texts:
        name, value = shorthand.assignment(text, field, _FLAGS[field][1].strip('"'))
        if name in named:
            raise InvalidInput(f"'{name}' is given twice. Keep one.", field)
        named[name] = value
    return named


def _level(name: str, text: str) -> Json:
    """A factor on the demand, or a spectrum of its own."""
    if "=" in text:
        return {"name": name, "demand": shorthand.tagged(text, "type", "hazard_levels")}
    return {"name": name, "scale": shorthand.value_of("scale", text)}


def _set(request: Json, path: str, text: str) -> None:
    *parents, name = path.split(".")
    for parent in parents:
        if not isinstance(request.get(parent), dict):
            if request.get(parent, True) is not True:
                raise InvalidInput(f"'{parent}' is no object. Give the whole of it as JSON.", "--set")
            request[parent] = {}
        request = request[parent]
    request[name] = shorthand.value_of(name, text)


def _in_flags(error: dict[str, str], demand: str) -> dict[str, str]:
    """A fault of the request, in the words of the command line."""
    field, message = error["field"], error["message"]
    if field in ("capacity.participation_factor", "capacity.effective_mass") and message.startswith(
        "Missing. A push"
    ):
        return {"field": "", "message": _WAYS_TO_A_MASS}
    message = message.replace("Give a number, or the ", "Give the ")  # a flag's bare number has no unit
    known = next((each for each in _FLAGS if re.match(rf"{re.escape(each)}\b", field)), None)
    if known is None:
        how = f" Give it as --set {field}=VALUE" if field.startswith("capacity.") else ""
        return {"field": field, "message": message + how}
    (flag, example), rest = _FLAGS[known], re.sub(r"^(\[\d+\])?\.?", "", field.removeprefix(known))
    if known == "demand" and (usual := shorthand.DEMAND_EXAMPLES.get(demand.lower().partition(" ")[0])):
        example = f'"{usual}"'
    for each, (other, _) in _FLAGS.items():
        message = (
            re.sub(rf"['`]{each.removeprefix('capacity.')}['`]", other, message)
            if other != "FILE"
            else message
        )
    shown = f" For example: {flag} {example}" if example and "such as" not in message else ""
    return {"field": f"{flag} ({rest})" if rest else flag, "message": message + shown}
