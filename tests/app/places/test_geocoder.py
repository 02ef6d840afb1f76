"""What the geocoder is asked, how often, and which of its answers count."""

from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from filelock import FileLock, Timeout

from solver.travel import pacing
from tests.nominatim import nominatim_server
from tests.service.agency import Office, faults, ok

LAKE = ("5 Lake St, Oak Park", 41.888, -87.776, 30)


def house(number, road, name=None, lat=41.9):
    address = {"house_number": number, "road": road, "town": "Oak Park", "country_code": "us"}
    found = {"name": name, "lat": lat, "lon": -87.8, "place_rank": 30, "address": address}
    return found | {"display_name": f"{name or ''}, {number}, {road}, Oak Park"}


def load_home(office, address):
    return office.desk.post("/v1/riders/import", content=f'id,name,address\nu9,Some Rider,"{address}"')


@pytest.fixture
def naps(monkeypatch):
    naps = []
    monkeypatch.setattr(pacing, "sleep", naps.append)
    return naps


def test_a_number_is_left_out_only_where_it_is_an_apartment(geocoding_office, geocoder):
    whole = [
        "1200 Highway #12",
        "1200 County Rd. # 12, Elgin",
        "Fire Station #2",
        "Parking Lot 5",
        "#12 Elm St",
    ]
    whole += ["Fire Station #2, 100 Main St", "100 Main St, Fire Station #2", "Av. Juárez #123", "Apt 4"]
    expected = {text: text for text in whole} | {
        "1200 Highway 12 #4": "1200 Highway 12",
        "1200 Highway #12 Lot 7": "1200 Highway #12",
        "12 Broadway #4, Elgin": "12 Broadway, Elgin",
        "12 Mill Rd #B": "12 Mill Rd",
        "Unit 4, 12 Elm St": "12 Elm St",
        "Mercy Clinic Suite 200": "Mercy Clinic",
    }

    for text in expected:
        geocoding_office.labels(text)

    assert [query["q"] for query in geocoder.asked] == list(expected.values())


@pytest.mark.parametrize(
    ("address", "asked", "answer"),
    [
        ("1200 Highway #12", "1200 Highway #12", house("1200", "Highway 40")),
        ("1200 Sideline #12", "1200 Sideline", house("1200", "Sideline 40")),
        ("Fire Station #2", "Fire Station #2", house("9", "Elm St", "Fire Station 1")),
        ("Fire Station #2", "Fire Station #2", house("2", "Elm St", "Fire Station 1")),
    ],
)
def test_a_place_with_another_number_is_never_taken(geocoding_office, geocoder, address, asked, answer):
    geocoder.places[asked] = [answer]
    [fault] = faults(load_home(geocoding_office, address))
    assert "was found only to the street" in fault


def test_two_clinics_on_one_road_stay_two_even_once_one_is_used(geocoding_office, geocoder):
    office = geocoding_office
    geocoder.places["Mercy"] = [house("", "Elm St", "Mercy", lat) for lat in (41.9, 41.92)]

    first, _ = office.items("/v1/places", q="Mercy")
    office.rider(home=first)

    found = [(place["lat"], place["source"]) for place in office.items("/v1/places", q="Mercy")]
    assert (found, geocoder.asked[0]["dedupe"]) == ([(41.9, "used"), (41.92, "geocoder")], "0")


def test_what_the_geocoder_found_is_credited(geocoding_office, geocoder):
    office = geocoding_office
    office.rider(), geocoder.knows("5 Lake St", LAKE)

    theirs, ours = (ok(office.desk.get("/v1/places", params={"q": q})) for q in ("5 Lake St", "12 Elm"))

    assert "© OpenStreetMap contributors" in theirs["attribution"] and not ours.get("attribution")
    assert theirs["attribution_url"] == "https://www.openstreetmap.org/copyright"
    assert "© OpenStreetMap contributors" in " ".join(ok(load_home(office, "5 Lake St"))["notices"])


@pytest.mark.parametrize(("status", "calls"), [(429, 4), (502, 4), (403, 1)])
def test_only_a_failure_that_may_pass_is_tried_again(geocoding_office, geocoder, status, calls):
    geocoder.failure = (status, "")
    assert (load_home(geocoding_office, "5 Lake St").status_code, len(geocoder.asked)) == (503, calls)


