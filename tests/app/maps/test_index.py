"""Addresses and tiles, from the index of a synthetic map."""

import json
import math
import shutil

import pytest

from app.maps.address_index import AddressIndex
from app.maps.indexing import write_index
from app.maps.tiles import SIZE, tile_json
from solver.formats.addresses import Likeness
from tests.app.maps.towns import towns_map
from tests.needs import public_data
from tests.osrm import corner


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    folder = tmp_path_factory.mktemp("index")
    write_index(towns_map(folder / "map.osm.pbf"))
    return AddressIndex(folder)


def in_a_file(index, text):
    [found] = index.search_all([text], None)
    return [("alike" if isinstance(place, Likeness) else place.precision, place.label) for place in found]


@pytest.mark.parametrize(
    ("text", "label", "at"),
    [
        ("12 N. Elm St", "12 North Elm Street, Oakton", (1, 1)),
        ("12 NORTH ELM STREET OAKTON IL 60618", "12 North Elm Street, Oakton", (1, 1)),
        ("12 N Elm St, Oakton, CT 60618-1234, USA", "12 North Elm Street, Oakton", (1, 1)),
        ("12 N Elm St Apt 4, Oakton", "12 North Elm Street Apt 4, Oakton", (1, 1)),
        ("14 a N Elm St, 60999", "14A North Elm Street, Oakton", (1, 2)),
        ("22 N Elm St", "22 North Elm Street, Oakton", (1, 3)),
        ("30 N Elm St", "30 North Elm Street, Oakton", (1, 4)),
        ("Corner Market", "Corner Market, 30 North Elm Street, Oakton", (1, 4)),
        ("Corner Market, 30 N Elm St", "Corner Market, 30 North Elm Street, Oakton", (1, 4)),
        ("50 N Elm St, North Park", "50 North Elm Street, North Park", (1, 12)),
        ("1200 Hwy 40", "1200 Highway 40, Oakton", (4, 2)),
        ("Muehlstr. 5, FL-9490 Oakton", "5 Mühlstrasse, Oakton", (5, 2)),
        ("Saint Marys Dialysis Ctr", "St. Mary's Dialysis Center, Oakton", (6, 6)),
    ],
)
def test_an_address_is_found_however_it_is_written(index, text, label, at):
    [[place]] = index.search_all([text], None)

    assert type(place) is not Likeness
    assert place.model_dump() == corner(*at) | {"label": label, "precision": "address"}
    assert index.suggest(text, None)[0] == place


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("13 N Elm St, Oakton", ["street"]),
        ("13 N Elm St, Oakton, IL 60618", ["street"]),
        ("1 N Elm St", ["street"]),
        ("12B N Elm St", ["street"]),
        ("12 S Elm St", ["street"]),
        ("40 Highway 1200", ["alike"]),
        ("14 N Elm St", ["alike"]),
        ("12 Elm St", ["alike"]),
        ("7 N Elm Ave", ["alike"]),
        ("12 N Elm St, North Park", ["alike"]),
        ("12 N Elm St, 60999", ["alike"]),
        ("12 N Elm Ct", []),
        ("3100 N Elm St 22", []),
        ("22 N Elm St, SE", ["alike"]),
        ("Corner Market, 3100 N Elm St", ["alike"]),
        ("Dialysis", ["alike"]),
        ("Highway 40", ["street"]),
        ("Oakton", ["area"]),
        ("Big Meadow", ["area"]),
        ("50 N Elm St", ["address", "address"]),
        ('" * ( NEAR', []),
        ("and", []),
        ("Apt 4", []),
        ("1200 " * 40, ["alike"]),
    ],
)
def test_no_address_is_guessed(index, text, kinds):
    assert [kind for kind, _ in in_a_file(index, text)] == kinds


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("12 n el", "12 North Elm Street, Oakton"),
        ("12 Nor", "12 North Elm Street, Oakton"),
        ("12 N Elm Stre", "12 North Elm Street, Oakton"),
        ("5 Mühlstra", "5 Mühlstrasse, Oakton"),
        ("dial", "St. Mary's Dialysis Center, Oakton"),
    ],
)
def test_the_start_of_an_address_suggests_it(index, typed, first):
    assert index.suggest(typed, None)[0].label == first


def test_the_start_of_a_number_is_no_other_house(index):
    assert {place.precision for place in index.suggest("North Elm Street 1", None)} == {"street"}


def test_namesakes_are_listed_from_the_depots_outward(index):
    east = (*reversed(corner(0, 14).values()), *reversed(corner(2, 15).values()))

    assert [place.label.rpartition(", ")[2] for place in index.suggest("50 N Elm St", east)] == [
        "North Park",
        "Oakton",
    ]


def tile_at(index, zoom, place):
    """The tile, and the place's pixel in it."""
    x = (place["lon"] + 180) / 360 * 2**zoom
    y = (1 - math.log(math.tan(math.pi / 4 + math.radians(place["lat"]) / 2)) / math.pi) / 2 * 2**zoom
    return json.loads(tile_json(index.folder, zoom, int(x), int(y))), (x % 1 * SIZE, y % 1 * SIZE)


def test_a_tile_shows_more_the_closer_it_is(index):
    far, _ = tile_at(index, 9, corner(1, 1))
    close, (x, y) = tile_at(index, 17, corner(1, 1))

    assert (list(far["paths"]), [label["text"] for label in far["labels"]]) == (["green"], ["Oakton"])
    assert f" {y:.1f}".removesuffix(".0") in close["paths"]["street"]
    labels = {label["text"]: label for label in close["labels"]}
    assert (labels["12"]["x"], labels["12"]["y"]) == (round(x), round(y))
    assert (labels["North Elm Street"]["angle"], labels["North Elm Street"]["y"]) == (0, round(y))
    assert tile_at(index, 12, {"lat": 0, "lon": 0})[0] == {"paths": {}, "labels": []}


def test_an_export_that_is_not_in_order_is_read_whole(tmp_path):
    file = shutil.copyfile(public_data("roads/chicago-avondale.osm.pbf"), tmp_path / "map.osm.pbf")

    assert write_index(file).streets > 10
