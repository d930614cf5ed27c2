"""The Celery application and its one task: claim, compute and commit until the queue is empty."""

import gc
import logging
import os
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import billiard
from celery import signals

from perfpoint import analyses
from perfpoint.jobs import leases, logs
from perfpoint.jobs.engine import engine
from perfpoint.jobs.errors import Unavailable
from perfpoint.jobs.redis_backend import RedisBackend
from perfpoint.jobs.settings import Settings
from perfpoint.jobs.steps import Claim, Outcome, Steps
from perfpoint.jobs.store import TASK, Store
from perfpoint_worker import broker
from perfpoint_worker.holding import ABANDONED, Watch, watching
from perfpoint_worker.presence import stop_notice

_LINGER_SECONDS = 1
_MOST_TOGETHER = 16

log = logging.getLogger(__name__)

settings = Settings.from_environment()
store = Store(settings)
# A computed part is worth keeping: whatever reads or commits one waits for Redis to come back.
patient_store = Store(settings, patient=True)
app = broker.celery_app(settings)


def preload() -> None:
    """Import before the pool forks, so that no job pays for it."""
    engine()
    for name in analyses.NAMES:
        analyses.named(name)
    gc.freeze()  # so that collections pass over it, and the pool goes on sharing its pages


@signals.setup_logging.connect
def setup_logging(**_: Any) -> None:
    """Being connected keeps Celery from setting up logs of its own."""
    logs.configure(settings.log_level)
    pool_log = billiard.get_logger()
    pool_log.propagate = True
    for logger in (pool_log, logging.getLogger("celery.worker.request")):  # neither need report what we meant
        logger.addFilter(lambda record: f"exitcode {ABANDONED}" not in record.getMessage())
    # These advise on options that this worker does not have. Celery would undo a filter of warnings.
    advice = ("CPendingDeprecationWarning", "SecurityWarning")
    logging.getLogger("py.warnings").addFilter(lambda record: not any(map(record.getMessage().count, advice)))


@app.task(name=TASK)
def work(queue: str) -> None:
    steps, stopping = Steps(RedisBackend(patient_store)), stop_notice(os.getppid())
    with watching(store) as watch:
        claims = _await_claims(queue, stopping, 0)
        while claims or (claims := _await_claims(queue, stopping, _LINGER_SECONDS)):
            claims = _see_through(claims, steps, watch, queue, stopping)


def _await_claims(queue: str, stopping: Path, seconds: float) -> list[Claim]:
    """Work, if some comes soon. A process that lingers spares a stream of jobs Celery's dispatch."""
    until = time.monotonic() + seconds
    with suppress(Unavailable):  # a sweep wakes us when Redis is back
        while not stopping.exists():
            if (claims := leases.claim(store, queue, seconds, _MOST_TOGETHER)) or time.monotonic() >= until:
                return claims
    return []


def _see_through(claims: list[Claim], steps: Steps, watch: Watch, queue: str, stopping: Path) -> list[Claim]:
    """Compute and commit some claims. The next ones, if there are any and the worker is not stopping."""
    for claim in claims:
        log.info("part claimed", extra=claim.context)
    started = time.perf_counter()
    with watch.holding(claims) as computed:
        done = list(zip(claims, steps.compute_together(claims), strict=True))
        seconds = (time.perf_counter() - started) / len(claims)
        computed()
        most = 0 if stopping.exists() else _MOST_TOGETHER
        kept, following = leases.commit_and_claim(patient_store, done, seconds, queue, most)
    for (claim, outcome), was_kept in zip(done, kept, strict=True):
        message = _told(outcome) if was_kept else "part discarded"
        log.info(message, extra=claim.context | {"seconds": round(seconds, 6)})
    return following


def _told(outcome: Outcome) -> str:
    if outcome.status:
        return f"job {outcome.status}"
    return "job planned again" if outcome.plan else "part committed"
