import io
import json
from hashlib import sha256

import pytest
from prometheus_client.parser import text_string_to_metric_families

from perfpoint import examples
from perfpoint.jobs.store import key
from tests.jobs.tally import tally
from tests.service.calling import Api, problem


def test_a_job_from_submission_to_result(api, bench):
    accepted = api.post("/v1/jobs", json=tally(2, 1, name="Ünï </b>"))
    links = accepted.json["links"]
    assert (accepted.status_code, accepted.location) == (202, links["self"])
    assert "queued" in problem(api.get(links["result"]), 409)["detail"]
    assert api.get(links["request"]).json["seconds"] == 0.001

    bench.drain()
    job = api.get(links["self"]).json
    assert (job["status"], job["progress"], job["name"]) == ("succeeded", 1, "Ünï </b>")
    assert [item["index"] for item in api.get(links["result"]).json["items"]] == [0, 1, 2]
    again = api.post("/v1/jobs", json=tally(2, 1, name="Ünï </b>"))
    assert (again.status_code, again.json["cached"]) == (200, True)


def test_a_job_holds_its_result_if_that_is_preferred(api, bench):
    request, prefer = examples.load("performance-point"), {"Prefer": "wait=0, return=representation"}
    queued = api.post("/v1/jobs", json=request, headers=prefer)
    assert ("result" in queued.json, queued.headers["Preference-Applied"]) == (False, "wait=0")
    batch = api.post("/v1/jobs", json={"analysis": "batch", "requests": [request]}).location
    bench.drain()
    result = api.get(queued.json["links"]["result"]).json
    for reply in (
        api.get(queued.location, headers=prefer),
        api.post("/v1/jobs", json=request, headers=prefer),
    ):
        assert (reply.json["result"], reply.headers["Preference-Applied"]) == (result, prefer["Prefer"])
    assert "result" not in api.get(queued.location).json | api.get(batch, headers=prefer).json


@pytest.mark.parametrize("sizes", [(3,), (2, 0, 3), (0, 0)])
def test_a_result_declares_its_length_whether_or_not_that_was_stored(api, bench, sizes):
    job = bench.submit(tally(*sizes))
    bench.drain()
    for _ in range(2):
        for view in ("", "?view=summary"):
            reply = api.get(f"/v1/jobs/{job.id}/result{view}")
            assert (int(reply.headers["Content-Length"]), len(reply.json["items"])) == (
                len(reply.data),
                sum(sizes),
            )
        bench.redis.hdel(key("run", job.run, "data"), "lengths")


def test_pages_and_formats_of_a_result(api, bench):
    path = api.post("/v1/jobs", json=tally(2, 2)).json["links"]["result"]
    bench.drain()
    page = api.get(f"{path}?offset=1&limit=2")
    assert ([item["index"] for item in page.json["items"]], page.headers["X-Total-Count"]) == ([1, 2], "4")
    for reply in (api.get(f"{path}?format=jsonl"), api.get(path, headers={"Accept": "application/jsonl"})):
        assert [json.loads(line)["index"] for line in reply.data.splitlines()] == [0, 1, 2, 3]
    browser = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
    assert api.get(path, headers={"Accept": browser}).mimetype == "application/json"


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("limit=-1", "limit"),
        ("limit=²", "limit"),
        ("ofset=1", "ofset"),
        ("format=xls", "format"),
        ("limit=1&limit=2", "limit"),
    ],
)
def test_a_bad_query_names_its_argument(api, query, field):
    assert problem(api.get(f"/v1/jobs/any/result?{query}"), 422)["errors"][0]["field"] == field


def test_a_job_without_a_result_says_why(api, bench):
    failed = api.post("/v1/jobs", json=tally(1, refuse=[0])).json["links"]
    bench.drain()
    cancelled = api.post("/v1/jobs", json=tally(1)).json["links"]
    assert api.call("DELETE", cancelled["self"]).json["status"] == "cancelled"
    assert "sizes[0]: Refused." in problem(api.get(failed["report"]), 409)["detail"]
    assert "cancelled" in problem(api.get(cancelled["result"]), 409)["detail"]


def test_the_list_of_jobs_links_to_its_next_page(api):
    ids = [api.post("/v1/jobs", json=tally(size)).json["id"] for size in range(3)]
    first = api.get("/v1/jobs?limit=2&status=queued").json
    second = api.get(first["links"]["next"]).json
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == ids[::-1]
    assert second["links"] == {}


