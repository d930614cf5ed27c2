"""Submit, follow, list, cancel and erase jobs."""

import re
from contextlib import suppress
from urllib.parse import urlencode

from flask import Response, g, request
from flask_smorest import Blueprint
from msgspec import Raw

from perfpoint.analyses.estimate import Estimate
from perfpoint.analyses.schema.objects import Json, Strict
from perfpoint.jobs import contents
from perfpoint.jobs.contents import Result
from perfpoint.jobs.errors import Gone, Unavailable
from perfpoint.jobs.job import Job
from perfpoint.jobs.submission import Submission
from perfpoint_api import audit
from perfpoint_api.bodies import with_json
from perfpoint_api.context import context
from perfpoint_api.openapi import RequestSchema, documented
from perfpoint_api.problems import Problem
from perfpoint_api.shapes import (
    EstimateSchema,
    JobListSchema,
    JobSchema,
    JobsQuery,
    answer,
    no_content,
    query,
)

blueprint = Blueprint("jobs", __name__, description="Submit a request, and follow it to its end.")

MAX_WAIT_SECONDS = 60

_WAIT = re.compile(r"(?:^|,)\s*wait\s*=\s*\"?([0-9]{1,12})", re.IGNORECASE)  # RFC 7240, 4.3
_WHOLE = re.compile(r"(?:^|,)\s*return\s*=\s*\"?representation\b", re.IGNORECASE)  # RFC 7240, 4.2
_PREFER = {
    "Prefer": f"`wait=N` holds the answer until the job ends, for N seconds ({MAX_WAIT_SECONDS} at most). "
    "With `return=representation`, a job that has succeeded holds its `result`, unless it is a batch."
}
_IDEMPOTENCY = {"Idempotency-Key": "Any text. Sending it again with the same request gives the same job."}


@blueprint.route("/v1/jobs", methods=["POST"])
@documented(
    {202: ("The job is accepted.", JobSchema), 200: ("The job has ended already.", JobSchema)},
    body=RequestSchema,
    headers=_PREFER | _IDEMPOTENCY,
)
def submit_job() -> Response:
    """Submit a request"""
    query(Strict)
    job = _accept()
    headers: dict[str, str] = {}
    with suppress(Unavailable):  # the job is stored, so the caller must learn its id whatever happens now
        job, headers = _awaited(job)
    return _answer(job, 202 if job.live else 200, headers | {"Location": _path(job)})


@blueprint.route("/v1/estimates", methods=["POST"])
@documented({200: ("The request is valid.", EstimateSchema)}, body=RequestSchema)
def estimate_job() -> Response:
    """Check a request without running it

    It is validated and its files are read, as for a job. Nothing is computed or stored.
    """
    query(Strict)
    return answer(with_json(_estimate))


def _estimate(body: object) -> Estimate:
    submission = _submission(body)
    return Estimate.of(submission.request, submission.plan())


@blueprint.route("/v1/jobs")
@documented({200: ("A page of this key's jobs.", JobListSchema)}, query=JobsQuery)
def list_jobs() -> Response:
    """List jobs"""
    wanted = query(JobsQuery)
    jobs, cursor = context().backend.page(g.owner, **wanted)
    links = (
        {"next": f"{request.script_root}/v1/jobs?{urlencode(wanted | {'cursor': cursor})}"} if cursor else {}
    )
    return answer({"jobs": list(map(_shown, jobs)), "links": links})


@blueprint.route("/v1/jobs/<job_id>")
@documented({200: ("The job.", JobSchema)}, headers=_PREFER)
def get_job(job_id: str) -> Response:
    """Read a job"""
    query(Strict)
    job, headers = _awaited(find(job_id))
    return _answer(job, 200, headers)


@blueprint.route("/v1/jobs/<job_id>", methods=["DELETE"])
@documented({200: ("The job: cancelled, or unchanged if it had ended.", JobSchema)})
def cancel_job(job_id: str) -> Response:
    """Cancel a job"""
    query(Strict)
    job = _found(context().backend.cancel(g.owner, job_id))
    audit.note("cancel requested", job=job.id, status=job.status)
    return answer(_shown(job))


@blueprint.route("/v1/jobs/<job_id>/data", methods=["DELETE"])
@documented({204: ("The job is erased.", {})})
def erase_job(job_id: str) -> Response:
    """Erase a job

    It goes with its request, its result and its entry in the cache. Until it has ended, the answer is 409.
    """
    query(Strict)
    if not context().backend.erase_job(g.owner, job_id):
        raise _no_such_job()
    audit.note("job erased", job=job_id)
    return no_content()


@blueprint.route("/v1/jobs/<job_id>/request")
@documented(
    {
        200: (
            "The request as validated, with its defaults filled in.",
            {"application/json": {"type": "object"}},
        )
    }
)
def get_request(job_id: str) -> Response:
    """Read a job's request"""
    query(Strict)
    return Response(
        contents.request_json(context().backend, find(job_id).run), content_type="application/json"
    )


def _accept() -> Job:
    key = request.headers.get("Idempotency-Key", "")
    job = with_json(lambda body: context().backend.submit(_submission(body), key))
    audit.note("job accepted", job=job.id, analysis=job.analysis, cached=job.cached)
    return job


def _submission(body: object) -> Submission:
    return Submission.of(context().backend, g.owner, body, context().settings.max_work_seconds)


def find(job_id: str) -> Job:
    return _found(context().backend.job(g.owner, job_id))


def _found(job: Job | None) -> Job:
    if job is None:
        raise _no_such_job()
    return job


def _no_such_job() -> Problem:
    """Another key's job looks the same."""
    return Problem(404, "There is no such job for this key. It may have expired, or been erased.")


def _awaited(job: Job) -> tuple[Job, dict[str, str]]:
    """Honour `Prefer: wait`, if a thread can be spared for it."""
    preference = _WAIT.search(request.headers.get("Prefer", ""))
    if not preference or not context().waiters.acquire(blocking=False):
        return job, {}
    try:
        seconds = min(int(preference[1]), MAX_WAIT_SECONDS)
        job = context().backend.wait(g.owner, job, seconds, context().stopping)
    finally:
        context().waiters.release()
    return job, {"Preference-Applied": f"wait={seconds}"}


def _answer(job: Job, status: int, headers: dict[str, str]) -> Response:
    """The job, with its result if the caller prefers that and it is not a batch's."""
    shown = _shown(job)
    if (
        job.status == "succeeded"
        and job.analysis != "batch"
        and _WHOLE.search(request.headers.get("Prefer", ""))
    ):
        with suppress(Unavailable, Gone):  # the caller must learn of the job whatever happens now
            shown["result"] = Raw(Result.of(context().backend, job.run).head_json)
            applied = filter(None, (headers.get("Preference-Applied"), "return=representation"))
            headers = headers | {"Preference-Applied": ", ".join(applied)}
    return answer(shown, status, headers)


def _path(job: Job) -> str:
    return f"{request.script_root}/v1/jobs/{job.id}"


def _shown(job: Job) -> Json:
    path = _path(job)
    links = {"self": path} | {name: f"{path}/{name}" for name in ("request", "result", "report")}
    fields = {name: value for name, value in vars(job).items() if value is not None and name != "run"}
    return fields | {"links": links}
