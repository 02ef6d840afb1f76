import json

import pytest
from playwright.sync_api import expect

from tests.service.documents import at, small_round

pytestmark = pytest.mark.slow
MONDAY = "2026-05-04"


def test_a_manager_has_shifts_proposed_and_saves_them(desk):
    service, page = desk.service, desk.page
    service.dispatcher.put("/v1/templates/Sized", json=small_round(0, end=at(600))).raise_for_status()
    service.post(json.loads(json.dumps(small_round(3)).replace(at(0)[:10], MONDAY)), solve=False)
    page.goto(f"{service.url}/#/agency/shifts")

    desk.button("Propose shifts").click()
    desk.dialog.get_by_label("Kind of day").select_option("Sized")
    desk.fill({"Trips from": "2026-04-01", "Until": "2026-04-20"})
    desk.button("Start").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("no trips")
    desk.fill({"Until": MONDAY})
    desk.submit("Start")
    expect(page.get_by_role("progressbar")).to_be_visible()

    rosters = page.get_by_role("table", name="Rosters")
    expect(rosters.get_by_role("row").filter(has_text="Proposed")).to_contain_text("1 shift", timeout=200_000)
    expect(page.get_by_role("table", name="Shifts")).to_contain_text("None needed")
    desk.assert_accessible()
    desk.button("Save as a kind of day").click()
    desk.submit("Save")

    saved = service.dispatcher.get("/v1/templates/Sized, proposed").json()
    assert [shift["id"] for shift in saved["vehicles"]] == ["run1"]
    for name in ("Sized", "Sized, proposed"):
        service.dispatcher.delete(f"/v1/templates/{name}").raise_for_status()
