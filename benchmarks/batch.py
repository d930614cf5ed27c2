"""Batches from the command line, through HTTP and from an inventory, beside the first release.

The release is run on a sample, since it is slow, and its time is scaled. `--scale 0.1` makes every batch a
tenth as large.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import orjson
import psutil
import urllib3

import perfpoint
from benchmarks.common import best_time, processor, table
from perfpoint.units import G
from tests.releases.first_release import unpack
from tests.service.running import Service, until
from tests.structures import portfolio

WORKERS = 2
DEMAND = {"type": "ec8", "ag": 0.25, "ground": "C", "spectrum_type": 1}
METHODS = [{"name": name} for name in ("atc40", "fema440", "n2", "asce41")]
SAMPLE = 1_000  # items, for the release
ROUNDS = 3
SEND, FETCH = "Send and plan", "Fetch the whole result, as bytes"
SETTLING_SECONDS = 5  # for the workers to drop a cancelled job


@dataclass
class Usage:
    seconds: float
    cpu: float
    megabytes: float
    """The most that any one process held."""


def batch(count: int) -> dict:
    """Each count gives other curves, so that no result is cached."""
    sd, sa = (axis.round(6).tolist() for axis in portfolio(count, seed=count))
    capacities = [{"name": f"structure {index}", "sd": sd[index], "sa": sa[index]} for index in range(count)]
    return {"analysis": "batch", "capacities": capacities, "demands": [DEMAND], "methods": METHODS}


def inventory(count: int, folder: Path) -> dict:
    """Each building has its own points, site and limit, and a column to carry."""
    random = np.random.default_rng(count)
    period, ay, ductility, ag = random.uniform((0.2, 0.12, 6, 0.05), (1.5, 0.5, 16, 0.35), (count, 4)).T
    dy = 1000 * ay * G * (period / (2 * np.pi)) ** 2
    columns = (dy, ay, dy * ductility, ay * random.uniform(0.85, 1.4, count), ag, 0.6 * dy * ductility)
    with (folder / "stock.csv").open("w") as file:
        file.write("Name,Dy (mm),Ay (g),Du (mm),Au (g),ag (g),LS limit Sd (mm),Ground,District\n")
        file.writelines(
            "B{},{:.2f},{:.4f},{:.1f},{:.4f},{:.3f},{:.1f},{},{}\n".format(
                row, *cells, "ABCD"[row % 4], row % 97
            )
            for row, cells in enumerate(zip(*(each.tolist() for each in columns), strict=True))
        )
    shared = {
        "demand": {"type": "ec8", "spectrum_type": 1},
        "methods": [{"name": "n2"}],
        "summary_only": True,
    }
    return {"analysis": "batch", "inventory": {"file": "stock.csv"}, **shared}


def command(request: dict, folder: Path, flags: Sequence[str], variables: dict | None = None) -> Usage:
    (folder / "request.json").write_bytes(orjson.dumps(request))
    words = [sys.executable, "-m", "perfpoint", "run", str(folder / "request.json"), *flags]
    before, start, most = psutil.Process().cpu_times(), time.perf_counter(), 0
    with psutil.Popen(
        words, env=os.environ | (variables or {}), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                most = max(most, *(each.memory_info().rss for each in (process, *process.children())))
            time.sleep(0.05)
    assert process.returncode == 0
    seconds, after = time.perf_counter() - start, psutil.Process().cpu_times()
    return Usage(seconds, sum(after[2:4]) - sum(before[2:4]), most / 2**20)


def one_core(count: int, folder: Path, released: dict | None) -> float:
    """Prints the table, and returns the release's CPU seconds for each item."""
    flags = ("--json", "--workers", "1")
    runs = [(batch(count), None), *((batch(size), released) for size in (1, SAMPLE) if released)]
    rounds = [[command(request, folder, flags, version) for request, version in runs] for _ in range(ROUNDS)]
    now, *before = (min(each, key=lambda used: used.cpu) for each in zip(*rounds, strict=True))
    rows = [("This version", f"{now.seconds:.1f} s", f"{now.cpu:.1f} s", f"{now.megabytes:.0f} MiB")]
    each = np.nan
    if before:
        start, sample = before
        each = (sample.cpu - start.cpu) / SAMPLE
        cpu = start.cpu + count * each
        rows.append(
            (f"Version 1.0.0, scaled from {SAMPLE:,}", "", f"{cpu:.0f} s, {cpu / now.cpu:.1f} times", "")
        )
    print(f"### `perfpoint run --json`: {count:,} curves by four methods, on one core\n")
    print(f"The best of {ROUNDS} runs, with the versions taking turns.\n")
    print(table(("", "Wall time", "CPU time", "Memory"), rows))
    return each


