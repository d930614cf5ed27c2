"""Hold a lease while its part is computed, and end the process when the part must stop."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import NoReturn

from perfpoint.jobs import leases
from perfpoint.jobs.errors import Unavailable
from perfpoint.jobs.steps import Claim, Outcome
from perfpoint.jobs.store import Store
from perfpoint_worker.presence import stop_notice

ABANDONED = os.EX_TEMPFAIL
"""The exit status of a pool process that ended on purpose."""

_TICK_SECONDS = 0.25
_BACKSTOP_SECONDS = 30

log = logging.getLogger(__name__)


@dataclass
class _Held:
    claims: Sequence[Claim]
    started: float
    renewed: float
    wanted: float
    """When the worker was last seen not to be stopping."""

    computed: bool = False


class Watch:
    """Looks after whichever claims its process holds, from one thread."""

    def __init__(self, store: Store) -> None:
        self._store, self._settings = store, store.settings
        self._held: _Held | None = None

    @contextmanager
    def holding(self, claims: Sequence[Claim]) -> Iterator[Callable[[], None]]:
        """Renew the leases until the block ends. Call what it gives once only the commit is left."""
        now = time.monotonic()
        held = self._held = _Held(claims, now, now, now)
        # The signal kills the process even if a computation never lets the thread run.
        signal.alarm(min(self._settings.time_limit_seconds + _BACKSTOP_SECONDS, 2**31 - 1))
        try:
            yield lambda: setattr(held, "computed", True)
        finally:
            signal.alarm(0)
            self._held = None

    def tick(self) -> None:
        if not (held := self._held):
            return
        store, settings, claims, now = self._store, self._settings, held.claims, time.monotonic()
        if not stop_notice(os.getppid()).exists():
            held.wanted = now
        elif now - held.wanted > settings.drain_seconds:
            with suppress(Unavailable):  # then the leases run out instead
                for claim in claims:
                    leases.hand_back(store, claim)
            _abandon(claims, "handed back")
        with suppress(Unavailable):  # tried again at the next tick; the main process logs the outage
            if now - held.started > settings.time_limit_seconds and not held.computed:
                for claim in claims:
                    if claim.among > 1:  # each is then run alone, and only the slow one fails
                        leases.hand_back(store, claim)
                    else:
                        leases.commit(store, claim, _overran(settings.time_limit_seconds), now - held.started)
                _abandon(claims, "over the time limit")
            if now - held.renewed > settings.lease_seconds / 5:
                renewed = [leases.renew(store, claim) for claim in claims]
                if not any(renewed) and not held.computed:
                    _abandon(claims, "no longer wanted")
                held.renewed = now


@contextmanager
def watching(store: Store) -> Iterator[Watch]:
    watch, ended = Watch(store), threading.Event()

    def keep_watch() -> None:
        while not ended.wait(_TICK_SECONDS):
            watch.tick()

    threading.Thread(target=keep_watch, daemon=True).start()
    try:
        yield watch
    finally:
        ended.set()


def _overran(seconds: int) -> Outcome:
    return Outcome.failure(
        "time-limit",
        f"One task of the job ran past the limit of {seconds:,} s. "
        "Make the request smaller, or raise PERFPOINT_TIME_LIMIT_SECONDS.",
    )


def _abandon(claims: Sequence[Claim], reason: str) -> NoReturn:
    """Nothing else stops a compiled kernel. Celery replaces the process."""
    for claim in claims:
        log.warning("part abandoned", extra=claim.context | {"reason": reason})
    os._exit(ABANDONED)
