"""A real osrm-routed on loopback, and a synthetic town for it to route in."""

import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import httpx
import pytest

from solver.travel.own_osrm import installed

SIDE, STEP = 16, 0.002
ISLAND = {"lat": 41.8, "lon": -87.7}


def corner(north, east):
    """A crossing in the town, a square grid of two-way streets."""
    return {"lat": round(41.92 + north * STEP, 6), "lon": round(-87.73 + east * STEP, 6)}


def town_map(folder):
    """Writes the grid, and an island whose one street leads nowhere."""
    grid = [[1 + north * SIDE + east for east in range(SIDE)] for north in range(SIDE)]
    nodes = {node: corner(*divmod(node - 1, SIDE)) for row in grid for node in row}
    nodes |= {9001: ISLAND, 9002: ISLAND | {"lon": ISLAND["lon"] + STEP}}
    lines = [f'<node id="{node}" lat="{at["lat"]}" lon="{at["lon"]}"/>' for node, at in nodes.items()]
    for way, street in enumerate([*grid, *zip(*grid, strict=True), [9001, 9002]], 1):
        refs = "".join(f'<nd ref="{node}"/>' for node in street)
        lines.append(f'<way id="{way}">{refs}<tag k="highway" v="residential"/></way>')
    (folder / "town.osm").write_text(f'<osm version="0.6">{"".join(lines)}</osm>')
    return folder / "town.osm"


@pytest.fixture(scope="session")
def town_graph(tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    return prepared(town_map(folder), folder)


@pytest.fixture(scope="session")
def town_roads(town_graph):
    """The URL of a server for the town."""
    with osrm_server(town_graph) as url:
        yield url


def prepared(street_map, folder):
    copy = shutil.copyfile(street_map, folder / f"map{''.join(street_map.suffixes)}")
    graph = folder / "map.osrm"
    for tool, *arguments in (
        ("extract", "-p", installed("share/profiles/car.lua"), copy),
        ("contract", graph),
    ):
        subprocess.run(
            [installed(f"bin/osrm-{tool}"), "-t", "1", *arguments], check=True, capture_output=True
        )
    return graph


@contextmanager
def osrm_server(graph):
    """Yields the URL of a server with OSRM's default limits, as an agency's own would have."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [installed("bin/osrm-routed"), "--ip", "127.0.0.1", "--port", str(port), "-t", "1", graph]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        try:
            yield _when_ready(f"http://127.0.0.1:{port}", server)
        finally:
            server.kill()


def _when_ready(url, server):
    while server.poll() is None:
        try:
            httpx.get(url, trust_env=False)
        except httpx.TransportError:
            time.sleep(0.05)
        else:
            return url
    raise RuntimeError("osrm-routed stopped at once")
