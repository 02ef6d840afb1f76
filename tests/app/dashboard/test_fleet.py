from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from tests.service.agency import CLINIC, VAN, Office, ok, template
from tests.service.calendar_office import WEEK
from tests.service.roster_office import VANS
from tests.service.running import running


@pytest.mark.slow
def test_shifts_become_runs_and_a_sick_driver_is_replaced_for_one_day(open_desk, tmp_path):
    with running(tmp_path) as service:
        desk, office = open_desk(service, viewport={"width": 1366, "height": 768}), Office(service)
        page, api = desk.page, service.dispatcher
        noon = "2027-01-04T12:00"
        shifts = [{"id": "am", "available_until": noon}, {"id": "pm", "available_from": noon}]
        ok(api.put("/v1/templates/weekday", json=template(vehicles=[VAN | {"count": 1} | s for s in shifts])))
        ok(api.post("/v1/vehicles", json=VANS[0]))
        for name in ("Ann Ruiz", "Bo Clark"):
            ok(api.post("/v1/drivers", json={"name": name}))

        page.goto(f"{service.url}/#/agency/fleet")
        desk.button("Add a van").click()
        desk.fill({"Fleet number": "14"})
        desk.submit("Save")
        desk.button("Add a driver").click()
        desk.fill({"Name": "Cy Young", "Phone": "555-0170"})
        desk.submit("Save")
        desk.button("Edit").click()
        desk.button("Turn into runs").click()
        am, pm = (desk.dialog.get_by_role("group", name=f"Run {name}-1") for name in ("am", "pm"))
        am.get_by_label("Driver").select_option(label="Ann Ruiz")
        pm.get_by_label("Driver").select_option(label="Bo Clark")
        pm.get_by_label("From", exact=True).fill("11:30")
        desk.button("Save").click()
        expect(desk.dialog).to_contain_text(
            "White Ford 12 cannot be on both am-1 and pm-1 from 11:30 to 12:00"
        )
        pm.get_by_label("From", exact=True).fill("12:00")
        pm.get_by_label("Until").fill("22:00")
        expect(pm).to_contain_text("Callers get rides only from 06:00 to 20:00.")
        pm.get_by_label("Until").fill("20:00")
        expect(desk.dialog).not_to_contain_text("Callers get rides only")
        desk.submit("Save")
        expect(page.get_by_role("row", name="pm-1")).to_contain_text("12:00–20:00White Ford 12Bo Clark")
        desk.assert_accessible()
        desk.button("Retire Ann Ruiz").click()
        desk.button("Retire").click()
        expect(desk.dialog).to_contain_text("still runs for this driver on Weekday")
        desk.button("Keep").click()

        day = date.fromisoformat(ok(api.get("/v1/days"))["today"]) + timedelta(days=2)
        ok(api.put("/v1/calendar", json={"weekly": WEEK, "dates": {str(day): "weekday"}, "horizon_days": 3}))
        office.rider()
        trip = {"rider_id": "u1", "dropoff": CLINIC, "pickup_time": "10:00", "date": str(day)}
        path = f"/v1/rounds/{ok(api.post('/v1/trips', json=trip))['trips'][0]['round_id']}"
        service.driver(path, "am-1")
        page.goto(f"{service.url}/#/days/{day}")
        expect(desk.timeline).to_contain_text("12 · Ann Ruiz")
        desk.button("Runs").click()
        am.get_by_label("Driver").select_option(label="Cy Young")
        expect(am).to_contain_text("555-0170 · usually White Ford 12, Ann Ruiz, 06:00–12:00")
        desk.button("Save").click()
        expect(desk.review).to_contain_text("Ann Ruiz's link to am-1 stops working.")
        desk.submit("Go on and save")
        expect(desk.timeline).to_contain_text("12 · Cy Young")
        cy = ok(api.get(f"/v1/days/{day}/runs"))["items"][0]["run"]["driver"]
        desk.button("Changes").click()
        expect(desk.dialog).to_contain_text("Changed the runs.Driver of am-1: from Ann Ruiz to Cy Young.")
        desk.button("Close").click()
        ok(api.patch(f"/v1/days/{day}/runs", json={"am-1": {"driver": None}}))
        expect(page.get_by_role("region", name="Details")).to_contain_text("riders, but no driver:am-1")
        ok(api.patch(f"/v1/days/{day}/runs", json={"am-1": {"driver": cy}}))
        desk.button("Manifests").click()
        expect(page.get_by_role("heading", name="am-1: White Ford 12, Cy Young")).to_be_visible()

        page.goto(ok(api.post(f"{path}/vehicles/am-1/tokens"))["url"])
        expect(page.get_by_role("heading", level=1)).to_contain_text("White Ford 12, Cy Young")
        ok(api.patch(f"/v1/days/{day}/runs", json={"am-1": {"vehicle": "14"}}))
        page.reload()
        expect(page.get_by_label("Your run has changed")).to_contain_text("Your van is now Van 14.")
