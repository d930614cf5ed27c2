"""`python -m perfpoint_api`: the HTTP service alone."""

import logging
import os
import shutil
import socket
import tempfile

import click

from perfpoint.cli import listening
from perfpoint.errors import InvalidInput
from perfpoint.jobs import logs
from perfpoint.jobs.settings import Settings


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@listening.options
@click.option("--workers", type=click.IntRange(1, 256), default=2, show_default=True, help="Processes.")
@click.option("--fd", type=int, hidden=True, help="A listening socket, handed down by `perfpoint serve`.")
def main(host: str, port: int, workers: int, fd: int | None) -> None:
    """Serve the API, on the Redis at REDIS_URL."""
    # Prometheus's client looks for this when it is first imported.
    counts = os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="perfpoint-metrics-")
    from perfpoint_api.app import create_app
    from perfpoint_api.server import Server

    master = os.getpid()
    try:
        settings = Settings.from_environment()
        logs.configure(settings.log_level)
        listener = listening.listen(host, port, settings) if fd is None else socket.socket(fileno=fd)
        app = create_app(
            settings, loopback=listening.is_loopback(listener.getsockname()[0]), processes=workers
        )
        logging.getLogger("perfpoint_api").info("API started", extra={"url": listening.url(listener)})
        Server(app, listener, workers).run()
    except InvalidInput as fault:
        raise click.UsageError(str(fault)) from None
    finally:
        if os.getpid() == master:  # gunicorn's workers leave through here too
            shutil.rmtree(counts, ignore_errors=True)


if __name__ == "__main__":
    main()
