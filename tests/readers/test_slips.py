import pytest

import perfpoint
from perfpoint import InvalidInput


def inspected(tmp_path, text):
    (tmp_path / "file.csv").write_text(text, encoding="utf-8")
    return perfpoint.run({"analysis": "inspect", "file": tmp_path / "file.csv"})


@pytest.mark.parametrize("footer", ["Max", "maximum:", "Peak", "Min."])
def test_a_last_row_of_extremes_is_no_point_of_the_curve(tmp_path, footer):
    rows = "Step,Displacement (m),Base shear (daN)\n0,0,0\n1,0.1,50\n2,0.2,60\n3,0.3,55\n"
    assert inspected(tmp_path, f"{rows}{footer},0.3,60\n")["capacity"]["base_shear"] == [0, 500, 600, 550]


@pytest.mark.parametrize("unit", ["min", "h", "µs"])
def test_times_in_another_unit_are_not_read_as_seconds(tmp_path, unit):
    rows = "".join(f"{step / 100},{(-1) ** step / 10}\n" for step in range(100))
    with pytest.raises(InvalidInput, match="Convert them to s or ms"):
        inspected(tmp_path, f"Time ({unit}),Acceleration (g)\n{rows}")
