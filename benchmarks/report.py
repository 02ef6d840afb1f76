"""Times the report on a year of synthetic days, on SQLite, through the API in this process."""

import gc
import json
import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path
from typing import Annotated

import typer
from sqlalchemy import delete
from starlette.testclient import TestClient

from app.accounts import keys
from app.log.changes import SERVICE
from app.main import create_app
from app.platform.batches import upsert
from app.platform.columns import now
from app.platform.database import Database
from app.platform.settings import Settings
from app.reports import store as reports
from app.reports.tables import OdometerRow, RecordRow, TallyRow
from app.rounds.context import Rounds
from app.runtime.sweeper import Sweeper
from app.solving.service import take_plan
from app.upgrade.schema import open_database
from benchmarks.synthetic import synthetic_round
from benchmarks.tables import Row, markdown
from solver.dispatch.bookings import confirm
from solver.dispatch.events import record_event
from solver.dispatch.reading import resume_day
from solver.documents.events import Event
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.model.day import Day
from solver.report.round import write_round
from solver.solve import solve

FIRST = date(2025, 1, 1)
_REPEATS = 5


def driven_day(trips: int) -> Day:
    """Solved, promised, and reported stop by stop."""
    round_ = Round.model_validate(synthetic_round(trips, seed=trips))
    plan = solve(round_, time_limit=5)
    day = confirm(resume_day(round_, plan))
    for event in sorted(_reports(plan, random.Random(trips)), key=lambda event: event.time):
        day = record_event(day, event)
    return day


def _reports(plan: Plan, draw: random.Random) -> Iterator[Event]:
    for route in plan.routes:
        delay = timedelta(minutes=draw.randrange(8))
        for stop in route.stops:
            common = {"request": stop.request, "time": stop.time + delay, "vehicle": route.vehicle}
            if stop.kind == "pickup":
                yield Event.model_validate(common | {"kind": "arrived"})
                yield Event.model_validate(
                    common | {"kind": "picked_up", "party": draw.choice([1] * 9 + [2])}
                )
            else:
                yield Event.model_validate(common | {"kind": "dropped_off"})


def store_days(database: Database, day: Day, dates: list[date]) -> None:
    """The same day on each date, with two odometer readings a vehicle and two tallies an hour."""
    assert day.plan
    texts, own = (write_round(day).model_dump_json(), day.plan.model_dump_json()), day.settings.start.date()
    for each in dates:
        round_, plan = (json.loads(text.replace(f"{own}T", f"{each}T")) for text in texts)
        with database.write() as session:
            context = Rounds(Settings()).create(session, Round.model_validate(round_), SERVICE)
            row = context.row
            take_plan(context, Plan.model_validate(plan))
            readings = [
                {"round_id": row.id, "vehicle": route.vehicle, "time": moment, "km": km}
                for route in day.plan.routes
                for moment, km in ((row.start, 0), (row.end + timedelta(hours=1), route.km))
            ]
            upsert(session, OdometerRow, readings)
            counted = [(kind, hour) for kind in ("cancellation", "denial") for hour in range(6, 18)]
            tallies = [{"round_id": row.id, "kind": kind, "hour": hour, "times": 1} for kind, hour in counted]
            upsert(session, TallyRow, tallies)


def measure(client: TestClient, label: str, path: str, dates: list[date], repeats: int = _REPEATS) -> Row:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        client.get(path, params={"from": str(dates[0]), "until": str(dates[-1])}).raise_for_status()
        seconds.append(time.perf_counter() - started)
    return {
        "Call": label,
        "Median": f"{statistics.median(seconds):.2f} s",
        "Slowest": f"{max(seconds):.2f} s",
    }


def seconds_to_catch_up(settings: Settings, database: Database) -> float:
    """From the start of a worker's sweeper, as after an upgrade, until every round is recorded."""
    with database.write() as session:
        session.execute(delete(RecordRow))
    started = time.perf_counter()
    with Sweeper(settings, database).running():
        while True:
            time.sleep(0.5)
            with database.read() as session:
                if not reports.unrecorded_rounds(session, at=now()):
                    return time.perf_counter() - started


def main(
    days: Annotated[int, typer.Option(min=1, help="Each has one round.")] = 365,
    trips: Annotated[int, typer.Option(min=1, help="In each round.")] = 500,
) -> None:
    dates = [FIRST + timedelta(k) for k in range(days)]
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), database_url=None, broker_url=None, osrm_url=None)
        with closing(open_database(settings)) as database:
            store_days(database, driven_day(trips), dates)
            with database.write() as session:
                key = keys.create_key(session, role="viewer")
            # Outside a `with`, the client starts no sweeper, so the first call finds nothing recorded.
            client = TestClient(create_app(settings, database), headers={"Authorization": f"Bearer {key}"})
            gc.freeze()  # As the server and a worker do.
            rows = [
                measure(client, "JSON, with no round recorded yet", "/v1/report", dates, repeats=1),
                measure(client, "JSON", "/v1/report", dates),
                measure(client, "CSV", "/v1/report.csv", dates),
                measure(client, "xlsx", "/v1/report.xlsx", dates),
            ]
            report = client.get("/v1/report", params={"from": str(dates[0]), "until": str(dates[-1])}).json()
            catching_up_s = seconds_to_catch_up(settings, database)
    print(f"{report['rounds']} rounds, {report['completed']:,} trips completed\n\n{markdown(rows)}")
    print(f"\nA worker records them all in {catching_up_s:.0f} s.")


if __name__ == "__main__":
    typer.run(main)
