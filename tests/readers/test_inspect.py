import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import perfpoint
from perfpoint.cli import main
from tests.readers.samples import CSV, MM_KN, X, Y, file, refusal, workbook, zipped

EXAMPLES = Path(__file__).parents[2] / "examples"
SINE = "".join(f"{step / 100} {np.sin(step):.4f}\n" for step in range(5000))


@pytest.fixture
def inspect(tmp_path):
    def run(content, **options):
        (tmp_path / "file").write_bytes(file(content).content)
        return perfpoint.run({"analysis": "inspect", "file": "file", **options}, folder=tmp_path)

    return run


def needs(result):
    return {need["field"]: need["choices"] for need in result["needs"]}


def test_each_answer_leads_on_to_the_next_need(inspect):
    rows = [[step, X[step], Y[step]] for step in range(4)]
    book = workbook(A=rows, B=rows)
    assert needs(inspect(book)) == {"sheet": ["A", "B"]}
    result = inspect(book, sheet="B")
    assert (needs(result), result["rows"], len(result["columns"])) == ({"columns": [1, 2, 3]}, 4, 3)
    result = inspect(book, sheet="B", columns=[2, 3])
    assert list(needs(result)) == ["units", "units.length"]
    assert (result["preview"]["x"], result["preview"]["y"]) == (X, Y)
    result = inspect(book, sheet="B", columns=[2, 3], units=MM_KN)
    assert (result["needs"], result["units"]) == ([], MM_KN)
    assert result["capacity"]["base_shear"] == [1000 * y for y in Y]


def test_swapped_columns_are_offered_the_other_way_round(inspect):
    swapped = "".join(f"{y},{x}\n" for x, y in zip(X, Y, strict=True))
    columns = needs(inspect(swapped, units=MM_KN))["columns"]
    assert inspect(swapped, units=MM_KN, columns=columns)["preview"]["x"] == X


def test_of_many_curves_the_first_sound_one_is_shown(inspect):
    result = inspect("id,Dy (m),Ay (g),Du (m),Au (g)\nA,1,1,?,1\nB,0.02,0.2,0.1,0.3\n")
    assert (needs(result), result["curve"], result["format"]) == ({"curve": ["A", "B"]}, "B", "hazus")
    assert result["capacity"]["sd"] == [0, 0.02, 0.1]
    assert [warning["code"] for warning in result["warnings"]] == ["faulty-curve"]


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (CSV, "capacity"),
        ("Period,Sa,Sd\n0,0,0\n0.4,0.2,1\n0.7,0.3,4", "capacity"),
        ("Period,Sa,Sd\n0,0.4,0\n0.4,1,4\n2,0.2,20", "spectrum"),
        ("0 0.4\n0.5 1\n2 0.25", "spectrum"),
        (SINE, "record"),
        ("Time,Acceleration,Displacement\n0,0,0\n0.01,0.1,0\n0.02,0,0.1", "record"),
        (zipped({"a.csv": CSV, "b.csv": CSV}), "capacity"),
        (zipped({"a.txt": SINE}), "record"),
    ],
    ids=range(8),
)
def test_kinds(inspect, content, kind):
    assert inspect(content)["kind"] == kind


def test_a_record_keeps_its_peaks_in_the_preview(inspect):
    result = inspect(SINE + "50 -7\n")
    assert list(needs(result)) == ["units.acceleration"]
    assert (result["channels"][0]["samples"], result["channels"][0]["dt"]) == (5001, pytest.approx(0.01))
    assert len(result["preview"]["y"]) <= 2000
    assert min(result["preview"]["y"]) == -7


def test_the_kind_can_be_given(inspect):
    result = inspect(CSV, kind="spectrum", units={"acceleration": "m/s2"})
    assert result["spectrum"] == {"periods": X, "dampings": [0.05], "sa": [Y]}
    assert "dt: This is for a record" in refusal(inspect, CSV, kind="spectrum", dt=0.01)


def command(*arguments):
    return CliRunner().invoke(main, ["inspect", *map(str, arguments)])


def test_the_command_prints_for_people():
    printed = command(EXAMPLES / "etabs-pushover.csv")
    assert printed.exit_code == 0
    for words in ("etabs-sap2000", "3 Monitored Displ [mm]", "612400", "curve (--curve)"):
        assert words in printed.stdout
    assert "strength-loss" in printed.stderr


def test_the_command_prints_json():
    pair = EXAMPLES / "opensees-roof.out", "--reactions-file", EXAMPLES / "opensees-reactions.out"
    result = json.loads(command(*pair, "--length", "in", "--force", "kips", "--column", 2, "--json").stdout)
    assert result["capacity"]["roof_displacement"][-1] == pytest.approx(6 * 0.0254, rel=1e-5)


def test_the_command_keeps_a_file_from_driving_the_terminal(tmp_path):
    (tmp_path / "curve").write_text("\x1b]0;title,b\n" + CSV)
    assert "]0;title" in command(tmp_path / "curve").stdout
    assert "\x1b" not in command(tmp_path / "curve").stdout


def test_the_command_refuses_a_legacy_workbook(tmp_path):
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    printed = command(tmp_path / "old.xls")
    assert (printed.exit_code, ".xlsx" in printed.stderr) == (2, True)


@pytest.mark.parametrize("name", ["etabs-pushover", "opensees-pushover"])
def test_the_sample_requests_are_solved(name):
    result = perfpoint.run(json.loads((EXAMPLES / f"{name}.json").read_text()), folder=EXAMPLES)
    assert {entry["status"] for entry in result["results"]} == {"solved"}
