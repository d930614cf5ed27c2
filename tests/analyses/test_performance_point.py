import numpy as np
import pytest

import perfpoint
from perfpoint import InvalidInput, examples
from tests.structures import EC8, SIX, answers, assess, bilinear, codes, one

CURVE = bilinear(0.4, 0.3, alpha=0.03, participation_factor=1.3)
LIMIT = {"name": "life safety", "sd": 0.03}
SOFTENING = {"sd": [0, 0.0111782, 0.112], "sa": [0, 4.903325, 3.1343101], "strength_loss": 0.5}


def scaled(curve, sd=1.0, sa=1.0):
    return curve | {"sd": np.multiply(curve["sd"], sd), "sa": np.multiply(curve["sa"], sa)}


def test_all_crossings_are_listed_and_the_largest_stable_one_governs():
    result = one(SOFTENING, {"name": "atc40", "behaviour": "C"}, EC8 | {"ag": 0.2, "ground": "D"})
    found = [point["sd"] for point in result["points"]]
    assert len(found) == 3
    assert found == sorted(found)
    assert result["point"]["sd"] == found[-1]
    assert codes(result) == ["several-crossings"]


def test_demand_that_passes_capacity_again_in_the_tail_is_a_warning():
    result = one(
        bilinear(0.6, 0.3, -0.1, 11, strength_loss=1), SIX[0], {"type": "ubc", "ca": 0.15, "cv": 0.2}
    )
    assert result["status"] == "solved"
    assert result["point"]["sd"] < result["points"][-1]["sd"]
    assert "softening-tail" in codes(result)


@pytest.mark.parametrize("method", SIX)
def test_a_short_curve_is_not_extended_and_the_demand_that_it_takes_is_given(method):
    short = bilinear(0.3, alpha=0.05, ductility=2)
    result = assess(short, methods=[method])
    only = result["results"][0]
    assert (only["status"], only["point"], result["passes"]) == ("exceeds-capacity", None, False)
    for change, status in ((0.999, "solved"), (1.001, "exceeds-capacity")):
        assert (
            one(short, method, EC8 | {"ag": 0.3 * only["capacity_multiplier"] * change})["status"] == status
        )


@pytest.mark.parametrize("method", SIX)
def test_a_limit_states_multiplier_puts_the_point_on_it(method):
    factor = one(CURVE, method, limit_states=[LIMIT])["limit_states"][0]["demand_multiplier"]
    assert one(CURVE, method, EC8 | {"ag": 0.3 * factor})["point"]["sd"] == pytest.approx(
        LIMIT["sd"], rel=1e-4
    )


def test_a_multiplier_allows_for_the_point_leaping_to_a_later_crossing():
    method, demand = {"name": "atc40", "behaviour": "C"}, EC8 | {"ag": 0.2, "ground": "D"}
    factor = one(SOFTENING, method, demand, limit_states=[LIMIT])["limit_states"][0]["demand_multiplier"]
    before, after = (
        one(SOFTENING, method, demand | {"ag": 0.2 * factor * k})["point"]["sd"] for k in (0.99, 1.01)
    )
    assert before < LIMIT["sd"] < after


def test_sensitivity_is_what_a_changed_request_gives():
    result = assess(CURVE)
    changed = {
        "demand": assess(CURVE, EC8 | {"ag": 0.33}),
        "strength": assess(scaled(CURVE, 1.1, 1.1)),
        "stiffness": assess(scaled(CURVE, 1 / 1.1)),
    }
    for name, other in changed.items():
        expected = np.divide(answers(other), answers(result)) - 1
        assert [each["sensitivity"][name] for each in result["results"]] == pytest.approx(expected, abs=1e-6)


def test_the_least_retrofit_just_meets_the_objective():
    limit = {"name": "damage", "sd": 0.038}
    retrofit = one(CURVE, {"name": "n2"}, limit_states=[limit], retrofit=True)["retrofit"]
    strong, stiff = retrofit["strength"], retrofit["stiffness"]
    for curve in (scaled(CURVE, strong, strong), scaled(CURVE, 1 / stiff)):
        assert 0.999 < one(curve, {"name": "n2"})["point"]["sd"] / limit["sd"] <= 1


