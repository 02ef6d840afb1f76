"""Fares, groups, no-shows and the limit on being late at the desk, by the real clock."""

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.test_trips_and_days import agency, book, day, desk, rider, service  # noqa: F401
from tests.service.agency import ok

pytestmark = pytest.mark.slow


def test_a_manager_bills_a_funder_finds_a_pattern_and_sets_the_limit(desk, agency, rider):  # noqa: F811
    page, api = desk.page, agency.dispatcher
    page.goto(f"{agency.url}/#/riders/{rider['id']}")
    page.get_by_role("button", name="Edit").first.click()
    desk.fill({"Fare to collect, USD": "2.5", "Funder": "County"})
    desk.submit("Save")
    expect(page.get_by_text("Fare $2.50, billed to County")).to_be_visible()
    [dropped], [kept] = book(agency, rider, 0, "09:59"), book(agency, rider, 0, "14:00")
    ok(api.post(f"/v1/trips/{dropped['id']}/cancel", json={"reason": "Unwell"}))

    desk.open_round(f"/v1/rounds/{kept['round_id']}/requests/{kept['request_id']}")
    expect(desk.figure("On time")).to_contain_text("%")
    expect(desk.details.get_by_text("chance of being late")).to_have_count(2)

    page.goto(f"{agency.url}/#/report/{day(0)}/{day(0)}")
    expect(page.get_by_role("region", name="Groups").get_by_role("rowheader")).to_have_text("County")
    with page.expect_download() as saved:
        desk.button("Download the trips of County").click()
    assert saved.value.suggested_filename == f"trips-{day(0)}.xlsx"

    page.goto(f"{agency.url}/#/no-shows")
    page.get_by_label("At least this many").fill("1")
    desk.button("Show").click()
    page.get_by_text("Last on").click()
    expect(page.get_by_text("cancelled late: Unwell")).to_be_visible()

    page.goto(f"{agency.url}/#/agency/punctuality")
    desk.button("See what each level costs").click()
    desk.fill({"With the trips of": day(0)})
    desk.submit("Start")
    levels = page.get_by_role("table", name="Levels")
    levels.get_by_role("row", name="1 day in 20").get_by_role("button", name="Use").click(timeout=120_000)
    desk.button("Save").click()
    desk.review.get_by_text("day").first.wait_for()
    desk.dialog.get_by_role("button", name="Save").click()
    expect(levels.get_by_role("row", name="1 day in 20")).to_contain_text("In use")
    assert ok(api.get("/v1/templates/weekday"))["risk"]["late_probability"] == 0.05
