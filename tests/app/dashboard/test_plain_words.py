"""Units, the clock, and what a dispatcher need not meet."""

import re

import pytest
from playwright.sync_api import expect

from tests.service.documents import at, booking, hard_round, short_round, small_round

JARGON = re.compile("ψ|bound|gap|risk model|optimal", re.IGNORECASE)


def test_the_solvers_words_appear_only_on_request(desk, embedded):
    uncertain = booking(2, load={"booked": 5, "mean": 7, "max": 9})
    path = embedded.solved(small_round(requests=[booking(1), uncertain]))
    page = desk.page.locator("body")
    desk.open_list()
    desk.button("New round").click()
    expect(desk.dialog).to_be_visible()
    expect(page).not_to_contain_text(JARGON, use_inner_text=True)
    desk.open_round(path)
    expect(desk.alerts).to_have_count(1)
    expect(page).not_to_contain_text(JARGON, use_inner_text=True)
    desk.timeline.get_by_role("button", name="van-1").click()
    expect(page).not_to_contain_text(JARGON, use_inner_text=True)
    desk.show_detail()
    expect(page).to_contain_text("limit ψ = 5%")


@pytest.mark.slow
def test_what_is_proven_is_said_in_plain_words(desk, embedded):
    path = embedded.post(hard_round(), time_limit_s=100)
    embedded.wait(path, lambda status: status["gap"] and status["served"] == status["request_count"])
    embedded.dispatcher.post(f"{path}/cancel")
    gap = embedded.ended(path)["gap"]
    desk.open_round(path)
    expect(desk.figure("Room to improve")).to_have_text(f"up to {round(100 * gap, 1):g}%")
    desk.open_round(embedded.solved(short_round()))
    expect(desk.advice).to_contain_text("1 booking could not be served. No plan serves more than 2 of 3.")


@pytest.mark.slow
def test_shifts_that_are_paid_whole_count_in_the_hours_and_the_cost_even_when_idle(desk, embedded):
    round_ = small_round(1, end=at(180), policy={"cost_per_min": 0})
    round_["vehicles"] = [round_["vehicles"][0] | {"count": 2, "cost_per_shift_min": 0.5}]
    desk.open_round(embedded.solved(round_))
    expect(desk.figure("Paid hours")).to_have_text(re.compile(r"^6(\.0)?$"))
    expect(desk.figure("Cost to run")).to_have_text("$180")


@pytest.mark.slow
def test_miles_the_twelve_hour_clock_and_the_currency_are_followed(desk, embedded):
    request = booking(1)
    request["pickup"] |= {"earliest": at(420), "latest": at(430)}
    desk.open_round(embedded.solved(small_round(requests=[request], end=at(900), policy={"cost_per_km": 2})))
    desk.button("Settings").click()
    for name, value in {"Distances": "mi", "Clock": "12h", "Currency": "GBP"}.items():
        desk.dialog.get_by_label(name).select_option(value)
    desk.submit("Save")
    plan = desk.read("schedule")
    expect(desk.figure("Cost to run")).to_have_text(f"£{plan['costs']['travel']:.0f}")
    expect(desk.rider("rider-1").locator("time")).to_have_text("1:00 pm")
    expect(desk.map.locator(".leaflet-control-scale")).to_have_text(re.compile(r"^\d+ (mi|ft)$"))
    desk.rider("rider-1").click()
    desk.button("Picked up").click()
    desk.fill({"Time": "7:15"})
    desk.button("Record").click()
    expect(desk.dialog.get_by_role("alert")).to_have_text("Time: needs am or pm")
    desk.fill({"Time": "115"})
    desk.submit("Record")
    expect(desk.details).to_contain_text("The pickup of rider-1 at 1:15 pm is 5 min outside")
    desk.button("Upload bookings").click()
    rows = ["pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,pickup_time", "41.9,-87.76,41.88,-87.75,22:30"]
    desk.choose_file("Spreadsheet", "\n".join(rows))
    expect(desk.dialog).to_contain_text(re.compile("'22:30' is outside the round, .*6:00 am to .*9:00 pm"))
    desk.submit("Close")
    desk.button("Manifests").click()
    expect(desk.page.get_by_role("article")).to_contain_text(f"{plan['routes'][0]['km'] / 1.609344:.1f} mi")


@pytest.mark.slow
def test_every_printed_page_names_its_van_its_date_and_itself(desk, embedded):
    document = small_round(24, end=at(960))
    document["vehicles"][0]["count"] = 1
    for number, request in enumerate(document["requests"], 1):
        request["pickup"] |= {"earliest": at(30 * number), "latest": at(30 * number + 5)}
        request["pickup"]["label"] = "Long Rd " * number
    desk.open_round(embedded.solved(document))
    stops = desk.read("schedule")["routes"][0]["stops"]
    desk.button("Manifests").click()
    expect(desk.page.locator("tbody tr")).to_have_count(len(stops) + 2)
    for paper in ("A4", "Letter"):
        pages = len(re.findall(rb"/Type /Page\b", desk.page.pdf(format=paper)))
        heads = [f"van-1Tue 2 Mar 2027 · Page {page} of {pages}" for page in range(1, pages + 1)]
        expect(desk.page.locator(".sheet header")).to_have_text(heads)
    assert pages > 2