@pytest.mark.parametrize("as_date", [False, True])
def test_a_retry_waits_as_long_as_it_was_told(geocoding_office, geocoder, naps, monkeypatch, as_date):
    now = datetime(2027, 1, 4, tzinfo=UTC)
    monkeypatch.setattr(pacing, "time", now.timestamp)
    geocoder.knows("5 Lake St", LAKE)
    geocoder.retry_after = format_datetime(now + timedelta(seconds=7), usegmt=True) if as_date else "7"
    failures = iter([(429, ""), None])
    geocoder.before_answering = lambda: setattr(geocoder, "failure", next(failures))

    assert (geocoding_office.labels("5 Lake St"), naps) == ([LAKE[0]], [7])


def test_a_long_pause_is_an_outage_in_which_nothing_is_asked(geocoding_office, geocoder):
    geocoder.failure, geocoder.retry_after = (429, ""), "600"

    replies = [geocoding_office.desk.get("/v1/places", params={"q": q}) for q in ("5 Lake St", "6 Lake St")]

    assert all("has asked for a pause" in reply.json()["detail"] for reply in replies)
    assert len(geocoder.asked) == 1


def test_only_the_public_server_is_left_a_second_after_each_call(make_api, geocoder, monkeypatch, tmp_path):
    office, naps = Office(make_api(geocoder_url=geocoder.url, data_dir=tmp_path)), []

    def nap(seconds):
        with pytest.raises(Timeout):  # Another process could not call meanwhile.
            FileLock(tmp_path / "geocoder.lock").acquire(blocking=False)
        naps.append(seconds)

    monkeypatch.setattr(pacing, "sleep", nap)
    office.labels("1 Lake St")
    monkeypatch.setattr(pacing, "_PUBLIC_HOSTS", {"127.0.0.1"})
    office.labels("2 Lake St"), office.labels("3 Lake St")

    assert naps == [1, 1]


def synthetic_town():
    """An OpenStreetMap file with two numbered highways, two fire stations, and two clinics of one name."""
    roads = {"Highway 12": 41.90, "Highway 40": 41.92, "Elm Street": 41.94}
    places = [(41.91, -87.78, {"place": "town", "name": "Oakton"})]
    for road, lat in roads.items():
        places.append((lat + 1e-4, -87.78, {"addr:housenumber": "1200", "addr:street": road}))
    for number, lon in enumerate((-87.79, -87.77), 1):
        places.append((41.9401, lon, {"amenity": "fire_station", "name": f"Fire Station {number}"}))
        places.append((41.9399, lon, {"amenity": "clinic", "name": "Mercy Clinic"}))
    ways = []
    for road, lat in roads.items():
        places += [(lat, -87.8, {}), (lat, -87.76, {})]
        ends = f'<nd ref="{len(places) - 1}"/><nd ref="{len(places)}"/>'
        ways.append(f'<way id="{len(places)}">{ends}{_tags({"highway": "primary", "name": road})}</way>')
    nodes = [
        f'<node id="{i}" lat="{lat:.5f}" lon="{lon}">{_tags(tags)}</node>'
        for i, (lat, lon, tags) in enumerate(places, 1)
    ]
    return f'<osm version="0.6">{"".join(nodes + ways)}</osm>'


def _tags(tags):
    return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())


@pytest.mark.slow
@pytest.mark.timeout(900)
def test_a_real_nominatim_tells_numbered_roads_stations_and_clinics_apart(make_api, tmp_path):
    (tmp_path / "town.osm").write_text(synthetic_town())
    with nominatim_server(tmp_path / "town.osm", tmp_path) as url:
        office = Office(make_api(geocoder_url=url))
        expected = {
            "1200 Highway #12": ["1200 Highway 12, Oakton"],
            "1200 Highway #40 #3": ["1200 Highway 40 #3, Oakton"],
            "1200 Highway #7": [],
            "Fire Station #2": ["Fire Station 2, Elm Street, Oakton"],
            "Fire Station #3": [],
            "1200 Elm St #4": ["1200 Elm Street #4, Oakton"],
            "Mercy Clinic": ["Mercy Clinic, Elm Street, Oakton"] * 2,
        }
        found = {text: office.items("/v1/places", q=text) for text in expected}
        [clinics] = faults(load_home(office, "Mercy Clinic"))

    exact = {
        text: [p["label"] for p in places if p["precision"] == "address"] for text, places in found.items()
    }
    assert exact == expected and "any of 2 places" in clinics
