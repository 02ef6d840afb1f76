"""Zones as GeoJSON and as GTFS-Flex."""

import io
import json
from zipfile import ZipFile

import pytest

from tests.needs import public_data
from tests.service.agency import MONDAY, TUESDAY, faults, ok
from tests.service.zones import STOPS, TOWN, WEST, area, box

SERVICES = (
    {
        "origins": ["town"],
        "hours": {"opens": "5:30", "closes": "25:00"},
        "notice": {"min_minutes": 30, "max_days": 7},
    },
    {
        "name": '=Night, "owl"',
        "days": {"weekdays": [], "also_on": [MONDAY]},
        "dropoff_hours": {"closes": "26:00"},
    },
    {
        "days": {"weekdays": ["sat"], "first_day": MONDAY, "last_day": "2078-01-01", "not_on": [TUESDAY]},
        "notice": {"min_days": 1, "by_time": "17:00", "counted_days": {"weekdays": ["mon", "fri"]}},
    },
    {"notice": {"max_minutes": 600}},
)


@pytest.fixture
def desk(sqlite_api):
    return sqlite_api.dispatcher


def put(desk, data):
    return desk.put("/v1/zones", content=data, headers={"Content-Type": "application/zip"})


def loads_back_the_same(desk):
    stored, feed = (
        ok(desk.get("/v1/zones")),
        desk.get("/v1/zones", headers={"Accept": "application/zip"}).content,
    )
    for data in (feed, json.dumps(stored)):
        ok(desk.put("/v1/zones", json=area(features=[])))
        ok(put(desk, data))
        assert (ok(desk.get("/v1/zones")), desk.get("/v1/zones.zip").content) == (stored, feed)


def edited(desk, edit, folder=""):
    """The stored feed, with each file's text put through `edit`."""
    data = io.BytesIO()
    with ZipFile(io.BytesIO(desk.get("/v1/zones.zip").content)) as old, ZipFile(data, "w") as new:
        for name in old.namelist():
            new.writestr(folder + name, edit(name, old.read(name).decode()))
    return data.getvalue()


@pytest.mark.parametrize("document", [TOWN["geometry"], area(*SERVICES, features=[STOPS, TOWN, WEST])])
def test_our_feed_loads_back_the_same(desk, document):
    ok(desk.put("/v1/zones", json=document))
    loads_back_the_same(desk)


def test_a_feed_as_people_save_it_and_with_mistakes(desk):
    ok(desk.put("/v1/zones", json=area(SERVICES[0])))
    stored = ok(desk.get("/v1/zones"))
    ok(put(desk, edited(desk, lambda _, text: f"\ufeff{text}\n\n", "feed/")))
    assert ok(desk.get("/v1/zones")) == stored

    def mistake(file, old, new):
        return faults(
            put(desk, edited(desk, lambda name, text: text.replace(old, new) if name == file else text))
        )

    assert mistake("calendar.txt", "20000101", "1/1/2000") == [
        "calendar.txt, row 2, column start_date: '1/1/2000' is not a date such as 20270302"
    ]
    assert "row 2, column location_id: 'twon' is not in" in mistake("stop_times.txt", "town", "twon")[0]
    assert "commas between" in mistake("trips.txt", ",", ";")[0]
    assert "keeps to a timetable" in mistake("stop_times.txt", "05:30:00,25:00:00", ",")[0]
    assert "not a whole zip" in faults(put(desk, desk.get("/v1/zones.zip").content[:-40]))[0]
    assert ok(desk.get("/v1/zones")) == stored


def test_geojson_from_a_map_program(desk):
    clockwise_and_open = [[[-87.8, 41.86, 0], [-87.8, 41.91, 0], [-87.74, 41.91, 0], [-87.74, 41.86, 0]]]
    feature = {
        "properties": {"ID": 7, "NAME": "Town"},
        "geometry": {"type": "Polygon", "coordinates": clockwise_and_open},
    }
    saved = ok(
        desk.put("/v1/zones", json={"type": "FeatureCollection", "name": "layer", "features": [feature]})
    )
    assert saved["features"] == [TOWN | {"id": "7"}]


def test_bad_geojson_says_why(desk):
    mistakes = [
        (area(features=[box("Feet", 1e6, 2e6, 3e6, 4e6)]), "WGS 84"),
        ({"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1]]]}, "crosses itself"),
        ({"type": "Polygon", "coordinates": [[0, 0], [1, 1], [1, 0]]}, "list of rings"),
        ({"type": "LineString", "coordinates": [[0, 0], [1, 1]]}, "not 'LineString'"),
        (area({"origins": ["twon"]}), "no zone's id"),
        (area(features=[TOWN, TOWN]), "two zones have the id"),
        (area({"hours": {"opens": "22:00", "closes": "01:00"}}), "25:00"),
        ({"type": "FeatureCollection", "Features": [TOWN]}, "must be a list"),
        ({"vehicles": []}, "not GeoJSON"),
    ]
    for document, cause in mistakes:
        assert cause in faults(desk.put("/v1/zones", json=document))[0]


def test_the_feed_is_public_only_once_the_agency_says_so(sqlite_api, desk):
    ok(desk.put("/v1/zones", json=area()))
    assert sqlite_api.client().get("/v1/gtfs-flex.zip").status_code == 404
    ok(desk.put("/v1/public-rules", json={"public_feed": True}))
    assert sqlite_api.client().get("/v1/gtfs-flex.zip").content == desk.get("/v1/zones.zip").content


@pytest.mark.slow
def test_real_feeds(desk):
    aspen, cobb, ctran = (
        public_data(f"gtfs-flex/{name}.zip").read_bytes()
        for name in ("aspen", "cobblinc-deviated", "ctran-flex")
    )
    saved = ok(put(desk, aspen))
    assert [service["hours"]["opens"] for service in saved["services"]] == ["08:00", "11:00"]
    assert "Every service has ended, the last on 2021-11-24" in saved["notices"][0]
    loads_back_the_same(desk)
    *routes, _ = faults(put(desk, cobb))
    assert [("(24 trips)" in route, "deviates" in route) for route in routes] == [(True, True)] * 3
    saved = ok(put(desk, ctran))
    assert (len(saved["features"]), len({service["name"] for service in saved["services"]})) == (18, 6)
    assert {service["notice"]["max_days"] for service in saved["services"]} == {2}
    loads_back_the_same(desk)


def test_a_file_of_riders_gives_their_eligibility(desk):
    ok(desk.post("/v1/riders/import", content="id,name,Eligibility End Date\n1,Ann,3/4/2077\n2,Bo,25/4/2077"))
    ok(desk.post("/v1/riders/import", content="id,name,Suspended until\n1,Ann,2077-03-01"))
    ann = ok(desk.get("/v1/riders/1"))
    assert (ann["eligible_until"], ann["suspended_until"]) == ("2077-04-03", MONDAY)
