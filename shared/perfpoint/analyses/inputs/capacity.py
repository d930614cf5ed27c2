"""A capacity: a pushover curve or a capacity spectrum, typed or in a file."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from marshmallow import ValidationError, validates_schema

from perfpoint.analyses.inputs.tables import Label, columns_field, sheet_field
from perfpoint.analyses.inputs.units import units_field, units_of
from perfpoint.analyses.schema.fields import Number, Numbers, Text
from perfpoint.analyses.schema.objects import Json, Strict
from perfpoint.capacity.cleaning import clean
from perfpoint.capacity.modal import modal_factors
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.errors import InvalidInput, Notice
from perfpoint.files import Files
from perfpoint.units import G, Units

MAX_STOREYS = 500

_SOURCES = {"sd": "sa", "roof_displacement": "base_shear", "file": "file"}
_FILE_OPTIONS = ("sheet", "columns", "reactions_file", "curve")
_FACTORS = ("participation_factor", "effective_mass", "total_mass")


class CapacitySchema(Strict):
    """A capacity spectrum, or a pushover curve with its masses and mode shape or its two modal factors."""

    name = Text("A label for the structure.")
    sd = Numbers("Spectral displacements of a capacity spectrum.")
    sa = Numbers("Spectral accelerations, one for each of `sd`.")
    roof_displacement = Numbers("Roof displacements of a pushover curve.")
    base_shear = Numbers("Base shears, one for each of `roof_displacement`.")
    file = Text("A file that holds the curve.", longest=4096)
    sheet = sheet_field()
    columns = columns_field("The displacement column, then the force or acceleration column.", longest=2)
    reactions_file = Text("OpenSees base reactions, when `file` holds the displacements.", longest=4096)
    curve = Label("The name of one curve, in a file that holds several.")
    units = units_field()
    strength_loss = Number(
        "The curve ends where it has lost this fraction of its strength.", default=0.2, above=0, most=1
    )
    masses = Numbers("Storey masses, from the ground up.", longest=MAX_STOREYS, above=0)
    weights = Numbers("Storey weights, in place of `masses`.", longest=MAX_STOREYS, above=0)
    mode_shape = Numbers("Storey displacements of the mode, from the ground up.", longest=MAX_STOREYS)
    participation_factor = Number("Roof displacement over spectral displacement, Γ.", above=0)
    effective_mass = Number("Base shear over spectral acceleration, M*.", above=0)
    total_mass = Number("The whole seismic mass, beside `effective_mass`, for ASCE 41's Cm.", above=0)

    @validates_schema
    def _check(self, data: Json, **kwargs: Any) -> None:
        if faults := dict([*_source_faults(data), *_modal_faults(data)]):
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


def _pair_faults(data: Json, first: str, second: str) -> Iterator[tuple[str, str]]:
    if first not in data or second not in data:
        absent, present = (first, second) if second in data else (second, first)
        yield absent, f"Missing. Give one number for each of '{present}'."
    elif len(data[first]) != len(data[second]):
        yield (
            second,
            f"Give one number for each of the {len(data[first])} in '{first}', not {len(data[second])}.",
        )


def build_capacity(spec: Json, files: Files) -> tuple[CapacitySpectrum, list[Notice]]:
    """The cleaned capacity spectrum of a loaded `CapacitySchema`, and what was repaired on the way."""
    units = units_of(spec)
    spectral = "sd" in spec
    x, y = ("sd", "sa") if spectral else ("roof_displacement", "base_shear")
    displacement = np.array(spec[x]) * units.factor("length")
    force = np.array(spec[y]) * units.factor("acceleration" if spectral else "force")
    displacement, force, notices = clean(displacement, force, spec["strength_loss"])
    gamma, mass, total = _modal(spec, units)
    if not spectral:
        if gamma is None or mass is None:
            raise InvalidInput("A pushover curve needs modal factors.")
        displacement, force = displacement / gamma, force / mass
    return CapacitySpectrum(displacement, force, gamma, mass, total), notices


def _modal(spec: Json, units: Units) -> tuple[float | None, float | None, float | None]:
    if "mode_shape" in spec:
        scale = units.factor("mass") if "masses" in spec else units.factor("force") / G
        masses = np.array(spec.get("masses") or spec["weights"]) * scale
        return *modal_factors(masses, np.array(spec["mode_shape"])), float(masses.sum())
    mass, total = (spec[key] * units.factor("mass") if key in spec else None for key in _FACTORS[1:])
    return spec.get("participation_factor"), mass, total
