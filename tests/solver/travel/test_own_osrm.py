"""The server that a process starts for a prepared map."""

import subprocess
import sys

import numpy as np
import psutil
import pytest

from microtransit import InputError, Osrm, Request, TravelError
from solver.travel import own_osrm
from tests.osrm import ISLAND, corner
from tests.service.clients import wait_for
from tests.solver.street import street, van


def town_round(*places):
    requests = [
        Request(id=f"r{k}", pickup=place, dropoff=corner(9, k % 16)) for k, place in enumerate(places)
    ]
    return street(*requests, vehicles=[van(start=corner(0, 0))], travel={})


def test_its_tables_are_those_of_an_outside_server(town_graph, town_roads, monkeypatch):
    monkeypatch.setattr("solver.travel.osrm.TABLE_SIDE", 7)
    round_ = town_round(*(corner(k, 15 - k) for k in range(12)))

    own, outside = Osrm(town_graph).matrices(round_), Osrm(town_roads).matrices(round_)

    assert own.minutes_table.max() > 5
    np.testing.assert_allclose(own.minutes_table, outside.minutes_table, atol=1e-4)
    np.testing.assert_allclose(own.km_table, outside.km_table, atol=1e-4)


@pytest.mark.parametrize(
    ("place", "cause"), [(ISLAND, "is unreachable"), ({"lat": 40, "lon": -80}, "is off the map")]
)
def test_a_place_without_roads_is_named_and_is_asked_about_again(town_graph, place, cause):
    class Cache(list):
        def blocks(self, server):
            return self

        def add(self, server, block):
            self.append(block)

    roads = Osrm(town_graph, cache=Cache())
    with pytest.raises(InputError, match=f"the pickup of request 'r1' {cause}"):
        roads.matrices(town_round(corner(1, 1), place))
    assert roads.cache == []


def test_a_server_that_has_died_is_started_again(town_graph):
    server = own_osrm.server_for(town_graph)
    [program] = psutil.Process(server._process.pid).children()
    program.kill()
    wait_for(lambda: not server.is_running)

    assert Osrm(town_graph).matrices(town_round(corner(1, 1))).minutes_table.any()


def test_a_server_stops_when_nothing_refers_to_it(town_graph):
    server = own_osrm.OwnServer(town_graph)
    [program] = psutil.Process(server._process.pid).children()

    del server

    wait_for(lambda: not program.is_running())


@pytest.mark.slow
def test_a_server_does_not_outlive_a_killed_parent(town_graph):
    script = (
        "import sys; from solver.travel.own_osrm import *; server_for(Path(sys.argv[1])); input('started')"
    )
    command = [sys.executable, "-c", script, town_graph]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        assert parent.stdout.read(7) == b"started"
        _, program = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()

    wait_for(lambda: not program.is_running())


def test_a_map_that_cannot_be_opened_says_what_to_do(tmp_path):
    with pytest.raises(TravelError, match="Add its file again"):
        Osrm(tmp_path / "map.osrm").matrices(town_round(corner(1, 1)))
