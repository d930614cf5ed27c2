"""The `batch` analysis: many requests in one job, each of which succeeds or fails alone.

A part holds `requests`; or `capacities`, `demands` and the `options` that they share; or the `cells` of some
rows of an inventory. Each request or capacity is an entry: its `field` in the batch, its `name`, and its
`value` as given or the `error` that the plan found. `first` is the index of the part's first item.
"""

from collections.abc import Iterable

from perfpoint.analyses.batch import items
from perfpoint.analyses.batch.buildings import Buildings
from perfpoint.analyses.batch.packing import pack
from perfpoint.analyses.batch.planning import plan
from perfpoint.analyses.batch.result import Batch, InventoryRead
from perfpoint.analyses.batch.schema import BatchSchema
from perfpoint.analyses.batch.tally import Tally, conclusion
from perfpoint.analyses.contract import Analysis, Computed
from perfpoint.analyses.schema.objects import Json
from perfpoint.analyses.uncollected import uncollected
from perfpoint.errors import InvalidInput
from perfpoint.files import Files
from perfpoint.results.entry import typed
from perfpoint.results.warnings import Notice


@uncollected()
def run(part: Json, files: Files) -> Computed:
    done = Buildings(part, files).compute() if "cells" in part else items.compute(part, files)
    tally = Tally.of(done)
    if "read" in part and part["first"] == 0:
        tally.inventory, tally.about_inventory = typed(part["read"], tuple[InventoryRead, tuple[Notice, ...]])
    return Computed(tally, pack(done, part["summary_only"]), len(done))


def merge(request: Json, tallies: Iterable[Tally], files: Files) -> Batch:
    return conclusion(tallies)


def item_request(request: Json, index: int, files: Files) -> Json:
    """An item of a validated batch as a request of its own, whose result is the item's."""
    part = next(each for each in reversed(plan(request, files).parts) if each["first"] <= index)
    if "cells" in part:
        return Buildings(part, files).request(index - part["first"])
    task = items.tasks(part)[index - part["first"]]
    if task.error:
        raise InvalidInput(task.error["message"], errors=task.error.get("errors", ()))
    return task.request


ANALYSIS: Analysis[Tally, Batch] = Analysis(BatchSchema, plan, run, merge, result=Batch, partial=Tally)
