"""What a figure shows, in display units. `drawing` turns it into SVG or PNG."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from perfpoint.arrays import Array

INK, GREY, FAINT = "#1a1a1a", "#666666", "#b8b8b8"

Dash = tuple[float, ...]
SOLID: Dash = ()
DASHED: Dash = (5, 2)
DASH_DOT: Dash = (6, 1.5, 1, 1.5)
DOTTED: Dash = (1, 1.6)


@dataclass(frozen=True)
class Style:
    colour: str = INK
    dash: Dash = SOLID
    width: float = 1.3
    """Of the line, in points. Zero draws the markers alone."""
    marker: str = ""
    size: float = 4.5
    hollow: bool = False

    def marks(self, size: float = 4.5, *, hollow: bool = False) -> "Style":
        return replace(self, width=0, marker=self.marker or "o", size=size, hollow=hollow)

    def for_points(self, count: int, width: float = 1.3) -> "Style":
        """A line, with its markers if the points are few."""
        return replace(self, width=width, marker=(self.marker or "o") if count <= 30 else "")

    def line(self, width: float = 1.3) -> "Style":
        return replace(self, width=width, marker="")


# After Okabe and Ito's colours for colour-blind readers; each has a dash and a marker for print in grey.
_COLOURS = ("#0072b2", "#d55e00", "#008a66", "#b5568e", "#b07a00", "#3d9bd1", "#5d3a9b")
_DASHES = (SOLID, DASHED, DASH_DOT, (2.5, 1.5), (9, 2), (5, 1.5, 1, 1.5, 1, 1.5), DOTTED)
_MARKERS = "os^DvPX<"

BACKGROUND = Style(FAINT, width=0.6)
EMPHASIS = Style(INK, width=2)


def series_style(index: int) -> Style:
    return Style(_COLOURS[index % 7], _DASHES[(index + index // 7) % 7], marker=_MARKERS[index % 8])


@dataclass(frozen=True)
class Line:
    """A curve or a set of markers. Of the series that share a label, the legend shows the first."""

    x: Array | Sequence[float]
    y: Array | Sequence[float]
    style: Style
    label: str = ""


@dataclass(frozen=True)
class Band:
    """The area between two curves."""

    x: Array
    low: Array
    high: Array
    label: str = ""


@dataclass(frozen=True)
class Span:
    """A range of x, over the whole height."""

    low: float
    high: float
    label: str = ""


@dataclass(frozen=True)
class Rule:
    """A vertical line, named above the plot."""

    x: float
    text: str


@dataclass(frozen=True)
class Ray:
    """A line from the origin, named where it leaves the plot."""

    slope: float
    text: str


@dataclass(frozen=True)
class Bars:
    """Horizontal bars from the top down, each with its name and its value."""

    names: Sequence[str]
    values: Array | Sequence[float]


@dataclass(frozen=True)
class Contours:
    """Labelled contours of z[y, x], shaded up to the level `shaded`."""

    x: Array
    y: Array
    z: Array
    shaded: float
    label: str = ""


Series = Line | Band | Span | Rule | Ray | Bars | Contours


@dataclass(frozen=True)
class Axis:
    label: str
    """With its unit."""
    low: float | None = None
    high: float | None = None
    scale: Literal["linear", "log", "whole"] = "linear"


@dataclass(frozen=True)
class Panel:
    x: Axis
    y: Axis
    series: Sequence[Series]
    title: str = ""


@dataclass(frozen=True)
class Chart:
    """Panels in a grid, as wide as the page, over one legend."""

    panels: Sequence[Panel]
    columns: int = 1
    height: float = 2.8
    """Of each panel's plot, in inches."""
