"""A batch's verdict, its counts and its order, today and as release 1.0 stored them."""

import zlib
from pathlib import Path

import orjson
import pytest

from perfpoint import examples, run
from perfpoint.analyses import stored
from perfpoint.analyses.batch import planning
from perfpoint.analyses.batch.packing import Items, json_lengths
from perfpoint.analyses.local import run_with
from perfpoint.analyses.references import LocalFiles
from perfpoint.report import Report
from perfpoint.report.exports import EXPORTS
from perfpoint.results.entry import typed
from perfpoint.results.verdict import Check, badness
from tests.batch.requests import RARE, STRONG, WEAK, crossed, listed, point
from tests.batch.test_blocks import EC8, curves
from tests.batch.test_exports import BUNKER, rows, written
from tests.releases import recorded

ACCEPT = [{"code": "implausible-strength", "reason": "It is a bunker."}]
RELEASED = recorded("batch.json")
"""What release 1.0 gave for `crossed(STRONG, BUNKER, WEAK, 7, demands=[RARE])`. It passed the bunker."""


def counts(result):
    return [result["summary"][key] for key in ("total", "passed", "not_passed", "doubtful", "failed")]


@pytest.mark.parametrize(
    ("requests", "outcome", "reasons", "expected"),
    [
        ([point(), examples.load("modal")], "pass", [], [2, 2, 0, 0, 0]),
        ([point(), point(BUNKER)], "doubtful", ["implausible-strength"], [2, 1, 1, 1, 0]),
        ([point(BUNKER, accept=ACCEPT)], "pass", [], [1, 1, 0, 0, 0]),
        ([point(BUNKER), point(WEAK)], "fail", ["exceeds-capacity", "implausible-strength"], [2, 0, 2, 1, 0]),
        ([point(), 7], "fail", ["failed-items"], [2, 1, 0, 0, 1]),
    ],
)
def test_the_verdict_is_that_of_the_worst_item(requests, outcome, reasons, expected):
    result = run(listed(*requests))
    assert (result["verdict"]["outcome"], result["passes"]) == (outcome, outcome == "pass")
    assert [each["code"] for each in result["verdict"]["reasons"]] == reasons
    assert counts(result) == expected


def test_no_name_breaks_an_item_across_lines():
    name = "a\nb\r\u2028c"
    assert [item["name"] for item in run(listed(point(name=name), point()))["items"]] == [name, "strong"]


def test_a_doubt_that_one_item_accepts_stands_in_another():
    verdict = run(listed(point(BUNKER, accept=ACCEPT), point(BUNKER, name="other")))["verdict"]
    assert verdict["accepted"] == ACCEPT
    assert verdict["reasons"][0]["message"].startswith("In 1 of 2 items. The first is 'other'")


@pytest.fixture
def many(monkeypatch):
    monkeypatch.setattr(planning, "_PART_SECONDS", 0.01)
    request = crossed(*curves(60), 7, BUNKER, demands=[EC8], limit_states=[{"name": "LS", "sd": 0.08}])
    return run_with(request, LocalFiles(Path()), 1, None)


def test_the_ranking_and_the_pages_follow_the_one_ordering(many):
    items, every = many["items"], list(many["items"])
    checked = [item for item in every if "governing" in item]
    worst = sorted(checked, key=lambda item: badness(typed(item["governing"], Check)), reverse=True)
    assert len(items.counts) > 2
    assert [each["index"] for each in many["summary"]["ranking"]] == [item["index"] for item in worst]
    assert list(items.ranked("worst")) == [*worst, every[60]]
    assert list(items.ranked("best").page(0, 3)) == worst[:-4:-1]
    assert list(items.page(7, 40)) == every[7:47]
    assert list(items.ranked("worst", "pass").page(2, 5)) == [each for each in worst if each["passes"]][2:7]
    assert list(items.ranked(kind="error")) == [every[60]]
    lengths = [json_lengths(items.fetch(part))["whole"] for part in range(len(items.counts))]
    assert sum(lengths) + 1 == len(b"".join(items.json()))
    assert orjson.loads(b"".join(items.page(99).json())) == []


def test_the_distribution_counts_every_ratio(many):
    ratios = [item["governing"]["ratio"] for item in many["items"] if "governing" in item]
    spread = many["summary"]["distribution"]
    assert spread["no_point"] == ratios.count(None)
    assert sum(spread["counts"][:10]) == sum(ratio is not None and ratio <= 1 for ratio in ratios)
    assert sum(spread["counts"]) + spread["beyond"] + spread["no_point"] == 61


def test_stored_summaries_export_as_whole_items_do(many):
    for kind in ("csv", "jsonl", "junit"):
        as_stored = b"".join(EXPORTS[kind].write(many, many["items"]))
        assert as_stored == written(kind, many | {"items": list(many["items"])})


@pytest.mark.parametrize("in_store", [False, True])
def test_a_released_batch_opens_with_consistent_counts(in_store):
    packed = zlib.compress(b"\n".join(map(orjson.dumps, RELEASED["items"])))
    old = RELEASED | ({"items": Items([4], lambda part: packed)} if in_store else {})
    assert (RELEASED["summary"]["passed"], RELEASED["items"][1]["passes"]) == (2, True)
    assert list(old["items"]) == RELEASED["items"]
    assert counts(stored.upgraded(old)) == [4, 1, 2, 1, 1]
    assert [item.outcome for item in stored.load(old).items] == ["pass", "doubtful", "fail", "fail"]
    assert [row["passes"] for row in rows(old)] == ["true"] * 2 + ["false"] * 5
    assert b'tests="4" failures="2" errors="1"' in written("junit", old)
    assert [orjson.loads(line)["passes"] for line in written("jsonl", old).splitlines()][:2] == [True, False]
    request = crossed(STRONG, BUNKER, WEAK, 7, demands=[RARE])
    assert "1 pass, 1 doubtful, 1 fail, 1 not computed" in Report(request, old).html()
