"""Times a map: adding it by the command, a round's whole table of drives, and addresses through the API."""

import json
import os
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer
from starlette.testclient import TestClient

from app.accounts import keys
from app.main import create_app
from app.maps.address_index import IndexedAddress
from app.maps.store import open_index
from app.platform.settings import MAP_GRAPH, PREFIX, Settings, roads
from app.runtime.embedded import COMMAND
from app.upgrade.schema import open_database
from benchmarks.tables import Row, markdown
from solver.formats.rounds import parse_round
from solver.travel.estimate import great_circle_km
from solver.travel.osrm import Osrm

_TOWN_KM = 30


def _adding(file: Path, settings: Settings) -> Row:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(PREFIX)}
    began = time.perf_counter()
    subprocess.run(
        [*COMMAND, "map", "add", file],
        env=inherited | {f"{PREFIX}DATA_DIR": str(settings.data_dir)},
        check=True,
        capture_output=True,
    )
    return {"Step": f"`map add {file.name}`", "Takes": f"{time.perf_counter() - began:.1f} s"}


def _houses(folder: Path) -> list[IndexedAddress]:
    """One at each point that a van can reach. An extract may hold huts, and regions that no road joins."""
    with closing(open_index(folder)) as index:
        rows = index.execute("SELECT * FROM entries WHERE house_key != '' GROUP BY lat, lon")
        houses = list(map(IndexedAddress._make, rows))
    middle = houses[len(houses) // 2]
    near = {house[:2]: house for house in houses if great_circle_km(middle[:2], house[:2]) < _TOWN_KM}
    huts = set(Osrm(folder / MAP_GRAPH).off_map(near))
    return [house for point, house in near.items() if point not in huts]


def _table(settings: Settings, houses: Sequence[IndexedAddress]) -> Row:
    """With nothing cached. The first house is the depot."""
    depot, *places = ({"lat": house.lat, "lon": house.lon} for house in houses)
    pairs = enumerate(zip(places[::2], places[1::2], strict=True))
    round_ = parse_round(
        json.dumps(
            {
                "start": "2027-03-02T06:00",
                "end": "2027-03-02T20:00",
                "timezone": "UTC",
                "vehicles": [{"id": "van", "seats": 8, "start": depot}],
                "requests": [{"id": f"r{k}", "pickup": here, "dropoff": there} for k, (here, there) in pairs],
            }
        ).encode()
    )
    source, began = roads(settings), time.perf_counter()
    assert source
    source.matrices(round_)
    rows = len({(place.lat, place.lon) for _, place in round_.places()})
    what = f"The table for {len(round_.requests):,} trips, among {rows:,} places"
    return {"Step": what, "Takes": f"{time.perf_counter() - began:.2f} s"}


def _searches(client: TestClient, what: str, texts: Sequence[str], houses: Sequence[IndexedAddress]) -> Row:
    """A house counts as found where it is among the items."""
    seconds, found = [], 0
    for text, house in zip(texts, houses, strict=True):
        began = time.perf_counter()
        reply = client.get("/v1/places", params={"q": text}).raise_for_status()
        seconds.append(time.perf_counter() - began)
        exact = [item for item in reply.json()["items"] if item["precision"] == "address"]
        found += any(great_circle_km((item["lat"], item["lon"]), house[:2]) < 0.15 for item in exact)
    median, slowest = (f"{1000 * figure(seconds):.1f} ms" for figure in (statistics.median, max))
    return {"Step": what, "Takes": median, "Slowest": slowest, "Found": f"{found} of {len(texts)}"}


def main(
    file: Annotated[Path, typer.Argument(help="An OpenStreetMap extract with house numbers.")],
    trips: Annotated[int, typer.Option(min=1)] = 1_000,
    searches: Annotated[int, typer.Option(min=1)] = 300,
) -> None:
    with tempfile.TemporaryDirectory() as name:
        outside = dict.fromkeys(["database_url", "broker_url", "osrm_url", "geocoder_url"])
        settings = Settings.model_validate({"data_dir": name} | outside)
        rows, folder, draw = [_adding(file, settings)], settings.map_folder(), random.Random(0)
        assert folder
        houses = _houses(folder)
        rows.append(_table(settings, draw.sample(houses, 2 * trips + 1)))
        with closing(open_database(settings)) as database:
            with database.write() as session:
                key = keys.create_key(session, role="dispatcher")
            with TestClient(
                create_app(settings, database), headers={"Authorization": f"Bearer {key}"}
            ) as client:
                client.get("/v1/places", params={"q": "warming up"})
                sample = draw.sample(houses, searches)
                whole = [f"{house.line}, {house.town}" for house in sample]
                rows.append(_searches(client, "An address with its town (median)", whole, sample))
                rows.append(
                    _searches(client, "The same, less two letters", [text[:-2] for text in whole], sample)
                )
    print(markdown(rows))


if __name__ == "__main__":
    typer.run(main)
