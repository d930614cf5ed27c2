"""Workers that die, overrun, are stopped, or are kept busy."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import perfpoint
from perfpoint.jobs import leases
from perfpoint.jobs.settings import Settings
from perfpoint.jobs.store import Store
from tests.batch.requests import point
from tests.faults.work import (
    MANY_PARTS,
    ONE_LONG_PART,
    RESUMES_WITHIN,
    alive,
    assert_one_right_result,
    holder,
    small,
)
from tests.service.running import Service, until

pytestmark = pytest.mark.faults


@pytest.mark.parametrize("victim", ["pool process", "whole worker"])
def test_the_work_of_a_killed_process_resumes(tmp_path, victim):
    with Service(tmp_path) as service:
        job = service.submit(MANY_PARTS)
        process = holder(service, job, part=2)
        (process if victim == "pool process" else service.child("large")).kill()
        until(lambda: service.logs("part claimed", job=job["id"], attempt=2), RESUMES_WITHIN)
        assert_one_right_result(service, job)
        assert not alive([process])


def test_a_frozen_worker_cannot_commit_over_its_successor(tmp_path):
    with Service(tmp_path, workers=2, PERFPOINT_LEASE_SECONDS=3) as service:
        job = service.submit(MANY_PARTS)
        frozen = holder(service, job, part=2)
        frozen.suspend()
        service.finished(job)
        frozen.resume()
        until(lambda: service.logs("part discarded") or service.logs("part abandoned"))
        assert_one_right_result(service, job)


def test_a_job_that_always_kills_its_worker_fails_with_a_reason(tmp_path):
    with Service(tmp_path, PERFPOINT_LEASE_SECONDS=2) as service:
        job = service.submit(ONE_LONG_PART)
        for attempt in (1, 2, 3):
            holder(service, job, attempt=attempt).kill()
        assert service.finished(job)["error"]["code"] == "worker-lost"
        assert_one_right_result(service, service.submit(MANY_PARTS))
        assert len(service.logs("part claimed", job=job["id"])) == 3


def test_small_jobs_that_were_claimed_together_each_resume_alone(tmp_path):
    with Service(tmp_path, PERFPOINT_LEASE_SECONDS=2) as service:
        worker = [service.child("small"), *service.child("small").children()]
        for process in worker:
            process.suspend()
        requests = [point(name=f"Job {number}") for number in range(5)]
        jobs = list(map(service.submit, requests))
        socket = service.redis().get_connection_kwargs()["path"]
        store = Store(Settings(redis_url=f"unix://{socket}", lease_seconds=2))
        assert len(leases.claim(store, "small", most=16)) == 5  # by a worker that is never heard of again
        for process in worker:
            process.resume()
        assert list(map(service.result, jobs)) == list(map(perfpoint.run, requests))
        assert len(service.logs("part claimed", attempt=2)) == 5


def test_a_job_past_its_time_limit_fails_and_frees_its_worker(tmp_path):
    with Service(tmp_path, PERFPOINT_TIME_LIMIT_SECONDS=2) as service:
        job = service.submit(ONE_LONG_PART)
        process = holder(service, job)
        assert service.finished(job)["error"]["code"] == "time-limit"
        until(lambda: not alive([process]))
        holder(service, service.submit(ONE_LONG_PART))


def test_cancelling_frees_the_worker_and_small_jobs_never_waited(tmp_path):
    with Service(tmp_path, workers=1) as service:
        job = service.submit(ONE_LONG_PART)
        process = holder(service, job)
        assert service.finished(service.submit(small("Beside a large job")))["status"] == "succeeded"
        assert service.call("DELETE", job["links"]["self"]).json()["status"] == "cancelled"
        until(lambda: not alive([process]), RESUMES_WITHIN)
        assert_one_right_result(service, service.submit(MANY_PARTS))


def test_sigterm_drains_a_short_part(tmp_path):
    with Service(tmp_path, PERFPOINT_DRAIN_SECONDS=60) as service:
        job = service.submit(MANY_PARTS)
        holder(service, job, part=2)
        service.child("large").terminate()
        assert_one_right_result(service, job)
        assert service.logs("part claimed", attempt=2) == []
        assert [entry["status"] for entry in service.logs("process died")] == [0]


def test_sigterm_hands_back_a_long_part_any_number_of_times(tmp_path):
    with Service(tmp_path, PERFPOINT_DRAIN_SECONDS=1, PERFPOINT_LEASE_SECONDS=3600) as service:
        job = service.submit(ONE_LONG_PART)
        for claims in range(1, 5):
            until(lambda n=claims: len(service.logs("part claimed", job=job["id"])) == n, RESUMES_WITHIN)
            service.child("large").terminate()
        until(lambda: len(service.logs("part abandoned", reason="handed back")) == 4)
        assert service.job(job)["status"] == "running"


def test_waiting_clients_cannot_starve_the_health_checks(tmp_path):
    with Service(tmp_path) as service, ThreadPoolExecutor(300) as pool:
        service.child("large").suspend()  # so that the job stays queued
        job = service.submit(MANY_PARTS)
        wait = {"Prefer": "wait=60"}
        calls = [pool.submit(service.call, "GET", job["links"]["self"], headers=wait) for _ in range(300)]
        until(lambda: sum(call.done() for call in calls) >= 300 - 2 * 48, RESUMES_WITHIN)
        for path in ("/healthz", "/readyz", "/metrics"):
            assert service.call("GET", path, timeout=10).status == 200
        assert service.finished(service.submit(small("Among the waiters")))["status"] == "succeeded"
        waiting = [call for call in calls if not call.done()]
        service.child("large").resume()
        service.call("DELETE", job["links"]["self"])
        assert {call.result().json()["status"] for call in waiting} == {"cancelled"}
        assert {call.result().status for call in calls} <= {200, 503}
