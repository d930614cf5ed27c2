"""Real requests that last long enough to be interrupted."""

import math
from functools import cache

import psutil

import perfpoint
from perfpoint import examples
from tests.service.running import until

RESUMES_WITHIN = 30  # seconds


def _motion(samples, seed):
    chirp = (3 * math.sin(0.002 * n * n / (1 + n / 400) + seed * n / 7) for n in range(samples))
    return {"dt": 0.01, "acceleration": [round(value, 3) for value in chirp]}


MANY_PARTS = {
    "analysis": "response-spectrum",
    "records": [_motion(4000, seed) for seed in range(8)],
    "ductility": [2, 4],
    "hysteresis": {"model": "stiffness-degrading"},
}
ONE_LONG_PART = {
    "analysis": "response-spectrum",
    "records": [_motion(20_000, 1)],
    "periods": [0.01],
    "damping": [step / 200 for step in range(1, 51)],
    "ductility": [1.5 + step / 10 for step in range(50)],
    "hysteresis": {"model": "pinching-1"},
}


def small(name):
    return examples.load("performance-point") | {"name": name}


@cache
def right_result():
    return perfpoint.run(MANY_PARTS)


def holder(service, job, **fields):
    """The process that has claimed a part of the job, once one has."""

    def claims():
        assert not service.logs("job failed", job=job["id"]), service.job(job)
        return service.logs("part claimed", job=job["id"], **fields)

    return psutil.Process(until(claims)[0]["pid"])


def assert_one_right_result(service, job):
    assert service.result(job) == right_result()
    committed = [entry["part"] for entry in service.logs("part committed", job=job["id"])]
    assert len(committed) == len(set(committed)) > 1
    ended = b'perfpoint_jobs_total{analysis="response-spectrum",status="succeeded"} 1.0'
    assert ended in service.call("GET", "/metrics").data


def alive(processes):
    def lives(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(lives, processes))
