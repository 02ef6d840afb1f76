"""What a stop order costs, with its breaks in their best places and at its best times."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from benchmarks.referee.rules import Break, Rules, Stop, Vehicle
from benchmarks.referee.seats import EPS
from benchmarks.referee.timing import (
    Pause,
    Timing,
    cheapest_times,
    cost_of_times,
    earliest_times,
    empty_points,
    timing_rules,
    work_limits,
)


class _Choice(NamedTuple):
    """What has been decided about a route's breaks. The rest is left unconstrained."""

    undecided: tuple[Break, ...]
    pauses: tuple[Pause, ...] = ()
    leaves_from: float = -math.inf
    home_by: float = math.inf
    rests_again: bool = True


def route_cost(rules: Rules, vehicle: Vehicle, stops: Sequence[Stop]) -> float | None:
    """None where no timing keeps the rules. A branch and bound over the ways to take the breaks."""
    best, empty, open_choices = math.inf, empty_points(stops), [_Choice(vehicle.breaks)]
    while open_choices:
        choice = open_choices.pop()
        times = cheapest_times(vehicle, stops, *_timing(rules, vehicle, stops, choice))
        if times is None or (cost := cost_of_times(vehicle, stops, times)) >= best - EPS:
            continue
        last, first, least = work_limits(vehicle, stops, choice.pauses)[-1]
        if choice.undecided:
            open_choices += _ways_to_meet_a_window(choice, empty)
        elif times[first] < times[last] + least - 10 * EPS:
            open_choices += _ways_to_end_a_stretch(choice, empty, vehicle.break_min)
        else:
            best = cost
    return None if best == math.inf else cost_of_order(rules, vehicle, stops) + best


def ways_to_time(rules: Rules, vehicle: Vehicle, stops: Sequence[Stop]) -> Iterator[Timing]:
    """The timing rules for every way to take the breaks that can be kept."""
    empty, open_choices = (
        empty_points(stops),
        [_Choice(vehicle.breaks, rests_again=vehicle.max_work < math.inf)],
    )
    while open_choices:
        choice = open_choices.pop()
        if earliest_times(*(timing := _timing(rules, vehicle, stops, choice))) is None:
            continue
        if choice.undecided:
            open_choices += _ways_to_meet_a_window(choice, empty)
        elif choice.rests_again:
            open_choices += _ways_to_end_a_stretch(choice, empty, vehicle.break_min)
        else:
            yield timing


def cost_of_order(rules: Rules, vehicle: Vehicle, stops: Sequence[Stop]) -> float:
    """The vehicle, its driving and the extra riding, none of which depend on the times."""
    places = [vehicle.start, *(stop.place for stop in stops), vehicle.end]
    extra_ride, riding = 0.0, set()
    for stop, following in pairwise(stops):
        if stop.kind == "pickup":
            riding.add(stop.request)
            extra_ride -= stop.service + rules.minutes(stop.place, rules.requests[stop.request].dropoff.place)
        else:
            riding.remove(stop.request)
        extra_ride += len(riding) * (stop.service + rules.minutes(stop.place, following.place))
    driving = sum(rules.cost(*leg) for leg in pairwise(places))
    return vehicle.fixed_cost + driving + rules.extra_ride_cost * extra_ride


def _timing(rules: Rules, vehicle: Vehicle, stops: Sequence[Stop], choice: _Choice) -> Timing:
    windows, gaps = timing_rules(rules, vehicle, stops, choice.pauses)
    windows[0] = (max(vehicle.earliest, choice.leaves_from), vehicle.latest)
    windows[len(stops) + 1] = (vehicle.earliest, min(vehicle.latest, choice.home_by))
    stretches = work_limits(vehicle, stops, choice.pauses)
    return windows, gaps + stretches[: -1 if choice.rests_again else None]


def _ways_to_meet_a_window(choice: _Choice, empty: Sequence[int]) -> Iterator[_Choice]:
    due, choice = choice.undecided[0], choice._replace(undecided=choice.undecided[1:])
    yield from _with_pause(choice, empty, Pause(0, due.duration, due.earliest, due.latest))
    yield choice._replace(leaves_from=max(choice.leaves_from, due.earliest + due.duration))
    yield choice._replace(home_by=min(choice.home_by, due.latest))


def _ways_to_end_a_stretch(choice: _Choice, empty: Sequence[int], duration: float) -> Iterator[_Choice]:
    rests = [k for k, pause in enumerate(choice.pauses) if pause.ends_stretch]
    if rests:  # a second rest right after one does no more than a longer one would
        later = [point for point in empty if point > choice.pauses[rests[-1]].after]
        empty = [pause.after for pause in choice.pauses[rests[-1] + 1 :]] + later
    rest = Pause(0, duration, ends_stretch=True)
    yield from _with_pause(choice, sorted(set(empty)), rest, behind=rests[-1] + 1 if rests else 0)
    yield choice._replace(rests_again=False)


def _with_pause(choice: _Choice, empty: Sequence[int], new: Pause, behind: int = 0) -> Iterator[_Choice]:
    """Every way to add the pause, or to let another serve for it too, after the first `behind` pauses."""
    pauses = choice.pauses
    for k in range(behind, len(pauses) + 1):
        low, high = pauses[k - 1].after if k else 0, pauses[k].after if k < len(pauses) else math.inf
        for point in empty:
            if low <= point <= high:
                yield choice._replace(pauses=(*pauses[:k], new._replace(after=point), *pauses[k:]))
    for k, old in enumerate(pauses[behind:], behind):
        window = max(old.earliest, new.earliest), min(old.latest, new.latest)
        both = Pause(old.after, max(old.duration, new.duration), *window, new.ends_stretch)
        yield choice._replace(pauses=(*pauses[:k], both, *pauses[k + 1 :]))
