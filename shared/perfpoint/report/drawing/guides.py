"""Rules and rays. They are named outside the plot, where no curve can cross a name. Lengths are in points."""

from collections.abc import Iterator
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D, ScaledTranslation

from perfpoint.report.chart import DOTTED, FAINT, GREY, INK, Panel, Ray, Rule
from perfpoint.report.drawing.text import LINE_HEIGHT, fitted, width

_NAME_ROOM = 120.0
_GAP = 3.0


@dataclass(frozen=True)
class _Name:
    text: str
    colour: str
    x: float
    """Where its line meets the top of the plot."""


def draw_guides(axes: Axes, panel: Panel, size: tuple[float, float]) -> float:
    """Draw the panel's rules and rays, and return the height that their names take above the plot."""
    (left, right), top = axes.get_xlim(), axes.get_ylim()[1]
    rules = [s for s in panel.series if isinstance(s, Rule) and left <= s.x <= right]
    rays = sorted((s for s in panel.series if isinstance(s, Ray)), key=lambda ray: ray.slope)
    for rule in rules:
        axes.axvline(rule.x, color=INK, linewidth=0.8, linestyle=(0, DOTTED), zorder=1.5)
    names = [_Name(fitted(r.text, _NAME_ROOM), INK, (r.x - left) / (right - left) * size[0]) for r in rules]
    # In points from the plot's top left corner, wherever the layout puts it.
    to_corner = ScaledTranslation(0, 1, axes.transAxes)  # type: ignore[arg-type]
    corner = Affine2D().scale(1 / 72) + axes.figure.dpi_scale_trans + to_corner
    free = -size[1]
    for ray in rays:
        end = min(right, top / ray.slope)
        axes.add_line(Line2D([0, end], [0, end * ray.slope], color=FAINT, linewidth=0.6, zorder=1))
        height = (end * ray.slope / top - 1) * size[1]
        if end == right and free <= height <= -LINE_HEIGHT / 2:
            axes.text(size[0] + _GAP, height, ray.text, color=GREY, va="center", transform=corner)
            free = height + LINE_HEIGHT
        elif end < right:
            names.append(_Name(ray.text, GREY, end / right * size[0]))
    rows = 0
    for name, row, start in _in_rows(names, size[0]):
        base = _GAP + row * LINE_HEIGHT
        axes.text(start, base, name.text, color=name.colour, va="bottom", transform=corner)
        if row:
            axes.add_artist(
                Line2D([name.x] * 2, [0, base], color=GREY, lw=0.5, transform=corner, clip_on=False)
            )
        rows = max(rows, row + 1)
    return rows * LINE_HEIGHT


def _in_rows(names: list[_Name], room: float) -> Iterator[tuple[_Name, int, float]]:
    """Each name with its row and its left end.

    From right to left, a name starts at its line and goes in the lowest row above all that it would touch.
    So no name lies across the line that leads up to another, unless the right edge has pushed it back.
    """
    placed: list[tuple[float, float, int]] = []
    for name in sorted(names, key=lambda name: -name.x):
        length = width(name.text)
        next_start = min((start for start, _, _ in placed), default=room + 4 * _GAP)
        previous = max((other.x for other in names if other.x < name.x), default=-room)
        centred = name.x - previous > length and name.x + length / 2 + _GAP < next_start
        start = min(name.x - (length / 2 if centred else 1), room + 3 * _GAP - length)
        end = start + length + 2 * _GAP
        row = max((row + 1 for low, high, row in placed if low < end and start < high), default=0)
        placed.append((start, end, row))
        yield name, row, start
