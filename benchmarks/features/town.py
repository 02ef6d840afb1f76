"""A synthetic town's riders, days and files, at any scale."""

import csv
import io
import json
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cache

import numpy as np
import openpyxl

from benchmarks.referee.seats import Json
from benchmarks.synthetic import synthetic_round
from solver.dispatch.bookings import confirm
from solver.dispatch.clock import with_time
from solver.dispatch.reading import resume_day
from solver.documents.events import Event
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.model.day import Day
from solver.report.round import write_round
from solver.solve import solve

COMING = datetime.now(UTC).date() + timedelta(3)
"""Far enough ahead for calls to state their own time."""
PAST = date(2025, 1, 1)
DAILY_TRIPS = 200
_SYLLABLES = "an bel cor dá el fin gar ho is jo ka lu mar ñe son ty".split()  # noqa: SIM905
Table = list[Sequence[object]]


@dataclass(frozen=True)
class Town:
    scale: float

    def count(self, usual: int) -> int:
        return round(usual * self.scale)

    def document(self, on: date = COMING) -> Json:
        """A day's round. Its riders are the town's."""
        document = synthetic_round(self.count(DAILY_TRIPS), seed=28, start=datetime.combine(on, time(6)))
        draw = random.Random(1)
        for request in document["requests"]:
            request["rider_id"] = f"u{draw.randrange(self.count(2000))}"
            for kind in ("pickup", "dropoff"):
                request[kind]["label"] = _address(draw)
        return document

    def fleet(self) -> Json:
        return self.document() | {"requests": []}

    def planned(self, on: date = COMING) -> tuple[Round, Plan]:
        return _planned(self, on)

    def driven(self) -> Day:
        return _driven(self)

    def matrix_round(self, *, faulty: bool = False) -> bytes:
        """3 MB at scale 1. A faulty one has a negative time in its last cell."""
        size = round(1250 * self.scale**0.5)
        minutes = np.random.default_rng(0).integers(1, 10, (size, size)).tolist()
        minutes[-1][-1] = -1 if faulty else 0
        document = self.document()
        document["requests"] = document["requests"][:20]
        stops = [request[kind] for request in document["requests"] for kind in ("pickup", "dropoff")]
        for index, place in enumerate([document["vehicles"][0]["start"], *stops]):
            place["index"] = index
        travel = {"source": "matrix", "minutes": minutes}
        return json.dumps(document | {"travel": travel}, separators=(",", ":")).encode()

    def riders(self) -> Table:
        draw = random.Random(2)
        rows = (
            [f"u{k}", f"{_name(draw)} {_name(draw)}", f"312-{k:07}", _address(draw), *_point(draw)]
            for k in range(self.count(2000))
        )
        return [["id", "name", "phone", "address", "lat", "lon"], *rows]

    def orders(self) -> Table:
        """Each has a return, on the coming day and the next."""
        draw, weekdays = random.Random(3), f"{COMING:%a} {COMING + timedelta(1):%a}"
        header = "rider_id weekdays dropoff_label dropoff_lat dropoff_lon appointment_time return_time"
        rows = (
            [f"u{k}", weekdays, _address(draw), *_point(draw), _time(draw, 8, 12), _time(draw, 13, 17)]
            for k in range(self.count(100))
        )
        return [header.split(), *rows]

    def bookings(self, usual: int = 500) -> Table:
        draw = random.Random(4)
        header = [
            *("Booking ID", "Customer ID", "Origin Lat", "Origin Lng", "Destination Lat", "Destination Lng"),
            *("Requested Pickup Time", "Party Size", "Date"),
        ]
        rows = (
            [f"b{k}", f"u{k}", *_point(draw), *_point(draw), _time(draw, 7, 16), draw.randint(1, 3), COMING]
            for k in range(self.count(usual))
        )
        return [header, *rows]

    def past_loads(self) -> Table:
        """3 MB at scale 1."""
        draw = random.Random(5)
        rows = ([_moment(draw), *_point(draw), 1, draw.choice("1112")] for _ in range(self.count(60_000)))
        return [["Pickup Time", "Pickup Lat", "Pickup Lon", "Booked", "Actual"], *rows]

    def past_drives(self) -> Table:
        def drive() -> list[object]:
            a, b = _point(draw), _point(draw)
            seconds = (120 + 9000 * (abs(a[0] - b[0]) + abs(a[1] - b[1]))) * draw.lognormvariate(0, 0.25)
            return [_moment(draw), round(seconds), *a, *b]

        draw, header = random.Random(6), "start seconds pickup_lat pickup_lon dropoff_lat dropoff_lon"
        return [header.split(), *(drive() for _ in range(self.count(5000)))]


def as_csv(table: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(table)
    return text.getvalue().encode()


def as_xlsx(table: Table) -> bytes:
    workbook, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = workbook.create_sheet()
    for row in table:
        sheet.append(row)
    workbook.save(file)
    return file.getvalue()


@cache
def _planned(town: Town, on: date) -> tuple[Round, Plan]:
    round_ = Round.model_validate(town.document(on))
    return round_, solve(round_, work_limit=0.05 * town.scale, threads=1, method="heuristic")


@cache
def _driven(town: Town) -> Day:
    """Promised, and reported at the planned times. Taking in each report would take minutes."""
    round_, plan = town.planned(PAST)
    day = with_time(confirm(resume_day(round_, plan)), round_.end)
    assert day.plan
    events = sorted(_reports(day.plan), key=lambda event: event.time)
    return resume_day(write_round(day).replace(events=events), day.plan)


def _reports(plan: Plan) -> Iterator[Event]:
    for route in plan.routes:
        for stop in route.stops:
            for kind in ("arrived", "picked_up") if stop.kind == "pickup" else ("dropped_off",):
                report = {"request": stop.request, "kind": kind, "time": stop.time, "vehicle": route.vehicle}
                yield Event.model_validate(report)


def _name(draw: random.Random) -> str:
    return "".join(draw.choices(_SYLLABLES, k=draw.randint(2, 4))).title()


def _address(draw: random.Random) -> str:
    return f"{draw.randint(1, 9999)} {_name(draw)} St"


def _point(draw: random.Random) -> tuple[float, float]:
    return round(draw.uniform(41.84, 41.94), 5), round(draw.uniform(-87.80, -87.66), 5)


def _time(draw: random.Random, first: int, last: int) -> time:
    return time(draw.randrange(first, last), draw.randrange(60))


def _moment(draw: random.Random) -> datetime:
    return datetime.combine(PAST, time()) + timedelta(seconds=draw.randrange(365 * 86400))
