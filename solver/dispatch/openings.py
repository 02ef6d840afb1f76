"""The room that a plan has for more trips."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import accumulate, cycle, islice

import numpy as np

from solver.dispatch.detours import least_detours
from solver.dispatch.remaining import Remaining
from solver.engine.search import Inserter
from solver.kernel.instance import compile_problem
from solver.model.day import Day
from solver.model.problem import Problem, is_large
from solver.model.timetable import NOISE_MIN, SAME_TIME_MIN, Order, Timetable
from solver.rules.cost import DIGITS
from solver.rules.legs import LegPair, late_handover
from solver.rules.timing import with_orders

_LEAST_STOPS_A_GROUP = 48
_MANY_REQUESTS = 64
_FEW_REQUESTS = 4
"""For each group."""
Suppose = Callable[[Problem], Problem]


class Openings:
    """For unserved `requests`. An insertion breaks no limit, and makes none that is broken worse.
    The legs of a chain go in together.

    `suppose` changes the problem first, to ask what would fit if things were different.
    """

    def __init__(
        self,
        day: Day,
        requests: Sequence[str],
        *,
        vehicles: Iterable[str] | None = None,
        suppose: Suppose | None = None,
    ) -> None:
        requests = list(
            dict.fromkeys([*requests, *(leg for r in requests for leg in _unserved_legs(day, r))])
        )
        self.day, self.requests, self._inserted = day, requests, set[str]()
        names = day.vehicles if vehicles is None else vehicles
        in_service = (name for name in names if name not in day.out_of_service)
        timetables = [day.timetables.get(name) or day.timetable(name) for name in in_service]
        self.tries_all = len(requests) <= _MANY_REQUESTS or not is_large(len(day.trips))
        """On a large day each of many requests is tried on only some vehicles, to keep the work linear."""
        if self.tries_all:
            self._timetables = list(grouped(timetables, max(_LEAST_STOPS_A_GROUP, 2 * len(requests))))
            self._offered = [requests] * len(self._timetables)
        else:
            self._timetables, self._offered = _dealt(day, timetables, requests)
        self._suppose = suppose
        self._groups: dict[int, _Group] = {}
        self._detours: dict[str, list[float]] = {}

    def cost(self, request: str, enough: float = -math.inf) -> float | None:
        """What the cheapest place adds, or the first that adds less than `enough`. None without any."""
        group = self._cheapest(request, enough)
        return group.cost(request) if group else None

    def together(self, request: str) -> list[str]:
        """The request, and the other legs of its chain that are unserved too."""
        return _unserved_legs(self.day, request)

    def cost_together(self, request: str, enough: float = -math.inf) -> float | None:
        *others, last = self.together(request)
        spent = 0.0
        with ExitStack() as trials:
            for leg in others:
                if (group := self._cheapest(leg)) is None:
                    return None
                spent += group.cost(leg) or 0.0
                trials.enter_context(group.trying(leg))
            cost = self.cost(last, enough - spent)
        return None if cost is None else spent + cost

    def worthwhile(self, request: str) -> bool:
        """Is there a place for the request, and must it be carried or is that cheaper than not?"""
        day, requests = self.day, self.together(request)
        owed = bool(day.served_leg(request)) or any(map(day.promised, requests))
        worth = math.inf if owed else sum(day.trips[name].unserved_cost for name in requests)
        return (cost := self.cost_together(request, worth)) is not None and cost < worth

    def reachable(self, request: str) -> bool:
        """Could a vehicle in service carry the request, if it had nothing else to do?"""
        assert self.tries_all
        day, (origin, _) = self.day, self.day.drives.sites(self.day.requests[request])

        def is_near(timetable: Timetable) -> bool:
            drive = day.drives.minutes(day.site_after(timetable.vehicle, timetable.past), origin)
            return timetable.ready + drive <= day.trips[request].pickup.deadline + SAME_TIME_MIN

        return any(
            any(is_near(day.timetable(each.vehicle.name)) for each in group)
            and self._group(k).reaches(request)
            for k, group in reversed(list(enumerate(self._timetables)))
        )

    def fill(self) -> Day:
        """The Day with the requests inserted, until none that is left is worthwhile.

        Promised ones go first, and among equals those that cost most to leave out.
        """
        day = self.day
        waiting = sorted(self.requests, key=lambda r: (not day.promised(r), -day.trips[r].unserved_cost))
        while len(left := [request for request in waiting if not self._insert(request)]) < len(waiting):
            waiting = left
        groups = [group for group in self._groups.values() if group.changed]
        orders = {name: order for group in groups for name, order in group.changes()}
        handovers = {leg: time for group in groups for leg, time in group.handovers.items()}
        return with_orders(self.day, orders, handovers)

    def _insert(self, request: str) -> bool:
        if request not in self._inserted and self.worthwhile(request):
            for name in self.together(request):
                group = self._cheapest(name)
                assert group is not None
                group.insert(name)
                self._inserted.add(name)
        return request in self._inserted

    def _cheapest(self, request: str, enough: float = -math.inf) -> "_Group | None":
        """A group is not looked at where its detour alone costs more than the best place so far."""
        best, least = None, (math.inf, 0)
        for detour, k in sorted((detour, k) for k, detour in enumerate(self._least_detours(request))):
            if detour == math.inf or detour > least[0] + NOISE_MIN or least[0] < enough - NOISE_MIN:
                break
            if (cost := self._group(k).cost(request)) is not None and (round(cost, DIGITS), k) < least:
                best, least = self._group(k), (round(cost, DIGITS), k)
        return best

    def _least_detours(self, request: str) -> list[float]:
        """By group. For many requests and few groups, they cost more than they save."""
        groups = self._timetables
        few = self.tries_all and len(self.requests) <= _FEW_REQUESTS * len(groups)
        if not few or self.day.travel.source == "matrix":
            return [-math.inf] * len(groups)
        if request not in self._detours:
            found = least_detours(
                self.day, [each.vehicle.name for group in groups for each in group], request
            )
            firsts = list(accumulate(map(len, groups[:-1]), initial=0))
            self._detours[request] = np.minimum.reduceat(found, firsts).tolist()
        changed = {k for k, group in self._groups.items() if group.changed}
        return [-math.inf if k in changed else detour for k, detour in enumerate(self._detours[request])]

    def _group(self, k: int) -> "_Group":
        if k not in self._groups:
            timetables = [self.day.timetable(each.vehicle.name) for each in self._timetables[k]]
            self._groups[k] = _Group(self.day, timetables, self._offered[k], self._suppose)
        return self._groups[k]


class _Group:
    """Some of the vehicles, as one problem. Small problems keep the travel tables small."""

    def __init__(
        self, day: Day, timetables: list[Timetable], requests: Sequence[str], suppose: Suppose | None
    ) -> None:
        while True:
            self._orders = {t.vehicle.name: order for t in timetables if (order := t.order)}
            planned = [r for order in self._orders.values() for r, kind in order if kind == "pickup"]
            self._remaining = remaining = Remaining(
                day, timetables, [*requests, *planned], handover=_handover
            )
            self._instance = compile_problem(suppose(remaining.problem) if suppose else remaining.problem)
            tours = {n: remaining.tour(n, order) for n, order in self._orders.items() if remaining.can_use(n)}
            overfull = {name for name, tour in tours.items() if self._instance.tour_cost(*tour) is None}
            if not overfull:
                break
            timetables = [timetable for timetable in timetables if timetable.vehicle.name not in overfull]
        self._names, self.handovers = list(tours), remaining.handovers
        self._inserter = Inserter(self._instance, list(tours.values()))
        self._costs: dict[str, float | None] = {}
        self.changed = False

    def cost(self, request: str) -> float | None:
        if request not in self._remaining.numbers:
            return None
        if request not in self._costs:
            self._costs[request] = self._inserter.cost(self._remaining.numbers[request])
        return self._costs[request]

    def insert(self, request: str) -> None:
        self._inserter.insert(self._remaining.numbers[request])
        self._costs.clear()
        self.changed = True

    @contextmanager
    def trying(self, request: str) -> Iterator[None]:
        tours, changed = self._inserter.tours, self.changed
        self.insert(request)
        yield
        self._inserter, self.changed = Inserter(self._instance, tours), changed
        self._costs.clear()

    def reaches(self, request: str) -> bool:
        problem, pickup = self._remaining.problem, self._remaining.numbers[request]
        alone, kinds = [pickup, len(problem.trips) + pickup], range(len(problem.vehicle_types))
        return any(self._instance.tour_cost(kind, alone) is not None for kind in kinds)

    def changes(self) -> Iterator[tuple[str, Order]]:
        orders = self._remaining.orders(self._inserter.tours, self._names)
        return ((name, order) for name, order in orders.items() if order != self._orders.get(name, []))


def _handover(day: Day, link: LegPair) -> float | None:
    """Two legs on one vehicle need none, since an insertion leaves the other stops in their order."""
    together = day.carriers.get(link.out, "") == day.carriers.get(link.back)
    return None if together else late_handover(day, link)


def _unserved_legs(day: Day, request: str) -> list[str]:
    return [leg for leg in day.legs(request) if leg == request or leg not in day.carriers]


def _dealt(
    day: Day, timetables: Sequence[Timetable], requests: Sequence[str]
) -> tuple[list[list[Timetable]], list[list[str]]]:
    """Groups of vehicles, and the requests for each: those pinned to its vehicles, and others in turn."""
    stops = sum(len(timetable.ahead) for timetable in timetables)
    count = min(len(timetables), math.ceil(max(stops / 2, len(requests)) / _MANY_REQUESTS))
    ranked = sorted(timetables, key=lambda timetable: not timetable.activities)
    group_of = {timetable.vehicle.name: k % count for k, timetable in enumerate(ranked)}
    offered: list[list[str]] = [[] for _ in range(count)]
    for request in requests:
        if (own := day.requests[request].vehicle) in group_of:
            offered[group_of[own]] += _unserved_legs(day, request)
    turns = cycle(requests)
    for some in offered:
        some += islice(turns, max(_MANY_REQUESTS, math.ceil(len(requests) / count)))
    whole = [list(dict.fromkeys(leg for r in some for leg in _unserved_legs(day, r))) for some in offered]
    return [ranked[k::count] for k in range(count)], whole


def grouped(timetables: Sequence[Timetable], size: int = _LEAST_STOPS_A_GROUP) -> Iterator[list[Timetable]]:
    """Vehicles not in use come last, so that they get a trip only where that is cheaper."""
    group: list[Timetable] = []
    stops = 0
    for timetable in sorted(timetables, key=lambda timetable: not (timetable.ahead or timetable.past)):
        group.append(timetable)
        if (stops := stops + len(timetable.ahead)) >= size:
            yield group
            group, stops = [], 0
    if group:
        yield group
