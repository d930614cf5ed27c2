"""`perfpoint.solve`: performance points for those who have arrays."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from perfpoint.analyses.inputs.demand import DemandSchema, build_demand
from perfpoint.analyses.inputs.methods import MethodSchema
from perfpoint.analyses.inputs.sites import Sites, group_sites, site_parameters
from perfpoint.analyses.references import LocalFiles
from perfpoint.analyses.schema.derived import build
from perfpoint.analyses.schema.fields import MAX_NUMBERS
from perfpoint.analyses.schema.objects import load, without
from perfpoint.arrays import Array, Index, Mask, keep_memory
from perfpoint.capacity.block import Capacities, in_blocks
from perfpoint.capacity.cleaning import STRENGTH_LOSS, clean_block
from perfpoint.capacity.plausibility import implausible
from perfpoint.capacity.scan import Scan
from perfpoint.demand.base import Demand
from perfpoint.errors import InvalidInput, field_path, within
from perfpoint.methods import METHODS
from perfpoint.methods.base import Method
from perfpoint.methods.search import Search
from perfpoint.methods.solution import STATUSES, Solution
from perfpoint.results.flags import Faults, raise_first


@dataclass(frozen=True, eq=False)
class Points:
    """The governing performance point of each structure. The numbers are NaN where there is none."""

    sd: Array
    """The spectral displacement, in m."""
    sa: Array
    """The spectral acceleration, in m/s²."""
    ductility: Array
    status: NDArray[np.str_]
    """`solved`, `exceeds-capacity`, `outside-range`, or `invalid` for a structure in `errors`."""
    doubtful: Mask
    """Where a request would raise a doubt, such as `implausible-period`. Run it as one to read which."""
    errors: dict[int, str]
    """Why each invalid structure could not be solved, by its index."""

    def __len__(self) -> int:
        return len(self.sd)


def solve(
    sd: ArrayLike,
    sa: ArrayLike,
    demand: Mapping[str, Any],
    method: Mapping[str, Any] | str,
    *,
    damping: float = 0.05,
    strength_loss: float = STRENGTH_LOSS,
    folder: str | os.PathLike[str] = ".",
) -> Points:
    """The performance points of many capacity spectra, by one method.

    `sd` in m and `sa` in m/s² have a row for each structure. Pad a short row with NaN, or give lists of
    different lengths. `demand` and `method` are as in a request, and the method may be just its name. Any
    parameter of a code's spectrum may be an array, with a value for each structure's site.

    A bad curve or site fails alone. A fault that concerns them all raises `InvalidInput`.
    """
    sd, sa, counts = _curves(sd, sa)
    for name, value, least, most in (
        ("damping", damping, 0.001, 0.5),
        ("strength_loss", strength_loss, 0.01, 1),
    ):
        if not (isinstance(value, int | float) and least <= value <= most):
            raise InvalidInput(f"Give a fraction from {least:g} to {most:g}.", name)
    with within("method"):
        spec = load(MethodSchema, {"name": method} if isinstance(method, str) else method)
        chosen = build(METHODS[spec["name"]], spec)
    with within("demand"):
        groups = _sites(demand, len(sd), LocalFiles(Path(folder)))

    keep_memory()
    numbers, status = np.full((3, len(sd)), np.nan), np.full(len(sd), len(STATUSES))
    doubtful = np.zeros(len(sd), bool)
    errors: dict[int, str] = {}
    for rows, _, sites in groups:
        if isinstance(sites, InvalidInput):
            errors |= dict.fromkeys(rows.tolist(), _under("demand", sites))
            continue
        for some in in_blocks(counts[rows], sites.regular):
            block, width = rows[some], max(counts[rows[some]].max(), 1)
            cleaned = clean_block(sd[block, :width], sa[block, :width], counts[block], strength_loss)
            unknown = np.full(block.size, np.nan)
            curves = Capacities(
                *(cleaned.displacement, cleaned.force, unknown, unknown, unknown, cleaned.sway, damping),
                *(cleaned.full_displacement, cleaned.full_force),
            )
            curves, kept, faults = curves.without(curves.faults() | cleaned.faults)
            errors |= {block.item(row): str(fault) for row, fault in faults.items()}
            if kept.size:
                block = block[kept]
                numbers[:, block], status[block], doubtful[block], faults = _solved(
                    curves, sites.take(some[kept]), chosen
                )
                errors |= {block.item(row): str(fault) for row, fault in faults.items()}
    errors |= _with_gaps(sd, sa, counts)
    invalid = list(errors)
    numbers[:, invalid], status[invalid], doubtful[invalid] = np.nan, len(STATUSES), False
    statuses = np.array([*STATUSES, "invalid"])[status]
    return Points(numbers[0], numbers[1], numbers[2], statuses, doubtful, dict(sorted(errors.items())))


def _solved(curves: Capacities, demand: Demand, method: Method) -> tuple[Array, Index, Mask, Faults]:
    with within("method"):  # the curves have no factors, so a fault concerns them all
        raise_first(method.faults(curves))
    solution = Solution(Search(Scan.under(method.usable(curves), demand.regular), demand, method))
    trials, fit = solution.worked.trials, solution.worked.fit
    doubts = (
        flag.where for flag in (*implausible(curves), *solution.flags()) if flag.kind.severity == "doubt"
    )
    numbers = np.where(solution.found, (trials.sd, trials.sa, fit.ductility), np.nan)
    return numbers, solution.codes, np.any(list(doubts), axis=0), solution.faults()


def _curves(sd: ArrayLike, sa: ArrayLike) -> tuple[Array, Array, Index]:
    """Both as structures × points, and the number of each row's points before any padding."""
    sd, sa = _padded(sd, "sd"), _padded(sa, "sa")
    if sd.shape != sa.shape:
        raise InvalidInput(
            f"Give a value for each of `sd`, whose shape is {sd.shape}; found {sa.shape}.", "sa"
        )
    given = ~(np.isnan(sd) & np.isnan(sa))
    return sd, sa, (sd.shape[1] - given[:, ::-1].argmax(axis=1)) * given.any(axis=1)


