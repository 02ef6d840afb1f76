"""Booking by name and address, and tomorrow's round from standing orders. The riders are synthetic."""

import json
import re
import uuid

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.desk import clock
from tests.service.documents import DEPOT, at, booking, small_round

HOME = {"label": "12 Elm Street", "lat": 41.9, "lon": -87.77}
DIALYSIS = {"label": "Dialysis centre", "lat": 41.875, "lon": -87.75}


def coming_round(count=3, **fields):
    return json.loads(json.dumps(small_round(count, end=at(720), **fields)).replace("2027", "2037"))


@pytest.fixture
def maria(embedded):
    """A known rider, who has been to dialysis before."""
    record = {"name": "María Johnson", "phone": "555-0142", "notes": "Side door", "home": HOME}
    rider = embedded.dispatcher.post("/v1/riders", json=record).json()
    embedded.post(
        small_round(requests=[booking(1, rider_id=rider["id"], pickup=HOME, dropoff=DIALYSIS)]), solve=False
    )
    yield rider
    embedded.dispatcher.delete(f"/v1/riders/{rider['id']}")


def trips_of(desk, rider):
    return [request for request in desk.read("document")["requests"] if request["rider_id"] == rider["id"]]


def test_a_known_rider_is_booked_in_three_clicks_and_two_fields(desk, embedded, maria):
    desk.open_round(embedded.solved(coming_round()))
    desk.button("Book a ride").click()
    desk.page.keyboard.type("johnson, mar")
    desk.pick("María Johnson → Dialysis centre")
    desk.page.keyboard.type("1pm")
    expect(desk.review).to_contain_text(re.compile("^Pickup 13:00–13:10 by van-., arriving about 13:0"))
    desk.assert_accessible()
    assert trips_of(desk, maria) == []
    desk.submit("Accept the offer")
    [trip] = trips_of(desk, maria)
    assert (clock(trip["promised_until"]), trip["dropoff"]["label"]) == ("13:10", "Dialysis centre")
    expect(desk.details).to_contain_text("555-0142")
    desk.button("Book a ride").click()
    desk.page.keyboard.type("maria")
    desk.pick("María Johnson → Dialysis centre")
    desk.page.keyboard.type("1pm")
    expect(desk.review).to_contain_text("for the same rider")
    desk.submit("Close")
    desk.button("Manifests").click()
    expect(desk.page.locator("tbody tr", has_text="12 Elm Street")).to_contain_text(
        "María Johnson555-0142Side door"
    )


@pytest.mark.slow
def test_a_trip_and_its_return_are_booked_by_keyboard_alone(desk, embedded, maria):
    desk.open_round(embedded.solved(coming_round()))
    keys = desk.page.keyboard
    keys.press("b")
    keys.type("maria")
    for shown in ("María Johnson → Dialysis", "12 Elm Street"):
        expect(desk.dialog.get_by_role("option", name=shown).last).to_be_visible()
        keys.press("Enter")
    for text in ("", "1030", "1400"):
        keys.type(text)
        keys.press("Tab" if text != "1400" else "Enter")
    expect(desk.review).to_contain_text("Return 14:00–14:10")
    expect(desk.button("Accept the offer")).to_be_focused()
    keys.press("Enter")
    expect(desk.dialog).to_have_count(0)
    out, back = trips_of(desk, maria)
    assert (clock(out["dropoff"]["latest"]), back["return_of"]) == ("10:30", out["id"])


@pytest.mark.slow
def test_a_full_hour_gets_the_nearest_times_on_either_side(desk, embedded, maria):
    busy = booking(1, load=6, dropoff={"lat": 41.98, "lon": -87.76})
    busy["pickup"] |= {"earliest": at(240), "latest": at(241)}
    desk.open_round(
        embedded.solved(coming_round(requests=[busy], vehicles=[{"id": "van", "seats": 6, "start": DEPOT}]))
    )
    desk.button("Book a ride").click()
    desk.page.keyboard.type("maria")
    desk.pick("María Johnson → Dialysis centre")
    desk.page.keyboard.type("10:00")
    others = desk.review.get_by_role("button", name="Try")
    expect(others).to_have_text([re.compile("^Try 09:"), re.compile("^Try 10:")])
    later = others.last.inner_text().removeprefix("Try ")
    others.last.click()
    expect(desk.review).to_contain_text(f"Pickup {later}–")
    desk.submit("Accept the offer")
    assert clock(trips_of(desk, maria)[0]["promised_from"]) == later


@pytest.mark.slow
def test_a_new_caller_in_a_wheelchair_is_remembered_and_an_unknown_place_is_never_guessed(desk, embedded):
    desk.open_round(
        embedded.solved(coming_round(vehicles=[{"id": "van", "seats": 6, "wheelchairs": 1, "start": DEPOT}]))
    )
    name = f"Caller {uuid.uuid4().hex[:6]}"
    desk.button("Book a ride").click()
    desk.page.keyboard.type(name)
    desk.pick("New rider")
    desk.fill({"From": "3 Nowhere Lane", "To": "41.875, -87.75", "Pick up at": "12:00", "Wheelchairs": "1"})
    desk.dialog.get_by_label("Will call to return").check()
    desk.button("Find a ride").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("From: is not a known place")
    desk.button("From on the map").click()
    desk.dialog.get_by_role("application").click()
    expect(desk.review).to_contain_text("Return when the rider calls.")
    desk.submit("Accept the offer")
    [rider] = embedded.dispatcher.get("/v1/riders", params={"q": name}).json()["items"]
    assert (rider["home"]["label"], rider["load"]["booked"], rider["wheelchairs"]) == ("3 Nowhere Lane", 0, 1)
    expect(desk.rider(name)).to_have_count(2)


