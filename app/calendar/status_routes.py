"""How a whole day stands, for a dashboard: its rounds, and the counts of its trips."""

import datetime as dt
from collections import Counter
from functools import partial
from typing import get_args

from fastapi import Request
from fastapi.responses import StreamingResponse
from fastapi.sse import EventSourceResponse
from sqlalchemy import bindparam, func, select

from app.platform.fast_reads import FastReads
from app.platform.fields import Date
from app.platform.http.access import VIEWER
from app.platform.http.dependencies import ThisService
from app.platform.http.routing import WITHOUT_TURN, v1_router
from app.rounds.status import Status, fast_statuses_starting
from app.solving.watch import UntilIdle, Watch
from app.trips.schemas import shown_with
from app.trips.tables import TripRow, TripState
from solver.documents.plan import Result

router = v1_router("calendar")
_EXAMPLE = 'event: status\ndata: {"date": "2027-03-02", "unserved": 0, "late": 1, …}\n\n'
_DAY = dt.timedelta(days=1)
_COUNTS = (
    select(TripRow.state, TripRow.round_id, TripRow.vehicle, func.count().label("trips"))
    .add_columns(func.count().filter(TripRow.unserved).label("unserved"))
    .add_columns(func.count().filter(TripRow.pickup_time > TripRow.promised_until).label("late"))
    .group_by(TripRow.state, TripRow.round_id, TripRow.vehicle)
)
_OF_ROUND = _COUNTS.where(TripRow.round_id == bindparam("round"))
_WITHOUT_ROUND = _COUNTS.where(TripRow.date == bindparam("date"), TripRow.round_id.is_(None))


class DayStatus(Result):
    model_config = shown_with(
        {"date": "2027-03-02", "rounds": [], "trips": {"assigned": 140, "on_board": 9, "done": 63}}
        | {"unserved": 0, "late": 1, "vehicles_used": 11}
    )

    date: dt.date
    rounds: list[Status]
    """All that start on the date by their own clock, in the calendar or not. The earliest comes first."""
    trips: dict[TripState, int]
    """How many of their trips are in each state."""
    unserved: int
    """The trips for which a solve has found no vehicle."""
    late: int
    """The riders who still wait, and whose pickup is planned after their promise."""
    vehicles_used: int

    @property
    def is_idle(self) -> bool:
        return all(status.is_idle for status in self.rounds)


@router.get("/days/{date}/status", dependencies=[VIEWER, WITHOUT_TURN])
async def read_day_status(date: Date, service: ThisService) -> DayStatus:
    """The status of each of the date's rounds, and how far its trips have got. It names no rider."""
    return await _read(service.fast_reads, date)


@router.get(
    "/days/{date}/status/stream",
    dependencies=[VIEWER, WITHOUT_TURN],
    response_class=StreamingResponse,
    responses={200: {"content": {"text/event-stream": {"example": _EXAMPLE}}}},
)
async def stream_day_status(
    date: Date, service: ThisService, request: Request, until_idle: UntilIdle = False
) -> EventSourceResponse:
    """Sends a `status` event at once, and within a second of each change."""
    read = partial(_read, service.fast_reads, date)
    return Watch(date, read, every_s=1).stream(request, await read(), until_idle=until_idle)


async def _read(fast_reads: FastReads, date: dt.date) -> DayStatus:
    midnight = dt.datetime.combine(date, dt.time(), dt.UTC)
    near = await fast_statuses_starting(fast_reads, first=midnight - _DAY, last=midnight + 2 * _DAY)
    rounds = [status for status in near if status.start.date() == date]
    groups = [group for status in rounds for group in await fast_reads.read(_OF_ROUND, round=status.id)]
    groups += await fast_reads.read(_WITHOUT_ROUND, date=date)
    trips = Counter(dict.fromkeys(get_args(TripState), 0))
    for group in groups:
        trips[group["state"]] += group["trips"]
    return DayStatus(
        date=date,
        rounds=rounds,
        trips=trips,
        unserved=sum(group["unserved"] for group in groups),
        late=sum(group["late"] for group in groups if group["state"] == "assigned"),
        vehicles_used=len({(group["round_id"], group["vehicle"]) for group in groups if group["vehicle"]}),
    )
