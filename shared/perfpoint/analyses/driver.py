"""The one way through an analysis: plan, run each part, and merge.

`compute` takes all three steps in one process. The service takes the same steps apart: the API plans, and
any worker runs a part or merges.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from perfpoint import analyses
from perfpoint.analyses.contract import Computed, Plan
from perfpoint.analyses.schema.objects import Json
from perfpoint.analyses.spool import Spool
from perfpoint.arrays import keep_memory
from perfpoint.files import Files, split_reference
from perfpoint.results.entry import plain, typed
from perfpoint.results.result import FORMAT, NamedFile, Result
from perfpoint.results.verdict import Accepted, conclude
from perfpoint.version import __version__


def plan(request: Json, files: Files) -> Plan:
    """Refuse a validated request whose inputs are bad, or else split it."""
    return analyses.named(request["analysis"]).plan(request, files)


def run_part(analysis: str, part: Json, files: Files) -> Computed:
    keep_memory()
    computed = analyses.named(analysis).run(part, files)
    return computed if isinstance(computed, Computed) else Computed(computed)


def head(analysis: str, name: str | None, file_names: Mapping[str, str]) -> Json:
    """The fields that the driver gives every result."""
    fields: Json = {"analysis": analysis, "version": __version__, "result_format": FORMAT}
    if name is not None:
        fields["name"] = name
    if file_names:
        named = {(split_reference(reference)[0], each) for reference, each in file_names.items()}
        fields["files"] = tuple(NamedFile(*each) for each in sorted(named))
    return fields


def merge(request: Json, partials: Iterable[Any], files: Files, file_names: Mapping[str, str]) -> Json:
    """The result without its items, from the partials in the order of the parts."""
    merged = analyses.named(request["analysis"]).merge(request, partials, files)
    own = head(request["analysis"], request.get("name"), file_names)
    return plain(judged(replace(merged, **own), typed(request.get("accept", []), list[Accepted])))


def judged(result: Result, accept: Sequence[Accepted] = ()) -> Result:
    """The result with its verdict, if its analysis leaves that to the driver."""
    analysis = analyses.named(result.analysis)
    if not analysis.passes:
        return result
    verdict = conclude(analysis.passes(result), result.warnings, analysis.failures, accept)
    return replace(result, verdict=verdict, passes=verdict.outcome == "pass")


def compute(
    request: Json,
    files: Files,
    file_names: Mapping[str, str],
    run_parts: Callable[[Plan], Iterable[Computed]] | None = None,
) -> Json:
    """The whole result of a validated request. `run_parts` may share the parts out, and keeps their order.

    A batch's `items` are a `packing.Items`, which reads them back from a temporary file if they are many.
    """
    work = plan(request, files)
    in_turn = (run_part(request["analysis"], part, files) for part in work.parts)
    counts, kept = [], Spool()

    def partials() -> Iterator[Any]:
        for partial, items, count in run_parts(work) if run_parts else in_turn:
            if items is not None and count is not None:
                counts.append(count)
                kept.append(items)
            yield partial

    result = merge(work.brief or request, partials(), files, file_names)
    if not counts:
        return result
    from perfpoint.analyses.batch.packing import Items

    return result | {"items": Items(counts, kept.read)}
