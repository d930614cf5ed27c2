"""Light jobs that wait at the same time go to one worker, which solves those that are alike as a block."""

import perfpoint
from perfpoint.files import File
from perfpoint.jobs import leases
from perfpoint.jobs.contents import Result
from perfpoint.jobs.steps import Steps
from perfpoint.results.entry import to_json
from tests.batch.requests import STRONG, WEAK, point
from tests.batch.test_blocks import EC8, blocks, curves  # noqa: F401
from tests.jobs.tally import tally


def claimed(bench, most=16):
    return leases.claim(bench.store, "small", most=most)


def finish(bench, claims):
    done = zip(claims, Steps(bench.backend).compute_together(claims), strict=True)
    return leases.commit_and_claim(bench.store, done, 0.001, "small", 0)[0]


def test_each_has_the_very_bytes_that_it_has_alone(bench, blocks):  # noqa: F811
    requests = [
        point(
            curve,
            EC8 | {"ag": 0.1 + index / 20},
            name=f"Job {index}",
            project={"number": index},
            limit_states=[{"name": "LS", "roof_displacement": 0.03 + index / 100}],
        )
        for index, curve in enumerate(curves(5))
    ] + [point(damping=0.03)]
    jobs = [bench.submit(request, f"firm {index % 2}") for index, request in enumerate(requests)]
    assert finish(bench, claimed(bench)) == [True] * 6
    assert blocks == [5, 1]
    stored = [Result.of(bench.backend, job.run).head_json for job in jobs]
    assert stored == [to_json(perfpoint.run(request)) for request in requests]


def test_one_that_fails_or_is_cancelled_leaves_the_others_alone(bench):
    table = {"type": "table", "periods": [0, 0.3, 1], "sa": [2, 5, 2]}
    slow = {"sd": [0, 0.3, 0.9], "sa": [0, 2, 2]}
    jobs = [bench.submit(point(each, table)) for each in (STRONG, slow, WEAK, STRONG | {"name": "another"})]
    claims = claimed(bench)
    bench.cancel(jobs[2])
    assert finish(bench, claims) == [True, True, False, True]
    assert [bench.job(job).status for job in jobs] == ["succeeded", "failed", "cancelled", "succeeded"]
    assert "Extend the table" in bench.job(jobs[1]).error["message"]


def test_other_jobs_keep_their_turn_and_go_alone(bench):
    light = [point(name=str(number)) for number in range(6)]
    file = bench.upload(File("curve.csv", b"Sd (m),Sa (g)\n0,0\n0.02,0.3\n0.2,0.35\n"))
    others = tally(1), point(retrofit=True), point({"file": file})
    jobs = [bench.submit(each).id for each in (*light[:4], *others, *light[4:])]
    groups = [[claim.job for claim in group] for group in iter(lambda: claimed(bench, 3), [])]
    assert groups == [jobs[:3], jobs[3:4], jobs[4:5], jobs[5:6], jobs[6:7], jobs[7:]]


def test_jobs_whose_worker_died_are_claimed_one_by_one(bench):
    for name in "abc":
        bench.submit(point(name=name))
    for claim in claimed(bench):
        bench.lose(claim)
    assert [[claim.attempt for claim in claimed(bench)] for _ in range(4)] == [[2], [2], [2], []]
