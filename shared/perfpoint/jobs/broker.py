"""Celery, set up to wake a worker. A message names no job, so losing or repeating one is harmless."""

import logging
import os
import socket
import ssl
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from celery import Celery
from kombu.exceptions import OperationalError
from redis import RedisError

from perfpoint.jobs.settings import Settings
from perfpoint.jobs.store import TIMEOUT_SECONDS, key

TASK = "perfpoint.work"

# A worker that waits for a message learns within 20 s that Redis's machine has vanished, not in two hours.
_KEEPALIVE = {"TCP_KEEPIDLE": 5, "TCP_KEEPINTVL": 5, "TCP_KEEPCNT": 3}

log = logging.getLogger(__name__)


def celery_app(settings: Settings) -> Celery:
    # Celery prefers these variables to its configuration, and they would be another project's.
    for variable in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[variable]
    app = Celery("perfpoint", fixups=[])
    app.conf.update(
        **_address(settings.redis_url),
        accept_content=["json"],
        task_ignore_result=True,
        task_publish_retry=False,
        broker_transport_options={
            # Leases recover lost work. Celery's own redelivery runs healthy tasks twice, and with it, or with
            # remote control, a busy worker crashes when Redis restarts.
            "ack_emulation": False,
            "priority_steps": [0],
            "max_retries": 0,
            "socket_timeout": TIMEOUT_SECONDS,
            "socket_connect_timeout": TIMEOUT_SECONDS,
            "socket_keepalive": True,
            "socket_keepalive_options": {
                getattr(socket, name): value for name, value in _KEEPALIVE.items() if hasattr(socket, name)
            },
        },
        worker_enable_remote_control=False,
        # Together: a worker takes a message only when it has an idle process.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_channel_error_retry=True,
        worker_lost_wait=1,
        worker_proc_alive_timeout=60,  # a new process on a busy machine may need more than the usual 4 s
    )
    return app


def wake(app: Celery, queue: str) -> None:
    """Wake one worker. If that fails, the next sweep does it."""
    try:
        app.send_task(TASK, (queue,), queue=key("wake", queue), ignore_result=True)
    except (OperationalError, RedisError) as error:
        log.warning("could not wake a worker", extra={"queue": queue, "reason": str(error)})


def _address(url: str) -> dict[str, Any]:
    """A redis-py address in Kombu's terms."""
    address = urlsplit(url)
    query = dict(parse_qsl(address.query))
    database = query.get("db", 0 if address.scheme == "unix" else address.path.strip("/") or 0)
    if address.scheme == "unix":
        return {"broker_url": f"redis+socket://{address.netloc}{address.path}?virtual_host={database}"}
    options: dict[str, Any] = {"broker_url": f"redis://{address.netloc}/{database}"}
    if address.scheme == "rediss":  # left to itself, Kombu would not check the certificate
        given = {name: value for name, value in query.items() if name.startswith("ssl_")}
        options["broker_use_ssl"] = {"ssl_cert_reqs": ssl.CERT_REQUIRED} | given
    return options
