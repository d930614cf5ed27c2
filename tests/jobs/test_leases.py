"""Claims, commits and recovery."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import perfpoint
from perfpoint import examples
from perfpoint.jobs import codec, leases
from perfpoint.jobs.store import key
from tests.jobs.tally import tally


@pytest.mark.parametrize(("sizes", "claims"), [((), 1), ((2,), 1), ((0,), 1), ((2, 0, 3), 4)])
def test_a_job_gives_what_it_gives_in_process(bench, sizes, claims):
    job = bench.submit(tally(*sizes, name="A name"))
    assert (job.status, job.progress, job.started_at) == ("queued", 0, None)
    assert len(bench.drain()) == claims
    job = bench.job(job)
    assert (job.status, job.progress, job.name) == ("succeeded", 1, "A name")
    assert job.created_at <= job.started_at <= job.finished_at < job.expires_at
    assert bench.result(job) == perfpoint.run(tally(*sizes, name="A name"))


def test_a_batch_merges_without_its_entries_and_gives_the_same_result(bench, monkeypatch):
    monkeypatch.setattr("perfpoint.analyses.batch.planning._PART_SECONDS", 0.01)
    entries = [examples.load("performance-point") | {"name": f"Structure {number}"} for number in range(3)]
    request = {"analysis": "batch", "name": "Portfolio", "requests": entries * 7}
    job = bench.submit(request)
    assert "requests" not in codec.unpack(*bench.backend.run_data(job.run, "brief"))
    assert len(bench.drain()) > 2
    assert bench.result(job) == perfpoint.run(request)


def test_parts_merge_in_their_own_order_whichever_ends_first(bench):
    job = bench.submit(tally(1, 1, 1))
    for done, claim in enumerate(reversed([bench.claim() for _ in range(3)])):
        assert (bench.job(job).status, bench.job(job).progress) == ("running", done / 4)
        assert bench.claim() is None
        bench.complete(claim)
    bench.drain()
    assert bench.result(job)["order"] == [0, 1, 2]


def test_every_page_is_a_slice_of_the_items(bench):
    job = bench.submit(tally(2, 0, 3, 1))
    bench.drain()
    items = bench.result(job)["items"]
    for offset in range(8):
        assert bench.result(job, offset)["items"] == items[offset:]
        for limit in range(8):
            assert bench.result(job, offset, limit)["items"] == items[offset : offset + limit]


def test_jobs_take_turns_and_small_ones_have_their_own_queue(bench):
    first, second = (bench.submit(tally(1, 1, 1, seconds=60, name=name)) for name in "ab")
    small = bench.submit(tally(1))
    turns = [leases.claim(bench.store, "large")[0].job for _ in range(4)]
    assert turns == [first.id, second.id] * 2
    assert leases.claim(bench.store, "small")[0].job == small.id


def test_only_the_latest_claim_commits_and_only_once(bench):
    bench.submit(tally(1, 1))
    stale = bench.claim()
    bench.lose(stale)
    fresh = bench.claim()
    assert (fresh.part, fresh.attempt) == (stale.part, 2)
    assert not leases.renew(bench.store, stale)
    assert [bench.complete(claim) for claim in (stale, fresh, fresh)] == [False, True, False]


def test_a_late_worker_keeps_its_part_if_nobody_took_it(bench):
    bench.submit(tally(1))
    claim = bench.claim()
    bench.lose(claim)
    assert leases.renew(bench.store, claim)
    assert bench.claim() is None
    assert bench.complete(claim)


def test_leases_are_spared_when_redis_has_been_away(bench):
    bench.submit(tally(1))
    claim = bench.claim()
    bench.redis.zadd(key("workers", "small"), {"last seen long ago": 0})
    bench.lose(claim)
    assert bench.claim() is None


def test_a_part_that_keeps_killing_its_worker_fails_the_job(bench):
    job = bench.submit(tally(1, 1))
    for _ in range(leases.MOST_LOSSES):
        assert bench.job(job).live
        bench.lose(bench.claim())
    assert bench.job(job).error["code"] == "worker-lost"
    assert bench.claim() is None


def test_handing_back_is_not_held_against_a_part(bench):
    job = bench.submit(tally(1))
    for _ in range(2 * leases.MOST_LOSSES):
        claim = bench.claim()
        leases.hand_back(bench.store, claim)
        assert not bench.complete(claim)
    bench.lose(bench.claim())
    bench.drain()
    assert bench.job(job).status == "succeeded"


@pytest.mark.parametrize("sizes", [(1,), (1,) * 9])
def test_bad_input_fails_the_job_with_the_errors_given_in_process(bench, sizes):
    request = tally(*sizes, refuse=[0, 2])
    with pytest.raises(perfpoint.InvalidInput) as local:
        perfpoint.run(request)
    job = bench.submit(request)
    for claim in reversed(list(filter(None, (bench.claim() for _ in range(3))))):
        bench.complete(claim)
    assert len(bench.drain()) <= 1  # the merge, and none of the later parts
    assert bench.job(job).error == {
        "code": "invalid-input",
        "message": str(local.value),
        "errors": local.value.errors,
    }


def test_a_bug_is_told_apart_from_bad_input_and_its_details_stay_in_the_log(bench, caplog):
    job = bench.submit(tally(1, 1, crash=[1]))
    bench.drain()
    error = bench.job(job).error
    assert error["code"] == "internal-error"
    assert "secret" not in error["message"]
    assert [(entry.job, str(entry.exc_info[1])) for entry in caplog.records] == [
        (job.id, "a secret of the server")
    ]


def test_one_message_serves_a_long_queue_and_a_lost_one_is_replaced(bench):
    messages = leases.wake_list("small")
    leases.sweep(bench.store, "small", ["a worker"])
    assert bench.redis.llen(messages) == 0
    for size in (1, 2):
        bench.submit(tally(size))
        assert bench.redis.llen(messages) == 1
    bench.redis.delete(messages)
    leases.sweep(bench.store, "small")
    for left in (1, 0):  # each worker that is woken wakes the next
        assert leases.claim(bench.store, "small", linger=60)
        assert bench.redis.llen(messages) == left


def test_workers_are_shared_by_owner_and_then_by_job(bench):
    many = [bench.submit(tally(*[1] * 9, seconds=60, name=f"{number}"), "ann").id for number in range(10)]
    bench.submit(tally(*[1] * 90, seconds=60), "bob")
    claims = [bench.claim() for _ in range(40)]
    assert [claim.owner for claim in claims] == ["ann", "bob"] * 20
    assert [claim.job for claim in claims[::2]] == many * 2


def test_an_owner_whose_parts_are_longer_gets_fewer_of_them(bench):
    seconds, had = {"ann": 12, "bob": 3}, {"ann": 0, "bob": 0}
    for owner in seconds:
        bench.submit(tally(*[1] * 100, seconds=60), owner)
    for _ in range(50):
        claim = bench.claim()
        bench.redis.zincrby(key("due", "large"), -seconds[claim.owner], f"{claim.run}:{claim.part}")
        bench.complete(claim)
        had[claim.owner] += seconds[claim.owner]
    assert had["ann"] == pytest.approx(had["bob"], abs=15)


def test_an_owner_who_comes_late_has_no_credit(bench):
    bench.submit(tally(*[1] * 30, seconds=60), "ann")
    for _ in range(20):
        bench.complete(bench.claim())
    bench.submit(tally(*[1] * 30, seconds=60), "bob")
    assert [bench.claim().owner for _ in range(6)] == ["ann", "bob"] * 3


_MOVES = st.tuples(
    st.sampled_from(["submit", "claim", "commit", "lose", "renew", "back", "cancel", "upgrade"]),
    st.integers(0, 9),
)


@given(moves=st.lists(_MOVES, min_size=30, max_size=60))
def test_in_any_order_of_events_each_job_ends_once_with_the_right_result(bench, monkeypatch, moves):
    bench.redis.flushall()
    jobs, claims = [], []
    on_claims = {
        "commit": bench.complete,
        "lose": bench.lose,
        "renew": lambda claim: leases.renew(bench.store, claim),
        "back": lambda claim: leases.hand_back(bench.store, claim),
    }
    for move, pick in moves:
        if move == "submit":
            request = tally(*[2] * (pick % 4))
            jobs.append((bench.submit(request), request))
        elif move == "claim":
            claims += filter(None, [bench.claim()])
        elif move == "upgrade":
            monkeypatch.setattr(leases, "engine", lambda pick=pick: f"version {pick % 2}")
        elif move == "cancel" and jobs:
            bench.cancel(jobs[pick % len(jobs)][0])
        elif move in on_claims and claims:
            on_claims[move](claims[-1 - pick % len(claims)])
        assert bench.usage("stored_bytes") == bench.weight()
    for claim in claims:
        bench.complete(claim)
    bench.drain()

    for job, request in jobs:
        ended = bench.job(job)
        if ended.status == "succeeded":
            assert bench.result(job) == perfpoint.run(request)
        else:
            assert ended.status == "cancelled" or ended.error["code"] == "worker-lost"
    state = bench.backend.census()
    assert sum(count for name, count in state.counters.items() if name.startswith("jobs ")) == len(jobs)
    assert state.queues["small"]["unfinished_parts"] == 0
    assert bench.usage("unfinished_work_seconds") == bench.usage("unfinished_jobs") == 0
    lasting = {name.decode().split(":")[1] for name in bench.redis.scan_iter() if bench.redis.ttl(name) == -1}
    assert lasting <= {
        "format",
        "jobs",
        "sequence",
        "metrics",
        "unfinished",
        "work",
        "stored",
        "sizes",
        "expiries",
    }
