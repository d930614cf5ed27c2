"""A Redis that dies, hangs or fills."""

import os
import time

import pytest

from perfpoint.cli import data_dir, supervisor
from tests.faults.work import MANY_PARTS, RESUMES_WITHIN, alive, assert_one_right_result, holder, small
from tests.service.running import Service, until

pytestmark = pytest.mark.faults


def assert_unavailable(service):
    for reply in (service.call("POST", "/v1/jobs", small("Refused")), service.call("GET", "/readyz")):
        assert (reply.status, int(reply.headers["Retry-After"]) > 0) == (503, True)
    assert service.call("GET", "/healthz").status == 200


def assert_recovers(service):
    until(lambda: service.call("GET", "/readyz").status == 200, RESUMES_WITHIN)
    job = service.submit(small("After the fault"))
    until(lambda: service.job(job)["status"] == "succeeded", RESUMES_WITHIN)


def test_every_accepted_job_survives_a_kill(tmp_path):
    with Service(tmp_path) as service:
        job = service.submit(MANY_PARTS)
        holder(service, job, part=2)
        others = [service.submit(small(f"Job {number}")) for number in range(50)]
        service.child("redis").kill()
        until(lambda: service.logs("process died", child="redis"))
        assert_recovers(service)
        assert_one_right_result(service, job)
        assert [service.result(other)["name"] for other in others] == [other["name"] for other in others]
        assert len(service.logs("process died")) == 1


def test_an_outage_longer_than_a_lease_costs_no_work_and_no_process(tmp_path):
    with data_dir.opened(tmp_path / "outside") as data:
        redis = supervisor.Child("redis", data.redis_command(0), os.environ)
        redis.start()
        with Service(tmp_path, REDIS_URL=data.redis_url, PERFPOINT_LEASE_SECONDS=8) as service:
            job = service.submit(MANY_PARTS)
            holder(service, job, part=2)
            processes = [service.child(name) for name in ("api", "small", "large")]
            redis.finish(deadline=0)
            assert_unavailable(service)
            time.sleep(12)
            redis.start()
            assert_recovers(service)
            assert_one_right_result(service, job)
            assert service.logs("lease ran out") == []
            assert alive(processes) == processes
        supervisor.stop([redis], 10)


def test_a_hung_redis_does_not_hang_the_api(tmp_path):
    with Service(tmp_path) as service:
        job = service.submit(MANY_PARTS)
        holder(service, job, part=2)
        service.child("redis").suspend()
        try:
            assert_unavailable(service)
        finally:
            service.child("redis").resume()
        assert_recovers(service)
        assert_one_right_result(service, job)


def test_a_full_redis_finishes_its_jobs_and_recovers_when_there_is_room(tmp_path):
    with Service(tmp_path, workers=2) as service:
        job = service.submit(MANY_PARTS)
        holder(service, job)
        redis = service.redis()
        redis.set("ballast", os.urandom(2**25))
        redis.config_set("maxmemory", 2**24)
        for reply in (
            service.call("POST", "/v1/jobs", small("Refused")),
            service.call("POST", "/v1/files", b"1"),
        ):
            assert (reply.status, reply.headers["Retry-After"]) == (503, "10")
        assert_one_right_result(service, job)
        service.child("small").kill()  # its successor starts against a full Redis
        until(lambda: len(service.logs("worker started", queue="small")) == 2)
        time.sleep(3)
        redis.delete("ballast")
        assert_recovers(service)
