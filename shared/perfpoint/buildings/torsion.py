"""Accidental torsion: by a factor on a planar model, or by torques on a plan model."""

from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.buildings.combination import DIRECTION_RULES
from perfpoint.buildings.linear import Effects, LinearModel

ACCIDENTAL_ECCENTRICITY = 0.05

# EN 1998-1 4.3.3.2.4: 0.6, doubled when the analysis is by two planar models.
DELTA_COEFFICIENTS = {"planar": 1.2, "spatial": 0.6}


def delta_factor(distance: float, width: float, model: str) -> float:
    """δ for an element at `distance` from the centre of mass, the outermost two being `width` apart."""
    return 1 + DELTA_COEFFICIENTS[model] * distance / width


@dataclass(frozen=True)
class Twisted:
    """The effects of the earthquake in one direction, with the worse sign of the accidental torques."""

    eccentricities: Array
    torques: Array
    effects: Effects


def with_torques(model: LinearModel, effects: Effects, forces: Array, eccentricities: Array) -> Twisted:
    """Add the effects of Mi = ±ei·Fi, the same way at all floors (EN 1998-1 4.3.3.3.3)."""
    torques = eccentricities * forces
    added = model.under(np.concatenate([np.zeros(2 * len(torques)), torques]))
    return Twisted(eccentricities, torques, {key: abs(effects[key]) + abs(added[key]) for key in effects})


def both_directions(along_x: Twisted, along_y: Twisted, rule: str) -> Effects:
    return {key: DIRECTION_RULES[rule](value, along_y.effects[key]) for key, value in along_x.effects.items()}
