"""A worker's side of the store: claim a part, hold it, commit it, and recover those that others lost."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

import orjson

from perfpoint.analyses.schema.objects import Json
from perfpoint.jobs.engine import engine
from perfpoint.jobs.steps import TOGETHER, Claim, Outcome
from perfpoint.jobs.store import Command, Store, key

MOST_LOSSES = 3
"""How many workers may die on one part before its job fails."""

_LIGHT_MILLISECONDS = 20  # of estimated work; a curve by six methods, with the lines to plot, is 14
_WORKER_LOST = {
    "code": "worker-lost",
    "message": f"A worker died on the same task of this job {MOST_LOSSES} times. "
    "It probably ran out of memory: make the request smaller, or give the workers more.",
}


def wake_list(queue: str) -> str:
    """Where the store leaves Celery's messages for the workers of this engine."""
    return key("wake", queue, engine())


def claim(store: Store, queue: str, linger: float = 0, most: int = 1) -> list[Claim]:
    """The next part, or up to `most` light jobs. With `linger`, after a message or that many seconds."""
    return _claim_after(store, queue, most, *([("BRPOP", wake_list(queue), linger)] if linger else []))[1]


def _claim_after(store: Store, queue: str, most: int, *commands: Command) -> tuple[list[Any], list[Claim]]:
    """The replies to the commands, and the claims that travelled with them."""
    token, light = os.urandom(8).hex(), {"light_analysis": TOGETHER, "light_ms": _LIGHT_MILLISECONDS}
    claiming = store.script("claim", queue=queue, engine=engine(), token=token, most=most, **light)
    *replies, answers = store.send(*commands, claiming)
    return replies, [
        Claim(
            **orjson.loads(fields),
            token=token,
            among=len(answers),
            data=dict(zip(map(bytes.decode, data[::2]), data[1::2], strict=True)),
        )
        for fields, *data in answers
    ]


def renew(store: Store, claim: Claim) -> bool:
    """Extend the lease. False once the job is cancelled or another worker has the part."""
    return store.call("renew", **_proof(claim))


def hand_back(store: Store, claim: Claim) -> None:
    store.call("hand_back", **_proof(claim))


def commit(store: Store, claim: Claim, outcome: Outcome, seconds: float) -> bool:
    """Store an outcome, once. False if the claim is no longer the latest."""
    return store.send(_committing(store, claim, outcome, seconds)) == [b"true"]


def commit_and_claim(
    store: Store, done: Iterable[tuple[Claim, Outcome]], seconds: float, queue: str, most: int
) -> tuple[list[bool], list[Claim]]:
    """Both, in one exchange with Redis and one write to its disk. `seconds` is for each claim."""
    commits = (_committing(store, claim, outcome, seconds) for claim, outcome in done)
    replies, following = _claim_after(store, queue, most, *commits)
    return [reply == b"true" for reply in replies], following


def _committing(store: Store, claim: Claim, outcome: Outcome, seconds: float) -> Command:
    plan = outcome.plan
    return store.script(
        "commit",
        *outcome.data.values(),
        **_proof(claim),
        fields=list(outcome.data),
        status=outcome.status,
        error=outcome.error and orjson.dumps(outcome.error).decode(),
        refused=outcome.refused,
        parts=plan and plan.parts,
        work=plan and plan.milliseconds,
        seconds=seconds,
    )


def sweep(store: Store, queue: str, processes: Sequence[str] = ()) -> tuple[list[Json], str | None]:
    """Recover the parts whose leases ran out. Those parts, and the engine whose workers have the queue."""
    error = orjson.dumps(_WORKER_LOST).decode()
    answer = store.call(
        "sweep", queue=queue, processes=processes, engine=engine(), most_losses=MOST_LOSSES, error=error
    )
    return list(answer["lost"]), answer.get("leader")


def _proof(claim: Claim) -> Json:
    return {"run": claim.run, "part": claim.part, "token": claim.token, "among": claim.among}
