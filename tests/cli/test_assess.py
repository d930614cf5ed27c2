"""The ways in that need no JSON: `perfpoint assess`, TOML, and the notebook's `perfpoint.assess`."""

import json

import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure

import perfpoint
from perfpoint import InvalidInput, examples
from perfpoint.analyses import shorthand
from perfpoint.cli import main
from tests.report.results import example

MODE = ["--gamma", "1.25", "--effective-mass", "900 t"]
SITE = ["--demand", "ubc ca=0.3 cv=0.45"]
# Sd = 20 mm and Sa = 2 m/s² at yield, so T = 0.2π s, which is past Tc: Sd = Cv/T · g · (T/2π)².
ROOF = 1.25 * 0.45 / 0.62831853 * 9.80665 * 0.01


@pytest.fixture(autouse=True)
def curve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "curve.csv").write_text("Displacement (mm),Base shear (kN)\n0,0\n25,1800\n250,1800\n")
    (tmp_path / "bare.csv").write_text("Displacement,Base shear\n0,0\n25,1800\n250,1800\n")


def cli(*words, **options):
    return CliRunner().invoke(main, list(words), **options)


def test_the_command_and_the_request_that_it_prints_agree():
    words = ["assess", "curve.csv", *MODE, *SITE, "--method", "n2", "--limit", "life safety=120 mm"]
    result = json.loads(cli(*words, "--json").stdout)
    assert result["results"][0]["point"]["roof_displacement"] == pytest.approx(ROOF)
    assert result["verdict"]["governing"]["ratio"] == pytest.approx(ROOF / 0.12)
    assert json.loads(cli("run", "-", "--json", input=cli(*words, "--print-request").stdout).stdout) == result


def test_every_flag_reaches_the_request():
    ran = cli(
        *(
            "assess",
            "bare.csv",
            "--file-units",
            "mm kN",
            "--masses",
            "300, 290, 240 t",
            "--mode-shape",
            ".4 .75 1",
        ),
        *(
            "--demand",
            "EC8 ag = 2.45 m/s2 ground=C spectrum_type=1",
            "--damping",
            "4%",
            "--columns",
            "1",
            "2",
        ),
        *("--method", "asce41 site_class=D", "--method", "n2 iterate=False", "--governing-method", "n2"),
        *("--limit", "a=sd 80 mm", "--hazard-level", "rare=1.5", "--hazard-level", "other=ubc ca=0.3 cv=0.4"),
        *("--accept", "implausible-strength=It is = a bunker.", "--project", "number=007", "--name", "Tower"),
        *(
            "--set",
            "capacity.strength_loss=15%",
            "--verify",
            "--set",
            "verify.scaling=band",
            "--print-request",
        ),
    )
    assert json.loads(ran.stdout) == {
        "analysis": "performance-point",
        "name": "Tower",
        "project": {"number": "007"},
        "capacity": {
            "file": "bare.csv",
            "units": {"length": "mm", "force": "kN"},
            "masses": ["300 t", "290 t", "240 t"],
            "mode_shape": [0.4, 0.75, 1],
            "columns": [1, 2],
            "strength_loss": "15%",
        },
        "demand": {"type": "EC8", "ag": "2.45 m/s2", "ground": "C", "spectrum_type": 1},
        "damping": "4%",
        "methods": [{"name": "asce41", "site_class": "D"}, {"name": "n2", "iterate": False}],
        "governing_method": "n2",
        "limit_states": [{"name": "a", "sd": "80 mm"}],
        "hazard_levels": [
            {"name": "rare", "scale": 1.5},
            {"name": "other", "demand": {"type": "ubc", "ca": 0.3, "cv": 0.4}},
        ],
        "accept": [{"code": "implausible-strength", "reason": "It is = a bunker."}],
        "verify": {"scaling": "band"},
    }


