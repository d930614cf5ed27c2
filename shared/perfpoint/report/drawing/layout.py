"""Panels in a grid over one legend, in points.

The margins come from measured labels. Matplotlib's own layout engines would draw each figure three times.
"""

import math

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from perfpoint.report.chart import Bars, Chart, Panel, Ray
from perfpoint.report.drawing.guides import draw_guides
from perfpoint.report.drawing.series import NAME_ROOM, plot
from perfpoint.report.drawing.text import FONT_SIZE, LINE_HEIGHT, fitted, width

WIDTH = 500.0  # the text of an A4 page

_LEFT, _RIGHT, _TOP, _BOTTOM = 56.0, 16.0, 7.0, 32.0
_KEY = 5 * FONT_SIZE  # a legend entry's sample, with the space around it
_LEGEND_ROW = 12.5


def lay_out(figure: Figure, chart: Chart) -> None:
    columns = min(chart.columns, len(chart.panels))
    cell, tall = WIDTH / columns, 72 * chart.height
    entries: dict[str, Artist] = {}
    boxes: list[tuple[Axes, float, float, float]] = []
    depth = 0.0
    for first in range(0, len(chart.panels), columns):
        row, headroom = [], 0.0
        for column, panel in enumerate(chart.panels[first : first + columns]):
            left, right = _margins(panel)
            axes, size = figure.add_axes((0, 0, 1 / columns, 0.5)), (cell - left - right, tall)
            for label, artist in plot(axes, panel, size).items():
                entries.setdefault(label, artist)
            headroom = max(headroom, _head(axes, panel, size))
            row.append((axes, column * cell + left, size[0]))
        depth += _TOP + headroom + tall
        boxes += [(axes, left, wide, depth) for axes, left, wide in row]
        depth += _BOTTOM
    height = depth + _legend(figure, entries)
    figure.set_size_inches(WIDTH / 72, height / 72)
    for axes, left, wide, foot in boxes:
        axes.set_position((left / WIDTH, 1 - foot / height, wide / WIDTH, tall / height))
        axes.xaxis.set_label_coords(0.5, -18 / tall)


def _margins(panel: Panel) -> tuple[float, float]:
    names = [name for series in panel.series if isinstance(series, Bars) for name in series.names]
    left = max((width(fitted(name, NAME_ROOM)) + 12 for name in names), default=_LEFT)
    return left, max([_RIGHT, *(width(s.text) + 6 for s in panel.series if isinstance(s, Ray))])


def _head(axes: Axes, panel: Panel, size: tuple[float, float]) -> float:
    """Draw what stands above the plot, and return its height."""
    names = draw_guides(axes, panel, size)
    title = fitted(panel.title, size[0] / 1.15)  # bold is wider
    axes.set_title(title, loc="left", y=1, pad=names + 5, fontsize=FONT_SIZE, fontweight="bold")
    return names + (LINE_HEIGHT + 2 if title else 0)


def _legend(figure: Figure, entries: dict[str, Artist]) -> float:
    """Draw the legend along the foot, in as many columns as fit, and return its height."""
    if not entries:
        return 0.0
    labels = [fitted(label, WIDTH / 2 - _KEY - 4) for label in entries]
    columns = min(len(labels), int(WIDTH / (max(map(width, labels)) + _KEY)))
    rows = math.ceil(len(labels) / columns)
    figure.legend(
        list(entries.values()),
        labels,
        loc="lower center",
        ncols=math.ceil(len(labels) / rows),
        frameon=False,
        handlelength=3,
        handletextpad=0.6,
        columnspacing=1.3,
        labelspacing=0.4,
        borderaxespad=0.1,
    )
    return rows * _LEGEND_ROW + 6