def test_an_upload_is_known_by_its_content(api):
    raw = api.post("/v1/files?name=a%0Ab.csv", data=b"1,2", content_type="application/x-www-form-urlencoded")
    form = api.post("/v1/files", data={"file": (io.BytesIO(b"1,2"), "form.csv")})
    file_id = sha256(b"1,2").hexdigest()
    for reply, status, name in ((raw, 201, "ab.csv"), (form, 200, "form.csv")):
        assert reply.status_code == status
        assert reply.json == {"id": file_id, "name": name, "reference": f"{file_id}/{name}", "bytes": 3}
    assert api.post("/v1/files?name=a/b.csv", data=b"1,2").json["reference"] == f"{file_id}/b.csv"
    problem(api.post("/v1/files"), 422)
    problem(api.post("/v1/files", data={"file": [(io.BytesIO(b"1"), "a"), (io.BytesIO(b"2"), "b")]}), 422)


def test_a_path_is_never_opened(api):
    (error,) = problem(api.post("/v1/jobs", json=tally(1, file=__file__)), 422)["errors"]
    assert error["field"] == "file"
    assert "POST /v1/files" in error["message"]


def test_the_report_and_each_figure_and_table(api, bench):
    links = api.post("/v1/jobs", json=examples.load("performance-point")).json["links"]
    bench.drain()
    report = api.get(f"{links['report']}?units=in-kip")
    assert (report.mimetype, "kip" in report.text) == ("text/html", True)
    assert "default-src 'none'" in report.headers["Content-Security-Policy"]
    figure = api.get(f"{links['self']}/figures").json["figures"][0]["links"]
    assert b"<svg" in api.get(figure["svg"]).data
    assert api.get(figure["png"]).data.startswith(b"\x89PNG")
    table = api.get(f"{links['self']}/tables").json["tables"][0]["links"]
    assert api.get(table["csv"]).mimetype == "text/csv"
    for wrong in (
        "figures/nothing.svg",
        "tables/nothing.csv",
        figure["svg"].replace("svg", "gif")[len(links["self"]) + 1 :],
    ):
        assert "Choose from" in problem(api.get(f"{links['self']}/{wrong}"), 404)["detail"]


def test_examples_are_served(api):
    listed = api.get("/v1/examples").json["examples"]
    assert [entry["id"] for entry in listed] == list(examples.names())
    assert api.get(f"/v1/examples/{listed[0]['id']}").json == examples.load(listed[0]["id"])
    problem(api.get("/v1/examples/..%2Fversion"), 404)


def test_the_documentation_page_needs_nothing_from_elsewhere(api):
    page = api.get("/docs")
    assert "//" not in page.text
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    for asset in ("swagger-ui.css", "swagger-ui-bundle.js", "start.js"):
        assert f'"docs/{asset}"' in page.text
        assert api.get(f"/docs/{asset}").status_code == 200


def test_routing_errors_are_problems_too(api):
    problem(api.get("/nowhere"), 404)
    refused = api.call("PUT", "/v1/jobs")
    problem(refused, 405)
    assert "POST" in refused.allow


def test_metrics_count_jobs_the_cache_and_the_queue(api, bench):
    request = examples.load("performance-point")
    for _ in range(2):
        api.post("/v1/jobs", json=request)
    bench.drain()
    api.post("/v1/jobs", json=request)
    api.post("/v1/jobs", json=tally(1, 1, 1, seconds=60))
    bench.claim()
    values = {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(api.get("/metrics").text)
        for sample in family.samples
    }
    expected = {
        ("perfpoint_jobs_total", "performance-point", "succeeded"): 3,
        ("perfpoint_jobs_total", "performance-point", "failed"): 0,
        ("perfpoint_submissions_total", "miss"): 2,
        ("perfpoint_submissions_total", "joined"): 1,
        ("perfpoint_submissions_total", "hit"): 1,
        ("perfpoint_unfinished_parts", "large"): 3,
        ("perfpoint_running_parts", "large"): 1,
        ("perfpoint_queue_wait_seconds_count", "small"): 1,
        ("perfpoint_solve_seconds_bucket", "performance-point", "0.005"): 0,
        ("perfpoint_solve_seconds_bucket", "performance-point", "0.01"): 1,
        ("perfpoint_solve_seconds_sum", "performance-point"): 0.01,
        ("perfpoint_redis_up",): 1,
    }
    assert {name: values[name] for name in expected} == expected
    assert values["perfpoint_http_requests_total", "POST", "/v1/jobs", "202"] >= 3


def test_without_redis_the_api_lives_and_says_when_to_try_again(tmp_path):
    api = Api(f"unix://{tmp_path}/absent")
    assert api.get("/healthz").status_code == 200
    assert "perfpoint_redis_up 0.0" in api.get("/metrics").text
    for reply in (api.get("/readyz"), api.get("/v1/jobs"), api.post("/v1/files", data=b"1")):
        problem(reply, 503)
        assert reply.headers["Retry-After"] == "2"
