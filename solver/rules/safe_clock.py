"""When the safe clock reaches each stop of a timed route. The kernel plans by the same clock."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from solver.documents.request import StopKind
from solver.model.caution import caution_of
from solver.model.day import Day
from solver.model.problem import Break, Stop
from solver.model.timetable import SAME_TIME_MIN, Timetable

StopKey = tuple[str, StopKind]
_SLACK_MIN = 2 * SAME_TIME_MIN


class Visit(NamedTuple):
    key: StopKey
    drive: float
    stop: Stop


class Rest(NamedTuple):
    start: float
    end: float


class WorkingTime(NamedTuple):
    """What a route's breaks are for."""

    start: float
    end: float
    breaks: Sequence[Break]
    break_min: float
    rested: Sequence[Rest]
    """Those that are past."""


def safe_arrivals(
    day: Day, timetable: Timetable, held: Mapping[StopKey, float] | None = None
) -> dict[StopKey, float]:
    """Of the stops ahead, some of which may be `held` until a minute. There are none without a limit."""
    if (caution := caution_of(day.settings)) is None or not timetable.order:
        return {}
    steps, kind = list[Visit | Rest](), timetable.vehicle.type
    site = day.site_after(timetable.vehicle, timetable.past)
    for a in timetable.ahead:
        if a.kind == "break":
            steps.append(Rest(a.time, a.departure))
        elif a.request and a.kind in ("pickup", "dropoff"):
            key, stop = (a.request, a.kind), day.trips[a.request].stop(a.kind)
            if held and key in held:
                stop = replace(stop, safe=stop.safe._replace(opens=held[key]))
            steps.append(Visit(key, day.drives.minutes(site, site := day.site(a)), stop))
    rested = [Rest(a.time, a.departure) for a in timetable.past if a.kind == "break"]
    duty = WorkingTime(timetable.start, timetable.end, kind.breaks, kind.break_min, rested)
    return run_safe_clock(caution.factor, timetable.ready if timetable.past else timetable.start, steps, duty)


def promisable(day: Day, timetable: Timetable) -> dict[StopKey, tuple[float, float]]:
    """For each pickup ahead: the latest that a promise may open, and the arrival if all open so late.

    The safe clock may reach a stop hours before the plan has it. A promise holds it back there, but never
    so long that a later stop is reached after it is due.
    """
    arrivals, held = safe_arrivals(day, timetable), dict[StopKey, float]()
    due = {key: max(time, day.trips[key[0]].stop(key[1]).safe.due) for key, time in arrivals.items()}
    for key in (key for key in due if key[1] == "pickup"):
        held[key] = starts = max(arrivals[key], day.trips[key[0]].pickup.earliest)
        # Published times are whole seconds, and a promise lies around those.
        usual = round(60 * timetable.stops[key].time) / 60 - day.settings.policy.promise_before_min
        if usual > starts and not day.requests[key[0]].promised_from:
            tried = safe_arrivals(day, timetable, held | {key: usual})
            held[key] = max(starts, usual - max(0.0, *(tried[stop] - due[stop] for stop in due)))
            arrivals = safe_arrivals(day, timetable, held)
    return {key: (opens, arrivals[key]) for key, opens in held.items()}


def overdue(day: Day, timetable: Timetable) -> dict[StopKey, float]:
    """The stops ahead that the safe clock reaches after they are due, with the minutes."""
    minutes = {
        (request, kind): arrival - day.trips[request].stop(kind).safe.due
        for (request, kind), arrival in safe_arrivals(day, timetable).items()
    }
    return {key: over for key, over in minutes.items() if over > SAME_TIME_MIN}


def run_safe_clock(
    factor: float, start: float, steps: Sequence[Visit | Rest], duty: WorkingTime
) -> dict[StopKey, float]:
    """Where several breaks could be the one that was owed, it is the one that suits the stops best."""

    def run(pauses: Iterator[tuple[float, float]]) -> tuple[float, dict[StopKey, float]]:
        time, over, arrivals = start, 0.0, {}
        for step in steps:
            if isinstance(step, Rest):
                opens, length = next(pauses)
            else:
                arrivals[step.key] = time = time + factor * step.drive
                over += max(0.0, time - step.stop.safe.due)
                opens, length = step.stop.safe.opens, factor * step.stop.service
            time = max(time, opens) + length
        return over, arrivals

    rests = [step for step in steps if isinstance(step, Rest)]
    return min(map(run, map(iter, _pauses(rests, duty))), key=lambda found: found[0])[1]


def _pauses(rests: Sequence[Rest], duty: WorkingTime) -> Iterator[list[tuple[float, float]]]:
    """For each way to match the rests with the breaks owed: each one's first start and least length."""
    owed = {
        due: serving
        for due in duty.breaks
        if duty.end > due.latest + _SLACK_MIN and duty.start < due.earliest + due.duration - _SLACK_MIN
        if not any(_serves(rest, due) for rest in duty.rested)
        if (serving := [k for k, rest in enumerate(rests) if _serves(rest, due)])
    }
    for chosen in product(*owed.values()):
        pauses = [(-math.inf, min(rest.end - rest.start, duty.break_min)) for rest in rests]
        for due, k in zip(owed, chosen, strict=True):
            pauses[k] = max(pauses[k][0], due.earliest), max(pauses[k][1], due.duration)
        yield pauses


def _serves(rest: Rest, due: Break) -> bool:
    in_window = due.earliest - _SLACK_MIN <= rest.start <= due.latest + _SLACK_MIN
    return in_window and rest.end - rest.start >= due.duration - _SLACK_MIN
