"""What a finished job gives: its result in each format, its report, figures and tables, and its archive."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

import orjson
from flask import Response, g, request
from flask_smorest import Blueprint

from perfpoint import analyses
from perfpoint.analyses.batch import item_request
from perfpoint.analyses.schema.objects import Json, Strict, without
from perfpoint.analyses.stored import upgraded
from perfpoint.archives.writing import Calculation
from perfpoint.errors import InvalidInput, suggest
from perfpoint.files import split_reference
from perfpoint.jobs import contents
from perfpoint.jobs.contents import Result
from perfpoint.jobs.job import Job
from perfpoint.jobs.uploads import StoredFiles
from perfpoint.report import CONTENT_SECURITY_POLICY, FIGURE_FORMATS, Report
from perfpoint.report.exports import EXPORTS
from perfpoint_api.admission import turn_for
from perfpoint_api.context import context
from perfpoint_api.openapi import BYTES, RESULT, TEXT, documented
from perfpoint_api.problems import Problem
from perfpoint_api.routes.jobs import find
from perfpoint_api.sending import measured
from perfpoint_api.shapes import (
    FigureListSchema,
    ReportQuery,
    ResultQuery,
    TableListSchema,
    WholeReportQuery,
    answer,
    query,
)

blueprint = Blueprint(
    "results", __name__, description="What a job gives. Each answers 409 until it succeeds."
)

_FORMATS = {export.media_type.partition(";")[0]: name for name, export in EXPORTS.items()}
_RANKED_PAGE, _MOST_RANKED = 100, 1000
_POLICY = {"Content-Security-Policy": f"{CONTENT_SECURITY_POLICY}; frame-ancestors 'self'"}


@blueprint.route("/v1/jobs/<job_id>/result")
@documented(
    {200: ("The result.", {"application/json": RESULT} | dict.fromkeys(_FORMATS, TEXT))},
    query=ResultQuery,
)
def get_result(job_id: str) -> Response:
    """Read a result

    A batch's result holds all its `items`, unless `offset` or `limit` asks for a page.
    The header `X-Total-Count` gives their number, or that of those with the `outcome`.
    """
    wanted = query(ResultQuery)
    result = _result(find(job_id))
    headers, name = {"Vary": "Accept"}, wanted.get("format") or _accepted_format()
    if "units" in wanted and name not in ("csv", "junit"):
        raise InvalidInput("This goes with `format=csv` or `format=junit`. JSON is always SI.", "units")
    if wanted["upgrade"] == "true" and name == "json":
        return answer(without(upgraded(result.whole()), "items"))
    if (items := result.items()) is not None:
        if wanted["order"] != "index" and wanted.setdefault("limit", _RANKED_PAGE) > _MOST_RANKED:
            raise InvalidInput(f"Ask for at most {_MOST_RANKED:,} items at a time in this order.", "limit")
        items = items.ranked(wanted["order"], wanted.get("outcome"))
        headers["X-Total-Count"] = str(len(items))
        items = replace(
            items.page(wanted["offset"], wanted.get("limit")), summarised=wanted["view"] == "summary"
        )
    if export := EXPORTS.get(name):
        headers |= _download(job_id + export.suffix)
        return measured(
            lambda: export.write(result.whole(), items, wanted.get("units")), export.media_type, headers
        )
    if items is None:
        return Response(result.head_json, 200, headers, content_type="application/json")
    if length := result.json_length(items):
        headers["Content-Length"] = str(length)
        return Response(result.json(items), 200, headers, content_type="application/json")
    return measured(lambda: result.json(items), "application/json", headers)


@blueprint.route("/v1/jobs/<job_id>/items/<index>/request")
@documented({200: ("The item's request.", {"application/json": {"type": "object"}})})
def get_item_request(job_id: str, index: str) -> Response:
    """Read an item's request

    It is one item of a batch as a request of its own, with `curves` for a performance point. Submit it for
    that structure's diagram and report.
    """
    query(Strict)
    job = find(job_id)
    result = _result(job)
    if not (
        index.isascii() and index.isdigit() and len(index) < 10 and int(index) < sum(result.counts or ())
    ):
        raise Problem(404, f"The job has no item {index!r:.20}. Those of a batch are numbered from 0.")
    files = StoredFiles(result.stored, g.owner, contents.file_names(result.stored, job.run))
    with _request(result) as stored:
        own = item_request(analyses.validate(stored), int(index), files)
    is_point = isinstance(own, dict) and own.get("analysis") == "performance-point"
    return answer(own | {"curves": True} if is_point else own)


@blueprint.route("/v1/jobs/<job_id>/report")
@documented({200: ("The report.", {"text/html": TEXT, "application/pdf": BYTES})}, query=WholeReportQuery)
def get_report(job_id: str) -> Response:
    """Read a report"""
    wanted = query(WholeReportQuery)
    with _report(job_id, wanted) as report:
        if wanted["format"] == "pdf":
            return Response(report.pdf(), 200, _download(f"{job_id}.pdf"), mimetype="application/pdf")
        return Response(report.html(), 200, _POLICY, mimetype="text/html")


@blueprint.route("/v1/jobs/<job_id>/figures")
@documented({200: ("The report's figures.", FigureListSchema)}, query=ReportQuery)
def list_figures(job_id: str) -> Response:
    """List figures"""
    with _report(job_id) as report:
        return answer({"figures": _exhibits(report.figures, FIGURE_FORMATS)})


@blueprint.route("/v1/jobs/<job_id>/figures/<name>.<kind>")
@documented({200: ("The figure.", dict.fromkeys(FIGURE_FORMATS.values(), BYTES))}, query=ReportQuery)
def get_figure(job_id: str, name: str, kind: str) -> Response:
    """Read a figure

    `kind` is `svg` or `png`.
    """
    with _report(job_id) as report:
        _require(name, report.figures, "figure")
        _require(kind, FIGURE_FORMATS, "format")
        return Response(report.figure(name, kind), 200, _POLICY, content_type=FIGURE_FORMATS[kind])


@blueprint.route("/v1/jobs/<job_id>/tables")
@documented({200: ("The report's tables.", TableListSchema)}, query=ReportQuery)
def list_tables(job_id: str) -> Response:
    """List tables"""
    with _report(job_id) as report:
        return answer({"tables": _exhibits(report.tables, ["csv"])})


@blueprint.route("/v1/jobs/<job_id>/tables/<name>.csv")
@documented({200: ("The table, unrounded.", {"text/csv": TEXT})}, query=ReportQuery)
def get_table(job_id: str, name: str) -> Response:
    """Read a table"""
    with _report(job_id) as report:
        _require(name, report.tables, "table")
        return Response(report.csv(name), 200, _download(f"{name}.csv"), mimetype="text/csv")


@blueprint.route("/v1/jobs/<job_id>/archive")
@documented({200: ("One ZIP.", {"application/zip": BYTES})}, query=ReportQuery)
def get_archive(job_id: str) -> Response:
    """Read an archive

    It holds the request, its files, the result, the report, the version and checksums.
    `perfpoint rerun` computes it again. If one of the files has been erased, the answer is 409.
    """
    units, job = query(ReportQuery)["units"], find(job_id)
    result = _result(job)
    names = contents.file_names(result.stored, job.run)
    kept = result.stored.file_names(g.owner, [split_reference(reference)[0] for reference in names])
    if lost := [name for reference, name in names.items() if split_reference(reference)[0] not in kept]:
        more = f" and {len(lost) - 1:,} more" if len(lost) > 1 else ""
        raise Problem(409, f"The archive needs '{lost[0]}'{more}, now expired or erased. Upload it again.")
    with _request(result) as validated:
        report = Report(validated, result.whole(), units, appendix=True).html()
        files, version = StoredFiles(result.stored, g.owner, names), result.head()["version"]
        when = job.finished_at or job.created_at
        calculation = Calculation(validated, files, names, result.json, report, version, when, job.id)
        return measured(calculation.archive, "application/zip", _download(f"{job.id}.zip"))


def _result(job: Job) -> Result:
    if job.live:
        raise Problem(409, f"The job is {job.status}, and has no result yet.")
    if job.status != "succeeded":
        reason = f"failed. {job.error['message']}" if job.error else "was cancelled."
        raise Problem(409, f"There is no result: the job {reason}")
    return Result.of(context().backend, job.run)


def _accepted_format() -> str:
    # A browser asks for XML before anything else, but its user came for JSON.
    offers = ["application/json", "text/html", *_FORMATS]
    return _FORMATS.get(request.accept_mimetypes.best_match(offers) or "", "json")


@contextmanager
def _report(job_id: str, wanted: Json | None = None) -> Iterator[Report]:
    wanted = wanted or query(ReportQuery)
    result = _result(find(job_id))
    with _request(result) as validated:
        appendix = wanted.get("appendix") == "true"
        yield Report(validated, result.whole(), wanted["units"], diagram=wanted["diagram"], appendix=appendix)


@contextmanager
def _request(result: Result) -> Iterator[Json]:
    validated = contents.request_json(result.stored, result.run)
    with turn_for(len(validated)):
        yield orjson.loads(validated)


def _exhibits(titles: Mapping[str, str], kinds: Iterable[str]) -> list[Json]:
    path, units = request.script_root + request.path, query(ReportQuery)["units"]
    return [
        {
            "name": name,
            "title": title,
            "links": {kind: f"{path}/{name}.{kind}?units={units}" for kind in kinds},
        }
        for name, title in titles.items()
    ]


def _require(name: str, known: Mapping[str, str], what: str) -> None:
    if name not in known:
        raise Problem(
            404, f"There is no {what} {name!r:.60}. {suggest(name, known) if known else ''}".strip()
        )


def _download(name: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="{name}"'}
