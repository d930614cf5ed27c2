"""Compute what a claim stands for: a part, the merge, both for a job of one part, or a new plan."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import orjson

from perfpoint import analyses
from perfpoint.analyses import driver
from perfpoint.analyses.batch.packing import json_lengths
from perfpoint.analyses.contract import Computed
from perfpoint.analyses.performance_point.blocks import solve_together
from perfpoint.analyses.schema.objects import Json
from perfpoint.errors import InvalidInput
from perfpoint.jobs import codec, contents
from perfpoint.jobs.backend import Contents
from perfpoint.jobs.errors import Gone
from perfpoint.jobs.submission import Planned
from perfpoint.jobs.uploads import StoredFiles
from perfpoint.results.entry import to_json

TOGETHER = "performance-point"
"""The analysis whose light jobs are computed several at a time."""

_MOST_STORED_BYTES = 500 * 2**20  # Redis drops a connection that sends a value over 512 MiB

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Claim:
    """The right to compute one part, for as long as `token` is the part's latest."""

    run: str
    part: int
    attempt: int
    parts: int | None
    """None if another engine planned the run: the claim is then to plan it again."""

    owner: str
    analysis: str
    job: str
    """One of the jobs that wait for the run, for the logs."""

    token: str
    data: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    """Any of the run's data that came with it."""

    among: int = 1
    """The number of claims that were given together."""

    @property
    def context(self) -> Json:
        """What each log line about the claim carries."""
        return {"job": self.job, "analysis": self.analysis, "part": self.part, "attempt": self.attempt}


@dataclass(frozen=True)
class Outcome:
    """What a claim gave."""

    data: Mapping[str, bytes] = field(default_factory=dict)
    status: str | None = None
    """How the run ends, if this ends it."""

    error: Json | None = None
    refused: bool = False
    """Whether a part met bad input, which the merge will report."""

    plan: Planned | None = None

    @classmethod
    def failure(cls, code: str, message: str, **more: object) -> "Outcome":
        return cls(status="failed", error={"code": code, "message": message, **more})


class Steps:
    """Computes claims in turn, keeping the files of the latest run at hand for its next part."""

    def __init__(self, stored: Contents) -> None:
        self._stored = stored
        self._files: dict[str, StoredFiles] = {}

    def compute_together(self, claims: Sequence[Claim]) -> list[Outcome]:
        """Those that are alike are solved as one block, which gives each the result that it has alone."""
        solved: dict[int, Outcome] = {}
        try:
            if len(claims) > 1:
                results = solve_together([codec.unpack(claim.data["request"]) for claim in claims])
                solved = {place: _succeeded(result) for place, result in results.items()}
        except Exception:  # each is computed alone, and any that meets it again fails there
            log.exception("internal error", extra=claims[0].context)
        return [solved.get(place) or self.compute(claim) for place, claim in enumerate(claims)]

    def compute(self, claim: Claim) -> Outcome:
        try:
            outcome = self._step(claim)
            if sum(map(len, outcome.data.values())) > _MOST_STORED_BYTES:
                raise InvalidInput("The result is too large to store. Split the request.")
            return outcome
        except InvalidInput as fault:
            return Outcome.failure("invalid-input", str(fault), errors=fault.errors)
        except Gone:
            return Outcome.failure("internal-error", "The job's data is missing from the store.")
        except Exception as error:
            log.exception("internal error", extra=claim.context)
            message = f"perfpoint failed with {type(error).__name__}. The worker's log has the details."
            return Outcome.failure("internal-error", message)

    def _step(self, claim: Claim) -> Outcome:
        if claim.parts is None:
            return self._plan(claim)
        if claim.parts == 1:
            return self._whole(claim)
        return self._part(claim) if claim.part < claim.parts else self._merge(claim, claim.parts)

    def _fetch(self, claim: Claim, *fields: str) -> list[bytes]:
        if claim.data.keys() >= set(fields):
            return [claim.data[name] for name in fields]
        return self._stored.run_data(claim.run, *fields)

    def _plan(self, claim: Claim) -> Outcome:
        request = analyses.validate(
            codec.unpack(*self._fetch(claim, "request"))
        )  # with this version's defaults
        planned = Planned.of(request, to_json(request), driver.plan(request, self._files_of(claim)))
        return Outcome(planned.data, plan=planned)

    def _whole(self, claim: Claim) -> Outcome:
        part, request, names = self._fetch(claim, "part:0", "request", "files")
        files = StoredFiles(self._stored, claim.owner, orjson.loads(names))
        computed = driver.run_part(claim.analysis, codec.unpack(part), files)
        return _finish(claim, request, [_partial(computed)], files, _stored_items(computed.items, 0))

    def _part(self, claim: Claim) -> Outcome:
        (part,) = self._fetch(claim, f"part:{claim.part}")
        name = f"partial:{claim.part}"
        try:
            computed = driver.run_part(claim.analysis, codec.unpack(part), self._files_of(claim))
        except InvalidInput as fault:
            # Left for the merge, so that the job reports its first bad part however many workers there are.
            return Outcome({name: codec.pack_partial({"errors": fault.errors})}, refused=True)
        items = _stored_items(computed.items, claim.part)
        return Outcome({name: codec.pack_partial(_partial(computed)), **items})

    def _merge(self, claim: Claim, parts: int) -> Outcome:
        (brief,) = self._fetch(claim, "brief")
        request = brief or self._fetch(claim, "request")[0]
        return _finish(claim, request, self._stored_partials(claim, parts), self._files_of(claim), {})

    def _stored_partials(self, claim: Claim, parts: int) -> Iterator[Json]:
        for part in range(parts):
            stored = codec.unpack_partial(*self._fetch(claim, f"partial:{part}"))
            if "errors" in stored:
                raise InvalidInput(errors=stored["errors"])
            yield stored | {"partial": codec.as_partial(stored["partial"], claim.analysis)}

    def _files_of(self, claim: Claim) -> StoredFiles:
        if claim.run not in self._files:
            names = contents.file_names(self._stored, claim.run)
            self._files = {claim.run: StoredFiles(self._stored, claim.owner, names)}
        return self._files[claim.run]


def _partial(computed: Computed) -> Json:
    """With the number of any items, and their length in JSON."""
    lengths = json_lengths(computed.items) if computed.items and computed.size else {}
    return {"partial": computed.partial, "count": computed.size, "lengths": lengths}


def _stored_items(items: bytes | None, part: int) -> dict[str, bytes]:
    return {} if items is None else {f"items:{part}": items}


def _finish(
    claim: Claim,
    packed_request: bytes,
    partials: Iterable[Json],
    files: StoredFiles,
    items: dict[str, bytes],
) -> Outcome:
    counts: list[int | None] = []
    lengths = Counter[str]()

    def counted() -> Iterator[object]:
        for each in partials:
            counts.append(each["count"])
            lengths.update(each["lengths"])
            yield each["partial"]

    result = driver.merge(codec.unpack(packed_request), counted(), files, files.names)
    index = [count or 0 for count in counts] if any(count is not None for count in counts) else None
    return _succeeded(result, index, **items, **({"lengths": orjson.dumps(lengths)} if lengths else {}))


def _succeeded(result: object, counts: list[int] | None = None, /, **more: bytes) -> Outcome:
    return Outcome({"result": codec.pack(result), "counts": orjson.dumps(counts), **more}, "succeeded")
