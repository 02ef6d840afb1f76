"""Against a real osrm-routed."""

import logging
import random
from itertools import pairwise

import httpx
import numpy as np
import pytest

from solver.documents.request import Place
from solver.errors import InputError
from solver.travel.cache import FolderCache, MemoryCache
from solver.travel.estimate import great_circle_km
from solver.travel.osrm import Osrm
from solver.travel.sources import travel_matrices
from tests.needs import public_data
from tests.osrm import ISLAND, SIDE, corner, osrm_server, prepared
from tests.spreadsheets import empty_round

CORNERS = [corner(north, east) for north in range(SIDE) for east in range(SIDE)]


@pytest.fixture
def url(town_roads):
    return town_roads


class CountingCache(MemoryCache):
    cells = 0

    def add(self, server, block):
        self.cells += block.seconds.size
        super().add(server, block)


def round_through(places):
    pairs = enumerate(zip(places[::2], places[1::2], strict=True))
    return empty_round(requests=[{"id": f"r{i}", "pickup": a, "dropoff": b} for i, (a, b) in pairs])


def assert_agrees_with_single_routes(url, round_, matrices):
    places, draw = [place for _, place in round_.places()], random.Random(0)
    with httpx.Client() as client:
        for a, b in (draw.sample(places, 2) for _ in range(25)):
            [route] = client.get(f"{url}/route/v1/driving/{a.lon},{a.lat};{b.lon},{b.lat}").json()["routes"]
            assert matrices.minutes(a, b) == pytest.approx(route["duration"] / 60, abs=0.01)
            assert matrices.km(a, b) == pytest.approx(route["distance"] / 1000, rel=0.01, abs=0.002)


def test_a_round_of_several_blocks(url):
    round_ = round_through(CORNERS[:220])
    matrices = travel_matrices(round_, Osrm(url))
    assert (matrices.source, matrices.minutes_table.shape) == ("osrm", (221, 221))
    assert matrices.km(Place(**corner(0, 0)), Place(**corner(3, 4))) == pytest.approx(
        3 * 0.222 + 4 * 0.166, 0.01
    )
    assert_agrees_with_single_routes(url, round_, matrices)


def test_chicagos_streets(tmp_path):
    draw = random.Random(1)
    places = [{"lat": draw.uniform(41.932, 41.946), "lon": draw.uniform(-87.74, -87.705)} for _ in range(240)]
    round_ = round_through(places)
    with osrm_server(prepared(public_data("roads/chicago-avondale.osm.pbf"), tmp_path)) as url:
        assert_agrees_with_single_routes(url, round_, Osrm(url).matrices(round_))


def test_only_what_is_new_is_asked_for(url):
    roads = Osrm(url, cache=CountingCache())
    roads.matrices(round_through(CORNERS[:120]))
    roads.matrices(round_through(CORNERS[:120][::-1]))
    assert roads.cache.cells == 121**2
    larger = round_through(CORNERS[:122])
    grown = roads.matrices(larger)
    assert roads.cache.cells == 123**2
    assert np.array_equal(grown.minutes_table, Osrm(url).matrices(larger).minutes_table)


def test_a_folder_cache_outlives_its_process_until_it_expires(url, tmp_path):
    round_ = round_through(CORNERS[:4])
    fresh = Osrm(url, cache=FolderCache(tmp_path)).matrices(round_)
    [saved] = tmp_path.iterdir()
    slower = Osrm(url, cache=FolderCache(tmp_path), time_factor=1.5).matrices(round_)
    assert list(tmp_path.iterdir()) == [saved]
    assert slower.minutes_table == pytest.approx(1.5 * fresh.minutes_table)
    assert np.array_equal(slower.km_table, fresh.km_table)
    Osrm(url, cache=FolderCache(tmp_path, lifetime_s=0)).matrices(round_)
    assert not saved.exists()


def test_a_round_with_one_place(url):
    assert Osrm(url).matrices(empty_round()).minutes_table.tolist() == [[0]]


def test_every_place_off_the_map_is_named_and_none_is_logged(url, caplog):
    places = [*CORNERS[:3], {"lat": -87.73, "lon": 41.92}, {"lat": 42.5, "lon": -87.7}, CORNERS[5]]
    with caplog.at_level(logging.INFO), pytest.raises(InputError) as caught:
        Osrm(url).matrices(round_through(places))
    assert [fault.place for fault in caught.value.faults] == ["requests[1].dropoff", "requests[2].pickup"]
    assert "the dropoff of request 'r1' is off the map" in str(caught.value)
    assert "87.7" not in caplog.text + str(caught.value)


def test_an_unreachable_place_is_named(url):
    with pytest.raises(InputError) as caught:
        Osrm(url).matrices(round_through([*CORNERS[:2], ISLAND, CORNERS[3]]))
    [fault] = caught.value.faults
    assert str(fault).startswith("requests[1].pickup: the pickup of request 'r1' is unreachable")


def test_geometry_follows_the_streets_through_many_stops(url):
    stops = [Place(**corner(i % SIDE, i * 7 % SIDE)) for i in range(210)]
    line = Osrm(url).geometry(stops)
    assert all(a[0] == b[0] or a[1] == b[1] for a, b in pairwise(line))
    for stop, end in ((stops[0], line[0]), (stops[-1], line[-1])):
        assert great_circle_km((stop.lat, stop.lon), end) < 0.001


def drives(tables, places):
    cells = np.ix_(*[[tables.rows[place] for place in places]] * 2)
    return tables.minutes_table[cells], tables.km_table[cells]


def test_tables_that_grow_a_booking_at_a_time_equal_those_made_at_once(url, monkeypatch):
    monkeypatch.setattr("solver.travel.road_table._SPARE_ROWS", 5)
    roads, places = Osrm(url, time_factor=1.3), [corner(i, 7 * i % 16) for i in range(1, 15)]
    rounds = [round_through(places[size // 8 * 2 : size]) for size in (4, 6, 8, 10, 12, 14)]
    versions = [roads.matrices(rounds[0])]
    for round_ in rounds[1:]:
        versions.append(roads.matrices(round_, versions[-1]))
        roads.matrices(round_through([*places[2:4], corner(15, 15), corner(15, 14)]), versions[-2])

    for round_, grown in zip(rounds, versions, strict=True):
        whole = Osrm(url, time_factor=1.3).matrices(round_)
        for tables in (grown, grown.among(whole.rows)):
            assert np.allclose(drives(tables, whole.rows), drives(whole, whole.rows))
        assert grown.among(whole.rows).minutes_table.shape == whole.minutes_table.shape
    assert versions[1].minutes_table is versions[2].minutes_table
    with pytest.raises(InputError, match="unreachable"):
        roads.matrices(round_through([*places[:3], ISLAND]), versions[0])
