import json

import pytest
from click.testing import CliRunner

import perfpoint
from perfpoint import analyses, examples
from perfpoint.cli import main

REQUEST = examples.load("performance-point")


def cli(*arguments, **options):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **options)


@pytest.mark.parametrize("name", examples.names())
def test_every_example_runs_and_prints_a_table(name):
    outcome = cli("run", "-", "--workers", 1, input=cli("example", name).stdout)
    assert outcome.exit_code == 0, outcome.output
    assert examples.load(name)["name"] in " ".join(outcome.stdout.split())


def test_every_analysis_that_needs_no_file_has_an_example():
    assert set(analyses.NAMES) - set(examples.names()) == {"inspect"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_json_goes_to_standard_output_alone_whatever_the_requests_encoding(tmp_path, encoding):
    request = REQUEST | {"name": "Bâtiment à Nîmes"}
    (tmp_path / "r.json").write_text(json.dumps(request, ensure_ascii=False), encoding=encoding)
    outcome = cli("run", tmp_path / "r.json", "--json")
    assert json.loads(outcome.stdout) == perfpoint.run(request)
    assert "warning [alpha-out-of-range] madrs" in outcome.stderr


@pytest.mark.parametrize(("ag", "status"), [(0.25, 0), (0.5, 3), (1.5, 3)])
def test_check_sets_the_exit_status(ag, status):
    request = json.dumps(REQUEST | {"demand": REQUEST["demand"] | {"ag": ag}})
    assert cli("run", "-", "--check", input=request).exit_code == status
    assert cli("run", "-", input=request).exit_code == 0


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('{\n"analysis": "modal",\n}', "line 2"),
        ('{"name": "a", "name": "b"}', "'name' is given twice"),
        ("[" * 100 + "]" * 100, "nested"),
        ("[]", "one JSON object"),
        ('{"analysis": "performance point"}', "Did you mean 'performance-point'"),
        (json.dumps(REQUEST | {"capacity": {"file": "absent.csv"}}), "capacity.file: Cannot read"),
    ],
    ids=range(6),
)
def test_invalid_input_exits_2_and_says_why(text, said):
    outcome = cli("run", "-", input=text)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert said in outcome.stderr


def test_a_pass_on_input_that_looks_wrong_says_so_in_the_verdict_and_in_junit(tmp_path):
    request = json.dumps(REQUEST | {"limit_states": [{"name": "meant in mm", "roof_displacement": 60}]})
    outcome = cli("run", "-", "--junit", tmp_path / "r.xml", input=request)
    assert "Doubtful. A doubt must be settled" in " ".join(outcome.stdout.split())
    assert "<system-out>warning [implausible-limit]" in (tmp_path / "r.xml").read_text(encoding="utf-8")


def test_a_report_never_overwrites_its_request(tmp_path):
    (tmp_path / "r.json").write_text(json.dumps(REQUEST))
    assert cli("run", tmp_path / "r.json", "--report", tmp_path / "r.json").exit_code == 2
    assert json.loads((tmp_path / "r.json").read_text()) == REQUEST


def test_no_output_overwrites_an_input(tmp_path):
    request = (
        'analysis = "batch"\ninventory.file = "inventory.csv"\ndemand = {type = "ubc", ca = 0.2, cv = 0.3}\n'
    )
    inputs = {"r.toml": request, "inventory.csv": "Name,Dy (mm),Ay (g),Du (mm),Au (g)\nA,10,0.2,90,0.3\n"}
    for name, text in inputs.items():
        (tmp_path / name).write_text(text)
    for flag, path in (("--jsonl", tmp_path / "r.toml"), ("--export", tmp_path)):
        ran = cli("run", tmp_path / "r.toml", flag, path)
        assert (ran.exit_code, f"{flag} would overwrite" in ran.output) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == inputs


def test_the_report_and_its_figures_are_saved(tmp_path):
    cli("run", "-", "--report", tmp_path / "r.html", "--export", tmp_path / "all", input=json.dumps(REQUEST))
    assert "<svg" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert (tmp_path / "all" / "diagram.png").read_bytes().startswith(b"\x89PNG")
