"""Run a request on this machine, with no service."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from perfpoint import analyses
from perfpoint.analyses.contract import Partial
from perfpoint.analyses.references import LocalFiles
from perfpoint.analyses.results import finish
from perfpoint.analyses.schema.objects import Json

_WORTH_SHARING = 2.0  # estimated seconds, below which starting processes costs more than it saves


def run(
    request: Json,
    *,
    folder: str | os.PathLike[str] = ".",
    workers: int = 1,
    progress: Callable[[float], None] | None = None,
) -> Json:
    """Compute a request and return its result, or raise `InvalidInput`.

    Paths in the request are relative to `folder`. A large job is shared among `workers` processes, with the
    same result for any number; a script that asks for several needs an `if __name__ == "__main__"` guard.
    `progress` is called with the share done, from 0 to 1.
    """
    files = LocalFiles(Path(folder))
    request = analyses.validate(files.gather(request))
    analysis = analyses.named(request["analysis"])
    plan = analysis.plan(request, files)
    workers = min(workers, len(plan.parts)) if plan.seconds > _WORTH_SHARING else 1
    rows: Json = {}

    def partials() -> Iterator[Partial]:
        computed = _in_processes if workers > 1 else _in_turn
        for done, partial in enumerate(computed(request["analysis"], plan.parts, files, workers), 1):
            if "items" in partial:
                rows.setdefault("items", []).extend(partial.pop("items"))
            if progress:
                progress(done / len(plan.parts))
            yield partial

    merged = analysis.merge(plan.brief or request, partials(), files)
    return finish(request, merged | rows, {file.id: file.name for file in files.by_id.values()})


def _in_turn(name: str, parts: Sequence[Json], files: LocalFiles, workers: int) -> Iterator[Partial]:
    return (analyses.named(name).run(part, files) for part in parts)


def _in_processes(name: str, parts: Sequence[Json], files: LocalFiles, workers: int) -> Iterator[Partial]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Spawned, not forked: the caller may have threads.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), _adopt, (name, files))
    try:
        yield from pool.map(_run_part, parts)
    finally:
        pool.shutdown(cancel_futures=True)


_adopted: dict[str, Any] = {}  # the job of a pool process, sent once and not with each part


def _adopt(name: str, files: LocalFiles) -> None:
    from threadpoolctl import threadpool_limits

    _adopted.update(analysis=analyses.named(name), files=files)
    threadpool_limits(1)


def _run_part(part: Json) -> Partial:
    return _adopted["analysis"].run(part, _adopted["files"])
