"""A route's timing rules as difference constraints, and their cheapest solution.

Point 0 is the start depot, the stops follow, then the end depot, and then each pause's start and end.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from benchmarks.referee.rules import Rules, Stop, Vehicle
from benchmarks.referee.seats import EPS

Window = tuple[float, float]
Gap = tuple[int, int, float]
"""(i, j, d) means t[j] ≥ t[i] + d."""
Timing = tuple[list[Window], list[Gap]]


class Pause(NamedTuple):
    """A break at the place of the stop at point `after`."""

    after: int
    duration: float = 0.0
    earliest: float = 0.0
    latest: float = math.inf
    ends_stretch: bool = False
    """It is long enough to end a stretch of work, and is counted on to do so."""


def timing_rules(
    rules: Rules, vehicle: Vehicle, stops: Sequence[Stop], pauses: Sequence[Pause] = ()
) -> Timing:
    """Every limit but that on work. The pauses are in the order in which they are taken."""
    shift = (vehicle.earliest, vehicle.latest)
    windows = [shift, *((stop.earliest, stop.deadline) for stop in stops), shift]
    places = [vehicle.start, *(stop.place for stop in stops), vehicle.end]
    service = [0.0, *(stop.service for stop in stops)]
    drives = [rules.minutes(*leg) for leg in pairwise(places)]
    gaps = [(i, i + 1, service[i] + drive) for i, drive in enumerate(drives)]
    for k, pause in enumerate(pauses):
        begin, at = len(windows), pause.after
        windows += [(pause.earliest, pause.latest), (0.0, math.inf)]
        gaps.append((begin - 1, begin, 0.0) if k and pauses[k - 1].after == at else (at, begin, service[at]))
        gaps += [(begin, begin + 1, pause.duration), (begin + 1, at + 1, drives[at])]
    boarded: dict[str, int] = {}
    for i, stop in enumerate(stops, 1):
        if boarded and rules.max_wait < math.inf:
            gaps.append((i, i - 1, -service[i - 1] - drives[i - 1] - rules.max_wait))
        if stop.kind == "pickup":
            boarded[stop.request] = i
        else:
            j = boarded.pop(stop.request)
            gaps.append((i, j, -service[j] - rules.requests[stop.request].max_ride))
    return windows, [*gaps, (len(stops) + 1, 0, -vehicle.max_duration)]


def joined(rules: Rules, routes: Sequence[Sequence[Stop]], timings: Sequence[Timing]) -> Timing:
    """The routes' points one after another, with each leg's pickup after the drop-off of the one before."""
    windows, gaps, points = list[Window](), list[Gap](), dict[tuple[str, str], int]()
    for stops, (own_windows, own_gaps) in zip(routes, timings, strict=True):
        first = len(windows)
        windows += own_windows
        gaps += [(first + i, first + j, gap) for i, j, gap in own_gaps]
        points |= {(stop.request, stop.kind): point for point, stop in enumerate(stops, first + 1)}
    for out, back in rules.round_trips:
        if (out, "dropoff") in points and (back, "pickup") in points:
            gaps.append((points[out, "dropoff"], points[back, "pickup"], rules.requests[out].dropoff.service))
    return windows, gaps


def work_limits(vehicle: Vehicle, stops: Sequence[Stop], pauses: Sequence[Pause]) -> list[Gap]:
    """One for each stretch of work, in order."""
    home = len(stops) + 1
    rests = [home + 1 + 2 * k for k, pause in enumerate(pauses) if pause.ends_stretch]
    stretches = zip([0, *(rest + 1 for rest in rests)], [*rests, home], strict=True)
    return [(last, first, -vehicle.max_work) for first, last in stretches]


def empty_points(stops: Sequence[Stop]) -> list[int]:
    """The drop-offs that leave nobody on board."""
    riding = accumulate(1 if stop.kind == "pickup" else -1 for stop in stops)
    return [point for point, riders in enumerate(riding, 1) if not riders]


def earliest_times(windows: Sequence[Window], gaps: Sequence[Gap]) -> list[float] | None:
    times = [earliest for earliest, _ in windows]
    for _ in range(len(times) + 1):
        moved = False
        for i, j, gap in gaps:
            if times[i] + gap > times[j] + EPS:
                times[j], moved = times[i] + gap, True
        if any(time > latest + 10 * EPS for time, (_, latest) in zip(times, windows, strict=True)):
            return None
        if not moved:
            return times
    return None


def cheapest_times(
    vehicle: Vehicle, stops: Sequence[Stop], windows: Sequence[Window], gaps: Sequence[Gap]
) -> list[float] | None:
    """For a given start, the earliest times are the cheapest: each is the later of its earliest time overall
    and the start plus a fixed lag. So the cost is linear between the starts at which a point begins to be
    pushed or to be late, and one of those is the best.
    """
    earliest = earliest_times(windows, gaps)
    if earliest is None or not vehicle.duty_cost:
        return earliest
    lags = earliest_times([(0.0, math.inf)] + [(-math.inf, math.inf)] * (len(windows) - 1), gaps)
    assert lags is not None
    last_start = min(latest - lag for (_, latest), lag in zip(windows, lags, strict=True))
    starts = {earliest[0], last_start, *(time - lag for time, lag in zip(earliest, lags, strict=True))}
    starts.update(stop.latest - lag for stop, lag in zip(stops, lags[1:], strict=False))
    timings = (
        [max(time, start + lag) for time, lag in zip(earliest, lags, strict=True)]
        for start in sorted(starts)
        if earliest[0] <= start <= max(earliest[0], last_start)
    )
    return min(timings, key=lambda times: cost_of_times(vehicle, stops, times))


def cost_of_times(vehicle: Vehicle, stops: Sequence[Stop], times: Sequence[float]) -> float:
    """Lateness and duty."""
    late = (stop.late_cost * max(0.0, times[point] - stop.latest) for point, stop in enumerate(stops, 1))
    return sum(late) + vehicle.duty_cost * (times[len(stops) + 1] - times[0])
