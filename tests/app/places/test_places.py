import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select

from app.places import geocodes
from app.places.geocodes import GeocodeRow
from app.platform.columns import now
from tests.service.agency import CLINIC, HOME, MARKET, Office, ok, template
from tests.service.documents import booking, small_round

NEAR, FAR = ("5 Lake St, Oak Park", 41.888, -87.776, 30), ("5 Lake St, Reno", 39.5, -119.8, 30)


def test_places_are_found_for_as_long_as_a_booking_uses_them(office):
    trips = [booking(1, dropoff=CLINIC), booking(2, dropoff=CLINIC), booking(3, dropoff=MARKET)]
    path = office.api.post(small_round(requests=trips), solve=False)

    assert office.items("/v1/places", q="center, DIAL") == [
        CLINIC | {"precision": "address", "source": "used"}
    ]
    assert office.labels("c") == ["Dialysis Center", "Corner Market"]
    ok(office.desk.patch(f"{path}/requests/r3", json={"dropoff": {"label": "Café Central"}}))
    ok(office.desk.delete(f"{path}/requests/r1"))
    assert office.labels("c") == ["Café Central", "Dialysis Center"]
    ok(office.desk.delete(path))
    assert office.labels("c") == []


def test_a_corrected_place_moves_its_homes_and_orders_and_stays_when_they_are_gone(office):
    office.rider(), office.order(), office.rider("u2", "Elsewhere", home=HOME | {"lat": 41.95})
    office.api.post(small_round(requests=[booking(1, dropoff=HOME)]), solve=False)
    right = HOME | {"lat": 41.9015}

    moved = ok(office.desk.put("/v1/places", json=right | {"was": {"lat": HOME["lat"], "lon": HOME["lon"]}}))

    assert moved == {"riders": 1, "standing_orders": 1}
    assert (
        ok(office.desk.get("/v1/riders/u1"))["home"]
        == right
        == office.items("/v1/standing-orders")[0]["pickup"]
    )
    assert [place["lat"] for place in office.items("/v1/places", q="elm")] == [41.9015, 41.95]
    ok(office.desk.delete("/v1/riders/u1")), ok(office.desk.delete("/v1/riders/u2"))
    assert [place["lat"] for place in office.items("/v1/places", q="elm")] == [41.9015]
    ok(office.desk.delete("/v1/places", params={"label": "12 ELM ST."}))
    assert office.labels("elm") == []


def test_the_geocoder_comes_after_the_places_used_and_looks_near_the_depots(geocoding_office, geocoder):
    office = geocoding_office
    office.rider(home=HOME | {"label": "50 Lake St"})
    ok(office.desk.put("/v1/templates/weekday", json=template()))
    geocoder.knows("5 lake", FAR, NEAR, ("Lake St", 41.88, -87.7, 26), ("Lake View", 41.94, -87.65, 20))
    geocoder.knows("reno", FAR)

    found = [
        (item["label"], item["precision"], item["source"]) for item in office.items("/v1/places", q="5 lake")
    ]

    assert found == [
        ("50 Lake St", "address", "used"),
        ("5 Lake St, Oak Park", "address", "geocoder"),
        ("Lake St", "street", "geocoder"),
        ("Lake View", "area", "geocoder"),
    ]
    assert geocoder.asked[0]["viewbox"] == "-88.3,41.5,-87.2,42.3"
    assert office.labels("reno") == [FAR[0]]
    assert (office.labels("5 la", geocoder=False), len(geocoder.asked)) == (["50 Lake St"], 2)


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_an_answer_is_asked_for_once_until_it_expires(make_api, geocoder, monkeypatch, kind):
    geocoder.knows("5 Lake St", NEAR)
    first = Office(make_api(kind, geocoder_url=geocoder.url))
    second = Office(make_api(kind, emptied=False, geocoder_url=geocoder.url))

    assert first.labels("5 Lake St") == second.labels("5  lake st") == [NEAR[0]]
    assert len(geocoder.asked) == 1
    monkeypatch.setattr(geocodes, "now", lambda: now() + timedelta(days=31))
    with first.api.database.write() as session:
        geocodes.erase_old_answers(session)
        assert session.scalars(select(GeocodeRow)).all() == []


