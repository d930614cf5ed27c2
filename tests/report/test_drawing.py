import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perfpoint.report.chart import Axis, Bars, Chart, Line, Panel, Ray, Rule, series_style
from perfpoint.report.drawing import draw
from tests.report.checks import label_faults

X = np.linspace(0, 1, 5)


def chart(*series, label="curve"):
    line = Line(X, X, series_style(0), label)
    return Chart([Panel(Axis("x (m)", 0, 1), Axis("y (g)", 0, 1), [line, *series])])


def test_threads_and_the_users_own_settings_do_not_change_a_figure():
    expected = draw(chart(), "one", "svg")
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "red"}), ThreadPoolExecutor(3) as pool:
        assert set(pool.map(lambda _: draw(chart(), "one", "svg"), range(3))) == {expected}
        assert matplotlib.rcParams["font.size"] == 30


def test_two_figures_share_no_id():
    one, two = (set(re.findall(rb' id="([^"]+)"', draw(chart(), name, "svg"))) for name in ("one", "two"))
    assert one
    assert not one & two


@pytest.mark.filterwarnings("ignore:Glyph")
def test_a_name_is_neither_markup_nor_mathematics():
    name = '<b x="1"/> $\\frac{$ & 東'
    svg = ElementTree.fromstring(draw(chart(Rule(0.5, name), label=f"_{name}\x00"), "one", "svg"))
    assert {name, f"_{name}\ufffd"} <= set(svg.itertext())


@settings(max_examples=6)
@given(st.lists(st.tuples(st.floats(0, 1), st.integers(1, 60)), min_size=1, max_size=8))
def test_the_names_of_rules_and_rays_never_collide(rules):
    rays = [Ray(slope, "0.25 s") for slope in (40, 30, 1.01, 1, 0.99, 0.5, 0.49, 0.001)]
    assert label_faults(chart(*rays, *(Rule(x, "W" * length) for x, length in rules))) == []


def test_long_names_fit_a_legend_and_bars():
    lines = [Line(X, X, series_style(index), f"{'W' * 200}{index}") for index in range(9)]
    bars = Panel(Axis("count"), Axis(""), [Bars(["M" * 200, "b"], [123456.0, 2.0])], "T" * 300)
    assert label_faults(Chart([*chart(*lines).panels, bars])) == []


def test_the_proofreader_sees_an_overlap():
    crowded = Panel(Axis("count"), Axis(""), [Bars([f"name {n}" for n in range(40)], np.ones(40))])
    assert any(fault.startswith("overlap") for fault in label_faults(Chart([crowded], height=1)))
