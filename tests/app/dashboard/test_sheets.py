"""Two dispatchers, a printer and a phone without a signal, by the real clock."""

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.driver_phone import PHONE, Phone


@pytest.mark.slow
def test_every_dispatcher_learns_what_a_sheet_and_a_phone_lack(open_desk, embedded):
    phone = Phone(open_desk(embedded, None, **PHONE))
    phone.open()
    printer, colleague = (open_desk(embedded, viewport={"width": 1366, "height": 768}) for _ in range(2))
    printer.page.goto(f"{embedded.url}/#{phone.path.removeprefix('/v1')}/manifests")
    expect(printer.page.get_by_role("article")).to_contain_text("Version 1, as of")
    printer.page.pdf()
    expect(printer.page.get_by_text("all is current")).to_be_visible()

    phone.set_offline(True)
    phone.dispatch("PATCH", "/requests/r2", {"load": {"booked": 2}})
    colleague.open_round(phone.path)
    expect(colleague.changes).to_contain_text("Print again: van-1 The driver has not seen this change: van-1")
    expect(printer.page.get_by_role("row", name="van-1")).to_contain_text("Out of date New party: rider-2")

    phone.set_offline(False)
    expect(phone.changes).to_contain_text("the party or the notes have changed")
    expect(phone.signal).to_have_text("Up to date")
    assert not phone.read("/sheets")["items"][0]["phone"]["current"]
    phone.tap("Got it")
    printer.button("Print those that are out of date (1)").click()
    expect(colleague.changes).to_be_hidden()

    phone.dispatch("DELETE", "/requests/r2", None)
    expect(printer.page.get_by_role("row", name="van-1")).to_contain_text("Taken off: rider-2")
