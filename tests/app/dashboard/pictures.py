"""Takes the pictures in docs/dispatcher/dashboard.md, from the synthetic example round."""

import io
import json
import shutil
import tempfile
from datetime import UTC, datetime, timedelta, timezone
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from app.platform.fields import WEEKDAYS
from tests.app.dashboard.conftest import DESKTOP, QUIET
from tests.app.dashboard.desk import Desk
from tests.needs import ROOT
from tests.service.agency import ok
from tests.service.running import running

IMAGES = ROOT / "docs/images"
FILE = """Trip ID,Day,Sched Time,Pickup Lat,Pickup Lon,Dropoff Lat,Dropoff Lon,Passenger Types
701,1,7:10,41.889,-87.791,41.918,-87.742,AM2
702,1,7:25,41.899,-87.722,41.873,-87.764,AM1
703,2,7:10,41.889,-87.791,41.918,-87.742,AM2
"""
# A zone in which the example's morning is about to begin, whenever the pictures are taken.
OFFSET = (5 - datetime.now(UTC).hour + 12) % 24 - 12
TODAY = datetime.now(timezone(timedelta(hours=OFFSET))).date()


def morning(date):
    document = json.loads(
        (ROOT / "examples/morning.json").read_text("utf-8").replace("2027-03-02", str(date))
    )
    return document | {"timezone": f"Etc/GMT{-OFFSET:+}"}


def set_up(service):
    """Gives the example's riders records, and makes its morning every day of the calendar."""
    desk, document = service.dispatcher, morning(TODAY)
    requests = document.pop("requests")
    ok(desk.put("/v1/templates/morning", json=document))
    ok(desk.put("/v1/calendar", json={"weekly": dict.fromkeys(WEEKDAYS, "morning"), "horizon_days": 7}))
    path = f"/v1/rounds/{ok(desk.get(f'/v1/days/{TODAY}'))['round_id']}"
    for number, request in enumerate(requests):
        home = {name: request["pickup"][name] for name in ("label", "lat", "lon")}
        record = {"name": f"Rider {home['label'].split()[0]}", "phone": f"555-01{number:02}", "home": home}
        desk.post("/v1/riders", json=record | {"id": request["rider_id"]})
        ok(desk.post(f"{path}/requests", json=request))
    desk.post(f"{path}/solve", params={"time_limit_s": 10})
    service.wait(path, lambda status: status["state"] == "solved" and not status["stale"])
    ok(desk.post(f"{path}/confirm"))


def save(view, name):
    """With a palette, the file is a third of the size."""
    picture = Image.open(io.BytesIO(view.screenshot())).convert("RGB")
    small = picture.quantize(256, dither=Image.Dither.NONE)
    small.save(IMAGES / f"{name}.png", optimize=True)


def take(desk):
    service, page = desk.service, desk.page
    set_up(service)
    page.goto(service.url)
    desk.rider("Rider Birch").click()
    expect(desk.details).to_contain_text("History")
    save(page, "dashboard")

    desk.button("Book a ride").click()
    page.keyboard.type("maple")
    desk.pick("Rider Maple → Clinic")
    desk.button("Tomorrow").click()
    desk.fill({"Pick up at": "7:40"})
    desk.dialog.get_by_label("Will call to return").check()
    expect(desk.button("Accept the offer")).to_be_visible()
    save(desk.dialog, "dashboard-booking")
    desk.submit("Accept the offer")

    page.set_viewport_size({"width": 1440, "height": 1300})
    desk.button("Upload bookings").click()
    desk.choose_file("Spreadsheet", FILE, name="bookings.csv")
    desk.dialog.get_by_label("Keep rows where Day is").select_option(index=1)
    expect(desk.dialog).to_contain_text("2 of 3 rows")
    save(desk.dialog, "dashboard-upload")
    desk.submit("Close")

    page.set_viewport_size(DESKTOP["viewport"])
    # A report ahead of the clock is taken only in a round that is days away.
    path = service.solved(morning("2038-03-02"), time_limit_s=10)
    service.dispatcher.post(f"{path}/confirm")
    desk.open_round(path)
    late, broken = desk.read("schedule")["routes"][:2]
    report = {"kind": "picked_up", "time": "2038-03-02T07:02"}
    service.dispatcher.post(f"{path}/requests/{late['stops'][0]['request']}/events", json=report)
    service.dispatcher.post(f"{path}/vehicles/{broken['vehicle']}/out-of-service")
    service.dispatcher.post(f"{path}/solve", params={"time_limit_s": 3})
    service.ended(path)
    page.reload()
    expect(desk.page.locator(".toolbar .state")).to_have_text("Solved")
    save(page, "dashboard-alerts")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        running(Path(folder)) as service,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        take(Desk(browser.new_page(**DESKTOP), service, "dispatcher"))
