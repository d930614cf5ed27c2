"""A plane frame on a grid, with floors rigid in their plane and members that deform in bending.

A member runs left to right or upwards. Its moment is positive when sagging; in a column, when the right
face is in tension. At a share ξ of its length M = (1 − ξ)·Ma + ξ·Mb, plus that of its loads on a simple span.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from perfpoint.arrays import Array
from perfpoint.buildings.matrices import free_motion, solve
from perfpoint.errors import InvalidInput

Node = tuple[int, int]
"""A level, from 0 at the ground, and a column line, from 0 at the left."""

HELD = -1
"""The index of a degree of freedom that a support holds. Arrays have a spare last entry to take it."""

_END_STIFFNESS = np.array([[4.0, -2.0], [-2.0, 4.0]])  # times EI/L
_MAX_CONTRAST = 1e11


@dataclass(frozen=True)
class Section:
    name: str
    ei: float
    ea: float | None = None
    """None in a column that does not shorten."""
    plastic_moment: float | None = None
    sagging_moment: float | None = None
    alpha: float = 0.0
    rotation_capacity: float = np.inf


@dataclass(frozen=True)
class Load:
    """A downward load on a beam: at `position`, a share of the span, or else spread along all of it."""

    force: float
    position: float | None = None
    grows: bool = False
    """Whether `force` is a multiple of the base shear, and not a gravity load."""

    def moments(self, span: float, places: Array) -> Array:
        """Its bending moments on a simple span."""
        if self.position is None:
            return self.force * span * places * (1 - places) / 2
        return self.force * span * np.minimum(places * (1 - self.position), self.position * (1 - places))

    def end_rotations(self, span: float, ei: float) -> Array:
        """The rotations of the ends of a simple span."""
        if (a := self.position) is None:
            return np.full(2, self.force * span**2 / (24 * ei))
        return self.force * span**2 * a * (1 - a) / (6 * ei) * np.array([2 - a, 1 + a])

    def reactions(self) -> Array:
        centre = 0.5 if self.position is None else self.position
        return self.force * np.array([1 - centre, centre])


@dataclass(frozen=True)
class Member:
    start: Node
    end: Node
    length: float
    section: Section
    loads: tuple[Load, ...] = ()

    @property
    def is_column(self) -> bool:
        return self.start[1] == self.end[1]

    @property
    def storey(self) -> int:
        """From 1. A beam belongs to the storey under it."""
        return self.end[0]


@dataclass(frozen=True)
class Assembly:
    """A frame's matrices. The first degrees of freedom are the floors' lateral displacements."""

    stiffness: Array
    end_moments: Array
    """The members' Ma and Mb, in pairs, for a unit displacement of each degree of freedom."""
    member_stiffness: Array
    """The members' Ma and Mb for a unit rotation of each end from its chord."""
    vertical: dict[Node, int]


@dataclass(frozen=True)
class Frame:
    levels: Array
    """The height of the ground and of each floor."""
    lines: Array
    """The distance of each column line from the first."""
    members: tuple[Member, ...]
    """In order of storey."""
    pinned: bool = False

    @property
    def floors(self) -> int:
        return len(self.levels) - 1

    def point(self, member: Member, position: float) -> tuple[float, float]:
        """The coordinates of a share of a member's length."""
        (low, left), (high, right) = member.start, member.end
        x = self.lines[left] + position * (self.lines[right] - self.lines[left])
        return float(x), float(self.levels[low] + position * (self.levels[high] - self.levels[low]))

    def stiffness_matrix(self) -> Array:
        """The lateral stiffness, with the joints condensed out."""
        full, n = self.assembly.stiffness, self.floors
        return full[:n, :n] - full[:n, n:] @ solve(full[n:, n:], full[n:, :n])

    def check(self) -> None:
        """Refuse a frame that is a mechanism as it stands, or that rounding would make one."""
        if (moving := free_motion(self.skeleton.assembly.stiffness)) is not None:
            part = f"floor {moving + 1} can sway" if moving < self.floors else "a part of it can move"
            raise InvalidInput(f"The frame is a mechanism: {part} freely. Add members, or fix the base.")
        self.require_contrast(_MAX_CONTRAST)

    def require_contrast(self, limit: float) -> None:
        """Refuse members whose EI/L differ by more than a factor: rounding would swamp the flexible ones."""
        names = {member.section.ei / member.length: member.section.name for member in self.members}
        if max(names) > limit * min(names):
            raise InvalidInput(
                f"'{names[max(names)]}' is over {limit:,.0f} times as stiff as '{names[min(names)]}', "
                "too much to compute with. 10,000 times is as good as rigid.",
                "sections",
            )

    @cached_property
    def skeleton(self) -> "Frame":
        """The same frame with equally stiff members. It has the same mechanisms, and shows them sharply."""
        members = (
            replace(m, section=replace(m.section, ei=m.length, ea=None, alpha=0)) for m in self.members
        )
        return replace(self, members=tuple(members))

    @cached_property
    def assembly(self) -> Assembly:
        rotation, vertical, size = self._numbering()
        count = len(self.members)
        compatibility, axial = np.zeros((count, 2, size + 1)), np.zeros((size + 1, size + 1))
        for rows, member in zip(compatibility, self.members, strict=True):
            start, end = member.start, member.end
            # The chord turns anticlockwise by (ahead − behind) / length.
            behind, ahead = (
                (end[0] - 1, start[0] - 1) if member.is_column else (vertical[start], vertical[end])
            )
            rows[:, ahead] += np.array([1, -1]) / member.length
            rows[:, behind] -= np.array([1, -1]) / member.length
            rows[0, rotation[start]], rows[1, rotation[end]] = -1, 1
            if member.is_column and member.section.ea:
                ends = [vertical[start], vertical[end]]
                axial[np.ix_(ends, ends)] += member.section.ea / member.length * np.array([[1, -1], [-1, 1]])
        rotations = compatibility.reshape(2 * count, -1)[:, :size]
        bending = np.kron(np.diag([m.section.ei / m.length for m in self.members]), _END_STIFFNESS)
        end_moments = bending @ rotations
        return Assembly(rotations.T @ end_moments + axial[:size, :size], end_moments, bending, vertical)

    def _numbering(self) -> tuple[dict[Node, int], dict[Node, int], int]:
        """Each node's rotation and vertical displacement, and the count of all degrees of freedom."""
        rigid = {m.end: m.start for m in self.members if m.is_column and not m.section.ea}
        rotation: dict[Node, int] = {}
        vertical: dict[Node, int] = {}
        size = self.floors
        for node in sorted({node for member in self.members for node in (member.start, member.end)}):
            rotation[node], vertical[node] = HELD, HELD
            if node[0] or self.pinned:
                rotation[node], size = size, size + 1
            if node in rigid:
                vertical[node] = vertical[rigid[node]]
            elif node[0]:
                vertical[node], size = size, size + 1
        return rotation, vertical, size
