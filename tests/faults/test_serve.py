"""`perfpoint serve` itself: killed, stopped, and run twice."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest
from urllib3.exceptions import HTTPError

from tests.faults.work import MANY_PARTS, RESUMES_WITHIN, alive, assert_one_right_result, holder, small
from tests.service.running import Service, until

pytestmark = pytest.mark.faults


@pytest.mark.parametrize("victims", ["supervisor", "everything"])
def test_after_sigkill_nothing_is_left_and_a_restart_finishes_the_jobs(tmp_path, victims):
    with Service(tmp_path) as service:
        job = service.submit(MANY_PARTS)
        holder(service, job, part=2)
        others = [service.submit(small(f"Job {number}")) for number in range(20)]
        family = service.descendants()
        for process in [service.process, *(family if victims == "everything" else ())]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        service.process.wait()
        service.http.clear()
        service.start()  # on the same port and folder
        assert alive(family) == []
        until(lambda: service.job(job)["status"] == "succeeded" or service.logs(attempt=2), RESUMES_WITHIN)
        assert_one_right_result(service, job)
        assert {service.finished(other)["status"] for other in others} == {"succeeded"}


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_clean_stop_answers_those_who_wait_and_loses_nothing(tmp_path, number):
    with Service(tmp_path, PERFPOINT_LEASE_SECONDS=3600) as service, ThreadPoolExecutor() as pool:
        job = service.submit(MANY_PARTS)
        waiter = pool.submit(service.call, "GET", job["links"]["self"], headers={"Prefer": "wait=60"})
        holder(service, job, part=2)
        family = service.descendants()
        service.process.send_signal(number)
        assert service.process.wait() == 0
        assert waiter.result().json()["status"] == "running"
        until(lambda: not alive(family), 5)
        assert sorted(path.name for path in service.data_dir.iterdir()) == [
            "perfpoint.lock",
            "redis",
            "redis.log",
        ]
        service.start()
        assert_one_right_result(service, job)


def test_a_killed_api_comes_back_on_its_port(tmp_path):
    def answers():
        with suppress(HTTPError):
            return service.call("GET", "/readyz").status == 200

    with Service(tmp_path) as service:
        job, gunicorn = service.submit(MANY_PARTS), service.child("api")
        family = gunicorn.children()
        gunicorn.kill()
        until(lambda: not alive(family) and answers(), RESUMES_WITHIN)
        assert_one_right_result(service, job)


def test_two_services_on_one_machine_keep_apart(tmp_path):
    with Service(tmp_path / "first") as first:
        with Service(tmp_path / "second") as second:
            job = second.finished(second.submit(small("On the second")))
            assert first.call("GET", job["links"]["self"]).status == 404
        assert not first.finished(first.submit(small("On the second")))["cached"]
