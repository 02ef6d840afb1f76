"""The desk shows what a change to a rider or an order will do to their trips, by the real clock."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.service.agency import Office, ok

EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


@pytest.fixture
def office(embedded):
    office = Office(embedded)
    office.rider("follower")
    # Other tests share the service, and leave rounds on nearer dates.
    first, last = (str(datetime.now(UTC).date() + timedelta(days=later)) for later in (400, 401))
    dates = {"from": first, "until": last}
    office.order("daily", rider_id="follower", weekdays=EVERY_DAY, return_time="13:00", **dates)
    office.days = [office.round(day, "following") for day in (first, last)]
    yield office
    for path in ("/v1/riders/follower", *office.days, "/v1/templates/following"):
        ok(office.desk.delete(path))


@pytest.mark.slow
def test_a_wheelchair_a_pause_and_its_end_are_shown_before_they_reach_the_trips(desk, office):
    first, second = office.days
    ok(office.desk.delete(f"{first}/requests/return-daily"))
    ok(office.desk.patch(f"{second}/requests/order-daily", json={"load": 2}))
    desk.open_list()
    desk.page.evaluate("location.hash = '#/riders/follower'")

    desk.button("Edit").click()
    desk.fill({"Wheelchairs": "1"})
    ok(office.desk.patch("/v1/riders/follower", json={"phone": "555-0100"}))
    desk.button("Save").click()
    expect(desk.review).to_contain_text("wheelchairs 0 → 1; keeps its seats, as a dispatcher decided.")
    assert office.requests(first)["order-daily"]["wheelchairs"] == 0
    desk.submit("Save, with these trips")
    assert office.requests(first)["order-daily"]["wheelchairs"] == 1
    assert ok(office.desk.get("/v1/riders/follower"))["phone"] == "555-0100"

    desk.button("Pause this order").click()
    expect(desk.review).to_contain_text("3 coming trips")
    desk.assert_accessible()
    desk.submit("Pause it")
    assert office.requests(first) == office.requests(second) == {}

    desk.button("Resume this order").click()
    expect(desk.review).to_contain_text("stays cancelled, as a dispatcher decided")
    desk.submit("Resume it")
    assert [len(office.requests(path)) for path in office.days] == [1, 2]
