"""The Celery application and its one task: claim, compute and commit until the queue is empty."""

import logging
import os
import time
import warnings
from typing import Any

import billiard
from celery import signals
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning
from redis import RedisError

from perfpoint import analyses
from perfpoint.jobs import broker, leases, logs
from perfpoint.jobs.engine import engine
from perfpoint.jobs.leases import Claim
from perfpoint.jobs.settings import Settings
from perfpoint.jobs.store import Store
from perfpoint_worker.holding import ABANDONED, holding
from perfpoint_worker.presence import stop_notice
from perfpoint_worker.steps import Steps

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


@signals.setup_logging.connect
def setup_logging(**_: Any) -> None:
    """Being connected keeps Celery from setting up logs of its own."""
    logs.configure(settings.log_level)
    pool_log = billiard.get_logger()
    pool_log.propagate = True
    for logger in (pool_log, logging.getLogger("celery.worker.request")):  # neither need report what we meant
        logger.addFilter(lambda record: f"exitcode {ABANDONED}" not in record.getMessage())
    # These advise on options that this worker does not have.
    for category in (CPendingDeprecationWarning, SecurityWarning):
        warnings.simplefilter("ignore", category)


@app.task(name=broker.TASK)
def work(queue: str) -> None:
    steps = Steps(patient_store)
    while not stop_notice(os.getppid()).exists():
        try:
            claim, more = leases.claim(store, queue)
        except RedisError:
            return  # a sweep wakes us when Redis is back
        if claim is None:
            return
        if more:
            broker.wake(app, queue)
        _see_through(claim, steps)


def _see_through(claim: Claim, steps: Steps) -> None:
    log.info("part claimed", extra=claim.context)
    started = time.perf_counter()
    with holding(store, claim) as computed:
        outcome = steps.compute(claim)
        seconds = time.perf_counter() - started
        computed.set()
        kept = leases.commit(patient_store, claim, outcome, seconds)
    event = "part discarded" if not kept else f"job {outcome.status}" if outcome.status else "part committed"
    log.info(event, extra=claim.context | {"seconds": round(seconds, 6)})
