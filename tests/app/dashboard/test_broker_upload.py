"""A broker's file on the calendar's page, by the real clock."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.app.imports.test_broker_files import HEADER, row
from tests.service.agency import ok, template
from tests.service.running import running

EVERY_DAY = dict.fromkeys(["mon", "tue", "wed", "thu", "fri", "sat", "sun"], "daily")


@pytest.mark.slow
def test_the_preview_says_by_day_what_a_file_does(open_desk, tmp_path):
    first, second = (datetime.now(UTC).date() + timedelta(days=days) for days in (3, 4))
    with running(tmp_path) as service:
        api = service.dispatcher
        ok(api.put("/v1/templates/daily", json=template()))
        ok(api.put("/v1/calendar", json={"weekly": EVERY_DAY, "horizon_days": 1}))
        sent = "\n".join([HEADER, *(row(name, first) for name in "abcd")])
        [day] = ok(api.post("/v1/trips/import?source=acme", content=sent))["days"]
        ok(api.delete(f"/v1/rounds/{day['round_id']}/requests/acme:d"))
        rows = (
            row("a", first, "10:00"),
            row("b", first, status="Cancelled"),
            row("c", second),
            row("d", first),
        )
        (file := tmp_path / "broker.csv").write_text("\n".join([HEADER, *rows]))

        desk = open_desk(service, viewport={"width": 1366, "height": 768})
        desk.page.goto(f"{service.url}/#/calendar")
        desk.button("Upload bookings").click()
        desk.dialog.get_by_label("Spreadsheet").set_input_files(file)
        desk.dialog.get_by_label("Sender").fill("Acme")
        desk.dialog.get_by_label("Sender").blur()
        days = desk.dialog.get_by_role("table", name="By day").locator("tbody tr")
        expect(days.first.locator(".number")).to_have_text(["–", "1acme:a", "–", "1acme:b", "1acme:d"])
        expect(days.last.locator(".number")).to_have_text(["–", "–", "1acme:c", "–", "–"])
        desk.submit("Upload")
        expect(desk.toast).to_contain_text("updated 2, cancelled 1")
