"""Other analyses, and the list of jobs."""

import json

import pytest

from perfpoint import examples
from tests.browser import frame
from tests.service.running import until

pytestmark = pytest.mark.browser


def long_job(name):
    """Minutes of work, in many parts."""
    request = examples.load("linearization-study") | {
        "name": name,
        "periods": [0.1 * n for n in range(2, 22)],
    }
    request["records"][0]["artificial"] |= {"count": 200, "duration": 60}
    return request


def test_another_analysis_shows_its_figures_and_tables(user):
    user.go("Any analysis")
    user.open_example("modal")
    user.press("Run")
    exhibits = user.exhibits()
    assert (
        exhibits.locator("img").first.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    )
    name, text = user.saved("Save CSV")
    assert name.endswith(".csv")
    assert len(text.splitlines()) == exhibits.locator("table").first.locator("tr").count()

    user.field("Request").press("Space")
    assert user.is_stale()


def test_an_error_in_json_leads_to_its_line(user):
    request = examples.load("batch")
    request["demands"][1]["ground"] = "Z"
    text = json.dumps(request, indent=1)
    user.run_json(text)
    line = text[: text.index('"Z"')].count("\n") + 1
    user.view.locator(".inputs").get_by_role("button", name=f"demands[1].ground, line {line}").click()
    assert (
        user.field("Request")
        .evaluate("node => node.value.slice(node.selectionStart)")
        .startswith('"ground": "Z"')
    )

    user.enter({"Request": "{"})
    user.press("Run")
    assert "JSON" in user.status()


def test_a_job_is_cancelled_from_the_list(user, service):
    job = service.submit(long_job("To cancel from the list"))
    user.go("Jobs")
    row = user.view.get_by_role("listitem").filter(has_text=job["name"])
    row.get_by_role("progressbar").wait_for()
    row.get_by_role("button", name="Cancel", exact=True).click()
    row.get_by_text("Cancelled").wait_for()
    assert service.job(job)["status"] == "cancelled"
    assert not row.get_by_role("progressbar").is_visible()


def test_a_job_is_cancelled_where_it_was_started(user, service):
    user.run_json(json.dumps(long_job("To cancel in place")))
    user.press("Cancel")
    assert "cancelled" in user.status()
    assert service.call("GET", "/v1/jobs?limit=1").json()["jobs"][0]["status"] == "cancelled"


def test_a_job_from_the_list_opens_in_the_form_with_its_file(user):
    frame.load(user)
    user.enter({"Title": "To open again"})
    user.status()
    user.go("Jobs")
    user.page.reload()
    user.button("To open again").first.click()
    assert frame.shows_roof(user, frame.roof_mm())
    user.press("Edit its request")
    user.view.get_by_text("pushover.csv").wait_for()
    user.enter({"Ground acceleration ag": "0.3"})
    assert frame.shows_roof(user, frame.roof_mm(0.3))


def test_the_form_hands_its_request_to_the_editor(user):
    sent = json.loads(user.copied("Copy JSON"))
    user.press("Edit the request as JSON")
    assert json.loads(until(user.field("Request").input_value)) == sent
