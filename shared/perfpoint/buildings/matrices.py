"""Storey matrices, and the checks that a mass or stiffness matrix must pass."""

import numpy as np

from perfpoint.arrays import Array
from perfpoint.errors import InvalidInput

_ASYMMETRY = 1e-4  # of √(Aii·Ajj): what printing a matrix to five figures can leave
_SINGULAR = 1e-12  # the least eigenvalue at a unit diagonal


def drifts_of(displacements: Array) -> Array:
    """Storey drifts from floor displacements, along the first axis."""
    return np.diff(displacements, axis=0, prepend=0.0)


def sum_above(floor_values: Array) -> Array:
    """What each storey carries of the floors above it, along the first axis."""
    return np.cumsum(floor_values[::-1], axis=0)[::-1]


def shear_matrix(storey_stiffnesses: Array) -> Array:
    """The stiffness matrix of springs in series, one a storey."""
    drift = drifts_of(np.eye(len(storey_stiffnesses)))
    return drift.T @ (storey_stiffnesses[:, None] * drift)


def solve(stiffness: Array, forces: Array) -> Array:
    return np.linalg.solve(stiffness, forces).astype(float, copy=False)


def weakest_motion(matrix: Array) -> tuple[float, Array]:
    """The least eigenvalue and its vector, on the matrix scaled to a unit diagonal, so free of units."""
    scale = np.sqrt(np.abs(np.diag(matrix)))
    scale[scale == 0] = 1.0
    values, vectors = np.linalg.eigh(matrix / np.outer(scale, scale))
    return float(values[0]), vectors[:, 0]


def free_motion(matrix: Array) -> int | None:
    """The degree of freedom that moves most in a motion that nothing resists, if there is such a motion."""
    least, motion = weakest_motion(matrix)
    return int(np.argmax(np.abs(motion))) if least <= _SINGULAR else None


def positive_definite(matrix: Array, field: str, if_singular: str) -> Array:
    """A user's matrix made exactly symmetric, or `InvalidInput` that names what is wrong with it."""
    scale = np.sqrt(np.abs(np.diag(matrix)))
    excess = np.abs(matrix - matrix.T) - _ASYMMETRY * np.outer(scale, scale)
    if excess.max() > 0:
        row, column = np.unravel_index(np.argmax(excess), excess.shape)
        raise InvalidInput(
            f"The matrix is not symmetric: [{row}][{column}] differs from [{column}][{row}].", field
        )
    symmetric = (matrix + matrix.T) / 2
    least, motion = weakest_motion(symmetric)
    where = f"chiefly in row [{np.argmax(np.abs(motion))}]"
    if least < -_SINGULAR:
        raise InvalidInput(
            f"The matrix is not positive definite: a motion {where} has negative energy. "
            "Check the signs and sizes of its terms.",
            field,
        )
    if least <= _SINGULAR:
        raise InvalidInput(f"The matrix is singular, {where}: {if_singular}", field)
    return symmetric
