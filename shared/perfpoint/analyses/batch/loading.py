"""A stored batch as its type, and one of format 1 brought to today's."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from msgspec.structs import replace

from perfpoint.analyses import stored
from perfpoint.analyses.batch.result import Batch, Item, Summary
from perfpoint.analyses.batch.summaries import of_item
from perfpoint.analyses.batch.tally import Tally, conclusion
from perfpoint.analyses.schema.objects import Json, without
from perfpoint.results.codes.batches import FAILED_ITEMS
from perfpoint.results.entry import plain, typed
from perfpoint.results.verdict import NO_PASS, Verdict, conclude
from perfpoint.results.warnings import Notice

_QUICKLY_COUNTED = 2_000  # items
_AT_ONCE = 500


def load(result: Json) -> Batch:
    """Items that are not in a list stay where they are, and are typed as they are read."""
    batch, items = typed(without(result, "items"), Batch), result.get("items")
    loaded: Any = None if items is None else map(_loaded, items)
    return replace(batch, items=list(loaded) if isinstance(items, list) else loaded)


def _loaded(item: Json) -> Item:
    if "result" not in item:
        return of_item(item).summary
    done = of_item(item)
    return replace(done.whole(), result=stored.load(done.result))


def judged_again(head: Json, items: Iterable[Json] | None) -> Json:
    """The verdict and the summary of a batch of format 1, which let a doubtful item pass.

    Its warnings hold each kind among the items. If none is a doubt its counts stand, and a large batch is
    spared being read.
    """
    summary, warnings = typed(head["summary"], Summary), typed(head["warnings"], list[Notice])
    doubted = any(notice.severity == "doubt" for notice in warnings)
    has_all = items is not None and not isinstance(items, Iterator) and _size(items, summary) == summary.total
    verdict: Verdict
    if items is not None and has_all and (doubted or summary.total <= _QUICKLY_COUNTED):
        done = map(of_item, items)
        again = conclusion(map(Tally.of, iter(lambda: list(islice(done, _AT_ONCE)), [])))
        verdict, summary = again.verdict, again.summary
    else:
        met, governing = summary.passed == summary.total, next(iter(summary.governing), None)
        verdict = conclude(met, warnings, (FAILED_ITEMS, *NO_PASS), governing=governing)
        summary.doubtful = None if doubted else 0
    return plain({"verdict": verdict, "passes": verdict.outcome == "pass", "summary": summary})


def _size(items: Iterable[Json], summary: Summary) -> int:
    return len(items) if isinstance(items, list) else summary.total
