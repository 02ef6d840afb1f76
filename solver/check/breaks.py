"""The rules of a driver's breaks."""

from collections.abc import Iterator

from solver.check.itinerary import Itinerary
from solver.check.violation import CLOCK_SLACK_MIN, Rule
from solver.documents.request import Place
from solver.wording import clock_time, duration

Broken = Iterator[tuple[Rule, str]]


def broken_break_rules(way: Itinerary) -> Broken:
    if way.breaks:
        yield from _misplaced(way)
    yield from _missed(way)
    yield from _overworked(way)


def _misplaced(way: Itinerary) -> Broken:
    loaded, last_stop, free_from = way.reached_with_riders(), len(way.points) - 2, way.points[0].time
    for start, end, after, settled in way.breaks:
        point, what = way.points[after], f"The break at {_at(way, start)}"
        free_from = max(free_from, point.time + point.service)
        at_depot = point.stop is None and _where(point.place) == _where(way.points[-1].place)
        if not settled and after < last_stop and not at_depot:
            free_from = max(free_from, way.now)
        if not after:
            yield "break_place", f"{what} comes before the first stop"
        elif after + 1 in loaded:
            yield "break_place", f"{what} is taken with riders on board"
        elif end < start:
            yield "break_place", f"{what} ends before it starts"
        elif not settled and (after < way.settled or start < free_from - CLOCK_SLACK_MIN):
            yield "break_place", f"{what} starts before the driver is free"
        free_from = max(free_from, end)


def _missed(way: Itinerary) -> Broken:
    left, home = way.points[0].time, way.points[-1].time
    for due in way.vehicle.breaks:
        opens, closes = way.clock.minute(due.earliest), way.clock.minute(due.latest)
        if home <= closes + CLOCK_SLACK_MIN or left >= opens + due.duration_min - CLOCK_SLACK_MIN:
            continue
        if not any(
            opens - CLOCK_SLACK_MIN <= taken.start <= closes + CLOCK_SLACK_MIN
            and taken.end - taken.start >= due.duration_min - CLOCK_SLACK_MIN
            for taken in way.breaks
        ):
            window = f"{_at(way, opens)} and {_at(way, closes)}"
            yield "break", f"No break of {duration(due.duration_min)} starts between {window}"


def _overworked(way: Itinerary) -> Broken:
    if (limit := way.vehicle.max_work_min) is None:
        return
    rests = [
        taken for taken in way.breaks if taken.end - taken.start >= way.vehicle.break_min - CLOCK_SLACK_MIN
    ]
    starts = [way.points[0].time, *(rest.end for rest in rests)]
    for start, end in zip(starts, [*(rest.start for rest in rests), way.points[-1].time], strict=True):
        if end - start > limit + CLOCK_SLACK_MIN:
            stretch = f"The driver works {duration(end - start)} from {_at(way, start)}"
            yield "work", f"{stretch}, and the limit is {duration(limit)}"


def _where(place: Place) -> object:
    return place.lat, place.lon, place.index


def _at(way: Itinerary, minute: float) -> str:
    return clock_time(way.clock.moment(minute))
