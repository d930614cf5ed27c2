"""A capacity: a pushover curve or a capacity spectrum, typed or in a file."""

from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any

import numpy as np
from marshmallow import ValidationError, validates_schema

from perfpoint.analyses.inputs.curve_files import (
    CurveFileSchema,
    curve_file,
    file_curve,
    past_states,
    recorder_faults,
    settle,
)
from perfpoint.analyses.inputs.units import units_of
from perfpoint.analyses.schema.fields import Choice, Count, Flag, Number, Numbers, Text
from perfpoint.analyses.schema.objects import Json
from perfpoint.arrays import Array, Index
from perfpoint.capacity.cleaning import Cleaned
from perfpoint.capacity.given import Factor, Factors, GivenCurves, Source, Structures
from perfpoint.capacity.hazus import hazus_curves
from perfpoint.capacity.modal import LOAD_PATTERNS, mass_from_period, modal_factors, tabulated_c0
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.errors import InvalidInput
from perfpoint.files import Files
from perfpoint.measures import ACCELERATION, FORCE, LENGTH, MASS, TIME
from perfpoint.readers.choices import about
from perfpoint.readers.curves.curve import Curve
from perfpoint.results.codes.assessment import STRAIGHT_HAZUS_CURVE, UNCONFIRMED_RULE
from perfpoint.results.flags import raise_first
from perfpoint.results.warnings import Notice
from perfpoint.units import G, Units

MAX_STOREYS = 500

_DIVERGED = 1e300  # a curve may end in any nonsense, which cleaning drops
_SOURCES = {"sd": "sa", "roof_displacement": "base_shear", "file": "file"}
_FILE_OPTIONS = ("sheet", "columns", "reactions_file", "dofs", "dof", "curve", "height", "reference_load")
_FACTORS = ("participation_factor", "effective_mass", "equivalent_mass", "total_mass")
_NO_FACTORS = (
    "Missing. A pushover curve needs 'masses' (or 'weights') and 'mode_shape'; "
    "or 'participation_factor' and 'effective_mass' (or Eurocode 8's m*, as 'equivalent_mass'); "
    "or 'weight', 'period' and 'storeys'."
)
_STRAIGHT = STRAIGHT_HAZUS_CURVE(
    "The yield and ultimate points are joined by a straight line. Hazus joins them by an ellipse, which is "
    "stronger and gives less displacement. Choose with `shape`: `hazus` or `bilinear`."
)
_LEVEL_TAIL = UNCONFIRMED_RULE(
    "Hazus's curve stays level past its ultimate point without end, and perfpoint ends it at 10 times Du. "
    "So having a point says little: read the damage states, or give a limit state."
)
_SHEAR_BUILDING = (
    "Γ = {:.3g} is C0 for a shear building, from rows of ASCE 41's table that were not checked against its "
    "text. They give less displacement than the row for any building."
)


class CapacitySchema(CurveFileSchema):
    """A capacity spectrum, or a pushover curve with its masses and mode shape or its two modal factors."""

    name = Text("A label for the structure.")
    sd = Numbers("Spectral displacements of a capacity spectrum.", magnitude=_DIVERGED, measure=LENGTH)
    sa = Numbers("Spectral accelerations, one for each of `sd`.", magnitude=_DIVERGED, measure=ACCELERATION)
    roof_displacement = Numbers(
        "Roof displacements of a pushover curve.", magnitude=_DIVERGED, measure=LENGTH
    )
    base_shear = Numbers(
        "Base shears, one for each of `roof_displacement`.", magnitude=_DIVERGED, measure=FORCE
    )
    masses = Numbers("Storey masses, from the ground up.", longest=MAX_STOREYS, above=0, measure=MASS)
    weights = Numbers("Storey weights, in place of `masses`.", longest=MAX_STOREYS, above=0, measure=FORCE)
    mode_shape = Numbers("Storey displacements of the mode, from the ground up.", longest=MAX_STOREYS)
    participation_factor = Number("Roof displacement over spectral displacement, Γ.", above=0)
    effective_mass = Number(
        "Base shear over spectral acceleration, M* = (Σmφ)² / Σmφ². It is not Eurocode 8's m*.",
        above=0,
        measure=MASS,
    )
    equivalent_mass = Number(
        "Eurocode 8's m* = Σmφ, which is M* / Γ, in place of `effective_mass`.", above=0, measure=MASS
    )
    total_mass = Number(
        "The whole seismic mass, beside `effective_mass`, for ASCE 41's Cm.", above=0, measure=MASS
    )
    weight = Number(
        "The seismic weight W, a force, in place of `total_mass`. It also multiplies a column of V/W.",
        above=0,
        measure=FORCE,
    )
    period = Number(
        "The elastic fundamental period Ti, in s. With `weight` and `storeys`, it stands for the mode shape.",
        least=1e-3,
        most=100,
        measure=TIME,
    )
    storeys = Count("The number of storeys; by default that of `masses`.", least=1, most=MAX_STOREYS)
    shear_building = Flag("Whether drift falls with height in every storey, for the table of C0.")
    load_pattern = Choice("The push of a `shear_building`; by default triangular.", LOAD_PATTERNS)
    shape = Choice(
        "How to join a yield and an ultimate point: by a straight line (the default), or by Hazus's ellipse.",
        ["bilinear", "hazus"],
    )

    @validates_schema
    def _check(self, data: Json, **kwargs: Any) -> None:
        if faults := dict([*recorder_faults(data), *_source_faults(data), *_modal_faults(data)]):
            raise ValidationError(faults)