@pytest.mark.slow
def test_a_place_that_is_corrected_on_the_map_stays_corrected(desk, embedded, maria):
    desk.open_round(embedded.solved(coming_round(requests=[booking(1, rider_id=maria["id"], pickup=HOME)])))
    desk.rider("María Johnson").click()
    desk.button("Correct the pickup on the map").click()
    desk.dialog.get_by_role("application").click(position={"x": 400, "y": 60})
    desk.submit("Save")
    pickup = desk.read("requests/r1")["pickup"]
    assert HOME["lat"] < pickup["lat"] < HOME["lat"] + 0.01
    home = embedded.dispatcher.get(f"/v1/riders/{maria['id']}").json()["home"]
    assert home == {"label": "12 Elm Street", "lat": pickup["lat"], "lon": pickup["lon"]}
    embedded.dispatcher.delete("/v1/places", params={"label": HOME["label"]})


@pytest.mark.slow
def test_a_standing_order_fills_a_coming_round_and_a_change_reaches_it(desk, embedded, maria):
    page = desk.page
    desk.open_round(embedded.post(coming_round(), solve=False))
    desk.more("Save as a kind of day")
    desk.submit("Save")
    page.get_by_role("link", name="Riders").click()
    desk.search.fill("0142")
    page.get_by_role("link", name="María Johnson").click()
    desk.button("New standing order").click()
    desk.dialog.get_by_label("To", exact=True).click()
    desk.pick("Dialysis centre")
    desk.fill({"Or arrive by": "9", "Return at": "1"})
    desk.button("Save").click()
    expect(desk.dialog.get_by_role("alert")).to_have_text("Tick at least one day of the week")
    desk.dialog.get_by_label("Tue").check()
    desk.button("Save").click()
    expect(desk.dialog.get_by_role("alert")).to_have_text(
        "“Return at” 01:00 must be after “Or arrive by” 09:00"
    )
    desk.fill({"Return at": "1 pm"})
    desk.submit("Save")
    expect(page.get_by_role("table").filter(has_text="Times")).to_contain_text(
        "Tue12 Elm Street → Dialysis centreArrive by 09:00, return 13:00"
    )
    desk.assert_accessible()
    record = page.url

    desk.open_list()
    desk.button("New round").click()
    desk.fill({"Date": "2037-03-03"})
    desk.submit("Create round")
    expect(desk.toast).to_contain_text("with 2 bookings from standing orders")
    path = desk.path

    def booked():
        return embedded.viewer.get(f"{path}/document").json()["requests"]

    page.goto(record)
    desk.button("Edit this order").click()
    desk.fill({"Return at": "14:30"})
    desk.button("Save").click()
    expect(desk.dialog).to_contain_text("Tue 3 Mar 2037, 14:30: pickup time")
    desk.submit("Save, with these trips")
    assert clock(booked()[1]["pickup"]["earliest"]) == "14:30"
    desk.button("End this order").click()
    expect(desk.review).to_contain_text("14:30: cancelled.")
    desk.submit("End the order")
    assert booked() == []
    desk.button("Erase").click()
    desk.submit("Erase rider")
    assert embedded.dispatcher.get(f"/v1/riders/{maria['id']}").status_code == 404

    desk.open_list()
    desk.button("New round").click()
    desk.button("Forget this kind of day").click()
    desk.submit("Forget it")
    assert embedded.dispatcher.get("/v1/templates").json()["items"] == []


@pytest.mark.slow
def test_a_viewer_sees_no_names(open_desk, embedded, maria):
    desk = open_desk(embedded, "viewer")
    desk.open_round(embedded.solved(coming_round(requests=[booking(1, rider_id=maria["id"])])))
    expect(desk.riders).to_contain_text([maria["id"]])
    expect(desk.page.locator("body")).not_to_contain_text("Johnson")


@pytest.mark.slow
def test_a_new_rider_whose_home_is_swapped_is_saved_with_a_warning(desk, embedded, maria):
    desk.page.goto(f"{embedded.url}/#/riders")
    desk.button("New rider").click()
    desk.fill({"Name": "Example Rider", "Home": "-87.77, 41.9"})
    desk.submit("Save")
    expect(desk.page.get_by_role("heading", name="Example Rider")).to_be_visible()
    expect(desk.toast).to_contain_text("Check the order of its lat and lon.")
    embedded.dispatcher.delete(desk.path)


@pytest.mark.slow
def test_a_rider_who_loses_their_vehicle_is_not_said_to_have_changed_it(desk, embedded):
    document = coming_round(requests=[booking(1)])
    document["vehicles"][0]["count"] = 1
    desk.open_round(path := embedded.solved(document))
    embedded.dispatcher.post(f"{path}/vehicles/van-1/out-of-service")
    expect(desk.changes).to_have_text("1 rider left without a vehicle.")
