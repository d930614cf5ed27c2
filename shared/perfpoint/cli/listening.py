"""The service's listening socket, for `perfpoint serve` and for the API alone."""

import errno
import ipaddress
import socket
from collections.abc import Callable
from typing import Any

import click

from perfpoint.errors import InvalidInput
from perfpoint.jobs.settings import Settings


def options(command: Callable[..., Any]) -> Callable[..., Any]:
    host = click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
    port = click.option(
        "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free one."
    )
    return host(port(command))


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def listen(host: str, port: int, settings: Settings) -> socket.socket:
    try:
        found = socket.getaddrinfo(host or "0.0.0.0", port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda entry: entry[0])  # IPv4, where a name has both
    except (OSError, UnicodeError):
        raise InvalidInput(f"Unknown address {host!r}.", "--host") from None
    if not (is_loopback(str(address[0])) or settings.api_keys or settings.allow_anonymous):
        raise InvalidInput(
            f"Anyone who reaches {address[0]} could use the service. Set PERFPOINT_API_KEYS, "
            "or PERFPOINT_ALLOW_ANONYMOUS=1 if that is what you want.",
            "--host",
        )
    try:
        return socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise click.ClickException(
                f"Port {port} of {host} is in use. Choose another with --port."
            ) from None
        raise click.ClickException(f"Cannot listen on {host}:{port}: {error.strerror}.") from None


def url(listener: socket.socket) -> str:
    """Where this machine reaches the socket."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
