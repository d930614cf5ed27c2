"""A plan model: rigid floors on plane elements, with x, y and a rotation at each floor's centre of mass.

Its degrees of freedom are all the floors' x, then their y, then their anticlockwise rotations.
"""

from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.buildings.matrices import free_motion, shear_matrix
from perfpoint.errors import InvalidInput


@dataclass(frozen=True)
class Element:
    """A frame or a wall through (x, y), stiff only along its own plane, at `angle` radians from x."""

    name: str
    x: float
    y: float
    angle: float
    stiffnesses: Array


@dataclass(frozen=True)
class Plan:
    lengths: Array
    """Each floor's dimensions, as a row for x and a row for y."""
    centres: Array
    """Each floor's centre of mass, as a row for x and a row for y."""
    rotational_inertias: Array
    elements: tuple[Element, ...]

    def width_across(self, direction: str) -> Array:
        """Each floor's dimension at right angles to an earthquake along x or y."""
        return self.lengths["yx".index(direction)]

    def levers(self, element: Element) -> Array:
        """An element's displacement for a unit x, y and rotation (rows) of each floor (columns)."""
        cos, sin = np.round([np.cos(element.angle), np.sin(element.angle)], 15)
        arm = (element.x - self.centres[0]) * sin - (element.y - self.centres[1]) * cos
        return np.array([np.full_like(arm, cos), np.full_like(arm, sin), arm])

    def stiffness_matrix(self) -> Array:
        size = 3 * len(self.rotational_inertias)
        total = np.zeros((size, size))
        for element in self.elements:
            levers = self.levers(element).ravel()
            total += np.outer(levers, levers) * np.tile(shear_matrix(element.stiffnesses), (3, 3))
        return total

    def storey_matrices(self) -> Array:
        """Each storey's 3 × 3 stiffness, about the centre of mass of the floor above it."""
        levers = np.array([self.levers(element) for element in self.elements])
        stiffnesses = np.array([element.stiffnesses for element in self.elements])
        return np.einsum("es,eis,ejs->sij", stiffnesses, levers, levers)

    def check(self) -> None:
        for storey, matrix in enumerate(self.storey_matrices(), 1):
            if (moving := free_motion(matrix)) is not None:
                motion = "twist" if free_motion(matrix[:2, :2]) is None else f"slide along {'xy'[moving % 2]}"
                raise InvalidInput(
                    f"Storey {storey} is a mechanism: it can {motion} freely. It needs at least three "
                    "elements that are not all parallel and do not all pass through one point.",
                    "elements",
                )
