"""A capacity curve in a file: the fields that find it, and its points in SI."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from perfpoint.analyses.inputs.tables import Label, columns_field, sheet_field
from perfpoint.analyses.inputs.units import units_field, units_of
from perfpoint.analyses.schema.fields import Count, Many, Number, Text
from perfpoint.analyses.schema.objects import Json, Strict
from perfpoint.capacity.cleaning import STRENGTH_LOSS, Cleaned, clean_one
from perfpoint.files import Files
from perfpoint.measures import FORCE, FRACTION, LENGTH
from perfpoint.readers.choices import Need, Undecided, about
from perfpoint.readers.curves import CurveFile, read_curves
from perfpoint.readers.curves.curve import MULTIPLIERS, Axes, Curve, Scale, in_si, reading_of
from perfpoint.readers.curves.hinges import STATES
from perfpoint.results.reading import Reading
from perfpoint.results.warnings import Notice

MAX_DOFS = 12


class CurveFileSchema(Strict):
    """Where a capacity curve is in a file."""

    file = Text("A file that holds the curve.", longest=4096)
    sheet = sheet_field()
    columns = columns_field("The displacement column, then the force or acceleration column.", longest=2)
    reactions_file = Text("The base reactions, when `file` holds only the displacements.", longest=4096)
    dofs = Many("The -dof list of OpenSees's two recorders.", Count(least=1, most=MAX_DOFS), longest=MAX_DOFS)
    dof = Count("The one of `dofs` that is pushed.", least=1, most=MAX_DOFS)
    curve = Label("The name of one curve, in a file that holds several.")
    height = Number(
        "The roof's height above the base, which multiplies a column of roof drift.", above=0, measure=LENGTH
    )
    weight = Number("The seismic weight W, a force. It multiplies a column of V/W.", above=0, measure=FORCE)
    reference_load = Number(
        "The sum of the lateral loads at a factor of 1, which multiplies a column of load factors.",
        above=0,
        measure=FORCE,
    )
    units = units_field()
    strength_loss = Number(
        "The curve ends where it has lost this fraction of its strength.",
        default=STRENGTH_LOSS,
        above=0,
        most=1,
        measure=FRACTION,
    )


def recorder_faults(data: Json) -> Iterator[tuple[str, str]]:
    if "reactions_file" not in data:
        yield from (
            (key, "This goes with 'reactions_file'. Give that too.") for key in data.keys() & {"dofs", "dof"}
        )
    elif len(set(data.get("dofs", ()))) < len(data.get("dofs", ())):
        yield "dofs", "List each degree of freedom once, as the recorders' -dof does."


@dataclass(frozen=True)
class FileCurve:
    curve: Curve
    """In SI, and not yet cleaned."""
    units: dict[str, str]
    """The units that it was in, by quantity. A ratio has none."""
    is_sd: bool
    is_sa: bool
    reading: Reading
    notices: list[Notice]
    format: str = ""


def curve_file(spec: Json, files: Files) -> CurveFile:
    """All the curves in the file."""
    with about("reactions_file"):
        reactions = files.get(spec["reactions_file"]) if "reactions_file" in spec else None
    with about("file"):
        where = spec.get("sheet"), spec.get("columns"), reactions, spec.get("dofs"), spec.get("dof")
        return read_curves(files.get(spec["file"]), *where)


def settle(axes: Axes, spec: Json) -> tuple[list[Scale], list[Notice]]:
    return axes.settle(units_of(spec), {key: float(spec[key]) for key in MULTIPLIERS if key in spec})


def file_curve(spec: Json, files: Files) -> FileCurve:
    """The curve that is named, or the only one."""
    found = curve_file(spec, files)
    with about("file"), np.errstate(over="ignore"):  # a diverged row may overflow
        name = found.choose(spec.get("curve"))
        scales, notices = settle((curve := found.curve(name)).axes, spec)
        curve = in_si(curve, scales)
        if found.format == "columns" and "columns" not in spec:
            _check_shape(curve.axes, clean_one(curve.displacement, curve.force, spec["strength_loss"]))
    reading = reading_of(curve, scales, name if curve.name or len(found.curves) > 1 else None)
    units = {scale.quantity: scale.unit for scale in scales if not scale.multiplier}
    return FileCurve(curve, units, *curve.axes.spectral(scales[1].quantity), reading, notices, found.format)


def past_states(curve: Curve) -> dict[str, NDArray[np.bool_]] | None:
    """For each state, whether a hinge is past it at each step."""
    return None if curve.hinges is None else dict(zip(STATES, curve.hinges, strict=True))


def _check_shape(axes: Axes, cleaned: Cleaned) -> None:
    """Question columns that nothing confirms, if they do not bend as a pushover curve does."""
    (x, y), labels = cleaned.curve(), [axes.displacement.label, axes.force.label]
    is_bare = axes.force.role is None and axes.force.unit is None
    if is_bare and len(x) > 10 and np.allclose(y / y[-1], x / x[-1], rtol=0, atol=1e-3):
        message = (
            f"{axes.source}: the points lie on one straight line, as a recorder's time and displacement do. "
            "OpenSees files need a 'reactions_file'. If it is an elastic curve, name its two columns."
        )
        raise Undecided(Need("columns", message, labels))
    if cleaned.stiffens[0]:
        message = (
            f"{axes.source}: the curve grows stiffer as it is pushed, with '{labels[0]}' as its "
            f"displacement and '{labels[1]}' as its force. They may be the wrong way round. "
            "Name the displacement column, then the force column. OpenSees files need a 'reactions_file'."
        )
        raise Undecided(Need("columns", message, labels[::-1]))