def test_no_retrofit_is_needed_or_none_will_do():
    assert one(CURVE, SIX[3], retrofit=True)["retrofit"] == {"strength": 1, "stiffness": 1}
    hopeless = one(CURVE, SIX[3], retrofit=True, limit_states=[{"name": "tiny", "sd": 1e-4}])
    assert (hopeless["retrofit"], codes(hopeless)) == ({"strength": None, "stiffness": None}, ["no-retrofit"])


def test_every_limit_state_gets_a_verdict_at_every_hazard_level():
    limits = [
        {"name": "light", "roof_displacement": 26, "units": {"length": "mm"}},
        {"name": "heavy", "sd": 0.1},
    ]
    levels = [
        {"name": "rare"},
        {"name": "often", "scale": 0.25},
        {"name": "own", "demand": EC8 | {"ag": 0.075}},
    ]
    result = assess(CURVE, methods=[SIX[3]], limit_states=limits, hazard_levels=levels)
    rows = {(row["limit_state"], row["hazard_level"]): row for row in result["objectives"]}
    assert [pair for pair, row in rows.items() if not row["passes"]] == [("light", "rare")]
    assert rows["light", "rare"]["ratio"] == pytest.approx(answers(result)[0] / 0.02)
    assert rows["heavy", "often"]["sd"] == pytest.approx(rows["heavy", "own"]["sd"])
    assert (len(rows), result["passes"]) == (6, False)


def test_the_reduced_demand_and_the_locus_pass_through_the_point():
    for result in assess(CURVE, curves=True)["results"]:
        point, reduced = result["point"], result["curves"]["reduced_demand"]
        assert (
            np.hypot(
                np.divide(reduced["sd"], point["sd"]) - 1, np.divide(reduced["sa"], point["sa"]) - 1
            ).min()
            < 1e-4
        )
        if locus := result["curves"].get("locus"):
            assert np.interp(
                point["sd"] / point["sa"], np.divide(locus["sd"], locus["sa"]), locus["sd"]
            ) == pytest.approx(point["sd"], rel=0.02)


def test_a_table_of_a_codes_spectrum_gives_the_codes_answers():
    code = {"type": "asce7", "sds": 0.9, "sd1": 0.45, "tl": 8}
    ordinates = perfpoint.run({"analysis": "demand-spectrum", "demand": code})
    table = {"type": "table", "periods": ordinates["periods"], "sa": ordinates["sa"]}
    assert answers(assess(CURVE, table)) == pytest.approx(answers(assess(CURVE, code)), rel=1e-3)


def test_a_table_is_never_extrapolated_in_silence():
    table = {"type": "table", "periods": [0, 0.1, 0.5], "sa": [4, 9, 9], "tc": 0.5}
    with pytest.raises(InvalidInput, match="never extrapolated"):
        one(CURVE, SIX[2], table)
    assert codes(one(CURVE, SIX[2], table | {"sa": [1, 2, 2]})) == ["short-table"]


def test_a_record_as_the_demand_gives_its_own_spectrum_at_the_effective_damping():
    records = [{"acceleration": 3 * np.random.default_rng(1).standard_normal(1000), "dt": 0.01}]
    point = one(CURVE, SIX[1], {"type": "record", "records": records})["point"]
    request = {"analysis": "response-spectrum", "records": records, "periods": [point["effective_period"]]}
    spectrum = perfpoint.run(request | {"damping": point["effective_damping"]})
    assert point["ductility"] > 1
    assert point["sd"] == pytest.approx(spectrum["records"][0]["sd"][0], rel=1e-3)


def test_wrong_units_and_open_choices_are_warned_of():
    assert "implausible-period" in codes(assess(scaled(CURVE, sd=1000)))
    assert "implausible-strength" in codes(assess(scaled(CURVE, sa=1000)))
    assert codes(one(CURVE, {"name": "atc40"})) == ["option-assumed"]


def test_a_mode_shape_listed_from_the_roof_down_is_warned_of():
    curve = {"roof_displacement": [0, 0.04, 0.2], "base_shear": [0, 2.5e6, 2.8e6], "masses": [3e5] * 4}
    assert codes(assess(curve | {"mode_shape": [1, 0.84, 0.58, 0.27]})) == ["implausible-participation"]
    assert codes(assess(curve | {"mode_shape": [0.27, 0.58, 0.84, 1]})) == []


