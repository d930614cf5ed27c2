"""A result's methods, each with what the request and the result say of it."""

from dataclasses import dataclass

from perfpoint.analyses.results import objectives_of
from perfpoint.analyses.schema.objects import Json
from perfpoint.report.chart import Style, series_style
from perfpoint.report.display import unique_labels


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
    entries, answers = result["results"], []
    for index, label in enumerate(unique_labels(entry["method"] for entry in entries)):
        objectives = [row | {"method": label} for row in objectives_of(result, index)]
        answers.append(
            Answer(label, request["methods"][index], entries[index], objectives, series_style(index))
        )
    return answers
