"""What a worker's main process does beside feeding its pool: sweep, show that it lives, and reconnect."""

import logging
import os
import time
from contextlib import suppress
from typing import Any

from celery import bootsteps, signals
from celery.worker.consumer import Consumer
from celery.worker.state import maybe_shutdown
from redis import RedisError

from perfpoint.jobs import broker, census, leases
from perfpoint.jobs.store import key
from perfpoint_worker.app import app, store
from perfpoint_worker.presence import heartbeat, stop_notice
from perfpoint_worker.warming import warming

_SWEEP_SECONDS = 1.0

log = logging.getLogger(__name__)


class Reconnecting(Consumer):  # type: ignore[misc]
    """Tries Redis twice a second. Celery's own back-off grows to 30 s, and would stop the heartbeat."""

    def ensure_connected(self, conn: Any) -> Any:
        warned = False
        while True:
            maybe_shutdown()
            heartbeat(app.conf.perfpoint_queue).touch()
            try:
                conn.connect()
                return conn
            except conn.connection_errors + conn.channel_errors as error:
                if not warned:
                    log.warning("waiting for Redis", extra={"reason": str(error)})
                warned = True
                time.sleep(0.5)


class Sweeping(bootsteps.StartStopStep):  # type: ignore[misc]
    """Sweeps from the consumer's event loop, so the heartbeat stops if that loop hangs."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer_entry = None

    def start(self, consumer: Any) -> None:
        with suppress(RedisError):  # the sweep will say so
            for hazard in census.hazards(store):
                log.warning(hazard)
        _sweep(consumer)
        self.timer_entry = consumer.timer.call_repeatedly(_SWEEP_SECONDS, _sweep, (consumer,))

    def stop(self, consumer: Any) -> None:
        if self.timer_entry:
            self.timer_entry.cancel()

    shutdown = stop


def _sweep(consumer: Any) -> None:
    queue = app.conf.perfpoint_queue
    heartbeat(queue).touch()
    processes = [f"{consumer.hostname}/{index}" for index in range(consumer.pool.num_processes)]
    try:
        lost, unannounced = leases.sweep(store, queue, processes)
    except RedisError as error:
        log.warning("could not sweep", extra={"reason": str(error)})
        return
    for part in lost:
        log.warning("lease ran out", extra=part)
    if unannounced:
        broker.wake(app, queue)


@signals.worker_shutting_down.connect
def _announce_stop(**_: Any) -> None:
    stop_notice(os.getpid()).touch()


def serve(queue: str, processes: int) -> int:
    """Run a worker for one queue until it is told to stop. Its exit status."""
    app.conf.perfpoint_queue = queue
    app.steps["consumer"].add(Sweeping)
    notice = stop_notice(os.getpid())
    notice.unlink(missing_ok=True)
    worker = app.Worker(
        hostname=f"{queue}-{os.getpid()}@{os.uname().nodename}",
        queues=[key("wake", queue)],
        concurrency=processes,
        consumer_cls=Reconnecting,
        include=["perfpoint_worker.app"],
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
        quiet=True,
        redirect_stdouts=False,
    )
    log.info("worker started", extra={"queue": queue, "processes": processes})
    try:
        with warming():
            worker.start()
    finally:
        notice.unlink(missing_ok=True)
        heartbeat(queue).unlink(missing_ok=True)
    return worker.exitcode or 0
