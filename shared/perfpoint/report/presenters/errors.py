"""What the study and the calibration share: each method's errors against time history."""

from collections.abc import Iterator
from functools import partial

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.chart import Axis, Bars, Chart, Panel
from perfpoint.report.display import PERCENT, RATIO, ROUGH_PERCENT, SECONDS, counted, number, unique_labels
from perfpoint.report.document import Block, Figure, Verdict
from perfpoint.report.presenters.records import hysteresis_in_words
from perfpoint.report.table import Column, Table, at, facts, tabulate

_MAX_BARS = 48
_KINDS = {"point_error": "Error of the performance point", "response_error": "Error at the true ductility"}


def _rows(system: Json) -> Iterator[Json]:
    labels = unique_labels(errors["method"] for errors in system["errors"])
    for label, errors in zip(labels, system["errors"], strict=True):
        yield errors | {"system": hysteresis_in_words(system), "method": label}


def _range(result: Json) -> str:
    return " to ".join(f"{bound / PERCENT.size:+g}%" for bound in result["acceptable_range"])


def error_verdict(result: Json, lead: str = "") -> Verdict:
    """Each method's share within range, as a plain mean over the systems."""
    shares: dict[str, list[float]] = {}
    for row in (row for system in result["systems"] for row in _rows(system)):
        if (share := at(row, "point_error.within_range")) is not None:
            shares.setdefault(row["method"], []).append(share)
    scope = f"{counted(len(result['systems']), 'system')} under {counted(len(result['records']), 'record')}"
    if not shares:
        return Verdict(f"The best linear systems for {scope}.")
    ranked = sorted(((sum(each) / len(each), method) for method, each in shares.items()), reverse=True)
    listing = ", ".join(f"{method} {share:.0%}" for share, method in ranked)
    detail = f"For {scope}{', averaged over the systems' if result['systems'][1:] else ''}. {lead}"
    return Verdict(f"Points within {_range(result)} of the time history: {listing}.", [detail.strip()])


def error_blocks(result: Json) -> list[Block]:
    rows = [row for system in result["systems"] for row in _rows(system)]
    blocks: list[Block] = [_errors("point_error", rows, result)]
    if drawn := [row for row in rows if at(row, "point_error.within_range") is not None][:_MAX_BARS]:
        caption = f"The share of performance points within {_range(result)}."
        caption += f" The first {_MAX_BARS} rows of the table." if len(rows) > _MAX_BARS else ""
        blocks.append(Figure("within-range", caption, partial(_shares, drawn, len(result["systems"]) > 1)))
    return blocks


def response_errors(result: Json) -> Table:
    return _errors("response_error", [row for system in result["systems"] for row in _rows(system)], result)


def _errors(kind: str, rows: list[Json], result: Json) -> Table:
    shown = [row | row[kind] | {"interval": _interval(row[kind])} for row in rows]
    columns = [Column("System", "system"), Column("Method", "method"), *_statistics(with_interval=True)]
    note = (
        f"The error is D / D of the time history − 1. In range is {_range(result)}; its interval is at 95%."
    )
    return tabulate(kind.replace("_", "-"), _KINDS[kind], shown, columns, note)


def _statistics(*, with_interval: bool) -> list[Column]:
    return [
        Column("Mean", "mean", ROUGH_PERCENT),
        Column("Std", "std", ROUGH_PERCENT),
        Column("In range", "within_range", ROUGH_PERCENT),
        *([Column("Interval (%)", "interval")] if with_interval else []),
        Column("Under −20%", "below_range", ROUGH_PERCENT),
        Column("Over +40%", "above_range", ROUGH_PERCENT),
        Column("No point", "non_convergent", ROUGH_PERCENT),
        Column("Several", "multiple", ROUGH_PERCENT),
    ]


def _interval(errors: Json) -> str | None:
    bounds = at(errors, "confidence_intervals.within_range")
    return (
        "–".join(f"{bound / PERCENT.size:.0f}" for bound in bounds) if bounds and None not in bounds else None
    )


def bands_table(system: Json, place: int) -> Table:
    rows = [
        band | {"method": row["method"], "band": " to ".join(map(number, band["ductility"]))}
        for row in _rows(system)
        for band in row["point_error"]["bands"]
    ]
    columns = [Column("Method", "method"), Column("Ductility", "band"), *_statistics(with_interval=False)]
    return tabulate(f"bands-{place}", "Error of the performance point, by ductility", rows, columns)


def _shares(rows: list[Json], several_systems: bool) -> Chart:
    names = [f"{row['system']}: {row['method']}" if several_systems else row["method"] for row in rows]
    bars = Bars(names, PERCENT.of([row["point_error"]["within_range"] for row in rows]))
    return Chart([Panel(Axis("Within range (%)", 0), Axis(""), [bars])], height=0.2 + 0.16 * len(rows))


def settings_tables(result: Json) -> list[Block]:
    settings = [
        Column("Motion", "motion"),
        Column("Damping", "damping", PERCENT),
        Column("Distribution", "distribution"),
    ]
    lists = {"periods": "Periods (s)", "pulse_period_ratios": "T0 / Tp", "ductilities": "Ductilities"}
    records = [
        Column("Record", "name"),
        Column("Earthquake", "earthquake"),
        Column("Pulse period", "pulse_period", SECONDS),
        Column("Fold", "fold"),
    ]
    return [
        facts("settings", "The ensemble", result, settings),
        *(
            f"{label}: {', '.join(map(RATIO.text, result[key]))}."
            for key, label in lists.items()
            if key in result
        ),
        tabulate("records", "The records", result["records"], records),
    ]


def coefficients_table(result: Json, title: str, names: str | tuple[str, ...], note: str) -> Table:
    rows = [
        system | {"system": hysteresis_in_words(system)}
        for system in result["systems"]
        if system["coefficients"]
    ]
    columns = [Column("System", "system"), *(Column(name, f"coefficients.{name}") for name in names)]
    return tabulate("coefficients", title, rows, columns, note)
