"""Riders with a pattern of no-shows and late cancellations that were not the service's fault."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

from fastapi import Query
from pydantic import AwareDatetime

from app.platform.http.access import BOOKER
from app.platform.http.dependencies import ThisCall
from app.platform.http.pages import Items
from app.platform.http.routing import v1_router
from app.reports.outcomes import Ending, Outcome, read_endings
from app.reports.routes import FirstDate, LastDate
from app.trips.finding import TripFilter
from app.trips.schemas import shown_with
from app.trips.tables import TripRow
from solver.documents.clock import localize
from solver.documents.plan import Result
from solver.documents.zones import Zone

router = v1_router("reports")
_THEIRS: tuple[Outcome, ...] = ("no_show", "late_cancellation")
_OURS: tuple[Outcome, ...] = ("missed", "excused_cancellation")
_DUE: tuple[Outcome, ...] = (*_THEIRS, *_OURS, "completed", "unreported")


class Incident(Result):
    trip: str
    time: AwareDatetime
    kind: Literal["no_show", "late_cancellation"]
    reason: str | None
    """That was given for a cancellation."""


class Pattern(Result):
    rider_id: str
    name: str | None
    phone: str | None
    suspended_until: dt.date | None
    trips: int
    """Those that came due: made, missed, or cancelled late."""
    no_shows: int
    late_cancellations: int
    share: float
    """Of those trips, the no-shows and late cancellations."""
    excused: int
    """Further ones that were the service's fault, or lost with the leg before. They are not in the others."""
    incidents: list[Incident]


class Patterns(Items[Pattern]):
    model_config = shown_with({"items": []})


@router.get("/report/no-shows", dependencies=[BOOKER])
def list_no_show_patterns(
    call: ThisCall,
    first: FirstDate,
    until: LastDate = None,
    min_count: Annotated[int, Query(ge=1, le=10**6, description="Of no-shows and late cancellations.")] = 3,
    min_share: Annotated[float, Query(ge=0, le=1, description="Of the rider's trips that came due.")] = 0.1,
) -> Patterns:
    """The riders who reach both thresholds on these dates, the worst first."""
    query = TripFilter(first=first, last=until or first).query()
    doubtful = query.where(TripRow.state.in_(("no_show", "cancelled", "referred"))).order_by(None)
    theirs = query.where(TripRow.rider_id.in_(doubtful.with_only_columns(TripRow.rider_id).correlate(None)))
    by_rider = defaultdict[str, list[Ending]](list)
    for ending in read_endings(call, theirs):
        by_rider[ending.trip.rider_id or ""].append(ending)
    patterns = (_pattern(rider_id, endings) for rider_id, endings in by_rider.items())
    found = (p for p in patterns if len(p.incidents) >= min_count and p.share >= min_share)
    return Patterns(items=sorted(found, key=lambda p: (-len(p.incidents), -p.share, p.rider_id)))


def _pattern(rider_id: str, endings: Sequence[Ending]) -> Pattern:
    by_id = {ending.trip.id: ending for ending in endings}
    lost = [ending for ending in endings if ending.outcome in (*_THEIRS, *_OURS)]
    incidents = [
        Incident(
            trip=trip.id,
            time=localize(trip.time, Zone(trip.timezone)).replace(microsecond=0),
            kind="no_show" if ending.outcome == "no_show" else "late_cancellation",
            reason=trip.reason,
        )
        for ending in lost
        if ending.outcome in _THEIRS and not _went_with_the_leg_before(trip := ending.trip, by_id)
    ]
    rider, due = endings[0].rider, sum(ending.outcome in _DUE for ending in endings)
    no_shows = sum(incident.kind == "no_show" for incident in incidents)
    return Pattern(
        rider_id=rider_id,
        name=endings[0].rider_name,
        phone=(rider and rider.phone) or endings[0].trip.details.get("rider_phone"),
        suspended_until=rider and rider.suspended_until,
        trips=due,
        no_shows=no_shows,
        late_cancellations=len(incidents) - no_shows,
        share=round(len(incidents) / max(due, 1), 4),
        excused=len(lost) - len(incidents),
        incidents=incidents,
    )


def _went_with_the_leg_before(trip: TripRow, endings: Mapping[str, Ending]) -> bool:
    """A rider who never got there cannot come back, so one lost outing counts once at most."""
    before = endings.get(trip.previous_leg or "")
    return before is not None and before.outcome in (*_THEIRS, *_OURS, "unserved")
