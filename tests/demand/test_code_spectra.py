import numpy as np
import pytest

import perfpoint
from perfpoint import InvalidInput
from perfpoint.units import G
from tests.structures import EC8, codes

UBC = {"type": "ubc", "ca": 0.4, "cv": 0.6}
ASCE7 = {"type": "asce7", "sds": 1.0, "sd1": 0.5, "tl": 4}
NTC = {"type": "ntc2018", "ag": 0.25, "f0": 2.4, "tc_star": 0.36, "ground": "D", "topography": "T2"}
TABLE = {"type": "table", "periods": [0, 0.1, 0.5, 1, 2], "sa": [4, 10, 10, 5, 2.5]}
B_20 = 4 / (5.6 - np.log(20))
SRA_20, SRV_20 = (3.21 - 0.68 * np.log(20)) / 2.12, (2.31 - 0.41 * np.log(20)) / 1.65


def ordinates(demand, **options):
    return perfpoint.run({"analysis": "demand-spectrum", "demand": demand} | options)


@pytest.mark.parametrize(
    ("demand", "damping", "in_g"),
    [
        (UBC, 0.05, {0: 0.4, 0.06: 0.7, 0.12: 1, 0.6: 1, 6: 0.1}),
        (UBC, 0.2, {0: 0.4, 0.06: 0.7 * (1 + SRA_20) / 2, 0.3: SRA_20, 0.65: SRA_20, 2: 0.3 * SRV_20}),
        (EC8, 0.05, {0: 0.36, 0.075: 0.63, 0.3: 0.9, 1: 0.45, 4: 0.05625}),
        (EC8, 0.15, {0: 0.36, 0.3: 0.9 * 0.5**0.5}),
        (EC8, 0.5, {0.3: 0.9 * 0.55}),
        (EC8 | {"spectrum_type": 2, "ground": "D"}, 0.05, {0.2: 1.35, 2.4: 1.35 * 0.3 * 1.2 / 2.4**2}),
        (EC8 | {"td": 3}, 0.05, {3: 0.15}),
        (EC8 | {"behaviour_factor": 3}, 0.05, {0: 0.24, 0.3: 0.3, 1: 0.15, 4: 0.06}),
        (ASCE7, 0.05, {0: 0.4, 0.05: 0.7, 0.3: 1, 2: 0.25, 8: 2 / 64}),
        (ASCE7, 0.2, {0: 0.4, 0.3: 1 / B_20, 2: 0.25 / B_20}),
        ({"type": "tbdy2018", "sds": 1.0, "sd1": 0.5}, 0.05, {6: 0.5 / 6, 8: 3 / 64}),
        # Ss = 2.4 − 1.5·0.6 = 1.5, St = 1.2, TC = 1.25·√0.36 = 0.75, TD = 2.6
        (NTC, 0.05, {0: 0.45, 0.25: 1.08, 1.5: 0.54, 5.2: 1.08 * 0.75 * 2.6 / 5.2**2}),
        (
            {"type": "is1893", "z": 0.36, "soil": "II", "earthquake": "design", "importance_factor": 1.5},
            0.05,
            {0: 0.27, 0.05: 0.27 * 1.75, 0.55: 0.675, 2: 0.27 * 0.68, 5: 0.27 * 0.34},
        ),
        (
            {"type": "nzs1170", "z": 0.4, "site_class": "C"},
            0.05,
            {0: 0.532, 0.3: 1.172, 0.5: 0.8, 2: 0.264, 4: 0.099},
        ),
        ({"type": "nzs1170", "z": 0.6, "r": 1.8, "site_class": "E"}, 0.05, {0.5: 2.1}),
    ],
)
def test_ordinates_worked_by_hand(demand, damping, in_g):
    result = ordinates(demand, periods=list(in_g), damping=damping)
    assert np.array(result["sa"]) / G == pytest.approx(list(in_g.values()))