def _source_faults(data: Json) -> Iterator[tuple[str, str]]:
    given = [pair for pair in _SOURCES.items() if pair[0] in data or pair[1] in data]
    if len(given) != 1:
        yield "_schema", "Give just one of: 'sd' and 'sa'; 'roof_displacement' and 'base_shear'; or 'file'."
    elif "file" not in data:
        yield from _pair_faults(data, *given[0])
        yield from ((key, "This goes with 'file'. Leave it out.") for key in _FILE_OPTIONS if key in data)


def _modal_faults(data: Json) -> Iterator[tuple[str, str]]:
    if "masses" in data and "weights" in data:
        yield "weights", "Give 'masses' or 'weights', not both."
    elif "masses" in data or "weights" in data or "mode_shape" in data:
        yield from _pair_faults(data, "weights" if "weights" in data else "masses", "mode_shape")
        surplus = "This follows from the masses and the mode shape. Give it or them, not both."
        yield from ((key, surplus) for key in _FACTORS if key in data)
    elif "effective_mass" in data and "equivalent_mass" in data:
        yield "equivalent_mass", "Give this or 'effective_mass', which is Γ times it, not both."
    elif "weight" in data and "total_mass" in data:
        yield "weight", "Give this or 'total_mass', not both."


def _pair_faults(data: Json, first: str, second: str) -> Iterator[tuple[str, str]]:
    if first not in data or second not in data:
        absent, present = (first, second) if second in data else (second, first)
        yield absent, f"Missing. Give one number for each of '{present}'."
    elif len(data[first]) != len(data[second]):
        yield (
            second,
            f"Give one number for each of the {len(data[first])} in '{first}', not {len(data[second])}.",
        )


def build_structure(spec: Json, files: Files) -> Structures:
    """The cleaned capacity spectrum of a loaded `CapacitySchema`, as a block of one."""
    given = given_curves(spec, files)
    structure, faults = given.structures(_cleaned(spec, given))
    raise_first(faults)
    return structure


def build_capacity(spec: Json, files: Files) -> tuple[CapacitySpectrum, list[Notice]]:
    """The same by itself, and what was repaired on the way."""
    structure = build_structure(spec, files)
    return structure.spectrum(0), structure.notices[0]


def _cleaned(spec: Json, given: GivenCurves) -> Cleaned:
    cleaned = given.clean()
    with about("file") if "file" in spec else nullcontext():
        raise_first(cleaned.faults)
    return cleaned


def column_fields(spec: Json) -> tuple[str, ...]:
    """Those that may differ among the curves of one spec. A weight may multiply a file's column of V/W."""
    return (*_FACTORS, "period") if "file" in spec else (*_FACTORS, "period", "weight")


def given_curves(spec: Json, files: Files) -> GivenCurves:
    """The points and the modal factors of a loaded `CapacitySchema`. A fault in any curve is raised.

    For many curves, typed points may have a row for each, and any of `column_fields` a value for each.
    """
    units = units_of(spec)
    gamma, mass, total = _modal(spec, units)
    if read := file_curve(spec, files) if "file" in spec else None:
        displacement, force, is_sd, is_sa = read.curve.displacement, read.curve.force, read.is_sd, read.is_sa
        gamma = _agreed(spec, "participation_factor", gamma, read.curve.participation_factor)
    else:
        is_sd = is_sa = "sd" in spec
        x, y = ("sd", "sa") if is_sd else ("roof_displacement", "base_shear")
        displacement = np.array(spec[x]) * units.factor("length")
        force = np.array(spec[y]) * units.factor("acceleration" if is_sa else "force")
    if "equivalent_mass" in spec:
        if gamma is None:
            raise InvalidInput("Missing. Give Γ beside 'equivalent_mass'.", "participation_factor")
        mass = gamma * spec["equivalent_mass"] * units.factor("mass")  # EN 1998-1 B.2, B.3: M* = Γ m*
    mass = _agreed(spec, "effective_mass", mass, read.curve.effective_mass if read else None)
    notices = list(read.notices) if read else []
    points = np.array([displacement, force], float).reshape(2, -1, force.shape[-1])
    counts = np.full(points.shape[1], points.shape[2])
    if "shape" in spec:
        points, counts = _shaped(spec["shape"], points, counts)
        notices += [_LEVEL_TAIL] if spec["shape"] == "hazus" else []
    elif read and read.format == "hazus":
        notices.append(_STRAIGHT)
    period, storeys = spec.get("period"), spec.get("storeys") or len(spec.get("mode_shape", ())) or None
    if not is_sa and gamma is None:
        gamma = _from_storeys(spec, notices)
    across = 1.0 if is_sd or gamma is None else gamma
    derived = not is_sa and mass is None
    if derived:
        pushovers = GivenCurves.of(points, counts, Factors(1.0, 1.0, spec["strength_loss"]), Source([]))
        mass = _from_period(spec, pushovers, across, total)
    elif total is not None and (mass is None or np.any(total < mass * (1 - 1e-9))):
        if "weight" in spec:
            message = "Give this beside an 'effective_mass' of at most W / g. Check the units of both."
            raise InvalidInput(message, "weight")
        raise InvalidInput("Give this beside an 'effective_mass' that is no larger.", "total_mass")
    up = 1.0 if is_sa or mass is None else mass
    factors = Factors(across, up, spec["strength_loss"], gamma, mass, total, period, storeys, derived)
    source = Source(notices, read.reading, past_states(read.curve)) if read else Source(notices)
    return GivenCurves.of(points, counts, factors, source)


