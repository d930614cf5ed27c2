"""A result's methods, each with what the request and the result say of it."""

from collections import Counter
from dataclasses import dataclass

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.chart import Style, series_style


@dataclass(frozen=True)
class Answer:
    label: str
    """The method's name, numbered from its second use on."""
    options: Json
    entry: Json
    """Of the result's `results`."""
    objectives: list[Json]
    style: Style

    @property
    def point(self) -> Json:
        """The performance point or, where there is none, the working at the end of the curve."""
        return self.entry["point"] or self.entry["curve_end"]

    @property
    def row(self) -> Json:
        return self.entry | {"method": self.label}


def answers_of(request: Json, result: Json) -> list[Answer]:
    uses, answers = Counter[str](), []
    each = len(result["objectives"]) // len(result["results"])  # they are listed method by method
    for index, (options, entry) in enumerate(zip(request["methods"], result["results"], strict=True)):
        name = entry["method"]
        uses[name] += 1
        label = f"{name}-{uses[name]}" if uses[name] > 1 else name
        objectives = [row | {"method": label} for row in result["objectives"][index * each :][:each]]
        answers.append(Answer(label, options, entry, objectives, series_style(index)))
    return answers