@pytest.mark.parametrize(
    "failure",
    [(502, ""), (302, ""), (200, "<html>"), (200, "{}"), (200, '[{"lat": "north", "place_rank": 30}]')],
)
def test_an_outage_is_a_clear_error_and_is_not_cached(geocoding_office, geocoder, caplog, failure):
    office, geocoder.failure = geocoding_office, failure
    office.rider()
    geocoder.knows("5 Lake St", NEAR)

    refused = office.desk.get("/v1/places", params={"q": "5 Lake St"})
    partial = ok(office.desk.get("/v1/places", params={"q": "12 Elm"}))

    assert (refused.status_code, refused.json()["detail"][:12]) == (503, "The geocoder")
    assert ([item["label"] for item in partial["items"]], partial["notice"][:12]) == (
        ["12 Elm St"],
        "The geocoder",
    )
    assert "the geocoder failed" in caplog.text and "Lake" not in caplog.text
    geocoder.failure = None
    assert office.labels("5 Lake St") == [NEAR[0]]


def test_addresses_go_through_no_proxy_but_the_one_that_is_set(make_api, geocoder, monkeypatch):
    with type(geocoder)() as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.01], daemon=True).start()
        for name in ("HTTP_PROXY", "http_proxy", "ALL_PROXY"):
            monkeypatch.setenv(name, proxy.url)
        for name in ("NO_PROXY", "no_proxy"):
            monkeypatch.delenv(name, raising=False)

        Office(make_api(geocoder_url=geocoder.url)).labels("direct")
        Office(make_api(geocoder_url=geocoder.url, geocoder_proxy=proxy.url)).labels("proxied")

        proxy.shutdown()
    assert [[query["q"] for query in server.asked] for server in (geocoder, proxy)] == [
        ["direct"],
        ["proxied"],
    ]


def test_a_geocoder_that_hangs_holds_up_no_other_call(geocoding_office, geocoder):
    office, asked, released = geocoding_office, threading.Event(), threading.Event()
    geocoder.before_answering = lambda: (asked.set(), released.wait(30))

    with ThreadPoolExecutor(10) as pool:
        searches = [pool.submit(office.labels, f"{number} Lake St") for number in range(10)]
        assert asked.wait(30)
        office.rider()
        assert office.labels("elm", geocoder=False) == ["12 Elm St"] and office.items("/v1/riders")
        assert not any(search.done() for search in searches)
        released.set()

    assert [search.result() for search in searches] == [[]] * 10


def test_an_apartment_is_not_looked_up_and_a_match_without_the_house_number_is_no_address(
    geocoding_office, geocoder
):
    stop = {
        "display_name": "Lake, Lake St, 60302",
        "name": "Lake",
        "lat": "41.9",
        "lon": "-87.8",
        "place_rank": 30,
    }
    address = {"road": "Lake St", "village": "Oak Park", "country_code": "us"}
    house = stop | {"lat": "41.8", "name": "Bakery", "address": address | {"house_number": "5"}}
    geocoder.places["5 Lake St, 60302"] = [house, house | {"name": "Dentist"}, stop | {"address": address}]

    for flat in (" Apt. 4", ", #4B", " unit B", ", Suite 200"):
        found = geocoding_office.items("/v1/places", q=f"5 Lake St{flat}, 60302")

        kept = flat.strip(", ")
        expected = [(f"5 Lake St {kept}, Oak Park", "address"), (f"Lake, Lake St {kept}, Oak Park", "street")]
        assert [(place["label"], place["precision"]) for place in found] == expected
    geocoding_office.labels("5 Ste Anne Rd, Unit City")
    assert geocoder.asked[-1]["q"] == "5 Ste Anne Rd, Unit City"
