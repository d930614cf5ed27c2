import numpy as np
import pytest

import perfpoint
from tests.structures import EC8, SIX, answers, assess, bilinear, codes

CURVE = bilinear(alpha=0.05, ductility=30, participation_factor=1.3)
N2 = [{"name": "n2"}]


def noise(count, size=1.0):
    random = np.random.default_rng(5)
    return [{"acceleration": size * random.standard_normal(600), "dt": 0.02} for _ in range(count)]


@pytest.mark.parametrize("model", ["backbone", "bilinear", "pinching-1", "linear"])
def test_an_elastic_structure_under_period_scaling_gives_the_spectrums_value(model):
    verify = {"records": noise(7), "scaling": "period", "hysteresis": {"model": model}}
    result = assess(CURVE, EC8 | {"ag": 0.05}, N2, verify=verify)
    sd = result["verification"]["sd"]
    assert [sd["p16"], sd["median"], sd["p84"]] == pytest.approx(answers(result) * 3, rel=1e-9)
    assert result["verification"]["methods"] == [
        {"method": "n2", "error": pytest.approx(0, abs=1e-9), "unsafe": False}
    ]


def test_band_scaling_matches_the_geometric_mean():
    spectrum = assess(CURVE, methods=N2, verify={"records": noise(3)}, curves=True)["verification"][
        "spectrum"
    ]
    assert spectrum["periods"][:: len(spectrum["periods"]) - 1] == pytest.approx([0.12, 1.2])
    assert np.log(spectrum["sa"]).mean() == pytest.approx(np.log(spectrum["demand_sa"]).mean())


def test_each_run_is_the_time_history_of_the_scaled_record():
    limit = {"name": "limit", "sd": 0.07}
    verification = assess(CURVE, methods=N2, limit_states=[limit], verify={"records": noise(7)})[
        "verification"
    ]
    records = [
        record | {"scale": run["scale"]}
        for record, run in zip(noise(7), verification["records"], strict=True)
    ]
    system = {
        "period": 0.6,
        "yield_sa": CURVE["sa"][1],
        "hysteresis": {"model": "stiffness-degrading", "alpha": 0.05},
    }
    runs = perfpoint.run({"analysis": "time-history", "records": records, "system": system})["records"]
    peaks = np.array([run["peak_displacement"] for run in runs])
    assert [run["sd"] for run in verification["records"]] == pytest.approx(peaks, rel=2e-3)
    assert verification["roof_displacement"]["p84"] == pytest.approx(1.3 * np.percentile(peaks, 84), rel=2e-3)
    assert verification["design_value"]["sd"] == pytest.approx(peaks.mean(), rel=2e-3)
    assert verification["limit_states"][0]["exceedance"] == (peaks > 0.07).mean()


def test_under_seven_records_the_worst_is_the_design_value():
    result = assess(CURVE, methods=N2, verify={"records": noise(4)})
    verification = result["verification"]
    assert verification["design_value"]["sd"] == max(run["sd"] for run in verification["records"])
    assert "few-records" in codes(result)


def test_runs_past_the_end_rank_last_and_void_the_percentiles_among_them():
    records = noise(5, 0.5) + noise(2, 50)
    result = assess(CURVE, methods=N2, verify={"records": records, "scaling": "none"})
    verification = result["verification"]
    assert verification["past_end"] == 2
    assert verification["sd"]["median"] == sorted(run["sd"] for run in verification["records"][:5])[3]
    assert verification["sd"]["p84"] is verification["design_value"]["sd"] is None
    assert "runs-past-end" in codes(result)


@pytest.mark.parametrize("size", [6, 100])
def test_a_method_far_under_the_median_is_called_unsafe(size):
    result = assess(CURVE, methods=N2, verify={"records": noise(7, size), "scaling": "none"})
    assert result["verification"]["methods"][0]["unsafe"]
    assert {"unsafe-method", "poor-suite-fit"} <= set(codes(result))


def test_extreme_scale_factors_are_warned_of():
    assert "extreme-scale" in codes(assess(CURVE, methods=N2, verify={"records": noise(7, 0.01)}))


def test_the_backbone_keeps_the_falling_branch():
    curve = {"sd": [0, 0.02, 0.06, 0.3], "sa": [0, 2, 2.4, 2]}
    oscillator = assess(curve, methods=N2, verify={"records": noise(1)})["verification"]["system"]
    assert oscillator["hysteresis"]["backbone"] == {
        "displacement": pytest.approx([0, 1, 3, 15]),
        "force": pytest.approx([0, 1, 1.2, 1]),
    }


def test_true_needs_no_files_and_says_that_the_records_are_artificial():
    result = assess(CURVE, methods=SIX, verify=True)
    assert "artificial-records" in codes(result)
    assert result["verification"]["sd"]["median"] == pytest.approx(np.mean(answers(result)), rel=0.25)
