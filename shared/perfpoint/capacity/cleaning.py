"""Repairs that turn pushover curves as exported into ones that a method can use.

The curves of a block are the rows of its arrays. Each repair finds the rows that need it and touches only
those, so a row comes out the same in any block.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from perfpoint.arrays import Array
from perfpoint.capacity.envelope import envelope, is_cyclic
from perfpoint.errors import InvalidInput
from perfpoint.results.codes.curves import (
    COARSE_CURVE,
    CYCLIC_ENVELOPE,
    DIVERGED_TAIL,
    ENDS_AT_STRENGTH_LOSS,
    GRAVITY_STEPS,
    MIRRORED,
    ORIGIN_ADDED,
    SNAP_BACK,
    STIFFENING_CURVE,
)
from perfpoint.results.flags import raise_first
from perfpoint.results.quantities import length
from perfpoint.results.warnings import Notice

STRENGTH_LOSS = 0.2  # the usual near-collapse limit

_DIVERGENCE = 1000.0  # times the largest value so far
_GRAVITY_FORCE = 0.001  # of the peak
_STRAIGHT = 0.005  # how far a straight row may lie off its chord, as a share of the chord
_ROUNDING = 1e-5  # of the last displacement; less sway than this is a solver's noise
_EQUAL_STEPS = 0.02
_LEAST_FULLNESS = 0.42  # the area up to the peak, as a share of the rectangle there; a straight line has 0.5

_any = np.count_nonzero  # several times as quick as `any` on a block of one

Indices = NDArray[np.intp]
_Finding = tuple[NDArray[np.bool_], Callable[[int], Notice]]  # the rows concerned, and the warning for a row


@dataclass(frozen=True, eq=False)
class Cleaned:
    """Curves from the origin whose displacement never decreases. A row is padded with its last point."""

    displacement: Array
    force: Array
    counts: Indices
    sway: Array
    """The displacement under gravity alone, along the push, from which each curve is now measured."""
    direction: Array
    """The sign of the push, in the displacements as they were given."""
    full_displacement: Array
    full_force: Array
    """The curves before they were cut at their loss of strength."""
    was_cut: bool
    """Whether any curve was."""
    stiffens: NDArray[np.bool_]
    """Whether a curve grows stiffer on the way to its peak."""
    faults: dict[int, InvalidInput]
    """Why a row is no curve. It holds the line from (0, 0) to (1, 1) instead."""
    findings: list[_Finding] = field(repr=False)

    @property
    def repaired(self) -> Indices:
        """The rows that have a warning."""
        return np.flatnonzero(sum(rows for rows, _ in self.findings))

    def notices(self, row: int) -> list[Notice]:
        """A warning for each repair of one curve."""
        return [] if row in self.faults else [word(row) for rows, word in self.findings if rows[row]]

    def curve(self, row: int = 0) -> tuple[Array, Array]:
        """One curve without its padding, or its fault."""
        if row in self.faults:
            raise self.faults[row]
        return self.displacement[row, : self.counts[row]], self.force[row, : self.counts[row]]


def clean_block(
    displacement: ArrayLike, force: ArrayLike, counts: ArrayLike, strength_loss: ArrayLike = STRENGTH_LOSS
) -> Cleaned:
    """Clean curves × points, of which each row has its count. `strength_loss` may be one for each curve.

    Displacements are in m. The force may have any unit, or be the acceleration of a capacity spectrum.
    """
    block = _Block(np.array([displacement, force], dtype=float), np.array(counts, dtype=np.intp))
    with np.errstate(all="ignore"):  # a diverged row may hold anything
        for repair in (_drop_diverged_tail, _start_at_origin, _mirror, _keep_advancing, _check_first_step):
            repair(block)
        full = block.points
        _end_at_strength_loss(block, np.asarray(strength_loss, dtype=float).reshape(-1, 1))
        stiffens = _stiffens(block)
    x, y = block.points
    return Cleaned(
        x,
        y,
        block.counts,
        block.sway,
        block.direction,
        full[0],
        full[1],
        block.points is not full,
        stiffens,
        block.faults,
        block.findings,
    )


def clean_one(displacement: Array, force: Array, strength_loss: float = STRENGTH_LOSS) -> Cleaned:
    """A block of one sound curve."""
    cleaned = clean_block([displacement], [force], [len(force)], strength_loss)
    raise_first(cleaned.faults)
    return cleaned


def clean(
    displacement: Array, force: Array, strength_loss: float = STRENGTH_LOSS
) -> tuple[Array, Array, list[Notice]]:
    """One cleaned curve, and a warning for each repair."""
    cleaned = clean_one(displacement, force, strength_loss)
    return *cleaned.curve(), cleaned.notices(0)


class _Block:
    """The curves between one repair and the next."""

    def __init__(self, points: Array, counts: Indices) -> None:
        if (lacking := 3 - points.shape[2]) > 0:  # the repairs look at the first three points
            points = np.pad(points, ((0, 0), (0, 0), (0, lacking)))
        self.points = points
        """Displacement and force × curves × points."""
        self.counts = counts
        self.rows = np.arange(len(counts))
        self.places = np.arange(points.shape[2])
        self.sway, self.direction = np.zeros(len(counts)), np.ones(len(counts))
        self.faults: dict[int, InvalidInput] = {}
        self.findings: list[_Finding] = []
        self.pad()

    def pad(self) -> None:
        if _any(past := self.places >= self.counts[:, None]):
            last = np.where(self.counts > 0, self.points[:, self.rows, self.counts - 1], 0.0)
            np.copyto(self.points, last[:, :, None], where=past)

    def warn(self, rows: NDArray[np.bool_], word: Callable[[int], Notice]) -> None:
        if _any(rows):
            self.findings.append((rows, word))

    def refuse(self, rows: NDArray[np.bool_], message: str) -> None:
        for row in rows.nonzero()[0].tolist():
            self.faults[row] = InvalidInput(message)
            self.points[:, row, 0], self.points[:, row, 1:], self.counts[row] = 0.0, 1.0, 2


def _drop_diverged_tail(block: _Block) -> None:
    size, counts = np.abs(block.points), block.counts
    largest = np.maximum.accumulate(size, axis=2)[:, :, :-1]
    # The first push after tiny gravity steps is such a jump too, so only the last quarter counts.
    late = block.places[1:] >= 0.75 * counts[:, None]
    wild = ~np.isfinite(size)
    wild[:, :, 1:] |= (size[:, :, 1:] / _DIVERGENCE > largest) & (largest > 0) & late
    if not _any(wild):
        return
    diverged = wild[0] | wild[1]
    rows, kept = diverged.any(axis=1), diverged.argmax(axis=1)
    message = "The analysis diverged at point {} of {}. The curve ends before it."
    block.warn(rows, lambda row: DIVERGED_TAIL(message.format(kept[row] + 1, counts[row])))
    block.counts = np.where(rows, kept, counts)
    block.pad()


def _start_at_origin(block: _Block) -> None:
    force = np.abs(block.points[1])
    peak = force.max(axis=1)
    steps = (force >= _GRAVITY_FORCE * peak[:, None]).argmax(axis=1)
    if not _any(steps - 1) and not _any(block.points[:, :, 0]):
        return
    empty, reach = peak == 0, np.abs(block.points[0])
    backwards = ~empty & (steps == 0) & (reach.argmax(axis=1) == 0) & (reach[:, -1] < reach[:, 0] / 2)
    block.refuse(empty, "The curve carries no force. Give at least one point with a force other than zero.")
    block.refuse(
        backwards, "The curve starts at its largest displacement. List its points from the origin on."
    )
    steps[empty | backwards] = 1

    bare = steps == 0
    origin = np.where(bare, 0.0, block.points[0, block.rows, steps - 1])
    if bare.any():
        origin[bare] = _foot(block.points[:, bare], block.counts[bare])
        _warn_of_added_origin(block, bare, origin)
    sway = np.where(np.abs(origin) > _ROUNDING * reach[:, -1], origin, 0.0)
    block.sway = sway.copy()  # which is mirrored later
    at_rest = (block.points != 0).any(axis=0).argmax(axis=1) >= steps
    message = (
        "The first {steps} point(s) carry under 0.1% of the peak force and are taken as gravity steps. "
        "Displacements are measured from the last of them, at {sway}."
    )
    block.warn(~bare & ~at_rest, lambda row: GRAVITY_STEPS(message, steps=steps[row], sway=length(sway[row])))

    width = block.points.shape[2]
    block.counts = block.counts + 1 - steps
    block.places = np.arange(max(width, block.counts.max()))
    sources = block.places + (steps - 1)[:, None]
    block.points = block.points[:, block.rows[:, None], sources.clip(0, width - 1)]
    block.points[0] -= origin[:, None]
    block.points[:, :, 0] = 0.0


def _foot(points: Array, counts: Indices) -> Array:
    """Where the first rows lead back to zero force, if they are straight and well under the peak; else 0."""
    x, rows = points[0], np.arange(len(counts))
    peak = np.abs(points[1]).argmax(axis=1)
    y = points[1] / points[1, rows, peak, None]
    foot = np.zeros(len(counts))
    # Rounding bends three rows of a finely stepped push, so the longer chord has the last word.
    for last in (np.full(len(counts), 2), np.maximum((y > 0.25).argmax(axis=1) - 1, 2)):
        run, rise = x[rows, last] - x[:, 0], y[rows, last] - y[:, 0]
        off = np.abs((x - x[:, :1]) / run[:, None] - (y - y[:, :1]) / rise[:, None])
        bend = np.where(np.arange(x.shape[1]) <= last[:, None], off, 0.0).max(axis=1)
        straight = bend <= _STRAIGHT * np.where(last > 8, 3, 1)
        back = y[:, 0] / rise  # from the first row to zero force, in chords
        ahead = x[:, 0] / run - back  # from no displacement to there
        elsewhere = np.abs(ahead) > 10 * _STRAIGHT * back * (1 + back)  # further than such a bend explains
        # A list that starts at the cracking point also leads back to behind zero, but by more than a step.
        is_push = (ahead > 0) | (x[:, 0] / run <= 0) | (y[:, 0] <= 1.1 * rise / last)
        found = straight & elsewhere & is_push & (last < counts) & (back > 0) & (y[:, 0] <= 0.5)
        foot = np.where(found, ahead * run, foot)
    return foot


def _warn_of_added_origin(block: _Block, bare: NDArray[np.bool_], origin: Array) -> None:
    message = (
        "The first points are straight and lead back to zero force at {sway}, which is taken as the sway "
        "under gravity. Displacements are measured from there."
    )
    block.warn(bare & (origin != 0), lambda row: GRAVITY_STEPS(message, sway=length(origin[row])))
    added = bare & (origin == 0)
    block.warn(
        added, lambda _: ORIGIN_ADDED("The curve does not start at zero force, so (0, 0) is put first.")
    )
    x, y = block.points[:, :, 1] / block.points[:, :, 0] - 1
    doubt = (
        "The curve is stiffer after its first point than from (0, 0) to it. If the structure sways under "
        "gravity, add a first row with that displacement and no force."
    )
    block.warn(added & (x > 0) & (y > 1.25 * x), lambda _: STIFFENING_CURVE(doubt))


def _mirror(block: _Block) -> None:
    if not _any(block.points < 0):
        return
    negative = block.points[:, block.rows, np.abs(block.points[1]).argmax(axis=1)] < 0
    np.subtract(0.0, block.points, out=block.points, where=negative[:, :, None])
    block.sway[negative[0]], block.direction[negative[0]] = 0.0 - block.sway[negative[0]], -1

    def word(row: int) -> Notice:
        axes = " and ".join(np.array(["displacement", "force"])[negative[:, row]])
        return MIRRORED(f"The curve is negative in {axes} at its peak, and is mirrored.")

    block.warn(negative[0] | negative[1], word)


def _keep_advancing(block: _Block) -> None:
    """Replace a cyclic push by its envelope, and each snap-back by a vertical drop."""
    x, y = block.points
    if not _any(retreats := x[:, 1:] < x[:, :-1]):
        return
    unloaded = (retreats & (y[:, 1:] <= 0.1 * y.max(axis=1, keepdims=True))).any(axis=1)
    cyclic, reverse = np.zeros(len(x), dtype=bool), -y.min(axis=1) / y.max(axis=1)
    for row in unloaded.nonzero()[0].tolist():
        curve = block.points[:, row, : block.counts[row]]
        if is_cyclic(*curve):
            kept = envelope(*curve)
            block.points[:, row, : len(kept)] = curve[:, kept]
            cyclic[row], block.counts[row] = True, len(kept)
    block.pad()
    block.warn(cyclic, lambda row: _cyclic(reverse[row]))

    furthest = np.maximum.accumulate(x, axis=1)
    behind = ((furthest > x) & (block.places < block.counts[:, None])).sum(axis=1)
    message = "Displacement goes back at {} point(s). Each snap-back becomes a vertical drop."
    block.warn(behind > 0, lambda row: SNAP_BACK(message.format(behind[row])))
    block.points[0] = furthest


def _cyclic(reverse: float) -> Notice:
    message = "The push is cyclic, and is replaced by its envelope on the side of its largest force."
    other = f" The other side reaches only {reverse:.0%} of that force, and is not assessed."
    return CYCLIC_ENVELOPE(message + other if 0.1 < reverse < 0.95 else message)


def _check_first_step(block: _Block) -> None:
    """Equal steps of which the first is past yield have lost the first slope."""
    x, y = block.points
    if not _any(coarse := y[:, 2] < 1.4 * y[:, 1]):
        return
    coarse &= np.abs(x[:, 2] / x[:, 1] - 2) <= _EQUAL_STEPS
    excess = np.diff(x, axis=1) / x[:, 1:2] - 1
    is_last = block.places[1:] >= block.counts[:, None] - 1  # which may stop short
    coarse &= (np.where(is_last, excess, np.abs(excess)) <= _EQUAL_STEPS).all(axis=1)
    step = x[:, 1].copy()
    message = (
        "The curve is saved in equal steps of {step}, and has yielded by the first of them. Its first slope "
        "is lost, so its period may be far too long. Save the push in more steps."
    )
    coarse &= y[:, 1] >= 0.5 * y.max(axis=1)
    block.warn(coarse, lambda row: COARSE_CURVE(message, step=length(step[row])))


def _end_at_strength_loss(block: _Block, strength_loss: Array) -> None:
    full = block.points
    largest = np.maximum.accumulate(full[1], axis=1)
    floor = (1 - strength_loss) * largest
    # The allowance keeps a point typed at exactly the limit on the curve, in any units.
    lost = (full[1] < floor - 1e-12 * largest) & (largest >= 0.5 * largest[:, -1:])
    if not _any(lost):
        return
    cut = lost.any(axis=1)
    rows = cut.nonzero()[0]
    place = lost[rows].argmax(axis=1)
    before, after = full[:, rows, place - 1], full[:, rows, place]
    share = np.maximum(0.0, (before[1] - floor[rows, place]) / (before[1] - after[1]))
    block.points, block.counts = full.copy(), block.counts.copy()
    block.points[:, rows, place], block.counts[rows] = before + share * (after - before), place + 1
    block.pad()
    ends, losses = block.points[0, :, -1], np.broadcast_to(strength_loss[:, 0], cut.shape)

    def word(row: int) -> Notice:
        return ENDS_AT_STRENGTH_LOSS(
            f"The curve ends where it has lost {losses[row]:.0%} of its strength, at "
            f"{ends[row] / (full[0, row, -1] or 1):.0%} of its last displacement. "
            "`strength_loss` sets this limit."
        )

    block.warn(cut, word)


def _stiffens(block: _Block) -> NDArray[np.bool_]:
    x, y = block.points
    peak = y.argmax(axis=1)
    twice_area = ((x[:, 1:] - x[:, :-1]) * (y[:, 1:] + y[:, :-1])).cumsum(axis=1)[block.rows, peak - 1]
    top = block.points[:, block.rows, peak]
    message = (
        "The curve grows stiffer as it is pushed, and the methods are made for one that softens. "
        "Check that its displacement and its force are not the wrong way round."
    )
    stiffens = twice_area < 2 * _LEAST_FULLNESS * top[0] * top[1]
    block.warn(stiffens, lambda _: STIFFENING_CURVE(message))
    return stiffens
