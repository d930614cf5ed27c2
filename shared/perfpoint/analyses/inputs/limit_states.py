"""The `limit_states` of a request: named displacements on the capacity curve. Guyader (2003) 1.4.1."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from operator import add
from typing import Any

import numpy as np
from marshmallow import ValidationError, validates_schema

from perfpoint.analyses.inputs.units import units_field, units_of
from perfpoint.analyses.schema.fields import Choice, Many, Number, Text
from perfpoint.analyses.schema.objects import Json, Strict, nested
from perfpoint.arrays import Array, over
from perfpoint.capacity.block import Capacities
from perfpoint.capacity.given import Factor, Structures
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.capacity.ultimate import MASONRY_LIMITS, masonry_limit
from perfpoint.errors import InvalidInput
from perfpoint.measures import FRACTION, LENGTH
from perfpoint.readers.curves.hinges import STATES
from perfpoint.results.codes.curves import (
    HINGE_COUNTS,
    HINGE_LIMIT,
    IMPLAUSIBLE_LIMIT,
    LIMIT_PAST_CURVE,
    SWAY_IN_LIMIT,
)
from perfpoint.results.flags import Faults, Flag, by_row, raise_first, refuse
from perfpoint.results.quantities import length
from perfpoint.results.warnings import Notice

MAX_LIMIT_STATES = 20
HINGE_OFFER = HINGE_COUNTS(
    'The file counts hinges by state. `"limit_states": "hinges"` checks IO, LS and CP by those counts.'
)

_LEAST_LIMIT = 1e-9  # m
_PLAUSIBLE_LIMIT = 1.0  # m
_PLAUSIBLE_REACH = 3.0  # times the end of the curve
_MEASURES = ("sd", "roof_displacement", "drift_ratio", "hinges", "masonry")
_NO_HINGES = (
    "The capacity has no counts of hinges. Export the pushover table with its columns IO-LS, LS-CP and >CP, "
    "or give each limit as a displacement."
)
_NO_DRIFTS = "A curve does not show its storeys' drifts. Give `roof_displacement`, or a `building`."
_NO_GAMMA = "The capacity has no `participation_factor` to turn this into Sd. Give one, or give `sd`."


class LimitStateSchema(Strict):
    """A named limit, as one of `sd`, `roof_displacement`, `drift_ratio`, `hinges` and `masonry`."""

    name = Text("What the limit is called.", required=True)
    sd = Number("The limit as a spectral displacement.", least=_LEAST_LIMIT, measure=LENGTH)
    roof_displacement = Number(
        "The limit as a roof displacement, which includes any sway under gravity.",
        least=_LEAST_LIMIT,
        measure=LENGTH,
    )
    drift_ratio = Number(
        "The limit as the largest storey drift over its height, for a `building`.",
        least=1e-6,
        most=1,
        measure=FRACTION,
    )
    hinges = Choice(
        "The first step at which a hinge is past this state, by the counts in the curve's file.", STATES
    )
    masonry = Choice(
        "NTC's limit for masonry: SLC where the curve has lost 20% of its strength, or SLV at 0.75 of that.",
        MASONRY_LIMITS,
    )
    units = units_field()

    @validates_schema
    def _one_measure(self, data: Json, **kwargs: Any) -> None:
        if sum(measure in data for measure in _MEASURES) != 1:
            raise ValidationError(f"Give just one of: {', '.join(_MEASURES)}.")


class LimitStates(Many):
    """A list of limit states. "hinges" is short for those of the three states of a hinge."""

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> list[Any]:
        if isinstance(value, str) and value.lower() == "hinges":
            value = [{"name": state, "hinges": state} for state in STATES]
        return super()._deserialize(value, attr, data, **kwargs)


def limit_states_field() -> Many:
    description = (
        'Named limits on displacement; or "hinges", for IO, LS and CP by the counts in the curve\'s file.'
    )
    field = LimitStates(description, nested("", LimitStateSchema), longest=MAX_LIMIT_STATES)
    field.metadata = {**field.metadata, "type": ["array", "string"], "pattern": "^hinges$"}
    field.error_messages["invalid"] = 'Give a list, or "hinges".'
    return field


def require_unique_names(specs: list[Json], field: str) -> None:
    names = [spec["name"] for spec in specs]
    for index, name in enumerate(names):
        if name in names[:index]:
            raise InvalidInput(f"'{name}' is used twice. Give each its own name.", f"{field}[{index}].name")


def limited(
    structures: Structures, specs: list[Json], roofs_at_drift: Sequence[Callable[[float], float]] = ()
) -> tuple[Structures, Faults]:
    """The structures with the Sd of each limit state, whose number may be a column; and those that have none.

    `roofs_at_drift` is there when the storeys are known.
    """
    require_unique_names(specs, "limit_states")
    curves, limits, faults = structures.curves, {}, Faults()
    counted = np.array([each is not None for each in structures.hinges])
    by_hinges = any("hinges" in spec for spec in specs)
    flags = [] if by_hinges else [Flag(HINGE_COUNTS, counted, HINGE_OFFER.message)]
    for index, spec in enumerate(specs):
        name, place = spec["name"], f"limit_states[{index}]"
        if "hinges" in spec:
            faults = refuse(~counted, _NO_HINGES, "limit_states") | faults
            limits[name], flag = _hinge_sd(spec["hinges"], structures)
            flags.append(flag)
        elif "masonry" in spec:
            limits[name] = masonry_limit(curves, spec["masonry"])
        elif "sd" in spec:
            limits[name] = sd = np.full(len(curves), spec["sd"] * units_of(spec).factor("length"))
            flags += past_the_end(name, sd, curves.end, sd)
        elif "drift_ratio" in spec and not roofs_at_drift:
            faults = refuse(np.ones(len(curves), bool), _NO_DRIFTS, f"{place}.drift_ratio") | faults
        else:
            gamma = curves.participation_factor
            faults = refuse(np.isnan(gamma), _NO_GAMMA, f"{place}.roof_displacement") | faults
            limits[name] = sd = np.maximum(_roof(spec, roofs_at_drift) / gamma - curves.sway, _LEAST_LIMIT)
            flags += [_sway_flag(name, sd, curves), *past_the_end(name, sd, curves.end, sd * gamma)]
    notices = structures.notices
    if flags := [flag for flag in flags if flag.where.any()]:
        notices = list(map(add, notices, by_row(flags, len(curves))))
    return replace(structures, limits=limits, notices=notices), faults


def build_limits(specs: list[Json], capacity: CapacitySpectrum) -> tuple[dict[str, float], list[Notice]]:
    """The same for one curve: the Sd of each limit state by its name, and the warnings."""
    structure, faults = limited(Structures.of([(capacity, [])]), specs)
    raise_first(faults)
    return {name: sd.item() for name, sd in structure.limits.items()}, structure.notices[0]


def _roof(spec: Json, roofs_at_drift: Sequence[Callable[[float], float]]) -> Factor:
    if "drift_ratio" in spec:
        return np.array([roof(spec["drift_ratio"]) for roof in roofs_at_drift])
    return spec["roof_displacement"] * units_of(spec).factor("length")


def _hinge_sd(state: str, structures: Structures) -> tuple[Array, Flag]:
    sd, end = np.array([(each or {}).get(state) for each in structures.hinges], float), structures.curves.end
    never = np.isnan(sd) | over(sd, end)
    message = f"No hinge is past {state} before the curve ends, so that limit is its end."
    return np.where(never, end, np.maximum(sd, _LEAST_LIMIT)), Flag(HINGE_LIMIT, never, message)


def past_the_end(name: str, sd: Array, end: Array, given: Array) -> Iterator[Flag]:
    """The warnings of a limit past the curve's `end`. `given` is the limit in the measure that was typed."""
    yield Flag(
        LIMIT_PAST_CURVE,
        over(sd, end),
        "The limit state '{name}', at Sd = {sd}, lies past the end of the curve at {end}. "
        "It counts as reached where the curve ends. Check its units.",
        lambda row: {"name": name, "sd": length(sd[row]), "end": length(end[row])},
    )
    yield Flag(
        IMPLAUSIBLE_LIMIT,
        (given > _PLAUSIBLE_LIMIT) & (sd > _PLAUSIBLE_REACH * end),
        "The limit state '{name}' is at {given}, which is {times:.0f} times the end of the curve. "
        "A limit is in metres unless `units` stands beside it.",
        lambda row: {"name": name, "given": length(given[row]), "times": sd[row] / end[row]},
    )


def _sway_flag(name: str, sd: Array, curves: Capacities) -> Flag:
    sway, left = curves.sway * curves.participation_factor, sd * curves.participation_factor
    return Flag(
        SWAY_IN_LIMIT,
        curves.sway != 0,
        "The roof has moved {sway} along the push under gravity alone, which leaves {left} of the limit "
        "'{name}'. Like every roof displacement in the result, that is measured from the start of the push.",
        lambda row: {"name": name, "sway": length(sway[row]), "left": length(left[row])},
    )


def displacements(capacity: CapacitySpectrum, sd: Any) -> Json:
    """An Sd as a result shows it: with the roof displacement from the start of the push, if Γ is known."""
    gamma = capacity.participation_factor
    return {"sd": sd} | ({"roof_displacement": sd * gamma} if gamma else {})
