"""What an agency asks of its past: reports, bills and searches over a year, and its upgrade."""

from datetime import timedelta
from pathlib import Path
from typing import Any

from sqlalchemy import text

from app.platform.database import Database
from app.upgrade.schema import open_database
from app.upgrade.tables import METADATA
from benchmarks.features.service import local_service, own_settings
from benchmarks.features.stopwatch import Stopwatch
from benchmarks.features.town import PAST, Town, as_csv
from benchmarks.upgrade import store_released
from solver.report.round import write_round

_DAYS = 365
_CALLS = 3


def measure(watch: Stopwatch, town: Town, folder: Path) -> None:
    day = town.driven()
    assert day.plan
    year = {"from": PAST, "until": PAST + timedelta(_DAYS - 1)}
    month = year | {"until": PAST + timedelta(20)}
    with local_service(watch, folder) as api:
        api.call("POST /riders/import", as_csv(town.riders()))
        path = api.store(write_round(day), day.plan)
        api.time("Report on a day for the first time", f"GET {path}/report")
        api.time("Learn driving times from a day", "POST /driving-times/fit")
        _repeat_the_day(api.database)
        report = api.time("Report on a year", "GET /report", **year)
        assert report["completed"] == _DAYS * (len(day.requests) - len(day.plan.unserved))
        api.time("Report on a year as xlsx", "GET /report.xlsx", **year)
        api.time("Report on a year by funder", "GET /report", by="funder", **year)
        api.time("Report on three weeks by rider", "GET /report", by="rider", **month)
        api.time("Report on three weeks by vehicle", "GET /report", by="vehicle", **month)
        api.time("Find three weeks' no-shows", "GET /report/no-shows", **month)
        api.time("Bill three weeks as CSV", "GET /trips.csv", **month)
        api.time("Bill three weeks as xlsx", "GET /trips.xlsx", **month)
        api.time("List the rounds", "GET /rounds")
        riders: list[Any] = town.riders()[-_CALLS:]
        for rider_id, name, *_ in riders:
            api.time("List a rider's trips", "GET /trips", rider_id=rider_id)
            api.time("Find a name in three weeks' trips", "GET /trips", q=name, **month)
            api.time("Find a name in all trips", "GET /trips", q=name)


def measure_upgrade(watch: Stopwatch, town: Town, folder: Path) -> None:
    settings = own_settings(folder)
    store_released(settings, town.driven(), [PAST + timedelta(k) for k in range(3)])
    with watch("Upgrade three days from the last release"):
        open_database(settings).close()


def _repeat_the_day(database: Database) -> None:
    """Copies only the rows that reports and searches read. Storing each day would take minutes."""
    later = "'+' || k || ' days'"
    shifted = {name: f"datetime(\"{name}\", {later}) || '.000000'" for name in ("start", "end", "time")}
    changed = shifted | {"date": f"date(date, {later})"}
    changed |= {name: f"{name} || k" for name in ("id", "round_id")}
    days = f"WITH RECURSIVE days(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM days WHERE k < {_DAYS - 1})"
    with database.write() as session:
        for table in ("rounds", "records", "trips"):
            names = [column.name for column in METADATA.tables[table].columns]
            columns = ", ".join(f'"{name}"' for name in names)
            values = ", ".join(changed.get(name, f'"{name}"') for name in names)
            session.execute(
                text(f"{days} INSERT INTO {table} ({columns}) SELECT {values} FROM days, {table}")
            )
