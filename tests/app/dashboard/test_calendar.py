from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from tests.service.agency import CLINIC, Office, ok
from tests.service.running import running


@pytest.mark.slow
def test_a_first_visit_sets_the_calendar_and_closing_a_day_lists_whom_to_tell(open_desk, tmp_path):
    with running(tmp_path) as service:
        desk, office = open_desk(service, viewport={"width": 1366, "height": 768}), Office(service)
        page = desk.page
        page.goto(f"{service.url}/#/calendar")
        desk.button("Describe a usual day").click()
        desk.fill({"Time zone": "America/Chicago", "Depot": "41.8871, -87.7744"})
        desk.button("Save").click()
        expect(desk.dialog.get_by_label("Friday")).to_have_value("Weekday")
        desk.button("Save").click()
        expect(desk.review).to_contain_text("days will open for bookings")
        desk.submit("Go on and save")

        today = date.fromisoformat(ok(service.viewer.get("/v1/days"))["today"])
        day = today + timedelta(days=9 - today.weekday())
        office.rider(phone="555-0142")
        trip = {"rider_id": "u1", "dropoff": CLINIC, "pickup_time": "10:00", "date": str(day)}
        assert ok(service.dispatcher.post("/v1/trips", json=trip))["accepted"]
        page.goto(f"{service.url}/#/calendar/{day:%Y-%m}")
        change = page.get_by_role("button", name=f"Change Wed {day.day} {day:%b}")
        cell = page.get_by_role("cell").filter(has=change)
        expect(cell).to_contain_text("1 trip, 1 vehiclePlanned")

        change.click()
        desk.dialog.get_by_label("Kind of day").select_option(label="Closed")
        expect(desk.review).to_contain_text("Mary Johnson555-014210:00–10:15")
        assert not ok(service.viewer.get(f"/v1/days/{day}"))["closed"]
        desk.submit("Save and cancel 1 trip")
        expect(page.get_by_role("heading", name="Riders to tell")).to_be_visible()

        page.get_by_role("main").get_by_role("link", name="Calendar").click()
        cell.get_by_role("link", name="1 trip cancelled").click()
        expect(page.get_by_role("row", name="Mary Johnson")).to_contain_text("555-0142")

        office.order(weekdays=["wed"], **{"from": str(day)})
        page.goto(f"{service.url}/#/calendar/{day:%Y-%m}")
        change.click()
        desk.dialog.get_by_label("Kind of day").select_option(label="As usual: Weekday")
        expect(desk.review).to_contain_text("Still cancelled")
        desk.submit("Go on and save")
        page.get_by_role("main").get_by_role("link", name="Calendar").click()
        change.click()
        desk.dialog.get_by_label("Kind of day").select_option(label="Closed")
        expect(desk.review).to_contain_text("There by 09:00")
        desk.button("Back").click()

        page.get_by_role("button", name="Forget").click()
        desk.button("Forget it").click()
        expect(desk.dialog).to_contain_text("uses this kind of day on Mon, Tue, Wed, Thu, Fri.")
        desk.button("Keep it").click()
        page.goto(f"{service.url}/#/riders/u1")
        expect(page.get_by_role("region", name="Coming trips")).to_contain_text(
            "Cancelled the day was closed"
        )
