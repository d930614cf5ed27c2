"""The shapes of query strings and answers. Those of requests and results belong to their analyses."""

from functools import cache
from typing import Any

from flask import Response, request
from marshmallow import Schema, fields, validate

from perfpoint.analyses.batch.packing import KINDS, ORDERS
from perfpoint.analyses.schema.fields import Choice, Count, Text
from perfpoint.analyses.schema.objects import Json, Strict, load
from perfpoint.errors import InvalidInput
from perfpoint.jobs.job import STATUSES
from perfpoint.report import DEFAULT_UNITS, DIAGRAMS, UNIT_SYSTEMS
from perfpoint.report.exports import EXPORTS
from perfpoint.results.entry import to_json


def query(schema: type[Schema]) -> Json:
    """The query string, validated as strictly as a request."""
    if not request.query_string:
        return dict(_defaults(schema))
    for name, values in request.args.lists():
        if len(values) > 1:
            raise InvalidInput("Give it once.", name[:80])
    return load(schema, request.args.to_dict())


@cache
def _defaults(schema: type[Schema]) -> Json:
    return load(schema, {})


def answer(value: Any, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(to_json(value), status, headers, content_type="application/json")


def no_content() -> Response:
    response = Response(status=204)
    del response.headers["Content-Type"]
    return response


class Digits(Count):
    """A whole number as a query string gives it."""

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> int:
        number = int(value) if value.isascii() and value.isdigit() and len(value) < 20 else value
        return super()._deserialize(number, attr, data, **kwargs)


class UploadQuery(Strict):
    name = Text("The file's name, for labels and messages. It never decides the format.", longest=1000)


class JobsQuery(Strict):
    limit = Digits("The most jobs on the page.", default=50, least=1, most=1000)
    cursor = Digits("Where the page starts, as `links.next` gives it.", least=1, most=2**53)
    status = Choice("List only the jobs with this status.", STATUSES)


class ResultQuery(Strict):
    offset = Digits("How many of the result's `items` to pass over.", default=0)
    limit = Digits("The most `items` to give. Without it, all.")
    format = Choice("The format. Without it, `Accept` decides.", ["json", *EXPORTS])
    units = Choice("The units of a CSV, which its headings then name. Without it, SI.", UNIT_SYSTEMS)
    view = Choice(
        "Whether each item holds its whole `result`, or a summary.", ["whole", "summary"], default="whole"
    )
    order = Choice(
        "The order of the `items`. With `worst` or `best`, `limit` is 100 by default and 1,000 at most.",
        ORDERS,
        default="index",
    )
    outcome = Choice("Give only the `items` with this verdict, or with `error` those not computed.", KINDS)
    upgrade = Choice(
        "Whether to give the JSON in today's format, with a verdict, and without any `items`.",
        ["true", "false"],
        default="false",
    )


class ReportQuery(Strict):
    units = Choice("The units in which numbers are shown.", UNIT_SYSTEMS, default=DEFAULT_UNITS)
    diagram = Choice("Sa against Sd, or base shear against roof displacement.", DIAGRAMS, default=DIAGRAMS[0])


class WholeReportQuery(ReportQuery):
    format = Choice("One self-contained page, or a PDF.", ["html", "pdf"], default="html")
    appendix = Choice(
        "Whether to add every other method and hazard level.", ["true", "false"], default="false"
    )


def _always(field: Any, description: str = "", *arguments: Any, **options: Any) -> Any:
    return field(*arguments, required=True, metadata={"description": description}, **options)


def _sometimes(field: Any, description: str, *arguments: Any) -> Any:
    return field(*arguments, metadata={"description": description})


class FieldErrorSchema(Schema):
    field = _always(
        fields.String, "The path of the field, such as `methods[0].behaviour`. Empty for the whole."
    )
    message = _always(fields.String, "What is wrong, and how to correct it.")


class ProblemSchema(Schema):
    """An error, as in RFC 9457."""

    type = _always(fields.String, "Always `about:blank`: the status tells the kind.")
    title = _always(fields.String, "The name of the status.")
    status = _always(fields.Integer, "The HTTP status.")
    detail = _always(fields.String, "What is wrong, and how to correct it.")
    errors = _sometimes(fields.List, "With 422: each bad field.", fields.Nested(FieldErrorSchema))


class UploadSchema(Schema):
    id = _always(fields.String, "The SHA-256 of the content. As a request's `file`, it has its first name.")
    name = _always(fields.String, "The name given in this call.")
    reference = _always(fields.String, "The id with that name, `<id>/<name>`. A request gives it as `file`.")
    bytes = _always(fields.Integer, "The size.")


class EstimateSchema(Schema):
    analysis = _always(fields.String, "The request's analysis.")
    version = _always(fields.String, "The version that checked it.")
    seconds = _always(fields.Float, "The work on one core, roughly. Quotas and limits go by this figure.")
    parts = _always(fields.Integer, "The most workers that can share it.")


class JobErrorSchema(Schema):
    code = _always(
        fields.String,
        "Why the job failed.",
        validate=validate.OneOf(["invalid-input", "time-limit", "worker-lost", "internal-error"]),
    )
    message = _always(fields.String, "What happened, and how to correct it.")
    errors = _sometimes(fields.List, "With `invalid-input`: each bad field.", fields.Nested(FieldErrorSchema))


class JobLinksSchema(Schema):
    self = _always(fields.String, "The job.")
    request = _always(fields.String, "Its request.")
    result = _always(fields.String, "Its result, once it has succeeded.")
    report = _always(fields.String, "Its report, once it has succeeded.")


class JobSchema(Schema):
    id = _always(fields.String, "The job's id.")
    analysis = _always(fields.String, "The request's analysis.")
    name = _sometimes(fields.String, "The request's name.")
    status = _always(fields.String, "Where the job stands.", validate=validate.OneOf(STATUSES))
    progress = _always(fields.Float, "The share done.", validate=validate.Range(0, 1))
    cached = _always(fields.Boolean, "Whether it shares the computation of an earlier, identical job.")
    created_at = _always(fields.DateTime, "When it was accepted.")
    started_at = _sometimes(fields.DateTime, "When a worker took it.")
    finished_at = _sometimes(fields.DateTime, "When it ended.")
    expires_at = _sometimes(fields.DateTime, "When it will be forgotten. A live job never is.")
    error = _sometimes(fields.Nested, "Why it failed.", JobErrorSchema)
    links = _always(fields.Nested, "Paths on this service.", JobLinksSchema)
    result = _sometimes(fields.Dict, "With `Prefer: return=representation`: what `links.result` gives.")


class PageLinksSchema(Schema):
    next = _sometimes(fields.String, "The next page, if there is one.")


class JobListSchema(Schema):
    jobs = _always(fields.List, "Newest first.", fields.Nested(JobSchema))
    links = _always(fields.Nested, "Paths on this service.", PageLinksSchema)


class ExhibitSchema(Schema):
    name = _always(fields.String, "Its name in paths.")
    title = _always(fields.String, "Its caption.")
    links = _always(fields.Dict, "Its path in each format.", fields.String(), fields.String())


class FigureListSchema(Schema):
    figures = _always(fields.List, "The main figure first.", fields.Nested(ExhibitSchema))


class TableListSchema(Schema):
    tables = _always(fields.List, "In the report's order.", fields.Nested(ExhibitSchema))


class ExampleSchema(Schema):
    id = _always(fields.String, "Its name in paths and for `perfpoint example`.")
    analysis = _always(fields.String, "The analysis that it shows.")
    name = _always(fields.String, "Its title.")


class ExampleListSchema(Schema):
    examples = _always(fields.List, "Requests that need no files.", fields.Nested(ExampleSchema))
