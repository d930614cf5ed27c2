"""`response-spectrum`: elastic, constant-ductility and constant-strength spectra of records and suites."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from marshmallow import ValidationError, validates_schema
from msgspec.structs import asdict
from numpy.typing import NDArray

from perfpoint.analyses import suites
from perfpoint.analyses.contract import Analysis, Plan
from perfpoint.analyses.inputs.hysteresis import build_hysteresis, describe_hysteresis, hysteresis_field
from perfpoint.analyses.inputs.records import load_records, records_field, split_records
from perfpoint.analyses.schema.fields import Numbers
from perfpoint.analyses.schema.objects import Json, Request, without
from perfpoint.arrays import Array
from perfpoint.dynamics import constant_ductility, spectra
from perfpoint.dynamics.hysteresis import Hysteresis
from perfpoint.dynamics.oscillators import step_count
from perfpoint.dynamics.record import Record
from perfpoint.dynamics.spread import spread, spread_of
from perfpoint.errors import InvalidInput, within
from perfpoint.files import Files
from perfpoint.measures import FRACTION, TIME
from perfpoint.results.codes.dynamics import DUCTILITY_NOT_REACHED
from perfpoint.results.entry import Entry
from perfpoint.results.response_spectrum import RecordSpectra, ResponseSpectrum, SpectrumSpread, SuiteSpectra
from perfpoint.results.responses import Motion
from perfpoint.results.warnings import Notice

MAX_ORDINATES = 500_000
"""Records × dampings × ductilities or strength ratios × periods."""

_LEVELS = {"ductility": spectra.at_ductility, "strength_ratio": spectra.at_strength_ratio}
_MEASURES = ("pga", "pgv", "arias_intensity", "significant_duration")
_DEFAULT_PERIODS = [float(f"{period:.3g}") for period in np.geomspace(0.01, 10, 121)]
_INELASTIC_PERIODS = [period for period in _DEFAULT_PERIODS if 0.05 <= period <= 5.1]
_ELASTIC_SECONDS, _YIELDING_SECONDS = 1e-9, 1.2e-9  # for one step of one oscillator


class ResponseSpectrumRequest(Request):
    """Response spectra of ground motions, and their spread over a suite."""

    records = records_field()
    periods = Numbers(
        "In s. By default 0, and 0.01 to 10 evenly on a log scale; 0.05 to 5 for inelastic spectra.",
        longest=5000,
        least=0,
        most=100,
        measure=TIME,
    )
    damping = Numbers(
        "A fraction of critical, or a list of them.",
        default=0.05,
        single=True,
        longest=50,
        least=0,
        most=0.95,
        measure=FRACTION,
    )
    ductility = Numbers(
        "For a constant-ductility spectrum: one value or a list.", single=True, longest=50, least=1, most=100
    )
    strength_ratio = Numbers(
        "For a constant-strength spectrum: the elastic force over the yield force, one value or a list.",
        single=True,
        longest=50,
        least=1,
        most=100,
    )
    hysteresis = hysteresis_field("For an inelastic spectrum. By default elastoplastic: bilinear, alpha 0.")

    @validates_schema
    def _one_kind(self, data: Json, **kwargs: Any) -> None:
        if all(level in data for level in _LEVELS):
            raise ValidationError("Give `ductility` or `strength_ratio`, not both.", "strength_ratio")
        if not _level(data):
            if "hysteresis" in data:
                raise ValidationError("It needs a `ductility` or a `strength_ratio` beside it.", "hysteresis")
        elif data.get("hysteresis", {}).get("model") == "linear":
            raise ValidationError(
                {"hysteresis": {"model": ["An inelastic spectrum needs a model that yields."]}}
            )
        elif min(_periods(data)) < suites.MIN_YIELDING_PERIOD:
            message = f"An inelastic spectrum needs periods of at least {suites.MIN_YIELDING_PERIOD} s."
            raise ValidationError(message, "periods")


def _level(request: Json) -> str | None:
    """The field that makes the spectrum inelastic, if there is one."""
    return next((level for level in _LEVELS if level in request), None)


def _periods(request: Json) -> list[float]:
    return request.get("periods", _INELASTIC_PERIODS if _level(request) else [0.0, *_DEFAULT_PERIODS])


def _hysteresis(request: Json) -> tuple[Hysteresis, list[Notice]]:
    with within("hysteresis"):
        return build_hysteresis(request.get("hysteresis", {"model": "bilinear"}))


def _plan(request: Json, files: Files) -> Plan:
    hysteresis, _ = _hysteresis(request)
    if "ductility" in request:
        constant_ductility.check(hysteresis, request["ductility"])
    with within("records"):
        specs = split_records(request["records"], files)
    lists = (request["damping"], request.get(_level(request) or "", 1), _periods(request))
    if (count := len(specs) * int(np.prod([np.size(each) for each in lists]))) > MAX_ORDINATES:
        raise InvalidInput(
            f"This asks for {count:,} ordinates, and the limit is {MAX_ORDINATES:,}. "
            "Give fewer records, periods, dampings or levels, or split the request.",
            "periods",
        )
    tasks = [task for spec in specs for task in _tasks(request, hysteresis, spec)]
    settings = without(request, "records")
    parts = [settings | {"tasks": group} for group in suites.in_groups(tasks)]
    return Plan(parts, sum(seconds for _, seconds in tasks))


def _tasks(request: Json, hysteresis: Hysteresis, spec: Json) -> Iterator[tuple[Json, float]]:
    """A record's work with its seconds, in runs of periods if there is much of it."""
    periods = _periods(request)
    seconds = np.full(len(periods), spec["samples"] * _ELASTIC_SECONDS)
    if level := _level(request):
        scan = 20 + 50 * np.log(np.max(request[level])) if level == "ductility" else 2
        runs = scan + 2 * np.size(request[level])
        seconds += runs * _YIELDING_SECONDS * step_count(hysteresis, spec["samples"], spec["dt"], periods)
    seconds *= np.size(request["damping"])
    loading = suites.loading_seconds(spec)
    _, starts = np.unique(
        (seconds.cumsum() - seconds) // (4 * max(suites.PART_SECONDS, loading)), return_index=True
    )
    for start, stop in zip(starts.tolist(), [*starts[1:].tolist(), len(periods)], strict=True):
        yield {"record": spec, "start": start, "stop": stop}, loading + float(seconds[start:stop].sum())


