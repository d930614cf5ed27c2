"""`response-spectrum`."""

from collections.abc import Iterator
from functools import partial, reduce
from itertools import product
from operator import getitem
from typing import Any, NamedTuple

import numpy as np

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.chart import DASHED, INK, Axis, Chart, Line, Panel, Series, Style, series_style
from perfpoint.report.display import GRAVITY, PERCENT, RATIO, SECONDS, Display, counted
from perfpoint.report.document import Block, Document, Figure, Verdict
from perfpoint.report.presenters.records import (
    each_record,
    hysteresis_in_words,
    records_table,
    suite_in_words,
)
from perfpoint.report.table import Column, Table, Values, stride_for

_MAX_CASES = 8
_PERCENTILE = Style(INK, DASHED, 0.8)
_LEVELS = {"ductility": "μ", "strength_ratio": "R"}


class _Case(NamedTuple):
    """One damping, and for an inelastic spectrum one ductility or strength ratio."""

    label: str
    place: tuple[int, ...]

    def of(self, ordinates: Any) -> list[float | None]:
        return reduce(getitem, self.place, ordinates)


def present(request: Json, result: Json, display: Display) -> Document:
    records, level = result["records"], next((key for key in _LEVELS if key in result), None)
    groups = {"spectra": (_elastic(display), _cases(result, ["damping"]))}
    details = []
    if level:
        groups = {
            "inelastic-spectra": (_inelastic(level, display), _cases(result, ["damping", level]))
        } | groups
        details.append(f"Hysteresis: {hysteresis_in_words(result['hysteresis'])}.")
    kind = {None: "Elastic", "ductility": "Constant-ductility", "strength_ratio": "Constant-strength"}[level]
    headline = f"{kind} spectra of {suite_in_words(records)}, at {counted(len(result['periods']), 'period')}."
    figures: list[Block] = [
        Figure(name, _caption(name, len(records), len(cases)), partial(_chart, result, quantities, cases))
        for name, (quantities, cases) in groups.items()
    ]
    main_quantities, main_cases = next(iter(groups.values()))
    return Document(
        "Response spectrum",
        Verdict(headline, details),
        [*figures, _ordinates(result, main_quantities[:2], main_cases[:3])],
        [records_table(records, display)],
        data=[
            _all(result, quantity, cases) for quantities, cases in groups.values() for quantity in quantities
        ],
    )


def _elastic(display: Display) -> list[Column]:
    return [
        Column("PSA", "psa", GRAVITY),
        Column("Sd", "sd", display.length),
        Column("PSV", "psv", display.velocity),
        Column("Absolute acceleration", "absolute_acceleration", GRAVITY),
    ]


def _inelastic(level: str, display: Display) -> list[Column]:
    return [
        Column("Yield Sa", "yield_sa", GRAVITY),
        Column("Peak displacement", "peak_displacement", display.length),
        Column("Yield displacement", "yield_sd", display.length),
        Column("Strength ratio R", "strength_ratio")
        if level == "ductility"
        else Column("Ductility μ", "ductility"),
    ]


def _cases(result: Json, fields: list[str]) -> list[_Case]:
    """The ordinates have an axis for each field that was given as a list."""

    def choices(field: str) -> Iterator[_Case]:
        listed = isinstance(result[field], list)
        for index, value in enumerate(result[field] if listed else [result[field]]):
            label = f"ζ={PERCENT.text(value)}" if field == "damping" else f"{_LEVELS[field]}={value:g}"
            yield _Case(label, (index,) if listed else ())

    return [
        _Case(" ".join(case.label for case in chosen), sum((case.place for case in chosen), ()))
        for chosen in product(*map(choices, fields))
    ]


def _caption(name: str, records: int, cases: int) -> str:
    subject = "Elastic spectra" if name == "spectra" else "Inelastic spectra"
    shown = f" The first {_MAX_CASES} of {cases} cases." if cases > _MAX_CASES else ""
    return f"{subject}{': the mean of the records' if records > 1 else ''}.{shown}"


def _chart(result: Json, quantities: list[Column], cases: list[_Case]) -> Chart:
    periods = np.array(result["periods"])
    order = np.argsort(periods)
    positive = periods[periods > 0]
    logarithmic = len(positive) > 10 and positive.max() > 30 * positive.min()
    order = order[periods[order] > 0] if logarithmic else order
    x = Axis("Period (s)", positive.min(), positive.max(), "log") if logarithmic else Axis("Period (s)", 0)
    panels = [
        Panel(
            x, Axis(quantity.unit.heading(quantity.label), 0), list(_curves(result, quantity, cases, order))
        )
        for quantity in quantities
    ]
    return Chart(panels, columns=2, height=1.9)


def _curves(result: Json, quantity: Column, cases: list[_Case], order: np.ndarray) -> Iterator[Series]:
    periods, suite, unit = np.take(result["periods"], order), result["suite"][quantity.path], quantity.unit
    if len(cases) == 1 and len(result["records"]) > 1:
        curves = [RATIO.of(cases[0].of(record[quantity.path]))[order] for record in result["records"]]
        yield from each_record(periods, curves, unit)
        for key in ("p16", "p84"):
            yield Line(
                periods, unit.of(cases[0].of(suite[key]))[order], _PERCENTILE, "16th and 84th percentiles"
            )
    for index, case in enumerate(cases[:_MAX_CASES]):
        style = series_style(index).for_points(len(periods))
        yield Line(periods, unit.of(case.of(suite["mean"]))[order], style, case.label)


def _ordinates(result: Json, quantities: list[Column], cases: list[_Case]) -> Table:
    periods = result["periods"]
    stride, shown = stride_for(periods)
    columns: list[Values] = [("Period", periods[::stride], SECONDS)]
    for quantity, case in product(quantities, cases):
        values = case.of(result["suite"][quantity.path]["mean"])
        columns.append((f"{quantity.label} {case.label}", values[::stride], quantity.unit))
    title = "Mean ordinates" if len(result["records"]) > 1 else "Ordinates"
    return Table(
        "ordinates", title + shown, columns, "Each quantity can be had whole, for each record, as CSV."
    )


def _all(result: Json, quantity: Column, cases: list[_Case]) -> Table:
    sources = [(record["name"], record[quantity.path]) for record in result["records"]]
    sources += result["suite"][quantity.path].items() if len(sources) > 1 else ()
    columns = [
        (f"{name} {case.label}", case.of(values), quantity.unit) for case in cases for name, values in sources
    ]
    return Table(
        quantity.path.replace("_", "-"), quantity.label, [("Period", result["periods"], SECONDS), *columns]
    )