@pytest.mark.parametrize(
    ("words", "asks"),
    [
        (["curve.csv", *MODE], ["--demand", "ec8 ag=0.25"]),
        (["curve.csv", *SITE], ["--gamma 1.3", "--masses", "--weight"]),
        (["bare.csv", *MODE, *SITE], ['--file-units "mm kN"']),
        (["curve.csv", *SITE, "--gamma", "1.3", "--effective-mass", "900"], ["--effective-mass", '"900 t"']),
        (["curve.csv", *SITE, "--masses", "300, 290", "--mode-shape", "0.5, 1"], ["--masses", "unit"]),
        (
            ["curve.csv", *SITE, "--masses", "300,5 290,5 t", "--mode-shape", "1"],
            ["--masses", "decimal points"],
        ),
        (["curve.csv", *MODE, *SITE, "--limit", "LS=120"], ["--limit", '"120 mm"']),
        (["curve.csv", *MODE, *SITE, "--limit", "120 mm"], ["--limit", "life safety=120 mm"]),
        (["curve.csv", *MODE, "--demand", "asce7 sds=1"], ["--demand (sd1)", "asce7 sds=1.0 sd1=0.6 tl=8"]),
        (["curve.csv", *MODE, "--demand", "ubc ca=0.3 ca=0.4"], ["--demand", "twice"]),
        (["curve.csv", *MODE, *SITE, "--method", "N-2"], ["--method", "Did you mean 'n2'"]),
    ],
)
def test_what_is_missing_is_asked_for_by_its_flag_with_an_example(words, asks):
    ran = cli("assess", *words)
    assert ran.exit_code == 2
    assert [each for each in asks if each not in ran.stderr] == []


def test_a_unit_after_the_last_number_is_that_of_all():
    assert shorthand.numbers("1;2 ;3e2 kN", "") == ["1 kN", "2 kN", "3e2 kN"]
    assert shorthand.numbers("1 t, 2kg", "") == ["1 t", "2 kg"]
    with pytest.raises(InvalidInput, match="every number"):
        shorthand.numbers("1 t, 2, 3 t", "")


@pytest.mark.parametrize("text", ["0,4 0,75 1", "0,4; 0,75; 1", "1,200;1,100 t"])
def test_a_comma_within_a_number_is_refused(text):
    with pytest.raises(InvalidInput, match="decimal points"):
        shorthand.numbers(text, "")


