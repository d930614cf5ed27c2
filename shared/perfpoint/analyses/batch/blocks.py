"""A group of performance points, as the items of a batch."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from perfpoint.analyses.batch.summaries import NO_POINT, POINT, Answer, Done, Label, judged, of_point
from perfpoint.analyses.performance_point.answers import Answers
from perfpoint.analyses.performance_point.assessment import Assessment
from perfpoint.analyses.performance_point.blocks import Group
from perfpoint.analyses.performance_point.problem import Problem
from perfpoint.analyses.schema.objects import Json
from perfpoint.arrays import listed
from perfpoint.files import Files


def solve(
    groups: Iterable[Group], labels: Sequence[Label], head: Callable[[int], Json] | None, files: Files
) -> dict[int, Done]:
    """The members that succeed. `head` gives the driver's fields of one, or is None for summaries."""

    def read(assessment: Assessment, sound: Iterable[tuple[int, int]]) -> Iterator[Done]:
        if head:
            for row, member in sound:
                yield of_point(labels[member], replace(assessment.result(row), **head(member)))
            return
        by_row = list(zip(*(_answers(each, assessment.problem) for each in assessment.answers), strict=True))
        for row, member in sound:
            verdict, checks, _, warnings = assessment.judgement(row)
            yield Done(
                judged(labels[member], verdict, warnings, zip(checks, by_row[row], strict=True)), warnings
            )

    found: dict[int, Done] = {}
    for group in groups:
        found |= group.solved(files, read, what_ifs=head is not None)
    return found


def _answers(answers: Answers, problem: Problem) -> list[Answer]:
    own = answers.own
    columns = (listed(np.broadcast_to(own.worked.columns[name], own.sd.shape)) for name in POINT)  # type: ignore[arg-type]
    rows = zip(own.status, own.found.tolist(), zip(*columns, strict=True), strict=True)
    found = [Answer(status, point if has_point else NO_POINT) for status, has_point, point in rows]
    if problem.fragilities and answers.damage is not None:
        for row, (none, *each) in enumerate(answers.damage.tolist()):
            states = dict(zip(problem.fragilities.names, each, strict=True)) if none == none else {}
            found[row] = found[row]._replace(undamaged=none if states else None, damage_states=states)
    if risk := answers.margins.risk:
        classed = zip(found, map(str, risk.classes), risk.pam.tolist(), risk.is_v.tolist(), strict=True)
        found = [answer._replace(risk=(name, pam, is_v)) for answer, name, pam, is_v in classed]
    return found
