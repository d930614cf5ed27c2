"""Run a request on this machine, with no service."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

from perfpoint import analyses
from perfpoint.analyses import driver
from perfpoint.analyses.contract import Computed, Plan
from perfpoint.analyses.references import LocalFiles
from perfpoint.analyses.schema.objects import Json, without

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
    return in_memory(run_with(files.gather(request), files, workers, progress))


def in_memory(result: Json) -> Json:
    """A result of `run_with` as plain data."""
    return result | {"items": list(result["items"])} if "items" in result else result


def run_with(
    request: Json, files: LocalFiles, workers: int, progress: Callable[[float], None] | None
) -> Json:
    """As `run`, for a request whose files are in hand. A batch's `items` stay encoded."""
    request = analyses.validate(request)
    name = request["analysis"]

    def run_parts(plan: Plan) -> Iterator[Computed]:
        each: Iterator[Computed] = (driver.run_part(name, part, files) for part in plan.parts)
        if (sharing := min(workers, len(plan.parts))) > 1 and plan.seconds > _WORTH_SHARING:
            from perfpoint.analyses.sharing import shared

            needed = LocalFiles(files.folder, without(files.by_id, *plan.spent))
            each = until_merged.enter_context(shared(name, plan.parts, needed, sharing))
        for done, computed in enumerate(each, 1):
            if progress:
                progress(done / len(plan.parts))
            yield computed

    with ExitStack() as until_merged:
        return driver.compute(request, files, files.names(), run_parts)
