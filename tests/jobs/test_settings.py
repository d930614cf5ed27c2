import re
from dataclasses import fields
from pathlib import Path

import pytest

from perfpoint import InvalidInput
from perfpoint.jobs.broker import celery_app
from perfpoint.jobs.settings import Settings

SECRET = "0123456789abcdef"


def test_variables_are_read_by_type_and_blank_ones_ignored():
    settings = Settings.from_environment(
        {
            "PERFPOINT_LEASE_SECONDS": " 20 ",
            "PERFPOINT_ALLOW_ANONYMOUS": "True",
            "PERFPOINT_ALLOWED_HOSTS": "a.example, b.example,",
            "PERFPOINT_DRAIN_SECONDS": "",
        }
    )
    assert settings == Settings(
        lease_seconds=20, allow_anonymous=True, allowed_hosts=("a.example", "b.example")
    )


@pytest.mark.parametrize(
    ("variable", "text"),
    [
        ("PERFPOINT_LEASE_SECONDS", "1"),
        ("PERFPOINT_JOB_RETENTION_SECONDS", "7d"),
        ("PERFPOINT_JOB_RETENTION_SECONDS", "0"),
        ("PERFPOINT_ALLOW_ANONYMOUS", "perhaps"),
        ("PERFPOINT_API_KEYS", f"{SECRET},firm:short"),
        ("PERFPOINT_API_KEYS", " , "),
        ("PERFPOINT_LOG_LEVEL", "loud"),
        ("REDIS_URL", "localhost:6379"),
        ("REDIS_URL", "redis://localhost:port"),
        ("REDIS_URL", "redis://localhost/first"),
        ("REDIS_URL", "redis://localhost/0?unknown=1"),
    ],
)
def test_a_bad_value_names_its_variable(variable, text):
    with pytest.raises(InvalidInput, match=variable):
        Settings.from_environment({variable: text})


def test_keys_of_one_name_have_one_owner_and_secrets_are_not_shown():
    settings = Settings(api_keys=(f"firm:{SECRET}", f"firm:{SECRET}2", f"{SECRET}3"))
    first, second, third = (owner for _, owner in settings.secrets_and_owners())
    assert first == second != third
    assert SECRET not in repr(settings) + third


def test_the_manual_lists_every_setting_with_its_default():
    manual = (Path(__file__).parents[2] / "docs" / "service.md").read_text()
    listed = dict(re.findall(r"^\| `(?:PERFPOINT_)?([A-Z_]+)` \| (.+?) \|", manual, re.MULTILINE))
    assert set(listed) == {spec.name.upper() for spec in fields(Settings)}
    for spec in fields(Settings):
        if spec.type is int and spec.default:
            assert listed[spec.name.upper()] == str(spec.default)


@pytest.mark.parametrize(
    ("url", "database", "secure"),
    [("redis://:p%40ss@host:7000/3", "3", False), ("rediss://:p%40ss@host:7000?db=2", "2", True)],
)
def test_celery_is_given_the_same_redis(url, database, secure, monkeypatch):
    monkeypatch.setenv("CELERY_BROKER_URL", "amqp://another-project")
    address = celery_app(Settings(redis_url=url)).connection_for_write()
    assert (address.hostname, address.port, address.password) == ("host", 7000, "p@ss")
    assert address.virtual_host == database
    assert bool(address.ssl and address.ssl["ssl_cert_reqs"]) == secure
