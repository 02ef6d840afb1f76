"""The page of learnt times, on a synthetic week."""

import pytest
from playwright.sync_api import expect

from tests.app.learning.test_learning import worked_day
from tests.service.agency import ok, template
from tests.service.running import running


@pytest.mark.slow
def test_a_dispatcher_sees_what_was_learnt_and_can_switch_it_off(open_desk, tmp_path):
    with running(tmp_path) as service:
        desk, client = open_desk(service, viewport={"width": 1366, "height": 768}), service.dispatcher
        desk.page.goto(f"{service.url}/#/agency/driving-times")
        expect(desk.page.get_by_text("Nothing has been learnt yet")).to_be_visible()
        ok(client.put("/v1/templates/Weekday", json=template()))
        for day in range(22, 28):
            ok(client.post("/v1/rounds", json=worked_day(f"2021-02-{day}"), params={"solve": False}))

        desk.button("Learn now").click()

        card = desk.page.get_by_role("region", name="Weekday")
        expect(card).to_contain_text("With the times as set: 5")
        expect(card).to_contain_text("min, from 48 boardings")
        expect(card.get_by_role("img")).to_have_count(2)
        desk.assert_accessible()
        with desk.page.expect_response(lambda reply: reply.request.method == "PUT"):
            desk.page.get_by_label("Plan coming days with the learnt times").click()
        assert ok(client.get("/v1/driving-times"))["enabled"] is False
