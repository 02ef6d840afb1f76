"""Addresses in place of coordinates."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.needs import public_data
from tests.nominatim import nominatim_server
from tests.service.agency import CLINIC, HOME, VAN, Office, faults, ok, template
from tests.service.documents import booking, small_round
from tests.service.running import run_command

OAK, ELSEWHERE = ("5 Lake St, Oak Park", 41.888, -87.776, 30), ("5 Lake St, Chicago", 41.885, -87.63, 30)


def trips(*rows):
    """Each row is a rider, an address to be fetched from, and one to be taken to."""
    lines = [f'{rider},"{pickup}","{dropoff}",9:00' for rider, pickup, dropoff in rows]
    return "\n".join(["Rider ID,Pickup Address,Destination Address,Pickup Time", *lines])


def upload(office, path, *rows, **params):
    return office.desk.post(f"{path}/requests", content=trips(*rows), params=params)


def point(stop):
    return stop["lat"], stop["lon"]


def test_without_a_geocoder_an_address_is_a_place_used_before(office):
    office.rider(), office.order()
    path = office.round("2077-03-02")

    refused = upload(office, path, ("u2", "12 Elm St", "99 Nowhere Rd"), ("u2", "Home", "12 Elm St"))
    ok(upload(office, path, ("u1", "home", "DIALYSIS CENTER"), ("u2", "12 elm st.", "Dialysis Center")))

    assert [fault.partition(" has not been used before")[0] for fault in faults(refused)] == [
        "row 2, column Destination Address: '99 Nowhere Rd'",
        "row 3, column Pickup Address: 'Home'",
    ]
    own, other = office.requests(path).values()
    assert own["pickup"]["label"] == HOME["label"]
    assert {(point(r["pickup"]), point(r["dropoff"])) for r in (own, other)} == {(point(HOME), point(CLINIC))}


def test_one_riders_place_is_never_guessed_for_another(geocoding_office, geocoder):
    office = geocoding_office
    geocoder.knows("5 Lake St", OAK, ELSEWHERE), geocoder.knows("Work", ("Work Cafe", 41.9, -87.7, 30))
    lake, work = {"label": "5 Lake St", "lat": OAK[1], "lon": OAK[2]}, CLINIC | {"label": "Work"}
    office.api.post(small_round(requests=[booking(1, pickup=lake, dropoff=work)]), solve=False)
    path = office.round()

    refused = upload(office, path, ("rider-2", "5 Lake St", "Work"))

    assert ["any of 2 places" in faults(refused)[0], "not found" in faults(refused)[1]] == [True, True]
    ok(upload(office, path, ("rider-1", "5 Lake St", "Work")))
    assert [query["q"] for query in geocoder.asked] == ["5 Lake St"]


def test_a_doubtful_address_is_listed_by_row_until_a_candidate_is_chosen(geocoding_office, geocoder):
    office, street = geocoding_office, ("Lake St", 41.886, -87.7, 26)
    geocoder.knows("5 Lake St", OAK, ("Practice", 41.8881, -87.7761, 30), ELSEWHERE)
    geocoder.knows("9999 Lake St", street), geocoder.knows("Clinic", ("Clinic", 41.87, -87.76, 30))
    path, rows = office.round(), [("a", "5 Lake St", "Clinic"), ("b", "9999 Lake St", "Clinic")]

    errors = upload(office, path, *rows).json()["errors"]

    listed = [(e["row"], e["address"], e["rider_id"], [c["label"] for c in e["candidates"]]) for e in errors]
    assert listed == [(2, "5 Lake St", "a", [OAK[0], ELSEWHERE[0]]), (3, "9999 Lake St", "b", ["Lake St"])]
    assert "only to the street" in errors[1]["cause"] and office.requests(path) == {}
    for error in errors:
        lat, lon = point(error["candidates"][-1])
        choice = {"label": error["address"], "lat": lat, "lon": lon, "rider_id": error["rider_id"]}
        ok(office.desk.put("/v1/places", json=choice))
    added = ok(upload(office, path, *rows, ("c", "5 Lake St", "Clinic"), skip_bad_rows=True))
    assert [point(r["pickup"]) for r in office.requests(path).values()] == [ELSEWHERE[1:3], street[1:3]]
    assert any(notice.startswith("Skipped row 4") for notice in added["notices"])
    assert len(geocoder.asked) == 3


def test_an_outage_stores_no_booking_even_where_bad_rows_are_skipped(geocoding_office, geocoder):
    office, geocoder.failure = geocoding_office, (503, "")
    office.rider(), office.order()
    path = office.round("2077-03-02")

    refused = upload(
        office, path, ("u1", "Home", "Dialysis Center"), ("u1", "Home", OAK[0]), skip_bad_rows=True
    )

    assert (refused.status_code, office.requests(path)) == (503, {})
    assert refused.json()["detail"].startswith(
        "The geocoder is not answering (HTTP 503). Nothing was changed."
    )


def test_an_upload_that_waits_for_the_geocoder_locks_nothing(geocoding_office, geocoder):
    office, asked, released = geocoding_office, threading.Event(), threading.Event()
    geocoder.knows("a", OAK), geocoder.knows("b", ELSEWHERE)
    geocoder.before_answering = lambda: (asked.set(), released.wait(30))
    path = office.round()

    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(upload, office, path, ("u1", "a", "b"))
        assert asked.wait(30)
        ok(office.desk.post(f"{path}/requests", json=booking(1, pickup=HOME)))
        assert not waiting.done()
        released.set()

    assert (waiting.result().status_code, list(office.requests(path))) == (201, ["r1", "2"])


def test_the_command_asks_the_geocoder_or_says_that_it_needs_one(geocoder, tmp_path):
    geocoder.knows("5 Lake St, Oak Park", OAK), geocoder.knows("5 Lake St, Chicago", ELSEWHERE)
    header = "Pickup Address,Pickup City,Dropoff Address,Dropoff City"
    (tmp_path / "trips.csv").write_text(f"{header}\n5 Lake St,Oak Park,5 Lake St,Chicago")
    (tmp_path / "fleet.json").write_text(json.dumps(template()))
    command = "import", str(tmp_path / "trips.csv"), "--into", str(tmp_path / "fleet.json")

    without = run_command(*command, data_dir=tmp_path)
    [request] = json.loads(run_command(*command, data_dir=tmp_path, geocoder_url=geocoder.url).stdout)[
        "requests"
    ]

    assert without.returncode != 0 and "MICROTRANSIT_GEOCODER_URL" in without.stderr
    assert (request["pickup"]["label"], point(request["dropoff"])) == (OAK[0], ELSEWHERE[1:3])


@pytest.mark.slow
@pytest.mark.timeout(900)
def test_a_real_nominatim_finds_houses_and_none_of_its_traps_is_guessed(make_api, tmp_path):
    with nominatim_server(public_data("roads/liechtenstein.osm.pbf"), tmp_path) as url:
        office = Office(make_api(geocoder_url=url))
        path = office.round(vehicles=[VAN | {"start": {"lat": 47.14, "lon": 9.52}}])
        doubtful = ["Landstrasse 19", "Landstrasse 9999, Schaan", "Landstrase 19, Schaan", "Schaan"]
        doubtful.append("Zentrum 977, Schaan")
        good = "u1", "Landstrasse 19 Apt 4, Schaan", "Landesspital, 9490 Vaduz"

        [house] = office.items("/v1/places", q="heiligkreuz 25 vaduz")
        errors = upload(office, path, *(("u1", address, good[2]) for address in doubtful)).json()["errors"]
        ok(upload(office, path, good))

    assert (house["label"], house["precision"]) == ("Heiligkreuz 25, Vaduz", "address")
    towns, street, typo, area, bus_stop = (error["candidates"] for error in errors)
    assert {place["label"].rpartition(" ")[2] for place in towns} == {"Schaan", "Vaduz", "Ruggell"}
    assert (street[0]["precision"], typo, area[0]["precision"]) == ("street", [], "area")
    # The stop has platforms on more than one street, and Nominatim may give any of them first.
    assert (bus_stop[0]["label"].partition(",")[0], bus_stop[0]["precision"]) == ("Schaan Zentrum", "street")
    [request] = office.requests(path).values()
    assert point(request["pickup"]) == pytest.approx((47.1661, 9.5096), abs=5e-4)
    assert office.solve(path)["unserved"] == []
    assert office.desk.get("/v1/places", params={"q": "Städtle 1"}).status_code == 503
    assert office.items("/v1/places", q=doubtful[1])[0]["precision"] == "street"
