import os

import pytest
import redis

from perfpoint import analyses
from perfpoint.cli import data_dir, supervisor
from tests.jobs import tally
from tests.jobs.bench import Bench
from tests.service.running import until


@pytest.fixture(scope="session")
def redis_server(tmp_path_factory):
    with data_dir.opened(tmp_path_factory.mktemp("redis")) as data:
        server = supervisor.Child("redis", data.redis_command(0), os.environ)
        server.start()
        until(data.socket.exists)
        yield data.redis_url
        supervisor.stop([server], 10)


@pytest.fixture
def redis_url(redis_server, _with_tally):
    """A real Redis, empty. Requests may name the analysis `tally`."""
    with redis.Redis.from_url(redis_server) as client:
        until(lambda: client.info()["loading"] == 0)
        client.flushall()
        client.config_set("maxmemory", 0)
    return redis_server


@pytest.fixture
def bench(redis_url):
    return Bench(redis_url)


@pytest.fixture
def _with_tally(monkeypatch):
    named = analyses.named
    monkeypatch.setattr(analyses, "named", lambda name: tally.ANALYSIS if name == "tally" else named(name))
