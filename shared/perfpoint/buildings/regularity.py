"""The criteria of regularity (EN 1998-1 4.2.3) that a model's numbers can decide."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.buildings.building import Building
from perfpoint.buildings.frame import Frame
from perfpoint.buildings.matrices import drifts_of, solve, sum_above
from perfpoint.buildings.plan import Plan
from perfpoint.buildings.storeys import Storeys

# The code asks that mass and stiffness stay constant or reduce gradually, and gives no figures.
# These are our limits on a storey's value over that of the storey below.
MASS_STEP = (0.75, 1.25)
STIFFNESS_STEP = (0.7, 1.1)


@dataclass(frozen=True)
class Criterion:
    name: str
    values: Array
    """One for each storey, and NaN where it does not apply."""
    least: float | None = None
    most: float | None = None

    @property
    def failing_storeys(self) -> list[int]:
        low = -np.inf if self.least is None else self.least - 1e-9
        high = np.inf if self.most is None else self.most + 1e-9
        return (np.flatnonzero((self.values < low) | (self.values > high)) + 1).tolist()


def in_elevation(building: Building) -> Iterator[Criterion]:
    steps = _steps(building.masses)
    if steps[-1] < 1:  # A light roof is usual, and harmless.
        steps[-1] = np.nan
    yield Criterion("mass-ratio", steps, *MASS_STEP)
    structure = building.structure
    if isinstance(structure, Storeys):
        yield Criterion("stiffness-ratio", _steps(structure.stiffnesses), *STIFFNESS_STEP)
    elif isinstance(structure, Plan):
        storeys = structure.storey_matrices()
        yield Criterion("stiffness-ratio-x", _steps(storeys[:, 0, 0]), *STIFFNESS_STEP)
        yield Criterion("stiffness-ratio-y", _steps(storeys[:, 1, 1]), *STIFFNESS_STEP)
    elif structure:
        # Shear over drift falls with height in any structure that bends, so only a rise counts.
        drifts = drifts_of(solve(building.stiffness_matrix(), building.masses))
        flexibilities = np.maximum(drifts, 1e-9 * drifts.max()) / sum_above(building.masses)
        yield Criterion("stiffness-ratio", _steps(1 / flexibilities), most=STIFFNESS_STEP[1])
    if isinstance(structure, Frame | Plan):
        present = _vertical_elements(structure)
        yield Criterion(
            "interrupted-elements", np.append(0.0, (present[1:] & ~present[:-1]).sum(axis=1)), most=0
        )


def in_plan(plan: Plan, masses: Array) -> Iterator[Criterion]:
    """EN 1998-1 4.2.3.2(5) and (6), each storey taken as a building of one storey."""
    yield Criterion("slenderness", plan.lengths.max(axis=0) / plan.lengths.min(axis=0), most=4)
    storeys = plan.storey_matrices()
    flexibility = np.linalg.inv(storeys)
    torsional = 1 / flexibility[:, 2, 2]  # about the centre of stiffness
    gyration = np.sqrt(plan.rotational_inertias / masses)
    for axis, across in (("x", 1), ("y", 0)):
        radius = np.sqrt(torsional / storeys[:, across, across])  # the lecture omits the root
        eccentricity = np.abs(flexibility[:, across, 2]) * torsional
        yield Criterion(f"eccentricity-{axis}", eccentricity / radius, most=0.3)
        yield Criterion(f"torsional-radius-{axis}", radius / gyration, least=1)


def _steps(values: Array) -> Array:
    return np.append(np.nan, values[1:] / values[:-1])


def _vertical_elements(structure: Frame | Plan) -> np.ndarray:
    """Whether each column line or element (columns) stands in each storey (rows)."""
    if isinstance(structure, Plan):
        return np.transpose([element.stiffnesses > 0 for element in structure.elements])
    present = np.zeros((structure.floors, len(structure.lines)), bool)
    for member in structure.members:
        present[member.storey - 1, member.start[1]] |= member.is_column
    return present