def test_an_elastic_point_in_the_slack_is_warned_of():
    slack = {"sd": [0, 0.01, 0.03, 0.2], "sa": [0, 0.1, 3, 3.3]}
    assert codes(one(slack, SIX[2], EC8 | {"ag": 0.03})) == ["off-first-slope"]


def test_a_typed_curve_may_end_in_a_diverged_row():
    result = assess(CURVE | {"sd": [*CURVE["sd"], 1e53], "sa": [*CURVE["sa"], -1e120]})
    assert (answers(result), codes(result)) == (answers(assess(CURVE)), ["diverged-tail"])


def test_a_buildings_multipliers_and_verdicts_are_the_worst_of_its_patterns():
    request = examples.load("building")
    request["limit_states"] += [{"name": "early", "drift_ratio": 0.003}, {"name": "far", "drift_ratio": 0.5}]
    whole = perfpoint.run(request)
    alone = [
        perfpoint.run(request | {"capacity": request["capacity"] | {"patterns": [pattern]}})
        for pattern in ("uniform", "modal")
    ]

    def reserves(result):
        first = result["results"][0]
        multipliers = [state["demand_multiplier"] for state in first["limit_states"]]
        return [
            first["capacity_multiplier"],
            *multipliers,
            *(1 / row["ratio"] for row in result["objectives"]),
        ]

    assert reserves(whole) == pytest.approx(np.minimum(*map(reserves, alone)))
    assert "limit-past-curve" in codes(whole)


def test_a_building_is_governed_by_its_worst_pattern_and_gives_its_drifts():
    result = perfpoint.run(examples.load("building"))
    point = result["results"][0]["point"]
    worst = max(row["ratio"] for pattern in result["patterns"] for row in pattern["objectives"])
    assert max(row["ratio"] for row in result["objectives"]) == pytest.approx(worst)
    assert sum(point["drifts"]) == pytest.approx(point["roof_displacement"])


def test_a_drift_limit_is_reached_when_the_worst_storey_drifts_by_it():
    request = examples.load("building") | {"methods": [{"name": "n2"}]}
    request["capacity"] |= {"patterns": ["modal"], "directions": ["positive"]}
    request["demand"]["ag"] *= perfpoint.run(request)["results"][0]["limit_states"][0]["demand_multiplier"]
    assert max(perfpoint.run(request)["results"][0]["point"]["drift_ratios"]) == pytest.approx(0.02, rel=1e-4)


@pytest.mark.parametrize(
    ("change", "field", "mend"),
    [
        ({"methds": []}, "methds", "Did you mean 'methods'"),
        ({"methods": [{"name": "atc-40"}]}, "methods[0].name", "Did you mean 'atc40'"),
        (
            {"methods": [{"name": "atc40", "behavior": "A"}]},
            "methods[0].behavior",
            "Did you mean 'behaviour'",
        ),
        ({"demand": EC8 | {"ag": "0.3"}}, "demand.ag", "Give a number"),
        ({"demand": EC8 | {"behaviour_factor": 3}}, "demand.behaviour_factor", "elastic spectrum"),
        ({"capacity": {"sd": [0, float("nan"), 1], "sa": [0, 1, 1]}}, "capacity.sd[1]", "Give a number"),
        ({"damping": 5}, "damping", "at most 0.5"),
        ({"limit_states": [LIMIT, LIMIT]}, "limit_states[1].name", "twice"),
        ({"limit_states": [{"name": "a", "drift_ratio": 0.02}]}, "limit_states[0].drift_ratio", "building"),
        (
            {"limit_states": [LIMIT], "objectives": [{"limit_state": "life"}]},
            "objectives[0].limit_state",
            "life safety",
        ),
        ({"hazard_levels": [{"name": "rare"}]}, "limit_states", "Missing"),
        ({"verify": "yes"}, "verify", "object"),
    ],
)
def test_bad_input_names_the_field_and_the_mend(change, field, mend):
    with pytest.raises(InvalidInput) as raised:
        assess(**{"capacity": CURVE} | change)
    (error,) = raised.value.errors
    assert error["field"] == field
    assert mend in error["message"]
