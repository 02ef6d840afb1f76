"""Times the lookups of trips among a million synthetic ones, through the API in this process."""

import gc
import random
import statistics
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer
from sqlalchemy import text
from starlette.testclient import TestClient

from app.accounts import keys
from app.directory.rider import Rider
from app.directory.riders import save_riders
from app.main import create_app
from app.platform.batches import insert_rows
from app.platform.columns import Json
from app.platform.database import Database
from app.platform.settings import Settings
from app.trips.store import booking_columns, new_trip_id
from app.trips.tables import TripRow
from app.upgrade.schema import open_database
from benchmarks.tables import Row, markdown
from solver.documents.request import PICKUP_WINDOW, Request, Stop

_FIRST = datetime(2027, 1, 4, 6, tzinfo=UTC)
_A_DAY, _A_BATCH = 2_000, 20_000


def _trips(count: int, riders: int) -> Iterator[Json]:
    """Only their rows, since no lookup reads a round."""
    draw = random.Random(0)
    for k in range(count):
        at = _FIRST + timedelta(days=k // _A_DAY, minutes=draw.randrange(14 * 60))
        rider = draw.randrange(riders)
        home = Stop(lat=35.0, lon=-85.3, label=f"{rider} Elm St", earliest=at, latest=at + PICKUP_WINDOW)
        clinic = Stop(lat=35.1, lon=-85.2, label="Dialysis Center")
        request = Request(id=f"r{k % _A_DAY}", rider_id=f"u{rider}", pickup=home, dropoff=clinic)
        row = {"id": new_trip_id(), "request_id": request.id, "state": "done", "unserved": False}
        yield row | {"details": {}, "decided": []} | booking_columns(request, at, "UTC")


def store(database: Database, trips: int, riders: int) -> None:
    with database.write() as session:
        save_riders(session, [Rider(id=f"u{k}", name=f"Rider Number{k}x") for k in range(riders)])
    rows = _trips(trips, riders)
    while batch := list(islice(rows, _A_BATCH)):
        with database.write() as session:
            insert_rows(session, TripRow, batch)
    with database.write() as session:
        session.execute(text("ANALYZE"))


def measure(client: TestClient, what: str, queries: Iterable[Json]) -> Row:
    seconds, found = [], []
    for query in queries:
        started = time.perf_counter()
        reply = client.get("/v1/trips", params=query).raise_for_status()
        seconds.append(time.perf_counter() - started)
        found.append(len(reply.json()["items"]))
    median, slowest = (f"{1000 * figure(seconds):,.1f} ms" for figure in (statistics.median, max))
    return {"Call": what, "Trips": f"{statistics.mean(found):.0f}", "Median": median, "Slowest": slowest}


def main(
    trips: Annotated[int, typer.Option(min=1)] = 1_000_000,
    riders: Annotated[int, typer.Option(min=1)] = 10_000,
    calls: Annotated[int, typer.Option(min=1, help="Of each kind.")] = 100,
    database_url: Annotated[str | None, typer.Option(help="An empty PostgreSQL, in place of SQLite.")] = None,
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), database_url=database_url, broker_url=None, osrm_url=None)
        with closing(open_database(settings)) as database:
            store(database, trips, riders)
            with database.write() as session:
                key = keys.create_key(session, role="dispatcher")
            client = TestClient(create_app(settings, database), headers={"Authorization": f"Bearer {key}"})
            gc.freeze()  # As the server does.
            sample = random.Random(1).choices(range(riders), k=calls)
            recent = str((_FIRST + timedelta(days=trips // _A_DAY - 14)).date())
            kinds: dict[str, list[Json]] = {
                "A rider's trips": [{"rider_id": f"u{k}"} for k in sample],
                "A rider's trips, latest first": [{"rider_id": f"u{k}", "order": "desc"} for k in sample],
                "A name, in the last two weeks": [{"q": f"number{k}x", "from": recent} for k in sample],
                "A name, in all trips": [{"q": f"number{k}x"} for k in sample[:5]],
            }
            print(markdown([measure(client, what, queries) for what, queries in kinds.items()]))


if __name__ == "__main__":
    typer.run(main)
