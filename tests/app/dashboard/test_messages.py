"""A dispatcher sets up the senders of a real service, and sees whom they could not reach."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.service.agency import CLINIC, Office, ok, template
from tests.service.clients import wait_for
from tests.service.providers import mail_server, text_provider
from tests.service.running import running

pytestmark = pytest.mark.slow


def test_a_dispatcher_sets_up_senders_and_phones_a_rider_whom_they_missed(tmp_path, open_desk):
    with running(tmp_path) as service, text_provider() as provider, mail_server() as mailbox:
        desk, office = open_desk(service, viewport={"width": 1366, "height": 768}), Office(service)
        page, texts = desk.page, provider.sender
        page.goto(f"{service.url}/#/agency/messages")
        expect(page.get_by_text("Nothing is sent until")).to_be_visible()

        desk.button("Set up texts").click()
        desk.dialog.get_by_text("Another provider").click()
        desk.fill({"API address": texts["api_url"], "Account SID": texts["account_sid"]})
        desk.fill({"Auth token": "mistyped", "From number": texts["from_number"]})
        desk.submit("Save")
        desk.button("Send a test text").click()
        desk.fill({"Your phone": "312-555-0111"})
        desk.button("Send").click()
        expect(desk.dialog).to_contain_text("refuses the account SID or the auth token")
        desk.submit("Close")
        desk.button("Change texts").click()
        expect(desk.dialog.get_by_label("API address")).to_have_value(texts["api_url"])
        desk.fill({"Auth token": texts["auth_token"]})
        desk.submit("Save")

        desk.button("Set up emails").click()
        desk.fill({"From address": "rides@example.org", "Server": "127.0.0.1"})
        desk.fill({"Port": str(mailbox.sender["port"])})
        desk.dialog.get_by_label("Security").select_option("none")
        desk.submit("Save")
        desk.button("Send a test email").click()
        desk.fill({"Your email": "desk@example.org"})
        desk.submit("Send")
        assert [email["To"] for email in mailbox.emails] == ["desk@example.org"]
        desk.assert_accessible()

        date = str(datetime.now(UTC).date() + timedelta(days=2))
        ok(office.desk.put("/v1/templates/weekday", json=template()))
        ok(office.desk.put("/v1/calendar", json={"dates": {date: "weekday"}}))
        provider.errors["+13125550177"] = 400, 21614
        office.rider(phone="312-555-0142")
        office.rider("u2", "Luz Ortega", phone="312-555-0177", language="es")
        for rider_id in ("u1", "u2"):
            booking = {"rider_id": rider_id, "date": date, "dropoff": CLINIC, "pickup_time": "09:00"}
            assert ok(office.desk.post("/v1/trips", json=booking))["accepted"]
        wait_for(lambda: provider.texts and office.items("/v1/messages/unreached"))
        assert [(text["To"], "is booked" in text["Body"]) for text in provider.texts] == [
            ("+13125550142", True)
        ]

        page.goto(f"{service.url}/#/riders/u2")
        page.reload()
        desk.button("1 to phone").click()
        expect(desk.dialog.get_by_role("row", name="Luz Ortega")).to_contain_text("Booked:")
        desk.assert_accessible()
        desk.button("I told Luz Ortega").click()
        expect(desk.dialog).to_contain_text("Everybody has been told")
        desk.submit("Close")
        expect(desk.button("1 to phone")).to_have_count(0)

        desk.button("Sign-in link").click()
        link = desk.dialog.get_by_label("Link", exact=True).input_value().partition("#link=")[2]
        phone = service.client(ok(service.anonymous.post("/v1/rider-sign-in", json={"link": link}))["token"])
        desk.submit("Close")
        desk.button("End sign-ins").click()
        desk.submit("Sign them out")
        assert phone.get("/v1/me").status_code == 401
        assert not [text for text in ("3125550142", texts["auth_token"]) if text in service.logs()]