def _padded(values: Any, field: str) -> Array:
    try:
        if isinstance(values, list | tuple) and values and np.ndim(values[0]) == 1:
            rows = np.full((len(values), max(map(len, values))), np.nan)
            for row, curve in zip(rows, values, strict=True):
                row[: len(curve)] = _floats(curve)
        else:
            rows = np.atleast_2d(_floats(values))
    except (TypeError, ValueError):
        raise InvalidInput("Give numbers, with a row for each structure.", field) from None
    if rows.ndim > 2 or not 1 <= rows.shape[1] <= MAX_NUMBERS:
        message = f"Give structures × points, with 1 to {MAX_NUMBERS:,} points; found the shape {rows.shape}."
        raise InvalidInput(message, field)
    return rows


def _floats(values: Any) -> Array:
    return values.astype(float).filled(np.nan) if hasattr(values, "filled") else np.asarray(values, float)


def _with_gaps(sd: Array, sa: Array, counts: Index) -> dict[int, str]:
    """Cleaning would end a curve at such a point, with a warning that nobody would see here."""
    gaps = ~(np.isfinite(sd) & np.isfinite(sa)) & (np.arange(sd.shape[1]) < counts[:, None])
    message = "Point {} is not a pair of finite numbers. NaN may only pad the end of both `sd` and `sa`."
    return {row: message.format(gaps[row].argmax()) for row in np.flatnonzero(gaps.any(axis=1)).tolist()}


def _column(values: Any) -> NDArray[Any]:
    """Numbers, quantities and choices that are mixed in a list each keep their own type."""
    if isinstance(values, list | tuple) and not all(
        isinstance(each, int | float | np.number) for each in values
    ):
        return np.fromiter((each.item() if isinstance(each, np.generic) else each for each in values), object)
    return _floats(values) if hasattr(values, "filled") else np.asarray(values)


def _sites(demand: Any, count: int, files: LocalFiles) -> list[Sites]:
    given = demand if isinstance(demand, Mapping) else {}
    columns = {
        name: _column(given[name])
        for name in site_parameters(given.get("type"))
        if name in given and hasattr(given[name], "__len__") and not isinstance(given[name], str)
    }
    for name, column in columns.items():
        if column.shape != (count,):
            message = f"Give one value, or one for each of {count:,} structures; found {column.shape}."
            raise InvalidInput(message, name)
    if not columns:
        spec = load(DemandSchema, files.gather(demand))
        return [(np.arange(count), spec, build_demand(spec, files))]
    groups = list(group_sites(without(dict(given), *columns), columns, count, files))
    if (
        groups
        and isinstance(fault := groups[0][2], InvalidInput)
        and all(spec is None for _, spec, _ in groups)
    ):
        raise fault
    return groups


def _under(field: str, fault: InvalidInput) -> str:
    return "\n".join(f"{field_path(field, error['field'])}: {error['message']}" for error in fault.errors)
