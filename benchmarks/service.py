"""Small jobs through the whole service: one at a time, 200 a second, and beside a study."""

import http.client
import json
import math
import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from benchmarks.common import met, table
from perfpoint import examples
from tests.service.running import Service, until

RATE, SECONDS = 200, 20
WAIT = {"Prefer": "wait=60"}

_connections = threading.local()
_serial = count()


def small_job(curves: bool = True) -> bytes:
    """A 200-point curve by one method. Each has a name of its own, so the cache never answers."""
    sd = [0.3 * point / 199 for point in range(200)]
    request = {
        "analysis": "performance-point",
        "name": f"Job {next(_serial)}",
        "capacity": {"sd": sd, "sa": [3 * math.tanh(value / 0.04) + value for value in sd]},
        "demand": examples.load("performance-point")["demand"],
        "methods": [{"name": "madrs"}],
        "curves": curves,
    }
    return json.dumps(request).encode()


def round_trip(service: Service, body: bytes) -> float:
    """Seconds from submission until the result is in hand. A plain client, since it shares the cores."""
    if not hasattr(_connections, "open"):
        _connections.open = http.client.HTTPConnection("127.0.0.1", service.port)

    def call(*arguments: object, **options: object) -> bytes:
        _connections.open.request(*arguments, **options)
        reply = _connections.open.getresponse()
        content = reply.read()
        assert reply.status in (200, 202), content
        return content

    start = time.perf_counter()
    job = json.loads(call("POST", "/v1/jobs", body, WAIT))
    while job["status"] in ("queued", "running"):
        job = json.loads(call("GET", job["links"]["self"], headers=WAIT))
    assert not job["cached"]
    assert b'"results"' in call("GET", job["links"]["result"])
    return time.perf_counter() - start


def sustained(service: Service, curves: bool) -> tuple[str, ...]:
    """Jobs sent on a fixed schedule, each timed from when it was due. A row of the table."""
    bodies = [small_job(curves) for _ in range(RATE * SECONDS)]
    start = time.perf_counter()

    def send(body: bytes, due: float) -> float:
        round_trip(service, body)
        return time.perf_counter() - due

    with ThreadPoolExecutor(32) as pool:
        calls = []
        for index, body in enumerate(bodies):
            due = start + index / RATE
            time.sleep(max(0, due - time.perf_counter()))
            calls.append(pool.submit(send, body, due))
    times = [call.result() for call in calls if not call.exception()]
    rate, lost = round(len(times) / (time.perf_counter() - start)), len(calls) - len(times)
    tail = statistics.quantiles(times, n=100)[-1]
    return (
        f"{RATE} a second offered for {SECONDS} s, {'with' if curves else 'without'} the curves to plot",
        f"{rate} a second, {lost} lost; 99% within {1000 * tail:,.0f} ms",
        f"{RATE} a second, none lost",
        met(rate >= RATE and not lost),
    )


def beside_a_study(service: Service) -> list[float]:
    study = examples.load("linearization-study")
    study["records"][0]["artificial"]["count"] = 100
    jobs = [service.submit(study | {"name": f"Study {number}"}) for number in range(20)]
    until(lambda: b'perfpoint_running_parts{queue="large"} 2.0' in service.call("GET", "/metrics").data)
    _connections.open.close()  # it has been idle, and opens again by itself
    times = [round_trip(service, small_job()) for _ in range(200)]
    assert service.job(jobs[-1])["status"] != "succeeded", "the studies ended too soon"
    for job in jobs:
        service.call("DELETE", job["links"]["self"])
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Service(folder, workers=2) as service:
        service.finished(service.submit(examples.load("linearization-study")))  # the kernels are compiled
        alone = statistics.median([round_trip(service, small_job()) for _ in range(300)])
        loads = [sustained(service, curves) for curves in (False, True)]
        slowest = max(beside_a_study(service))
    print("## Small jobs through the service\n")
    print(
        "`perfpoint serve --workers 2` with its Redis syncing every write, and the client on the same cores. "
        "A job is one 200-point curve by MADRS, never cached, timed from submission to the result in hand.\n"
    )
    rows = [
        ("One at a time, median", f"{1000 * alone:.1f} ms", "50 ms", met(alone <= 0.05)),
        *loads,
        (
            "While studies fill both cores, slowest of 200",
            f"{1000 * slowest:.0f} ms",
            "1 s",
            met(slowest <= 1),
        ),
    ]
    print(table(("Case", "Measured", "Target", ""), rows))


if __name__ == "__main__":
    main()
