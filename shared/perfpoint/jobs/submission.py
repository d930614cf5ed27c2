"""From a request as it was sent to the data of a run: validate it, find its files, and plan it."""

import math
from dataclasses import dataclass
from itertools import islice
from typing import Any

from perfpoint import analyses
from perfpoint.analyses import driver
from perfpoint.analyses.contract import Plan
from perfpoint.analyses.references import fails_alone, file_references, may_name_files
from perfpoint.analyses.schema.objects import MAX_ERRORS, Json
from perfpoint.errors import InvalidInput
from perfpoint.jobs import codec
from perfpoint.jobs.backend import Contents
from perfpoint.jobs.uploads import StoredFiles, find_names
from perfpoint.results.entry import to_json


@dataclass(frozen=True)
class Planned:
    """A plan as it is stored."""

    data: dict[str, bytes]
    parts: int
    seconds: float

    @classmethod
    def of(cls, request: Json, request_json: bytes, plan: Plan) -> "Planned":
        whole = codec.compress(request_json)
        data = {"request": whole, "brief": codec.pack(plan.brief) if plan.brief else b""}
        for index, part in enumerate(plan.parts):
            data[f"part:{index}"] = whole if part is request else codec.pack(part)
        return cls(data, len(plan.parts), plan.seconds)

    @property
    def milliseconds(self) -> int:
        return math.ceil(1000 * self.seconds)


@dataclass(frozen=True)
class Submission:
    """A valid request whose files exist. It is planned on demand, since the cache may hold its result."""

    owner: str
    given: Any
    request: Json
    text: bytes
    """The validated request as JSON."""

    files: StoredFiles
    most_seconds: int

    @classmethod
    def of(cls, stored: Contents, owner: str, given: Any, most_seconds: int) -> "Submission":
        request = analyses.validate(given)
        text = to_json(request)
        files = StoredFiles(
            stored, owner, _file_names(stored, owner, request) if may_name_files(text) else {}
        )
        return cls(owner, given, request, text, files, most_seconds)

    def plan(self) -> Plan:
        plan = driver.plan(self.request, self.files)
        if plan.seconds > self.most_seconds:
            raise InvalidInput(
                f"The request is about {plan.seconds:,.0f} s of work on one core, over this service's limit "
                f"of {self.most_seconds:,} s. Split it, or raise PERFPOINT_MAX_WORK_SECONDS."
            )
        return plan

    def planned(self) -> Planned:
        return Planned.of(self.request, self.text, self.plan())


def _file_names(stored: Contents, owner: str, request: Json) -> dict[str, str]:
    references = list(file_references(request))
    names = find_names(stored, owner, [reference for _, reference in references])
    mend = "Send the file to POST /v1/files, and give the reference that comes back."
    missing = (
        {"field": path, "message": f"No upload has the id {reference!r:.80}. {mend}"}
        for path, reference in references
        if reference not in names and not fails_alone(path)
    )
    if errors := list(islice(missing, MAX_ERRORS)):
        raise InvalidInput(errors=errors)
    return names
