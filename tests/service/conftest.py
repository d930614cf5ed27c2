import pytest

from tests.jobs.conftest import _with_tally, bench, redis_server, redis_url  # noqa: F401
from tests.service.calling import Api
from tests.service.running import Service


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """One running service without keys. Tests share it, so they leave it in working order."""
    with Service(tmp_path_factory.mktemp("service")) as running:
        yield running


@pytest.fixture
def api(redis_url):  # noqa: F811
    """The application in this process, with no worker: `bench.drain()` does the work."""
    return Api(redis_url)