class _Piece(Entry):
    """A record's spectra at a run of periods. The first of its pieces describes it."""

    spectra: dict[str, Array]
    motion: Motion | None = None
    drifts: bool = False
    warnings: tuple[Notice, ...] = ()


class _Pieces(Entry):
    pieces: list[_Piece]


def _run(part: Json, files: Files) -> _Pieces:
    pieces = []
    for task in part["tasks"]:
        (record,), notices = load_records([task["record"]], files)
        found = _spectra(part, record, np.array(_periods(part)[task["start"] : task["stop"]]))
        if task["start"]:
            pieces.append(_Piece(found))
        else:
            motion = suites.describe(record, task["record"])
            pieces.append(_Piece(found, motion, suites.drifts(record), tuple(notices)))
    return _Pieces(pieces)


def _spectra(request: Json, record: Record, periods: Array) -> dict[str, Array]:
    """Each quantity by period, with an axis in front for each field that was given as a list."""
    dampings, axes = np.atleast_1d(request["damping"]), np.shape(request["damping"])
    found = {
        name: values.reshape(*axes, -1) for name, values in spectra.elastic(record, periods, dampings).items()
    }
    if level := _level(request):
        levels, axes = np.atleast_1d(request[level]), axes + np.shape(request[level])
        inelastic = _LEVELS[level](record, _hysteresis(request)[0], periods, dampings, levels)
        found |= {name: values.reshape(*axes, -1) for name, values in inelastic.items() if name != level}
    return found


def _merge(request: Json, partials: Iterable[_Pieces], files: Files) -> ResponseSpectrum:
    pieces = [piece for partial in partials for piece in partial.pieces]
    motions = [piece.motion for piece in pieces if piece.motion]
    notices = [notice for piece in pieces for notice in piece.warnings]
    # End to end, the pieces run through each record's periods in turn.
    whole = {
        name: np.array(
            np.split(np.concatenate([piece.spectra[name] for piece in pieces], -1), len(motions), -1)
        )
        for name in pieces[0].spectra
    }
    measures: Json = {
        name: spread_of(np.array([getattr(each, name) for each in motions])) for name in _MEASURES
    }
    spreads: Json = {name: SpectrumSpread(**_lists(spread(values))) for name, values in whole.items()}
    columns, loop = _lists(whole), None
    if _level(request):
        hysteresis, found = _hysteresis(request)
        loop, missing = describe_hysteresis(hysteresis), ~np.isfinite(whole["peak_displacement"])
        notices += found + _missing_notices(request, hysteresis, motions, missing)
        if "strength_ratio" in request:
            columns["status"] = np.where(missing, hysteresis.failure, "completed").tolist()
    notices += suites.drift_notices([each.motion.name for each in pieces if each.motion and each.drifts])
    return ResponseSpectrum(
        periods=_periods(request),
        damping=request["damping"],
        ductility=request.get("ductility"),
        strength_ratio=request.get("strength_ratio"),
        hysteresis=loop,
        records=[
            RecordSpectra(**asdict(motion), **{name: rows[index] for name, rows in columns.items()})
            for index, motion in enumerate(motions)
        ],
        suite=SuiteSpectra(**measures, **spreads),
        warnings=notices,
    )


def _lists(arrays: dict[str, Array]) -> Json:
    """With None for each value that is not finite."""
    return {
        name: (values if (known := np.isfinite(values)).all() else np.where(known, values, None)).tolist()  # type: ignore[call-overload]
        for name, values in arrays.items()
    }


def _missing_notices(
    request: Json, hysteresis: Hysteresis, motions: list[Motion], missing: NDArray[np.bool_]
) -> list[Notice]:
    """Warn of the inelastic ordinates that have no number."""
    if not (names := [motion.name for motion, where in zip(motions, missing, strict=True) if where.any()]):
        return []
    if "strength_ratio" in request:
        return [suites.failure_notice(hysteresis, f"{missing.sum():,} of the oscillators", names)]
    message = (
        f"No strength gives the ductility at some periods of {suites.listed(names)}. Those values are null."
    )
    return [DUCTILITY_NOT_REACHED(message)]


ANALYSIS = Analysis(ResponseSpectrumRequest, _plan, _run, _merge, result=ResponseSpectrum, partial=_Pieces)
