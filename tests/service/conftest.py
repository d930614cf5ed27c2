import pytest

from tests.service.running import Service


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """One running service without keys. Tests share it, so they leave it in working order."""
    with Service(tmp_path_factory.mktemp("service")) as running:
        yield running