def _shaped(shape: str, points: Array, counts: Index) -> tuple[Array, Index]:
    """The curves through a yield and an ultimate point."""
    start = int(not points[:, :, 0].any())
    if (count := points.shape[2] - start) != 2:
        message = f"This joins a yield and an ultimate point, but the curve has {count} besides the origin."
        raise InvalidInput(message, "shape")
    if shape == "bilinear":
        return points, counts
    (dy, ay), (du, au) = points[:, :, start], points[:, :, start + 1]
    sd, sa, counts, faults = hazus_curves(dy, ay, du, au)
    raise_first(faults)
    return np.array([sd, sa]), counts


def _from_storeys(spec: Json, notices: list[Notice]) -> float:
    """Γ of a pushover curve that has no mode shape."""
    if "storeys" not in spec:
        message = "Missing. Give `storeys`, to take C0 from its table, or else `participation_factor`."
        raise InvalidInput(
            *((message, "storeys") if "period" in spec else (_NO_FACTORS, "participation_factor"))
        )
    row = {key: spec[key] for key in ("shear_building", "load_pattern") if key in spec}
    gamma = float(tabulated_c0(spec["storeys"], **row))
    if spec.get("shear_building"):
        notices.append(UNCONFIRMED_RULE(_SHEAR_BUILDING.format(gamma)))
    return gamma


def _from_period(spec: Json, pushovers: GivenCurves, gamma: Factor, total: Factor | None) -> Array:
    """M* of a pushover curve that has no mode shape."""
    if "period" not in spec:
        raise InvalidInput(_NO_FACTORS, "period" if "weight" in spec else "effective_mass")
    if total is None:
        raise InvalidInput(_NO_FACTORS, "weight")
    mass = mass_from_period(_cleaned(spec, pushovers), gamma, spec["period"])
    return np.where(mass > 0, mass, total)  # a curve with no first slope is refused as a spectrum


def _modal(spec: Json, units: Units) -> tuple[Factor | None, Factor | None, Factor | None]:
    """Γ, M* and the total mass, as far as the request gives them."""
    if "mode_shape" in spec:
        scale = units.factor("mass") if "masses" in spec else units.factor("force") / G
        masses = np.array(spec.get("masses") or spec["weights"]) * scale
        if "weight" in spec and _differ(spec["weight"] * units.factor("force") / G, masses.sum()):
            raise InvalidInput("This is not the sum of the storeys' weights. Leave it out.", "weight")
        return *modal_factors(masses, np.array(spec["mode_shape"])), float(masses.sum())
    mass, total = (
        spec[key] * units.factor("mass") if key in spec else None for key in ("effective_mass", "total_mass")
    )
    if "weight" in spec:
        total = spec["weight"] * units.factor("force") / G
    return spec.get("participation_factor"), mass, total


def _agreed(spec: Json, key: str, typed: Factor | None, stated: float | None) -> Factor | None:
    """A modal factor that the request or the file gives. Given in both, they agree to its rounding."""
    if typed is not None and stated and _differ(typed, stated):
        both = f"The file gives {key} = {stated:.6g} (SI), and the request {np.max(typed):.6g}."
        message = f"{both} Keep one of the two."
        raise InvalidInput(
            message, next(name for name in (key, "equivalent_mass", "mode_shape") if name in spec)
        )
    return stated if typed is None else typed


def _differ(one: Factor, other: float) -> bool:
    """By more than a rounding to 1%."""
    return bool(np.any(np.abs(one - other) > 0.01 * np.maximum(one, other)))


def split_capacities(spec: Json, files: Files) -> list[Json]:
    """A named capacity for each curve in a file. A faulty curve fails only in its own `build_capacity`."""
    if "file" not in spec or "curve" in spec:
        return [spec]
    found = curve_file(spec, files)
    if len(found.curves) == 1:
        return [spec]
    sound = (curve for curve in found.curves.values() if isinstance(curve, Curve))
    if found.format != "zip" and (first := next(sound, None)):
        settle(first.axes, spec)  # open units are one fault of the table, not one of each curve
    prefix = f"{spec['name']}: " if "name" in spec else ""
    return [spec | {"curve": name, "name": prefix + name} for name in found.curves]