def test_a_bare_number_is_asked_for_its_unit_and_not_for_a_number():
    ran = cli("assess", "curve.csv", *MODE, *SITE, "--limit", "life safety=120")
    assert (ran.exit_code, "Give the length with its unit" in ran.stderr) == (2, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_toml_is_told_by_its_content(encoding, tmp_path):
    text = examples.text("assessment").replace('revision = "A"', "revision = 2\ndate = 2031-04-05")
    (tmp_path / "request.txt").write_text(text, encoding=encoding, newline="\r\n")
    ran = cli("run", "request.txt", "--json", "--report", "r.html")
    assert json.loads(ran.stdout) == perfpoint.run(examples.load("assessment"))
    assert "2031-04-05" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_bad_toml_names_its_line():
    ran = cli("run", "-", input='analysis = "modal"\nname = 120 mm\n')
    assert ran.exit_code == 2
    assert "line 2" in ran.stderr


def test_the_notebook(tmp_path):
    limits = {"<b>LS</b>": "80 mm"}
    result = perfpoint.assess(
        "curve.csv", SITE[1], gamma=1.25, effective_mass="900 t", methods=["n2"], limits=limits
    )
    assert result.results[0].point.roof_displacement == pytest.approx(ROOF)
    assert (result.verdict.outcome, result.passes) == ("fail", False)
    assert isinstance(result.plot(), Figure)
    assert result.plot("pushover-diagram", units="mm-kn").axes[0].get_ylabel() == "Base shear (kN)"
    assert result.table(units="mm-kn")[0]["Roof displ. (mm)"] == pytest.approx(1000 * ROOF)
    for shown in (result._repr_html_(), result.table("objectives")._repr_html_()):
        assert "&lt;b&gt;LS" in shown
        assert "<b>LS" not in shown
    assert "Fail." in str(result)
    result.report("r.pdf")
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_an_unknown_option_suggests_the_nearest():
    with pytest.raises(InvalidInput, match=r"gama: .*'gamma'"):
        perfpoint.assess("curve.csv", SITE[1], gama=1.3)


def test_a_result_alone_does_not_claim_a_pass_by_a_method_that_failed():
    options = {"gamma": 1.25, "effective_mass": "900 t", "methods": ["n2", "atc40"]}
    roofs = {
        e.method: e.point.roof_displacement for e in perfpoint.assess("curve.csv", SITE[1], **options).results
    }
    lenient, limits = min(roofs, key=roofs.get), {"ls": sum(roofs.values()) / 2}
    request = shorthand.request_for("curve.csv", SITE[1], limits=limits, governing_method=lenient, **options)
    result = perfpoint.run(request)
    assert sorted(each["passes"] for each in result["objectives"]) == [False, True]
    alone, with_request = (str(perfpoint.load(result, asked)).splitlines()[1] for asked in (None, request))
    assert alone == with_request


@pytest.mark.parametrize(
    "name", ["hazus", "sismabonus", "displacement-design-frame", "lateral-force", "pushover"]
)
def test_a_result_alone_shows_the_same_summary(name):
    result = perfpoint.run(examples.load(name))
    assert str(perfpoint.load(result)) == str(perfpoint.load(result, examples.load(name)))


def test_a_result_alone_needs_no_ct():
    request = examples.load("lateral-force")
    result = perfpoint.run({key: value for key, value in request.items() if key != "period"} | {"ct": 0.05})
    assert perfpoint.load(result).table()


@pytest.mark.parametrize(
    "name", ["objectives", "modal", "pushover", "demand-spectrum", "time-history", "batch"]
)
def test_a_stored_result_loads_into_its_type(name, tmp_path):
    (tmp_path / "result.json").write_text(json.dumps(perfpoint.run(examples.load(name))))
    alone = perfpoint.load("result.json")
    assert alone.name == examples.load(name)["name"]
    assert alone.table()
    assert isinstance(alone.plot(), Figure)
    with pytest.raises(InvalidInput, match="request"):
        alone.report("r.html")
    perfpoint.load("result.json", examples.load(name)).report("r.html")
    assert "<svg" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_request_is_no_result():
    with pytest.raises(InvalidInput, match="no result"):
        perfpoint.load(examples.load("modal"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([*MODE, "--demand", "ubc ca=0.1 cv=0.1"], "given twice"),
        ([*MODE, "--print-request", "--check"], "no verdict"),
        ([*MODE, "--csv", "curve.csv"], "would overwrite"),
        (["--masses", "1,300 t", "--mode-shape", "0.5,1"], "no comma within"),
    ],
)
def test_a_slip_that_would_go_unnoticed_is_refused(words, message, tmp_path):
    ran = cli("assess", "curve.csv", *SITE, *words)
    assert (ran.exit_code, message in ran.output) == (2, True)
    assert (tmp_path / "curve.csv").read_text().startswith("Displacement")


def test_a_bare_number_among_quantities_needs_its_unit_stated():
    capacity = {"sd": [0, "20 mm", 200], "sa": [0, 2, 2]}
    with pytest.raises(InvalidInput, match=r"capacity\.sd\[2\]: Other numbers"):
        perfpoint.assess(capacity, SITE[1])
    assert perfpoint.assess(capacity | {"units": {"length": "mm"}}, SITE[1]).capacity.end_sd == 0.2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, None),
        ({"hazard_levels": [{"name": "often", "scale": 0.5}]}, "weaker than the demand"),
        ({"hazard_levels": [{"name": "often", "scale": 0.5}, {"name": "rare", "scale": 1}]}, None),
        (
            {"hazard_levels": [{"name": "own", "demand": {"type": "ubc", "ca": 0.02, "cv": 0.02}}]},
            "weaker than",
        ),
        ({"hazard_levels": [{"name": "own", "demand": {"type": "ubc", "ca": 0.6, "cv": 0.9}}]}, None),
        ({"objectives": [{"limit_state": "a", "hazard_level": "demand"}]}, "'b' is in no objective"),
    ],
)
def test_a_limit_that_goes_unchecked_is_pointed_out(options, words):
    capacity = {"sd": [0, 0.02, 0.2], "sa": [0, 2, 2]}
    result = perfpoint.assess(capacity, SITE[1], limits={"a": "sd 0.1 m", "b": "sd 0.05 m"}, **options)
    found = [words in each.message for each in result.warnings if each.code == "not-checked"]
    assert found == ([True] if words else [])


def test_a_curve_in_centimetres_is_pointed_out():
    result = perfpoint.assess({"sd": [0, 0.9, 4.5], "sa": [0, 2.55, 2.94]}, SITE[1], methods="n2")
    assert "implausible-displacement" in [each.code for each in result.warnings]


@pytest.mark.parametrize("name", examples.names())
def test_a_result_loads_with_its_own_request(name):
    assert perfpoint.load(example(name)[1], examples.load(name)).analysis == example(name)[0]["analysis"]


@pytest.mark.parametrize("change", [{"name": "Other"}, {"methods": [{"name": "n2"}]}, {"limit_states": None}])
def test_a_result_does_not_load_with_another_request(change):
    request, result = example("performance-point")
    edited = {name: value for name, value in (request | change).items() if value is not None}
    for each in (edited, request | {"demand": request["demand"] | {"ag": 0.4}}):
        with pytest.raises(InvalidInput, match="did not give this result"):
            perfpoint.load(result, each)
