"""`perfpoint serve`: the API, the workers and Redis on one machine."""

import logging
import os
import signal
import socket
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import click

from perfpoint.cli import data_dir, listening, supervisor
from perfpoint.cli.supervisor import Child
from perfpoint.cores import usable_cores
from perfpoint.jobs import logs
from perfpoint.jobs.settings import Settings

_POLL_SECONDS = 0.05
_OUTSIDE_REDIS_SECONDS = 10

log = logging.getLogger(__name__)


class _Stopped(Exception):
    """A signal asked the service to stop."""


@click.command("serve")
@listening.options
@click.option(
    "--data-dir",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default=data_dir.default_path,
    help="Where jobs are kept.  [default: ~/.local/share/perfpoint]",
)
@click.option(
    "--workers",
    type=click.IntRange(1, 1024),
    default=usable_cores,
    help="Processes for large jobs; small jobs have their own.  [default: the cores]",
)
def command(host: str, port: int, folder: Path, workers: int) -> None:
    """Start the whole service on this machine.

    It runs until Ctrl-C or SIGTERM, with a Redis of its own unless REDIS_URL names one.
    """
    if sys.platform == "win32":
        raise click.ClickException("The service needs Linux or macOS. On Windows, use WSL or Docker.")
    settings = Settings.from_environment()
    logs.configure(settings.log_level)
    pause = _pausing()
    try:
        with (
            data_dir.opened(folder) as data,
            listening.listen(host, port, settings) as listener,
            ExitStack() as stack,
        ):
            store: list[Child] = []
            if not settings.redis_url:
                settings = replace(settings, redis_url=data.redis_url)
                store.append(
                    Child("redis", data.redis_command(settings.redis_max_bytes), os.environ, [data.lock])
                )
                _start(stack, store, seconds=30)
            _await_redis(settings, store, data, pause)
            services = _services(settings, data, listener, workers)
            _start(stack, services, seconds=settings.drain_seconds + 5)
            _await_services(services, data, listening.url(listener), pause)
            click.echo(f"perfpoint is ready at {listening.url(listener)}")
            while True:
                pause()
                for child in (*store, *services):
                    child.revive()
    except _Stopped:
        log.info("stopped")


def _pausing() -> Callable[[], None]:
    """A function that sleeps a moment, and raises once a signal has come. A second signal kills at once."""
    received: list[int] = []

    def note(number: int, frame: object) -> None:
        if received and number == signal.SIGINT:
            os._exit(1)
        received.append(number)

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, note)

    def pause() -> None:
        time.sleep(_POLL_SECONDS)
        if received:
            log.info("stopping")
            raise _Stopped

    return pause


def _start(stack: ExitStack, children: Sequence[Child], seconds: float) -> None:
    for child in children:
        child.start()
    stack.callback(supervisor.stop, children, seconds)


def _services(
    settings: Settings, data: data_dir.DataDir, listener: socket.socket, workers: int
) -> list[Child]:
    environment = os.environ | {"REDIS_URL": settings.redis_url, "TMPDIR": str(data.scratch)}

    def child(name: str, arguments: str, *descriptors: int) -> Child:
        # -P keeps a stray module in the working directory from being imported.
        return Child(
            name, [sys.executable, "-P", "-m", *arguments.split()], environment, [data.lock, *descriptors]
        )

    return [
        child("api", f"perfpoint_api --fd {listener.fileno()}", listener.fileno()),
        child("small", f"perfpoint_worker small --workers {max(2, workers // 2)}"),
        child("large", f"perfpoint_worker large --workers {workers}"),
    ]


def _await_redis(
    settings: Settings, embedded: Sequence[Child], data: data_dir.DataDir, pause: Callable[[], None]
) -> None:
    import redis

    from perfpoint.jobs import census
    from perfpoint.jobs.store import Store

    store, deadline = Store(settings), time.monotonic() + _OUTSIDE_REDIS_SECONDS
    while True:
        try:
            census.take(store)
            return
        except redis.ResponseError as error:
            raise click.ClickException(
                " ".join([f"Cannot use the store: {error}", *census.hazards(store)])
            ) from None
        except redis.BusyLoadingError:
            pass
        except redis.RedisError as error:
            if not embedded and time.monotonic() > deadline:
                raise click.ClickException(f"No answer from the Redis at REDIS_URL: {error}") from None
        if not all(child.running for child in embedded):
            raise click.ClickException(f"Redis did not start. See {data.path / 'redis.log'}.")
        pause()


def _await_services(
    services: Sequence[Child], data: data_dir.DataDir, url: str, pause: Callable[[], None]
) -> None:
    """Until both workers have a heartbeat and the API answers."""
    import urllib3

    def answers() -> bool:
        try:
            return urllib3.request("GET", f"{url}/healthz", timeout=1, retries=False).status == 200
        except urllib3.exceptions.HTTPError:
            return False

    while not (len(list(data.scratch.glob("*.alive"))) == 2 and answers()):
        if dead := [child.name for child in services if not child.running]:
            raise click.ClickException(f"The {dead[0]} process did not start. The log above says why.")
        pause()
