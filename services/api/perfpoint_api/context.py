"""What every route reaches through the application."""

import threading
from collections.abc import Callable

from celery import Celery
from flask import current_app

from perfpoint.jobs.store import Store

THREADS = 96
"""Of each API process. The shares below always leave some free for health checks and quick calls."""


class Context:
    def __init__(self, store: Store, celery: Celery, loopback: bool) -> None:
        self.store, self.celery = store, celery
        self.loopback = loopback  # whether the API listens on this machine alone
        self.stopping: Callable[[], bool] = lambda: False
        self.calls = threading.Semaphore(80)  # for jobs and files
        self.waiters = threading.Semaphore(48)  # of those, holding for `Prefer: wait`
        self.large_bodies = threading.Semaphore(2)  # of those, handling a large request


def context() -> Context:
    return current_app.extensions["perfpoint"]
