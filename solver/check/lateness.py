"""The limit on the chance of being late."""

from collections.abc import Iterator

from solver.check.itinerary import CheckedStop, Itinerary, given
from solver.check.violation import CLOCK_SLACK_MIN
from solver.model.caution import caution_of
from solver.model.numbers import make_trip
from solver.model.problem import Break
from solver.rules.safe_clock import Rest, Visit, WorkingTime, run_safe_clock


def overdue_stops(way: Itinerary) -> Iterator[tuple[CheckedStop, float]]:
    """Those still to come that the safe clock reaches after they are due, with the minutes."""
    if (caution := caution_of(way.round)) is None:
        return
    minute, points, vehicle = way.clock.minute, way.points, way.vehicle
    coming = [taken for taken in way.breaks if not taken.settled and taken.start > way.now - CLOCK_SLACK_MIN]
    rested = [Rest(taken.start, taken.end) for taken in way.breaks if taken not in coming]
    calls = {k: _call(way, k) for k in range(way.settled + 1, len(points) - 1)}
    steps: list[Visit | Rest] = []
    for k, call in calls.items():
        steps += [*(Rest(taken.start, taken.end) for taken in coming if taken.after == k - 1), call]
    owed = [Break(minute(x.earliest), minute(x.latest), x.duration_min) for x in vehicle.breaks]
    duty = WorkingTime(points[0].time, points[-1].time, owed, vehicle.break_min, rested)
    arrivals = run_safe_clock(caution.factor, max([_start(way), *(x.end for x in rested)]), steps, duty)
    for k, call in calls.items():
        if (over := arrivals[call.key] - call.stop.safe.due) > CLOCK_SLACK_MIN:
            yield points[k], over


def _call(way: Itinerary, k: int) -> Visit:
    point = way.points[k]
    assert point.stop
    request = way.requests[point.stop.request]
    if point.stop.kind == "pickup" and point.time < point.earliest - CLOCK_SLACK_MIN:
        request = request.unpromised()  # It does not wait for a promise that it breaks.
    stop = make_trip(way.round, way.clock, way.drives, request).stop(point.stop.kind)
    return Visit((request.id, point.stop.kind), way.minutes[k - 1], stop)


def _start(way: Itinerary) -> float:
    """A route that gives no start leaves as early as its rules allow."""
    first, vehicle = way.points[way.settled], way.vehicle
    if way.settled or way.route.start_time:
        return max(first.time + first.service, way.now)
    rests = (taken.start for taken in way.breaks if taken.end - taken.start >= vehicle.break_min)
    end, never = way.points[-1].time, float("inf")
    worked_from = next(rests, end) - given(vehicle.max_work_min, never)
    return max(first.earliest, worked_from, end - given(vehicle.max_duration_min, never))
