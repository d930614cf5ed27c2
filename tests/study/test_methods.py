"""The `calibrated` method, and the older rules of Guyader (2003) section 1.3."""

import numpy as np
import pytest

import perfpoint
from perfpoint.capacity.bilinear import Bilinear
from perfpoint.demand.ec8 import Ec8
from perfpoint.demand.record import RecordSpectrum
from perfpoint.demand.table import Table
from perfpoint.errors import InvalidInput
from perfpoint.methods import METHODS
from perfpoint.methods.calibrated import Calibrated, Calibration
from perfpoint.methods.madrs import Madrs
from tests.study.suite import entry, motion

EC8 = Ec8(0.3, "B", 1)
MODELS = ["bilinear", "stiffness-degrading", "pinching-1", "pinching-2"]


def system(ductility, period=1.0, alpha=0.05, damping=0.05):
    return Bilinear(np.asarray(period), np.ones(()), np.asarray(ductility, float), np.asarray(alpha), damping)


def result_of(demand, sd=(0, 0.02, 0.3), sa=(0, 2.0, 3.0)):
    methods = [{"name": "calibrated", "hysteresis": "bilinear"}]
    request = {"analysis": "performance-point", "capacity": {"sd": sd, "sa": sa}, "demand": demand}
    return perfpoint.run(request | {"methods": methods})["results"][0]


@pytest.mark.parametrize(
    ("name", "ductility", "period", "damping"),
    [
        ("iwan1980", 2, 1.121, 0.05 + 0.0587),
        ("iwan1980", 5, 1.4448, 0.1482),
        ("gulkan-sozen", 4, 1.8650, 0.15),
        ("kowalsky", 4, 1.8650, 0.05 + 0.425 / np.pi),
    ],
)
def test_the_older_rules_by_hand(name, ductility, period, damping):
    assert METHODS[name]().effective(system(ductility)) == pytest.approx((period, damping), abs=1e-4)
    assert METHODS[name]().effective(system(1)) == pytest.approx((1, 0.05))


def test_calibrated_by_hand():
    method = Calibrated(coefficients=Calibration(a=0.8, p=1, b=4, q=2, c1=0.2, c2=0.4, c3=-0.8, d=-0.1))
    u = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
    demand = RecordSpectrum([motion(0)])
    five = demand.sd(0.5 * 2 ** (0.4 * u), 0.05 + 0.25 * np.tanh(u**2))  # y is a half
    expected = np.exp(0.1 + 0.05 * np.log(2)) * np.exp(np.log(five).mean())
    assert method.assess(system(2, 0.5), demand).displacement == pytest.approx(expected)


@pytest.mark.parametrize("damping", [0.02, 0.05, 0.1])
@pytest.mark.parametrize("demand", [EC8, RecordSpectrum([motion(0)])])
def test_calibrated_starts_from_the_elastic_answer(demand, damping):
    periods = np.array([[0.05], [0.3], [1.0], [3.0]])
    found = Calibrated().assess(system([1, 1.0001], periods, damping=damping), demand).displacement
    np.testing.assert_allclose(found[:, :1], demand.sd(periods, damping), rtol=1e-12)
    np.testing.assert_allclose(found[:, 1], found[:, 0], rtol=1e-3)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("alpha", [-0.05, 0, 0.035, 0.1])
def test_on_a_code_spectrum_calibrated_has_one_solution_and_stays_near_madrs(model, alpha):
    fit = system(np.linspace(1, 10, 91), np.geomspace(0.25, 3, 20)[:, None], alpha)
    found = Calibrated(hysteresis=model).assess(fit, EC8).displacement
    assert (np.diff(found / fit.ductility) < 0).all()  # a weaker structure has the larger ductility
    ratio = found / Madrs(hysteresis=model).assess(fit, EC8).displacement
    assert ratio.min() > 0.65
    assert ratio.max() < 1.4


def test_calibrated_uses_a_tables_own_damped_curves():
    periods = np.geomspace(0.05, 10, 50)
    method, fit = Calibrated(), system(4)
    undamped = Table(periods, np.array([0.05, 0.3]), np.array([1 / periods**2] * 2))
    estimate = method.assess(fit, undamped)
    assert estimate.factors["mean_sd"] == pytest.approx(1 / (2 * np.pi) ** 2, rel=0.02)


def test_calibrated_refuses_a_table_that_misses_its_longest_period():
    periods = np.arange(0, 4.01, 0.01)
    whole = result_of({"type": "table", "periods": periods, "sa": EC8.sa(periods)})["point"]
    short = periods[periods < (whole["effective_period"] + whole["longest_period"]) / 2]
    with pytest.raises(InvalidInput, match="Extend the table"):
        result_of({"type": "table", "periods": short, "sa": EC8.sa(short)})


def test_calibrated_warns_outside_what_it_was_fitted_to():
    demand = {"type": "ec8", "ag": 0.6, "ground": "C", "spectrum_type": 1}
    result = result_of(demand, sd=(0, 0.05, 1.5), sa=(0, 0.3, 2.5))
    found = {warning["code"] for warning in result["warnings"]}
    assert found >= {"alpha-out-of-range", "period-out-of-range", "ductility-out-of-range"}


def test_the_shipped_coefficients_beat_madrs_on_motions_unlike_those_of_their_fit():
    request = {
        "analysis": "linearization-study",
        "records": [entry(seed) for seed in range(10)],
        "systems": [{"model": model, "alpha": 0.02} for model in MODELS],
        "periods": [0.3, 0.5, 0.7, 1.0, 1.3],
        "methods": [{"name": "calibrated"}, {"name": "madrs"}],
        "grid": {"period_ratios": [1], "dampings": [0.05]},
    }
    for each in perfpoint.run(request)["systems"]:
        own, rival = (errors["point_error"] for errors in each["errors"])
        assert own["within_range"] > rival["within_range"]
        assert own["below_range"] < rival["below_range"]
