"""Finds the riders who are on two trips at once."""

from collections.abc import Collection, Iterator
from itertools import islice, pairwise

from solver.documents.plan import Notice
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN
from solver.wording import clock_time

_MOST_A_RIDER = 20
"""An id that stands for a whole group, such as a care home, would otherwise flood the list."""


def double_bookings(day: Day, requests: Collection[str]) -> list[Notice]:
    """Those of the riders of these requests."""
    riders = sorted({rider for name in requests if (rider := day.requests[name].rider_id)})
    bookings = (day.bookings[rider] for rider in riders)
    return [notice for names in bookings if len(names) > 1 for notice in _overlaps(day, names)]


def overlaps_another(day: Day, request: str) -> bool:
    """Is the request's rider on another trip during it?"""
    rider, own = day.requests[request].rider_id, _span(day, request)
    others = (other for other in day.bookings.get(rider or "", ()) if other != request)
    spans = filter(None, (_span(day, other) for other in others))
    return any(own and _shared(own, span) for span in spans)


def _overlaps(day: Day, names: Collection[str]) -> Iterator[Notice]:
    spans = sorted((span, name) for name in names if (span := _span(day, name)))
    pairs = (pair for pair in pairwise(spans) if _shared(pair[0][0], pair[1][0]))
    for (_, first), ((start, _), second) in islice(pairs, _MOST_A_RIDER):
        when = clock_time(day.clock.moment(start).replace(second=0))
        detail = f"{first} and {second} are for the same rider, who would be on both at {when}."
        yield Notice(kind="double_booking", requests=[first, second], detail=detail)


def _shared(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return min(one[1], other[1]) - max(one[0], other[0]) > SAME_TIME_MIN


def _span(day: Day, name: str) -> tuple[float, float] | None:
    """The planned ride; or, without one, the direct ride at the time asked for, if any was."""
    request, trip = day.requests[name], day.trips[name]
    if (name, "no_show") in day.events:
        return None
    if vehicle := day.carriers.get(name):
        pickup, dropoff = (a for a in day.timetables[vehicle].activities if a.request == name)
        return pickup.time, dropoff.time
    direct = trip.pickup.service + day.drives.direct(request)
    if request.will_call or not (request.pickup.earliest or request.dropoff.latest):
        return None
    start = trip.pickup.earliest if request.pickup.earliest else trip.dropoff.latest - direct
    return start, start + direct
