"""Small jobs through the whole service and through the first release: alone, flat out, and beside a study."""

import http.client
import json
import math
import statistics
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from itertools import count, product
from pathlib import Path

import orjson
import psutil

from benchmarks.common import table
from perfpoint import examples
from tests.releases import first_release
from tests.service.running import Service, until

CLIENTS, ROUNDS, ROUND_SECONDS = 16, 5, 2
WAIT = {"Prefer": "wait=60"}
WHOLE = {"Prefer": "wait=60, return=representation"}
PROCESSES = {"api": "API", "small": "worker", "redis": "Redis"}

_serial = count()


class Caller:
    """A plain client, since it shares the cores. Its job is a 200-point curve by one method, never cached."""

    def __init__(self, service: Service, curves: bool = True, whole: bool = False) -> None:
        self._headers = WHOLE if whole else WAIT
        self._connection = http.client.HTTPConnection("127.0.0.1", service.port)
        sd = [0.3 * point / 199 for point in range(200)]
        request = {
            "analysis": "performance-point",
            "name": "Job %d",
            "capacity": {"sd": sd, "sa": [3 * math.tanh(value / 0.04) + value for value in sd]},
            "demand": examples.load("performance-point")["demand"],
            "methods": [{"name": "madrs"}],
            "curves": curves,
        }
        self._body = json.dumps(request).encode()

    def round_trip(self) -> float:
        """Seconds from submission until the result is in hand."""
        start = time.perf_counter()
        job = orjson.loads(self._call("POST", "/v1/jobs", self._body % next(_serial)))
        while job["status"] in ("queued", "running"):
            job = orjson.loads(self._call("GET", job["links"]["self"]))
        assert not job["cached"]
        assert (job.get("result") or orjson.loads(self._call("GET", job["links"]["result"])))["results"]
        return time.perf_counter() - start

    def _call(self, method: str, path: str, body: bytes | None = None) -> bytes:
        self._connection.request(method, path, body, self._headers)
        reply = self._connection.getresponse()
        content = reply.read()
        assert reply.status in (200, 202), content
        return content

    def close(self) -> None:
        self._connection.close()


def one_at_a_time(service: Service, jobs: int) -> list[float]:
    with closing(Caller(service)) as caller:
        return [caller.round_trip() for _ in range(jobs)]


def cpu_seconds(service: Service) -> Counter[str]:
    families = {
        name: [service.child(name), *service.child(name).children(recursive=True)] for name in PROCESSES
    }
    return Counter(
        {name: sum(sum(each.cpu_times()[:2]) for each in family) for name, family in families.items()}
    )


def flat_out(
    service: Service, curves: bool, seconds: float = ROUND_SECONDS, whole: bool = False
) -> Counter[str]:
    """The `jobs` done, the `seconds` that they took, and the CPU time of each kind of process."""

    def keep_sending(_: int) -> int:
        with closing(Caller(service, curves, whole)) as caller:
            jobs = 0
            while time.perf_counter() < start + seconds:
                caller.round_trip()
                jobs += 1
            return jobs

    before, start = cpu_seconds(service), time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        jobs = sum(pool.map(keep_sending, range(CLIENTS)))
    return Counter(jobs=jobs, seconds=time.perf_counter() - start) + (cpu_seconds(service) - before)


def beside_a_study(service: Service) -> float:
    study = examples.load("linearization-study")
    study["records"][0]["artificial"]["count"] = 100
    jobs = [service.submit(study | {"name": f"Study {number}"}) for number in range(20)]
    until(lambda: b'perfpoint_running_parts{queue="large"} 2.0' in service.call("GET", "/metrics").data)
    slowest = max(one_at_a_time(service, 200))
    assert service.job(jobs[-1])["status"] != "succeeded", "the studies ended too soon"
    for job in jobs:
        service.call("DELETE", job["links"]["self"])
    return slowest


def throughput_rows(services: list[Service], curves: bool, whole: bool) -> list[list[str]]:
    totals = [Counter[str]() for _ in services]
    for _ in range(ROUNDS):  # in turn, so that both meet the same noise
        for total, service in zip(totals, services, strict=True):
            total.update(flat_out(service, curves, whole=whole))
    costs = (
        " + ".join(f"{1000 * total[name] / total['jobs']:.2f}" for name in PROCESSES) for total in totals
    )
    return [
        [
            f"Jobs a second, {'with' if curves else 'without'} the curves to plot, "
            + ("preferring the result with the job" if whole else "fetching the result after the job"),
            *(f"{total['jobs'] / total['seconds']:.0f}" for total in totals),
        ],
        [f"CPU for each, in ms: {' + '.join(PROCESSES.values())}", *costs],
    ]


def stop_compiling(service: Service) -> None:
    """The workers' warm-up would take a core from what is timed."""
    for process in service.descendants():
        with suppress(psutil.Error):
            if "perfpoint_worker.warming" in process.cmdline():
                process.kill()
                process.wait(10)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        versions = {"This version": {}, "Version 1.0.0": first_release.unpack(Path(folder, "source"))}
        versions = {name: variables for name, variables in versions.items() if variables is not None}
        services = []
        for name, variables in versions.items():
            services.append(
                service := stack.enter_context(Service(Path(folder, name), workers=2, **variables))
            )
            stop_compiling(service)
            flat_out(service, curves=True, seconds=1)
        medians = [statistics.median(one_at_a_time(service, 100)) for service in services]
        rows = [["One at a time, median", *(f"{1000 * median:.1f} ms" for median in medians)]]
        rows += [row for way in product((False, True), repeat=2) for row in throughput_rows(services, *way)]
        slowest = f"{1000 * beside_a_study(services[0]):.0f} ms"
        rows.append(["While studies fill both cores, slowest of 200", slowest, *[""] * (len(services) - 1)])
    print("## Small jobs through the service\n")
    print(
        "`perfpoint serve --workers 2` with its Redis syncing every write, and clients on the same cores. "
        "A job is one 200-point curve by MADRS, never cached, timed from submission to the result in hand. "
        f"For jobs a second there are {CLIENTS} clients, and the versions take turns, in {ROUNDS} rounds of "
        f"{ROUND_SECONDS} s. Version 1.0.0 ignores `Prefer: return=representation`, "
        "so it always takes two calls.\n"
    )
    print(table(("Case", *versions), rows))


if __name__ == "__main__":
    main()
