"""Takes the manual's pictures, from the demo's synthetic agency."""

import io
import re
import shutil
import subprocess
from itertools import takewhile

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from app.demo import agency, town
from app.runtime.embedded import COMMAND
from tests.app.dashboard.conftest import DESKTOP, QUIET
from tests.app.dashboard.desk import Desk
from tests.needs import ROOT

IMAGES = ROOT / "docs/images"
HEADER = "Trip ID,Day,Sched Time,Pickup Lat,Pickup Lon,Dropoff Lat,Dropoff Lon,Passenger Types"
ROWS = [(701, 1, "18:10", 40, "AM2"), (702, 1, "18:25", 170, "AM1"), (703, 2, "18:10", 40, "AM2")]


def booking_file():
    def row(trip, day, time, home, party):
        ends = (*town.HOMES[home].spot.point.values(), *town.LIBRARY.spot.point.values())
        return ",".join(map(str, (trip, day, time, *ends, party)))

    return "\n".join([HEADER, *(row(*each) for each in ROWS)])


def save(view, name):
    """With a palette, the file is a third of the size."""
    picture = Image.open(io.BytesIO(view.screenshot())).convert("RGB")
    small = picture.quantize(256, dither=Image.Dither.NONE)
    small.save(IMAGES / f"{name}.png", optimize=True)


def take(desk, link):
    page = desk.page
    page.goto(link)
    desk.rider(agency.VISITORS_NAME).first.click()
    expect(desk.details).to_contain_text("History")
    expect(desk.map).to_contain_text("just now")
    page.wait_for_timeout(3000)  # For the streets.
    save(page, "dashboard")

    desk.button("Book a ride").click()
    page.keyboard.type("ben sample")
    desk.pick(f"Ben Sample → {town.DIALYSIS.name}")
    desk.button("Tomorrow").click()
    desk.fill({"Pick up at": "10:40", "Or arrive by": ""})
    desk.dialog.get_by_label("Will call to return").check()
    desk.button("Find a ride").click()
    expect(desk.button("Accept the offer")).to_be_visible()
    save(desk.dialog, "dashboard-booking")
    desk.submit("Accept the offer")

    page.set_viewport_size({"width": 1440, "height": 1300})
    desk.button("Upload bookings").click()
    desk.choose_file("Spreadsheet", booking_file(), name="bookings.csv")
    desk.dialog.get_by_label("Keep rows where Day is").select_option(index=1)
    expect(desk.dialog).to_contain_text("2 of 3 rows")
    save(desk.dialog, "dashboard-upload")
    desk.submit("Close")

    page.set_viewport_size(DESKTOP["viewport"])
    api = link.partition("/demo/")[0] + "/v1"
    key = {"Authorization": "Bearer " + page.evaluate("localStorage['microtransit.key']")}
    path = f"{api}/rounds/{page.request.get(f'{api}/days', headers=key).json()['items'][0]['round_id']}"
    for van in page.request.get(f"{path}/positions", headers=key).json()["items"][:2]:
        page.request.post(f"{path}/vehicles/{van['vehicle']}/out-of-service", headers=key)
    page.reload()
    expect(desk.alerts.first).to_be_visible()
    expect(page.locator(".toolbar .state")).to_have_text("Solved", timeout=120_000)
    page.wait_for_timeout(3000)
    save(page, "dashboard-alerts")


if __name__ == "__main__":
    command = [*COMMAND, "demo", "--seconds", "900"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo,
        sync_playwright() as playwright,
    ):
        try:
            printed = "".join(takewhile(lambda line: not line.startswith("Today:"), demo.stdout))
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
            take(Desk(browser.new_page(**DESKTOP), None, None), re.search(r"http\S+", printed)[0])
        finally:
            demo.terminate()
