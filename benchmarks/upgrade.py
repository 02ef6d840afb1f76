"""Times the upgrade of a year of synthetic days from schema 0008, and the first report on them."""

import gc
import json
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Annotated

import sqlalchemy as sa
import typer
from alembic import command
from starlette.testclient import TestClient

from app.accounts import keys
from app.main import create_app
from app.platform.columns import Json
from app.platform.database import Database
from app.platform.settings import Settings
from app.upgrade.schema import alembic_config, open_database
from benchmarks.features.town import DAILY_TRIPS, PAST, Town
from benchmarks.tables import Row, markdown
from solver.model.day import Day
from solver.model.timetable import Timetable
from solver.report.moves import rides

_ROUND = "round of this date"


def released_rows(day: Day) -> dict[str, list[Json]]:
    """By table, the Day as schema 0008 holds one that was reported stop by stop. Documents are text."""
    settings, plan = day.settings, day.plan
    assert plan
    hours = settings.model_dump(include={"name", "timezone", "start", "end"})
    fields = settings.model_dump_json(exclude_none=True, exclude={"requests", "events", "under_way"})
    round_ = {"id": _ROUND, "version": 1, "request_count": len(day.requests), "created_at": settings.start}
    round_ |= {"document": fields, "latest": json.dumps({"out_of_service": []}), "now": day.now}
    stored_plan = {"round_version": 1, "provisional": False, "format_version": 1, "risk_report": ""}
    stored_plan |= {"objective": plan.objective, "served": len(rides(plan)), "vehicles": len(plan.routes)}
    children: dict[str, list[Json]] = {
        "plans": [stored_plan | {"document": plan.model_copy(update={"routes": []}).model_dump_json()}],
        "requests": [
            request.model_dump(include={"id", "rider_id", "promised_from", "promised_until"})
            | {"position": k, "document": request.model_dump_json(exclude_none=True)}
            for k, request in enumerate(day.requests.values())
        ],
        "assignments": [
            {
                "request_id": name,
                "vehicle": ride.vehicle,
                "pickup_time": ride.pickup,
                "dropoff_time": ride.dropoff,
            }
            for name, ride in rides(plan).items()
        ],
        "events": [
            event.model_dump(include={"kind", "time", "party"})
            | {
                "position": k,
                "request_id": event.request,
                "document": event.model_dump_json(exclude_none=True),
            }
            for k, event in enumerate(day.events.values())
        ],
        "timetables": [
            {"vehicle": route.vehicle, "position": k, "version": 1, "route": route.model_dump_json()}
            | {"document": _timetable(day.timetables[route.vehicle])}
            for k, route in enumerate(plan.routes)
        ],
    }
    return {"rounds": [round_ | hours]} | {
        table: [row | {"round_id": _ROUND} for row in rows] for table, rows in children.items()
    }


def _timetable(timetable: Timetable) -> str:
    """With the two earlier forms of itself that were kept for undoing."""
    past, ahead = (
        [a._asdict() | {"place": (a.place.lat, a.place.lon, a.place.index)} for a in part]
        for part in (timetable.past, timetable.ahead)
    )
    document = {"past": past, "ahead": ahead, "now": timetable.now}
    return json.dumps(document | {"planned": document, "previous": document, "steps": []})


def store_released(settings: Settings, day: Day, dates: list[date]) -> None:
    """The same day on each date."""
    tables, own = released_rows(day), day.settings.start.date()

    def moved(value: object, to: date) -> object:
        if isinstance(value, datetime):
            return (value + (to - own)).astimezone(UTC)
        if isinstance(value, str):
            return f"{to:%Y%m%d}" if value == _ROUND else value.replace(f"{own}T", f"{to}T")
        return value

    with closing(Database(settings)) as database, database.engine.begin() as connection:
        if sa.inspect(connection).get_table_names():
            raise typer.BadParameter("The database must be empty.")
        command.upgrade(alembic_config(connection), "0008")
        for name, rows in tables.items():
            times = {key for key, value in rows[0].items() if isinstance(value, datetime)}
            columns = (
                sa.column(key, sa.DateTime(timezone=True) if key in times else None) for key in rows[0]
            )
            insert = sa.table(name, *columns).insert()
            for each in dates:
                connection.execute(insert, [{key: moved(row[key], each) for key in row} for row in rows])


@contextmanager
def timing(step: str, rows: list[Row]) -> Iterator[None]:
    clock, processor = time.perf_counter(), time.process_time()
    yield
    clock, processor = time.perf_counter() - clock, time.process_time() - processor
    rows.append({"Step": step, "By the clock": f"{clock:.2f} s", "This process's CPU": f"{processor:.2f} s"})


def main(
    days: Annotated[int, typer.Option(min=1, help="Each has one round.")] = 365,
    trips: Annotated[int, typer.Option(min=1, help="In each round.")] = 500,
    database_url: Annotated[str | None, typer.Option(help="An empty PostgreSQL. By default, SQLite.")] = None,
) -> None:
    dates, rows = [PAST + timedelta(k) for k in range(days)], list[Row]()
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), database_url=database_url, broker_url=None, osrm_url=None)
        with timing("Making the old database", rows):
            store_released(settings, Town(trips / DAILY_TRIPS).driven(), dates)
        with timing("The upgrade", rows):
            database = open_database(settings)
        with closing(database):
            with database.write() as session:
                key = keys.create_key(session, role="viewer")
            client = TestClient(create_app(settings, database), headers={"Authorization": f"Bearer {key}"})
            gc.freeze()  # As the server does.
            with timing("The first report", rows):
                reply = client.get("/v1/report", params={"from": str(dates[0]), "until": str(dates[-1])})
    report = reply.raise_for_status().json()
    print(f"{report['rounds']} rounds, {report['completed']:,} trips completed\n\n{markdown(rows)}")


if __name__ == "__main__":
    typer.run(main)
