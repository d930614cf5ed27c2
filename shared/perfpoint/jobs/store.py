"""The connection to Redis, and the scripts that make each change in one atomic step."""

from importlib.resources import files
from typing import Any

import orjson
import redis
from redis.backoff import ConstantBackoff, NoBackoff
from redis.retry import Retry

from perfpoint.errors import InvalidInput
from perfpoint.jobs.settings import Settings

FORMAT = 1
"""The version of the stored layout. Every script refuses a store that holds another."""

QUEUES = ("small", "large")
TIMEOUT_SECONDS = 5
BUCKETS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800)
"""The upper bounds of the histograms of waiting and solving, in seconds."""


def key(*steps: object) -> str:
    return ":".join(map(str, ("perfpoint", *steps)))


class Store:
    """Every call ends within `TIMEOUT_SECONDS`, unless the store is `patient` and waits for Redis."""

    def __init__(self, settings: Settings, *, patient: bool = False) -> None:
        if not settings.redis_url:
            raise InvalidInput("Missing. Give the address of Redis, as redis://host:6379/0.", "REDIS_URL")
        self.settings = settings
        self.redis: Any = redis.Redis.from_url(
            settings.redis_url,
            socket_timeout=TIMEOUT_SECONDS * (4 if patient else 1),  # a commit may be large
            socket_connect_timeout=TIMEOUT_SECONDS,
            retry=Retry(ConstantBackoff(0.5), -1) if patient else Retry(NoBackoff(), 0),
            protocol=2,
        )
        self._scripts = {name: self.redis.register_script(text) for name, text in _scripts().items()}

    def call(self, script: str, *blobs: bytes, **arguments: Any) -> Any:
        """The answer of `lua/<script>.lua`, which finds the arguments in `given` and the blobs in `ARGV`."""
        arguments |= {
            "job_retention": self.settings.job_retention_seconds,
            "file_retention": self.settings.file_retention_seconds,
            "cache_retention": self.settings.cache_retention_seconds,
            "lease": self.settings.lease_seconds,
        }
        present = {name: value for name, value in arguments.items() if value is not None}
        answer = self._scripts[script](args=[orjson.dumps(present), *blobs])
        return None if answer is None else orjson.loads(answer)


def _scripts() -> dict[str, str]:
    """Each script by name, with the prelude set after its first line, which declares its flags."""
    texts = {
        path.name.removesuffix(".lua"): path.read_text() for path in (files(__package__) / "lua").iterdir()
    }
    constants = f"local FORMAT, BUCKETS = '{FORMAT}', {{{', '.join(map(str, BUCKETS))}}}"
    prelude = f"\n{constants}\n{texts.pop('prelude')}\n"
    return {name: text.replace("\n", prelude, 1) for name, text in texts.items()}