def test_newmark_hall_has_the_amplifications_of_chopra_table_6_9_1():
    result = ordinates({"type": "newmark-hall", "pga": 1}, periods=[0.02, 0.3, 2, 8, 40])
    assert np.array(result["sa"][:2]) / G == pytest.approx([1, 2.71], rel=2e-3)
    assert result["sd"][2:] == pytest.approx([1.22 * 2.30 * 2 / (2 * np.pi), 0.91 * 2.01, 0.91], rel=3e-3)


@pytest.mark.parametrize(
    ("site", "ca", "cv"),
    [
        ({"zone": 3, "soil": "SD"}, 0.36, 0.54),
        ({"zone": "2b", "soil": "sc"}, 0.24, 0.32),
        ({"zone": 4, "soil": "SD", "source": "A", "source_distance_km": 5}, 0.44 * 1.2, 0.64 * 1.6),
        ({"zone": 4, "soil": "SB", "source": "B", "source_distance_km": 3.5}, 0.4 * 1.15, 0.4 * 1.4),
        ({"zone": 4, "soil": "SE", "source": "C", "earthquake": "serviceability"}, 0.34, 0.64),
        ({"zone": 3, "soil": "SC", "earthquake": "maximum"}, 0.45, 1.4 * 0.45),
    ],
)
def test_ubc_coefficients_follow_atc_40_tables_4_5_to_4_8(site, ca, cv):
    parameters = ordinates({"type": "ubc"} | site)["demand"]["parameters"]
    assert (parameters["ca"], parameters["cv"]) == pytest.approx((ca, cv))


def test_a_table_is_interpolated_and_its_corner_found():
    result = ordinates(TABLE, periods=[0, 0.3, 1.5], damping=0.2)
    assert result["sa"] == pytest.approx([4, 10 / B_20, 3.75 / B_20])
    assert (result["demand"]["parameters"]["tc"], codes(result)) == (0.5, ["tc-estimated"])


def test_a_table_is_interpolated_between_its_dampings():
    curves = [{"damping": 0.25, "sa": [4, 2]}, {"damping": 0.05, "sa": [8, 4]}]
    result = ordinates({"type": "table", "periods": [0.5, 1], "curves": curves}, periods=[0.75], damping=0.1)
    assert result["sa"] == pytest.approx([5.25])


def test_a_table_in_a_file_equals_the_typed_one(tmp_path):
    (tmp_path / "site.csv").write_text("Period (s);Sa (g)\n0;0,4\n0,5;1\n2;0,25\n")
    typed = {"type": "table", "periods": [0, 0.5, 2], "sa": [0.4, 1, 0.25], "units": {"acceleration": "g"}}
    assert ordinates({"type": "table", "file": tmp_path / "site.csv"})["sa"] == pytest.approx(
        ordinates(typed)["sa"]
    )


@pytest.mark.parametrize("demand", [EC8 | {"ag": 2.94}, TABLE | {"sa": [0.8, 2, 2, 1, 0.5]}])
def test_a_demand_in_the_wrong_units_is_doubted(demand):
    assert "implausible-demand" in codes(ordinates(demand))


@pytest.mark.parametrize(
    ("demand", "field"),
    [
        (TABLE, "demand"),
        (TABLE | {"periods": [0, 0.5, 0.1, 1, 4]}, "demand.periods[2]"),
        (TABLE | {"sa": [1, 2]}, "demand.sa"),
        ({"type": "ubc", "ca": 0.4}, "demand.cv"),
        (UBC | {"zone": 4}, "demand.zone"),
        ({"type": "ubc", "zone": 4, "soil": "SD"}, "demand.source"),
        ({"type": "ubc", "zone": 1, "soil": "SD", "earthquake": "maximum"}, "demand.earthquake"),
        ({"type": "ec8", "ag": 0.3, "ground": "B"}, "demand.spectrum_type"),
        (EC8 | {"tc": 0.1}, "demand.tc"),
        (ASCE7 | {"tl": 0.1}, "demand.tl"),
        ({"type": "eurocode"}, "demand.type"),
    ],
)
def test_a_bad_demand_names_its_field(demand, field):
    with pytest.raises(InvalidInput) as raised:
        ordinates(demand, periods=[3])
    assert [error["field"] for error in raised.value.errors] == [field]
