"""The room that a plan has for more trips."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from solver.dispatch.remaining import Remaining
from solver.engine.search import Inserter
from solver.kernel.instance import compile_problem
from solver.model.day import Day
from solver.model.problem import Problem
from solver.model.timetable import NOISE_MIN, Order, Timetable
from solver.rules.timing import with_orders

_LEAST_STOPS_A_GROUP = 48
Suppose = Callable[[Problem], Problem]


class Openings:
    """For unserved `requests`. An insertion breaks no limit, and makes none that is broken worse.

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
        self.day, self.requests = day, requests
        names = day.vehicles if vehicles is None else vehicles
        timetables = [day.timetable(name) for name in names if name not in day.out_of_service]
        size = max(_LEAST_STOPS_A_GROUP, 2 * len(requests))
        self._groups = [_Group(day, group, requests, suppose) for group in _grouped(timetables, size)]

    def cost(self, request: str) -> float | None:
        """What the cheapest place for the request adds, or None where there is none."""
        group = self._cheapest(request)
        return group.cost(request) if group else None

    def worthwhile(self, request: str) -> bool:
        """Is there a place for the request, and has it a promise or is it cheaper carried than not?"""
        day, cost = self.day, self.cost(request)
        return cost is not None and (day.promised(request) or cost < day.trips[request].unserved_cost)

    def reachable(self, request: str) -> bool:
        """Could a vehicle in service carry the request, if it had nothing else to do?"""
        return any(group.reaches(request) for group in self._groups)

    def fill(self) -> Day:
        """The Day with the requests inserted, promised ones first, until none that is left is worthwhile."""
        waiting = sorted(self.requests, key=lambda request: not self.day.promised(request))
        while len(left := [request for request in waiting if not self._insert(request)]) < len(waiting):
            waiting = left
        return with_orders(self.day, {name: order for g in self._groups for name, order in g.changes()})

    def _insert(self, request: str) -> bool:
        group = self._cheapest(request) if self.worthwhile(request) else None
        if group:
            group.insert(request)
        return group is not None

    def _cheapest(self, request: str) -> "_Group | None":
        best, least = None, float("inf")
        for group in self._groups:
            if (cost := group.cost(request)) is not None and cost < least - NOISE_MIN:
                best, least = group, cost
        return best


class _Group:
    """Some of the vehicles, as one problem. Small problems keep the travel tables small."""

    def __init__(
        self, day: Day, timetables: list[Timetable], requests: Sequence[str], suppose: Suppose | None
    ) -> None:
        while True:
            self._orders = {t.vehicle.name: order for t in timetables if (order := t.order)}
            planned = [r for order in self._orders.values() for r, kind in order if kind == "pickup"]
            self._remaining = remaining = Remaining(day, timetables, [*requests, *planned])
            self._instance = compile_problem(suppose(remaining.problem) if suppose else remaining.problem)
            tours = {n: remaining.tour(n, order) for n, order in self._orders.items() if remaining.can_use(n)}
            overfull = {name for name, tour in tours.items() if self._instance.tour_cost(*tour) is None}
            if not overfull:
                break
            timetables = [timetable for timetable in timetables if timetable.vehicle.name not in overfull]
        self._names = list(tours)
        self._inserter = Inserter(self._instance, list(tours.values()))
        self._costs: dict[str, float | None] = {}
        self._changed = False

    def cost(self, request: str) -> float | None:
        if request not in self._costs:
            self._costs[request] = self._inserter.cost(self._remaining.numbers[request])
        return self._costs[request]

    def insert(self, request: str) -> None:
        self._inserter.insert(self._remaining.numbers[request])
        self._costs.clear()
        self._changed = True

    def reaches(self, request: str) -> bool:
        problem, pickup = self._remaining.problem, self._remaining.numbers[request]
        alone, kinds = [pickup, len(problem.trips) + pickup], range(len(problem.vehicle_types))
        return any(self._instance.tour_cost(kind, alone) is not None for kind in kinds)

    def changes(self) -> Iterator[tuple[str, Order]]:
        orders = self._remaining.orders(self._inserter.tours, self._names) if self._changed else {}
        return ((name, order) for name, order in orders.items() if order != self._orders.get(name, []))


def _grouped(timetables: Sequence[Timetable], size: int) -> Iterator[list[Timetable]]:
    """Vehicles not in use come last, so that they get a trip only where that is cheaper."""
    group: list[Timetable] = []
    stops = 0
    for timetable in sorted(timetables, key=lambda timetable: not timetable.activities):
        group.append(timetable)
        if (stops := stops + len(timetable.ahead)) >= size:
            yield group
            group, stops = [], 0
    if group:
        yield group
