"""Signs that a valid building is not the one that was meant."""

from collections.abc import Iterator

import numpy as np

from perfpoint.buildings.building import Building
from perfpoint.buildings.frame import Frame
from perfpoint.buildings.plan import Plan
from perfpoint.buildings.storeys import Condensed
from perfpoint.errors import Notice

_PLAUSIBLE_PERIODS = (0.01, 20.0)
_TALLEST_STOREY = 200.0


def period_doubts(period: float) -> Iterator[Notice]:
    """A slip in units shows first in the fundamental period."""
    if not _PLAUSIBLE_PERIODS[0] <= period <= _PLAUSIBLE_PERIODS[1]:
        message = f"A fundamental period of {period:.3g} s is unlike a building's. Check the units."
        yield Notice("implausible-period", message)


def building_doubts(building: Building) -> Iterator[Notice]:
    if building.storey_heights is not None and (tallest := building.storey_heights.max()) > _TALLEST_STOREY:
        yield Notice("implausible-height", f"A storey is {tallest:g} m high. Check the unit of length.")
    match building.structure:
        case Condensed(stiffness) if _held_at_the_top(stiffness.sum(axis=1)):
            message = (
                "The stiffness matrix is held to the ground at its last row. List floors from the ground up."
            )
            yield Notice("floors-reversed", message)
        case Frame() as frame:
            yield from _load_doubts(frame, building)
        case Plan() as plan:
            yield from _plan_doubts(plan)


def _held_at_the_top(forces: np.ndarray) -> bool:
    """From the forces that move all floors as one, which strain only what joins them to the ground."""
    return bool(abs(forces[-1]) > 2 * abs(forces[0]))


def _load_doubts(frame: Frame, building: Building) -> Iterator[Notice]:
    on_beams = sum(load.force for member in frame.members for load in member.loads if not load.grows)
    if on_beams > 1.25 * building.gravity_loads.sum():
        yield Notice(
            "loads-exceed-weight",
            f"The beams carry {on_beams:.4g} N, but the floors weigh {building.gravity_loads.sum():.4g} N, "
            "and P-Δ rests on the second. Check the masses, or give 'gravity_loads'.",
        )


def _plan_doubts(plan: Plan) -> Iterator[Notice]:
    for element in plan.elements:
        along_x, along_y, arm = np.abs(plan.levers(element))
        reach = along_y * plan.lengths[0] + along_x * plan.lengths[1]
        if (arm > 0.9 * reach)[element.stiffnesses > 0].any():
            yield Notice(
                "element-off-plan",
                f"'{element.name}' is about as far from the centre of mass as the floor is wide. "
                "Check that elements and centres are measured from the same origin.",
            )
            return
