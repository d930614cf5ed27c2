"""A worker's side of the store: claim a part, hold it, commit it, and recover those that others lost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import orjson

from perfpoint.analyses.schema.objects import Json
from perfpoint.jobs.engine import engine
from perfpoint.jobs.store import Store

MOST_LOSSES = 3
"""How many workers may die on one part before its job fails."""

_WORKER_LOST = {
    "code": "worker-lost",
    "message": f"A worker died on the same part of this job {MOST_LOSSES} times. "
    "It probably ran out of memory: make the request smaller, or give the workers more.",
}


@dataclass(frozen=True)
class Claim:
    """The right to compute one part, for as long as `attempt` is the part's latest."""

    run: str
    part: int
    attempt: int
    parts: int
    owner: str
    analysis: str
    job: str
    """One of the jobs that wait for the run, for the logs."""

    @property
    def token(self) -> Json:
        return {"run": self.run, "part": self.part, "attempt": self.attempt}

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

    @classmethod
    def failure(cls, code: str, message: str, **more: object) -> "Outcome":
        return cls(status="failed", error={"code": code, "message": message, **more})


def claim(store: Store, queue: str) -> tuple[Claim | None, bool]:
    """The next part, if any, and whether another worker should be woken for more."""
    answer = store.call("claim", queue=queue, engine=engine())
    return (Claim(**answer["claim"]), answer["wake"]) if answer else (None, False)


def renew(store: Store, claim: Claim) -> bool:
    """Extend the lease. False once the job is cancelled or another worker has the part."""
    return store.call("renew", **claim.token)


def hand_back(store: Store, claim: Claim) -> None:
    store.call("hand_back", **claim.token)


def commit(store: Store, claim: Claim, outcome: Outcome, seconds: float) -> bool:
    """Store an outcome, once. False if the claim is no longer the latest."""
    return store.call(
        "commit",
        *outcome.data.values(),
        **claim.token,
        fields=list(outcome.data),
        status=outcome.status,
        error=outcome.error and orjson.dumps(outcome.error).decode(),
        refused=outcome.refused,
        seconds=seconds,
    )


def sweep(store: Store, queue: str, processes: Sequence[str] = ()) -> tuple[list[Json], bool]:
    """Recover the parts whose leases ran out. Those parts, and whether work waits with no message for it."""
    error = orjson.dumps(_WORKER_LOST).decode()
    answer = store.call("sweep", queue=queue, processes=processes, most_losses=MOST_LOSSES, error=error)
    return list(answer["lost"]), answer["wake"]
