"""What the views of a round show, and who can use them."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.desk import clock
from tests.needs import ROOT
from tests.service.documents import at, booking, hard_round, small_round

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def morning(embedded):
    """The example, with a party that no van can seat."""
    document = json.loads((ROOT / "examples/morning.json").read_bytes())
    document["requests"].append(booking(99, load=9))
    return embedded.solved(document, time_limit_s=10)


def test_a_selection_in_one_view_marks_the_others(desk, morning):
    desk.open_round(morning)
    route = desk.read("schedule")["routes"][1]
    first, last = (desk.read(f"requests/{route['stops'][i]['request']}")["rider_id"] for i in (0, -1))

    def assert_marked(rider):
        expect(desk.rider(rider)).to_have_attribute("aria-selected", "true")
        expect(desk.details.get_by_role("heading", level=2)).to_have_text(rider)
        expect(desk.timeline.locator(".ride.selected")).to_contain_text(rider)
        expect(desk.timeline.get_by_role("button", pressed=True)).to_contain_text(route["vehicle"])
        expect(desk.map.locator(".stop-pin.selected")).to_have_count(2)

    desk.map.get_by_text(route["vehicle"]).click()
    expect(desk.details.get_by_role("heading")).to_have_text(route["vehicle"])
    desk.map.locator(".stop-pin").get_by_text("1", exact=True).click()
    assert_marked(first)
    desk.timeline.locator(".ride", has_text=last).click()
    assert_marked(last)
    desk.rider(first).click()
    assert_marked(first)
    expect(desk.rider(first).locator("time")).to_have_text(clock(route["stops"][0]["time"]))


def test_seats_risk_lateness_and_reasons_are_the_services(desk, morning):
    desk.open_round(morning)
    desk.show_detail()
    plan, report = desk.read("schedule"), desk.read("risk")
    expect(desk.details).to_contain_text(f"rider-99 {plan['unserved'][0]['detail']}")
    expect(desk.map.locator(".pin .unserved")).to_have_count(1)
    expect(desk.figure("Seat risk")).to_have_text(f"{round(100 * report['max_risk'], 1):g}%")
    assert any(stop["held_back"] for route in report["routes"] for stop in route["stops"])
    for route in report["routes"]:
        desk.timeline.get_by_role("button", name=route["vehicle"]).click()
        seats = [f"{stop['booked']} · {stop['held_back']} · {stop['free']}" for stop in route["stops"]]
        expect(desk.details.get_by_role("img", name="held back")).to_have_text(seats)
    late = {stop["request"] for route in plan["routes"] for stop in route["stops"] if stop["late_min"]}
    desk.button(f"Late {len(late)}").click()
    expect(desk.riders).to_have_text([re.compile(" late$")] * len(late))


@pytest.mark.slow
def test_the_timeline_puts_windows_waits_and_lateness_where_they_belong(desk, embedded):
    late, later = booking(1), booking(2)
    late["pickup"] |= {"earliest": at(0), "latest": at(1), "window": "soft"}
    later["pickup"] |= {"earliest": at(40), "latest": at(50)}
    document = small_round(requests=[late, later])
    document["vehicles"][0]["count"] = 1
    desk.open_round(embedded.solved(document))
    desk.rider("rider-2").click()

    def edges(selector):
        box = desk.timeline.locator(selector).evaluate("shape => [shape.getBBox().x, shape.getBBox().width]")
        return pytest.approx([box[0], sum(box)], abs=0.5)

    def x(moment):
        ticks = [float(desk.timeline.get_by_text(time).get_attribute("x")) for time in ("06:00", "06:30")]
        return ticks[0] + (int(moment[14:16]) + int(moment[17:19]) / 60) * (ticks[1] - ticks[0]) / 30

    first, second = (stop for stop in desk.read("schedule")["routes"][0]["stops"] if stop["kind"] == "pickup")
    assert edges(".ride.selected .window") == [x(at(40)), x(at(50))]
    assert edges(".track .idle") == [x(second["arrival"]), x(second["time"])]
    assert edges(".track .late") == [x(at(1)), x(first["time"])]


@pytest.mark.slow
def test_each_manifest_starts_a_page(desk, morning):
    desk.open_round(morning)
    vehicles = [route["vehicle"] for route in desk.read("schedule")["routes"]]
    desk.button("Manifests").click()
    expect(desk.page.get_by_role("article").get_by_role("heading")).to_have_text(sorted(vehicles))
    poster = desk.page.pdf(width="20in", height="80in")
    assert len(re.findall(rb"/Type /Page\b", poster)) == len(vehicles) > 1


@pytest.mark.slow
def test_a_rider_in_a_wheelchair_counts_as_aboard(desk, embedded):
    document = small_round(requests=[booking(1, load=1, wheelchairs=1)])
    document["vehicles"][0]["wheelchairs"] = 1
    desk.open_round(embedded.solved(document))
    desk.button("Manifests").click()
    expect(desk.page.locator("tbody td:nth-child(7)")).to_have_text(["2", "0"])


def test_it_works_by_keyboard_and_passes_the_accessibility_rules(desk, morning):
    desk.open_round(morning)
    keys, heading = desk.page.keyboard, desk.details.get_by_role("heading").first
    keys.press("f")
    keys.type("COLLEGE")
    expect(desk.riders).to_have_count(3)
    keys.press("Enter")
    expect(heading).to_have_text("u-201")
    keys.press("End")
    expect(heading).to_have_text(desk.riders.last.locator("b").inner_text())

    def tab_to(target):
        for _ in range(30):
            keys.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {target}")

    edit = desk.button("Edit")
    tab_to(edit)
    keys.press("Enter")
    desk.assert_accessible()
    keys.press("Escape")
    expect(edit).to_be_focused()
    keys.press("Escape")
    expect(heading).to_have_text("Overview")
    tab_to(desk.timeline.get_by_role("button", name="van-1"))
    keys.press("Enter")
    keys.press("ArrowDown")
    expect(heading).to_have_text("van-2")
    desk.assert_accessible()
    first = desk.details.locator("tbody button").first.inner_text()
    keys.press("ArrowRight")
    expect(heading).to_have_text(first)


@pytest.mark.slow
def test_a_viewer_on_a_tablet_sees_everything_and_can_change_nothing(open_desk, embedded, morning):
    desk = open_desk(embedded, "viewer", viewport={"width": 768, "height": 1024}, has_touch=True)
    desk.open_round(morning)
    desk.rider("u-201").tap()
    expect(desk.details).to_contain_text(re.compile("Alder Court.*History"))
    for view in (desk.search, desk.map, desk.details, desk.timeline):
        expect(view).to_be_in_viewport(ratio=0.5)
    assert desk.page.evaluate("document.documentElement.scrollWidth") == 768
    expect(desk.page.locator(".toolbar").get_by_role("button")).to_have_text(["Manifests", "Changes", "More"])
    expect(desk.details.get_by_role("button")).to_have_text(["×", re.compile("van-")])


def test_markup_stays_text_everywhere(desk, embedded):
    requests = [booking(1, id=MARKUP, rider_id=MARKUP), booking(2, rider_id=f"{MARKUP}2", load=9)]
    document = small_round(name=MARKUP, requests=requests)
    document["vehicles"][0] |= {"id": MARKUP, "start": {"lat": 41.88, "lon": -87.78, "label": MARKUP}}
    requests[0]["pickup"]["label"] = requests[0]["dropoff"]["label"] = MARKUP
    desk.open_round(embedded.solved(document))

    def assert_text(*views):
        for view in views:
            expect(view).to_contain_text(MARKUP)
        expect(desk.page.locator("img[src=x]")).to_have_count(0)

    desk.map.locator(".pin .depot").hover()
    assert_text(desk.page.locator("h1"), desk.details, desk.timeline, desk.map.locator(".leaflet-tooltip"))
    desk.rider(MARKUP).click()
    desk.map.locator(".stop-pin.dropoff").hover()
    assert_text(desk.details, desk.map.locator(".place-label").first, desk.map.get_by_text("Drop-off of"))
    desk.button("Edit").click()
    assert_text(desk.dialog)
    desk.submit("Save")
    assert_text(desk.toast)
    desk.button("Upload bookings").click()
    desk.choose_file("Spreadsheet", f"pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n{MARKUP},1,1,1")
    assert_text(*(desk.dialog.get_by_role("table", name=name) for name in ("Problems", "Columns")))
    desk.submit("Close")
    desk.details.get_by_role("button", name=MARKUP).click()
    desk.details.get_by_role("link", name="Manifest").click()
    assert_text(desk.page.get_by_role("article"))
    desk.open_list()
    assert_text(desk.page.get_by_role("table"))


def test_the_policy_stops_an_inline_script(desk):
    desk.open_list()
    add_script = "document.head.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))"
    with desk.page.expect_console_message(lambda line: "script-src 'self'" in line.text):
        desk.page.evaluate(add_script)
    assert desk.page.evaluate("window.ran") is None
    desk.faults.pop()


def test_a_round_on_a_matrix_has_a_timeline_and_no_map(desk, embedded):
    request = {"id": "a", "pickup": {"index": 0}, "dropoff": {"index": 1}}
    vehicles = [{"id": "van", "seats": 4, "start": {"index": 0}}]
    travel = {"source": "matrix", "minutes": [[0, 7], [7, 0]]}
    desk.open_round(embedded.solved(small_round(requests=[request], vehicles=vehicles, travel=travel)))
    desk.rider("a").click()
    expect(desk.map).to_contain_text("No map for this round")
    expect(desk.details).to_contain_text("Ride7 min")
    expect(desk.timeline.locator(".ride")).to_have_count(1)


@pytest.mark.slow
def test_2000_requests_make_a_small_page_in_which_any_rider_is_found(desk, embedded):
    document = hard_round(2000) | {"end": at(1020)}
    document["vehicles"][0]["count"] = 100
    for number, request in enumerate(document["requests"]):
        request["pickup"] |= {"earliest": at(20 + number * 0.45), "latest": at(35 + number * 0.45)}
    desk.open_round(embedded.solved(document, time_limit_s=2))
    expect(desk.figure("Served")).to_contain_text("of 2,000")
    assert desk.page.locator("*").count() < 5000
    desk.page.get_by_role("listbox", name="Riders").press("End")
    expect(desk.riders.last).to_have_attribute("aria-posinset", "2000")
    expect(desk.riders.last).to_be_in_viewport()
    desk.search.fill("rider-1234")
    desk.search.press("Enter")
    expect(desk.details.get_by_role("heading")).to_contain_text("rider-1234")
