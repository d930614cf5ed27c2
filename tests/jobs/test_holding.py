"""What the watch does with jobs that were claimed together, when their process must end."""

import sys
import time

import pytest

from perfpoint.jobs import leases
from perfpoint_worker import holding
from tests.batch.requests import point


@pytest.mark.parametrize("cause", ["time_limit_seconds", "drain_seconds"])
def test_each_is_handed_back_and_then_goes_alone(bench, monkeypatch, tmp_path, cause):
    jobs = [bench.submit(point(name=name)) for name in "abc"]
    monkeypatch.setattr(
        holding, "stop_notice", lambda _: tmp_path / ("" if cause == "drain_seconds" else "no")
    )
    monkeypatch.setattr(holding.os, "_exit", sys.exit)
    watch, later = holding.Watch(bench.store), time.monotonic() + getattr(bench.store.settings, cause) + 60
    with watch.holding(leases.claim(bench.store, "small", most=16)), monkeypatch.context() as clock:
        clock.setattr(holding.time, "monotonic", lambda: later)
        with pytest.raises(SystemExit):
            watch.tick()
    groups = list(iter(lambda: leases.claim(bench.store, "small", most=16), []))
    assert [[claim.attempt for claim in group] for group in groups] == [[2]] * 3
    assert all(bench.complete(claim) for (claim,) in groups)
    assert [bench.job(job).status for job in jobs] == ["succeeded"] * 3
