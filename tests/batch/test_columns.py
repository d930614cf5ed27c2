"""An inventory's rows are built by columns, and each is still its request run alone."""

import numpy as np
import pytest

from tests.batch.test_blocks import assert_each_is_as_alone, blocks  # noqa: F401
from tests.batch.test_inventory import EC8, assess  # noqa: F401

COUNT = 12
DEMAND = EC8 | {"ag": 0.2, "ground": "B"}
DISPLACEMENTS = {"Dy (mm)": (8, 20), "Du (mm)": (90, 200)}
SPECTRAL = DISPLACEMENTS | {"Ay (g)": (0.15, 0.2), "Au (g)": (0.2, 0.26)}
PUSHOVER = DISPLACEMENTS | {"Vy (kN)": (150, 200), "Vu (kN)": (130, 260)}
FACTORS = {"Gamma": (1.1, 1.5), "Effective mass (t)": (70, 110)}
SWAYED = {"name": "frame", "roof_displacement": [0.004, 0.024, 0.2, 0.3], "base_shear": [0, 2e5, 2.2e5, 1e5]}


def table(ranges, **cells):
    """Random numbers in each range, and the given cells in turn."""
    random = np.random.default_rng(1)
    columns = {heading: random.uniform(*span, COUNT).round(4).tolist() for heading, span in ranges.items()}
    columns |= {heading: (each * COUNT)[:COUNT] for heading, each in cells.items()}
    return "\n".join(",".join(map(str, row)) for row in [columns, *zip(*columns.values(), strict=True)])


@pytest.mark.parametrize(
    ("stock", "spec", "fields"),
    [
        (table(SPECTRAL | {"LS limit Sd (mm)": (20, 4000)}), {"capacity": {"shape": "hazus"}}, {}),
        (table(PUSHOVER | FACTORS | {"LS limit roof (mm)": (20, 400)}), {}, {}),
        (
            table(PUSHOVER | {"W (kN)": (1000, 1500), "T1 (s)": (0.3, 1)}, NS=[2, 5]),
            {"columns": {"weight": "W (kN)", "period": "T1 (s)", "storeys": "NS"}},
            {},
        ),
        (table(FACTORS | {"LS limit roof (mm)": (20, 400)}, Curve=["frame"]), {}, {"capacities": [SWAYED]}),
    ],
    ids=["Hazus's ellipse", "modal factors", "weight and period", "one curve with its own factors"],
)
def test_rows_that_differ_only_in_numbers_are_one_block(assess, blocks, tmp_path, stock, spec, fields):  # noqa: F811
    result = assess(stock, spec, demand=DEMAND, **fields)
    assert blocks == [COUNT]
    assert_each_is_as_alone(assess.request, result, tmp_path)


def test_each_weight_multiplies_the_whole_of_a_curve_of_ratios(assess, blocks, tmp_path):  # noqa: F811
    """There are as many points as buildings, so a column of weights would fit along the curve."""
    points = "".join(f"{20 * step},{min(0.1 * step, 0.2)}\n" for step in range(COUNT))
    (tmp_path / "ratio.csv").write_text(f"Roof displacement (mm),V/W\n{points}")
    library = [{"name": "frame", "file": "ratio.csv", "participation_factor": 1.3, "effective_mass": 3e5}]
    stock = table({"W (kN)": (4000, 7000)}, Curve=["frame"])
    result = assess(stock, {"columns": {"weight": "W (kN)"}}, demand=DEMAND, capacities=library)
    assert blocks == [COUNT]
    weights = [1000 * float(line.split(",")[0]) for line in stock.split("\n")[1:]]
    strengths = [item["result"]["capacity"]["peak_sa"] for item in result["items"]]
    assert strengths == pytest.approx([0.2 * weight / 3e5 for weight in weights])


def test_gaps_that_the_request_fills_do_not_split_a_block(assess, blocks):  # noqa: F811
    shared = [{"name": "LS", "sd": 5, "units": {"length": "cm"}}]
    result = assess(table(SPECTRAL, **{"LS limit Sd (mm)": ["", 70]}), demand=DEMAND, limit_states=shared)
    assert blocks == [COUNT]
    assert [item["result"]["limit_states"][0]["sd"] for item in result["items"][:2]] == pytest.approx(
        [0.05, 0.07]
    )


def test_a_number_out_of_bounds_or_a_curve_of_no_shape_fails_only_its_row(assess, blocks, tmp_path):  # noqa: F811
    stock = table(SPECTRAL, **{"Au (g)": [0.1, *[0.25] * COUNT], "Gamma": [1.3, -1, *[1.2] * COUNT]})
    first, second, *others = assess(stock, {"capacity": {"shape": "hazus"}}, demand=DEMAND)["items"]
    assert "line 2: capacity.shape: Hazus's ellipse needs" in first["error"]["message"]
    assert "line 3: capacity.participation_factor: Must be above 0" in second["error"]["message"]
    assert blocks == [COUNT - 2]
    assert_each_is_as_alone(assess.request, {"items": others}, tmp_path)


@pytest.mark.parametrize("cells", [["", 60], [60, ""]])
def test_a_row_without_its_own_limit_is_judged_by_the_shared_one(assess, tmp_path, cells):  # noqa: F811
    """NTC's limit on q* goes with a masonry limit state, and not with a displacement of the same name."""
    stock = table(SPECTRAL | {"Ay (g)": (0.05, 0.1), "Au (g)": (0.1, 0.11)}, **{"SLV limit Sd (mm)": cells})
    shared = [{"name": "SLV", "masonry": "SLV"}]
    result = assess(stock, demand=DEMAND | {"ag": 0.4}, limit_states=shared, methods=[{"name": "ntc-a"}])
    assert_each_is_as_alone(assess.request, result, tmp_path)
