"""A portfolio through HTTP against in process, at two sizes, and the sizing that follows from it."""

import argparse
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import psutil

import perfpoint
from benchmarks.common import met, table
from tests.service.running import Service, until

WORKERS = 2
WARM_UP = 501
SMALL_JOBS, CALLERS = 1000, 16
DEMAND = {"type": "ec8", "ag": 0.25, "ground": "C", "spectrum_type": 1}
METHODS = [{"name": name} for name in ("atc40", "madrs", "n2", "asce41")]


def capacities(count: int) -> list[dict]:
    """Rounded 20-point curves, of periods from 0.2 to 1.5 s. Each count gives others, so none is cached."""
    random, push = np.random.default_rng(count), np.linspace(0, 8, 20)
    period, yield_sa = random.uniform((0.2, 1.5), (1.5, 4.0), (count, 2)).T
    sd = np.outer(yield_sa * (period / (2 * np.pi)) ** 2, push).round(6).tolist()
    sa = np.outer(yield_sa, np.tanh(push) + 0.02 * push).round(5).tolist()
    return [{"name": f"structure {index}", "sd": sd[index], "sa": sa[index]} for index in range(count)]


def portfolio(count: int) -> dict:
    return {"analysis": "batch", "capacities": capacities(count), "demands": [DEMAND], "methods": METHODS}


@dataclass
class Usage:
    cpu: Counter
    """Seconds, by the service's process."""
    worker_bytes: int = 0
    """The most that any one process of the large queue held."""
    redis_bytes: int = 0


def family(service: Service, name: str) -> list[psutil.Process]:
    return [service.child(name), *service.child(name).children()]


def cpu_seconds(service: Service) -> Counter:
    names = ("redis", "api", "small", "large")
    return Counter({name: sum(sum(each.cpu_times()[:4]) for each in family(service, name)) for name in names})


@contextmanager
def watched(service: Service) -> Iterator[Usage]:
    usage, done, workers = Usage(Counter()), threading.Event(), family(service, "large")

    def sample() -> None:
        while not done.wait(0.2):
            usage.worker_bytes = max(usage.worker_bytes, *(each.memory_info().rss for each in workers))

    cpu, stored = cpu_seconds(service), service.redis().info("memory")["used_memory"]
    with ThreadPoolExecutor() as thread:
        sampling = thread.submit(sample)
        try:
            yield usage
        finally:
            done.set()
        sampling.result()
    usage.cpu = cpu_seconds(service) - cpu
    usage.redis_bytes = service.redis().info("memory")["used_memory"] - stored


def through_http(service: Service, count: int) -> tuple[float, float, Usage]:
    """Seconds until every item is in hand; those of them in which no worker works; and what it used."""
    client, request = perfpoint.Client(service.url), portfolio(count)
    with watched(service) as usage:
        start = time.perf_counter()
        job = client.submit(request)["id"]
        accepted = time.perf_counter()
        client.wait(job)
        computed = time.perf_counter()
        assert sum(item["status"] == "succeeded" for item in client.items(job)) == count
        end = time.perf_counter()
    return end - start, end - start - (computed - accepted), usage


def in_process(count: int) -> float:
    request = portfolio(count)
    start = time.perf_counter()
    assert perfpoint.run(request, workers=WORKERS)["summary"]["failed"] == 0
    return time.perf_counter() - start


def small_jobs(service: Service) -> Usage:
    client = perfpoint.Client(service.url)
    request = {"analysis": "performance-point", "demand": DEMAND, "methods": METHODS, "curves": False}
    with watched(service) as usage, ThreadPoolExecutor(CALLERS) as callers:
        list(callers.map(client.run, (request | {"capacity": each} for each in capacities(SMALL_JOBS))))
    return usage


def print_sizing(count: int, serial: float, batch: Usage, small: Usage) -> None:
    item, job = batch.cpu["large"] / count, small.cpu["small"] / SMALL_JOBS
    limits = batch.cpu["large"] / batch.cpu["redis"], small.cpu["small"] / small.cpu["redis"]
    rows = [
        (
            workers,
            f"{min(workers, limits[0]) / item:,.0f}",
            f"{serial + count * item / min(workers, limits[0]):,.0f} s",
            f"{min(workers / limits[0], 1):.0%}",
            f"{min(workers, limits[1]) / job:,.0f}",
            f"{min(workers / limits[1], 1):.0%}",
        )
        for workers in (10, 100)
    ]
    header = ("Worker processes", "Batch items a second", f"{count:,} structures", "Redis's core")
    print("### Sizing: an estimate\n")
    print(
        "Scaled from the CPU time that each process used above, and not measured at these sizes. It assumes "
        "a core for each worker process and one for Redis, and that neither disk nor network holds them up.\n"
    )
    print(table((*header, "Small jobs a second", "Redis's core"), rows))
    print(
        f"Redis's one core becomes the limit at about {limits[0]:,.0f} worker processes for batches, and at "
        f"about {limits[1]:,.0f} for small jobs ({SMALL_JOBS / small.cpu['redis']:,.0f} a second). "
        f"Sending, planning and fetching the batch take {serial:.0f} s however many workers there are. "
        f"One core of the API serves about {SMALL_JOBS / small.cpu['api']:,.0f} small jobs a second. "
        f"Redis keeps {batch.redis_bytes / count / 1000:.1f} kB for each item, and "
        f"{small.redis_bytes / SMALL_JOBS / 1000:.1f} kB for each small job."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--size", type=int, default=10_000, help="structures; a second run has ten times that"
    )
    size = parser.parse_args().size
    here = in_process(size)
    with tempfile.TemporaryDirectory() as folder, Service(folder, workers=WORKERS) as service:
        perfpoint.Client(service.url).run(portfolio(WARM_UP))
        for queue in ("small", "large"):  # the process that compiles the kernels has gone
            until(lambda queue=queue: len(family(service, queue)) == 1 + WORKERS)
        seconds, _, usage = through_http(service, size)
        longer, serial, more = through_http(service, 10 * size)
        small = small_jobs(service)
    limit, memory = 20 * size / 10_000, (usage.worker_bytes / 2**20, more.worker_bytes / 2**20)
    print("## Batches\n")
    print(
        f"Typed 20-point curves by four methods, through `perfpoint serve --workers {WORKERS}` with the "
        "client on the same cores, timed once from submission until every item is in hand. "
        f"In process is `perfpoint.run` with {WORKERS} workers.\n"
    )
    rows = [
        (f"{size:,} structures through HTTP", f"{seconds:.1f} s", f"{limit:g} s", met(seconds <= limit)),
        (
            "Its rate against in process",
            f"{here / seconds:.0%} ({here:.1f} s)",
            "70%",
            met(here >= 0.7 * seconds),
        ),
        (
            f"{10 * size:,} structures",
            f"{longer:.0f} s, {longer / seconds:.1f} times",
            "12 times",
            met(longer <= 12 * seconds),
        ),
        (
            "Peak memory of a worker process",
            "{:.0f} MiB, then {:.0f} MiB".format(*memory),
            "flat (within 10%)",
            met(memory[1] <= 1.1 * memory[0]),
        ),
    ]
    print(table(("", "Measured", "Target", ""), rows))
    print_sizing(10 * size, serial, more, small)


if __name__ == "__main__":
    main()