def cpu_seconds(service: Service, name: str) -> float:
    return sum(sum(each.cpu_times()[:4]) for each in (service.child(name), *service.child(name).children()))


def through_http(count: int, folder: Path, released: float) -> None:
    with Service(folder, workers=WORKERS) as service:
        client, request, spent = perfpoint.Client(service.url), batch(count), {}
        client.run(batch(5_001))
        until(lambda: len(service.child("large").children()) == WORKERS)  # the kernels are compiled

        def used() -> np.ndarray:
            serial = time.process_time() + cpu_seconds(service, "api") + cpu_seconds(service, "redis")
            return np.array([time.perf_counter(), serial, cpu_seconds(service, "large")])

        def timed(label, work):
            before, value = used(), work()
            spent[label] = used() - before
            return value

        def download(query: str) -> None:
            reply = urllib3.request(
                "GET", f"{service.url}/v1/jobs/{job}/result?{query}", preload_content=False, timeout=600
            )
            assert sum(map(len, reply.stream(2**20))) == int(reply.headers["Content-Length"]) > count

        stored = service.redis().info("memory")["used_memory"]
        job = timed(SEND, lambda: client.submit(request)["id"])
        timed("Compute", lambda: client.wait(job))
        stored = service.redis().info("memory")["used_memory"] - stored
        timed(FETCH, lambda: download("format=json"))
        timed("Or every item, through `Client.items`", lambda: sum(1 for _ in client.items(job)))
        timed("Or every summary, as bytes", lambda: download("view=summary"))
        timed("Or the CSV", lambda: download("format=csv"))
        timed("Or the hundred worst", lambda: download("order=worst"))
        serial = [spent[SEND][0] + spent[FETCH][0]]
        for name in range(1, ROUNDS):  # under another name, since the cache would hold it
            start, again = time.perf_counter(), client.submit(request | {"name": str(name)})["id"]
            sending = time.perf_counter() - start
            client.cancel(again)
            time.sleep(SETTLING_SECONDS)
            serial.append(sending + best_time(lambda: download("format=json"), 1))
    print(f"### Through HTTP: {count:,} curves by four methods, on {WORKERS} workers\n")
    rows = [(label, *(f"{each:.1f} s" for each in seconds)) for label, seconds in spent.items()]
    print(table(("", "Wall time", "CPU of the client, API and Redis", "CPU of the workers"), rows))
    before = (
        f" Version 1.0.0's solving alone, scaled as above, is {count * released:.0f} s of CPU."
        if released > 0
        else ""
    )
    shown = ", ".join(f"{each:.1f} s" for each in serial)
    print(f"In {ROUNDS} rounds, the first of them above, sending, planning and fetching took {shown}.")
    print(f"Redis keeps {stored / count / 1000:.1f} kB for each item.{before}\n")


def from_inventory(count: int, folder: Path) -> None:
    rows = []
    for size in (count // 10, count):
        flags = ("--csv", str(folder / "results.csv"), "--workers", str(WORKERS))
        used = command(inventory(size, folder), folder, flags)
        file = (folder / "stock.csv").stat().st_size / 2**20
        rows.append(
            (
                f"{size:,}",
                f"{file:.0f} MiB",
                f"{used.seconds:.1f} s",
                f"{used.cpu:.1f} s",
                f"{used.megabytes:.0f} MiB",
            )
        )
    print(f"### An inventory to a CSV: one method, summaries only, on {WORKERS} cores\n")
    print(table(("Buildings", "File", "Wall time", "CPU time", "Memory of the largest process"), rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="a factor on the size of every batch")
    parser.add_argument("--only", choices=("command", "http", "inventory"))
    given = parser.parse_known_args()[0]
    print(
        f"## Batches\n\nOn {processor()}. The curves have 20 points, and a third soften.\n"
        "The large batches are timed once.\n"
    )
    with tempfile.TemporaryDirectory() as name:
        folder, each = Path(name), np.nan
        if given.only in (None, "command"):
            each = one_core(round(10_000 * given.scale), folder, unpack(folder / "release"))
        if given.only in (None, "http"):
            through_http(round(100_000 * given.scale), folder, each)
        if given.only in (None, "inventory"):
            from_inventory(round(1_000_000 * given.scale), folder)


if __name__ == "__main__":
    main()
