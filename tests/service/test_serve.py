"""The real `perfpoint serve`, with its gunicorn, its Celery workers and its Redis."""

import json
import socket
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPResponse
from pathlib import Path

import pytest
from click.testing import CliRunner

import perfpoint
from perfpoint import examples
from perfpoint.cli import data_dir, main
from tests.service.running import clean_environment


def serve(*options, **variables):
    command = [sys.executable, "-m", "perfpoint", "serve", *map(str, options)]
    return subprocess.run(
        command, env=clean_environment(**variables), capture_output=True, text=True, timeout=120
    )


def test_a_job_gives_over_http_what_it_gives_in_process(service):
    request = examples.load("performance-point") | {"name": "Over HTTP"}
    reply = service.call("POST", "/v1/jobs", request, headers={"Prefer": "respond-async, wait=600"})
    assert (reply.status, reply.headers["Preference-Applied"]) == (200, "wait=60")
    assert service.result(reply.json()) == perfpoint.run(request)
    assert {"job accepted", "part claimed"} <= {
        entry["message"] for entry in service.logs(job=reply.json()["id"])
    }


def test_identical_jobs_sent_together_are_computed_once(service):
    request = examples.load("performance-point") | {"name": "Sent together"}
    with ThreadPoolExecutor(8) as pool:
        jobs = list(pool.map(service.submit, [request] * 16))
    assert {service.finished(job)["status"] for job in jobs} == {"succeeded"}
    assert sum(len(service.logs("part claimed", job=job["id"])) for job in jobs) == 1


def test_a_chunked_upload_arrives_whole(service):
    assert service.call("POST", "/v1/files", iter([b"x" * 70_000] * 3)).json()["bytes"] == 210_000


@pytest.mark.parametrize(
    ("rest", "status"),
    [
        (b"Content-Length: 9\r\n\r\n1234", 400),
        (b"Transfer-Encoding: chunked\r\n\r\n4\r\n1234\r\n9\r\n12", 400),
        (b"Content-Length: 999999999999\r\n\r\n", 413),
        (b"Content-Length: many\r\n\r\n", 400),
    ],
)
def test_an_upload_that_is_cut_short_or_malformed_is_refused(service, rest, status):
    with socket.create_connection(("127.0.0.1", service.port)) as connection:
        connection.sendall(b"POST /v1/files HTTP/1.1\r\nHost: localhost\r\n" + rest)
        connection.shutdown(socket.SHUT_WR)
        reply = HTTPResponse(connection)
        reply.begin()
        assert (reply.status, json.load(reply)["status"]) == (status, status)


def test_the_embedded_redis_is_closed_to_others(service):
    assert service.child("redis").net_connections("inet") == []
    path = Path(service.redis().get_connection_kwargs()["path"]).resolve()
    assert (stat.S_IMODE(path.stat().st_mode), stat.S_IMODE(path.parent.stat().st_mode)) == (0o600, 0o700)


def test_workers_show_that_they_live(service, tmp_path):
    def check(folder):
        command = [sys.executable, "-m", "perfpoint_worker", "large", "--check"]
        return subprocess.run(command, env=clean_environment(TMPDIR=folder)).returncode

    assert check(service.child("large").environ()["TMPDIR"]) == 0
    assert check(tmp_path) == 1
    assert b'perfpoint_workers{queue="large"} 1.0' in service.call("GET", "/metrics").data


def test_the_api_loads_no_compiler_and_no_plotting():
    script = "import sys, perfpoint_api.app; print(*{'numba', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


def test_a_data_folder_in_use_is_refused(service):
    refusal = serve("--port", 0, "--data-dir", service.data_dir)
    assert (refusal.returncode, "Another `perfpoint serve`" in refusal.stderr) == (1, True)
    assert service.call("GET", "/readyz").status == 200


def test_a_busy_port_is_refused(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refusal = serve("--port", taken.getsockname()[1], "--data-dir", tmp_path)
    assert (refusal.returncode, "is in use" in refusal.stderr) == (1, True)


def test_listening_beyond_loopback_needs_keys(tmp_path):
    refusal = serve("--host", "0.0.0.0", "--port", 0, "--data-dir", tmp_path)
    assert (refusal.returncode, "PERFPOINT_API_KEYS" in refusal.stderr) == (2, True)


def test_a_bad_setting_is_named():
    refusal = CliRunner().invoke(main, ["serve"], env={"PERFPOINT_LEASE_SECONDS": "soon"})
    assert (refusal.exit_code, "PERFPOINT_LEASE_SECONDS" in refusal.output) == (2, True)


@pytest.mark.parametrize("name", ["x" * 120, "a folder #1?"])
def test_any_data_folder_gets_a_usable_socket(tmp_path, name):
    with data_dir.opened(tmp_path / name) as data, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(data.redis_url.removeprefix("unix://"))
        assert data.socket.resolve().parent == data.scratch
        assert not set(" #?") & set(data.redis_url)
    assert not data.socket.parent.exists()
