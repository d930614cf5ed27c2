"""A demand whose parameters are columns, with a site for each structure."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from marshmallow import fields

from perfpoint.analyses.inputs.demand import DemandSchema, build_demand
from perfpoint.analyses.inputs.spectra import SPECTRUM_SCHEMAS
from perfpoint.analyses.schema.fields import Number
from perfpoint.analyses.schema.objects import Json, instance, load, without
from perfpoint.arrays import Index, grouped
from perfpoint.demand import CODE_SPECTRA
from perfpoint.demand.base import Demand
from perfpoint.errors import InvalidInput
from perfpoint.files import Files

Sites = tuple[Index, Json, Demand] | tuple[Index, None, InvalidInput]
"""Some rows, with the loaded spec of the first and the demand of them all; or one row with its fault."""


def site_parameters(kind: object) -> dict[str, fields.Field[Any]]:
    """The parameters of a code's spectrum, which may differ by site. Other demands have none."""
    if (tag := str(kind).lower()) not in CODE_SPECTRA:
        return {}
    return without(instance(SPECTRUM_SCHEMAS[tag]).load_fields, "type")


def group_sites(shared: Json, columns: Mapping[str, np.ndarray], count: int, files: Files) -> Iterator[Sites]:
    """The sites in groups that share their choices, such as the ground type. A bad site fails alone.

    Each group's first site is validated as a request's demand is, and the others' numbers by their bounds.
    """
    parameters, numbers, sound = site_parameters(shared.get("type")), {}, np.ones(count, bool)
    for name, column in columns.items():
        if isinstance(field := parameters.get(name), Number) and column.dtype.kind in "fiu":
            numbers[name] = column
            sound &= field.admits(column)
    choices = [column for name, column in columns.items() if name not in numbers]

    def build(rows: Index) -> Iterator[Sites]:
        try:
            spec = load(
                DemandSchema, shared | {name: column.item(rows[0]) for name, column in columns.items()}
            )
        except InvalidInput as fault:
            yield rows, None, fault
            return
        try:
            each_site = {
                name: column[rows].astype(float) for name, column in numbers.items() if rows.size > 1
            }
            demand = build_demand(spec | each_site, files)
        except InvalidInput as fault:
            if rows.size == 1 or not numbers:
                yield rows, None, fault
            else:
                yield from (sites for half in np.array_split(rows, 2) for sites in build(half))
        else:
            yield rows, spec, demand

    for rows in grouped(count, [np.where(sound, -1, np.arange(count)), *choices]):
        yield from build(rows)
