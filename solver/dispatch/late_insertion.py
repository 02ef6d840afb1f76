"""Carries promised riders late, where they can no longer be carried in time."""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver import limits
from solver.dispatch.remaining import Remaining
from solver.kernel import _native
from solver.kernel.instance import compile_problem
from solver.model.day import Day
from solver.model.numbers import own_window
from solver.model.problem import Tour
from solver.model.timetable import Order, Timetable
from solver.rules.legs import early_handover
from solver.rules.limits import overrun
from solver.rules.timing import timed

MOST_OVERRUN_MIN = 120
"""Nobody is planned further than this outside a limit."""
_MOST_REMOVED, _MOST_VEHICLES = 8, 6
_PATIENCE, _PATIENCE_A_TRIP = 200, 20


class Rank(NamedTuple):
    """How plans for a round in progress compare: the less, the better."""

    stranded: int
    overrun: float
    cost: float

    @classmethod
    def of(cls, stranded: int, overrun: float, cost: float) -> "Rank":
        return cls(stranded, round(overrun, 4), round(cost, 4))


class _Run(NamedTuple):
    nodes: Sequence[int] = ()
    overrun: float = 0.0
    worst: float = 0.0
    cost: float = 0.0


def must_carry(day: Day, request: str) -> bool:
    return any(map(day.promised, day.legs(request)))


class LateInsertion:
    """Plans the riders who must be carried, on these vehicles, as if there were no others."""

    def __init__(self, day: Day, timetables: Sequence[Timetable], stranded: Sequence[str]) -> None:
        self._day, self._timetables = day, {timetable.vehicle.name: timetable for timetable in timetables}
        self._given = {
            name: [stop for stop in t.order if stop[0] in t.aboard or must_carry(day, stop[0])]
            for name, t in self._timetables.items()
        }
        planned = [request for order in self._given.values() for request, kind in order if kind == "pickup"]
        self._remaining = remaining = Remaining(
            day, timetables, [*stranded, *planned], widen=False, handover=early_handover
        )
        self._trips, self._n = remaining.problem.trips, len(remaining.requests)
        trips = [replace(t, max_ride=limits.MAX_MINUTES) if t.aboard else t for t in self._trips]
        # The kernel reads the stated windows here, so it need not look for shortcuts.
        instance = compile_problem(replace(remaining.problem, trips=trips, metric=True))
        self._kernel = _native.Overruns(instance, self._later_limits())
        self._idle = {name: _Run(overrun=overrun(day, timed(day, t, ()))) for name, t in self._empty()}
        self._runs: dict[str, _Run] = {}
        self._stranded = set(range(len(stranded)))
        for name, order in self._given.items():
            self._start(name, remaining.tour(name, order).nodes, math.inf)

    @property
    def rank(self) -> Rank:
        runs, unserved = self._runs.values(), sum(self._trips[trip].unserved_cost for trip in self._stranded)
        return Rank.of(
            len(self._stranded), sum(r.overrun for r in runs), sum(r.cost for r in runs) + unserved
        )

    def added_by(self, request: str) -> Rank | None:
        """Inserts the request, and returns what that added. None where no vehicle can take it."""
        before, trip = self.rank, self._remaining.numbers[request]
        if not self._insert(trip, self._runs):
            return None
        return Rank.of(0, self.rank.overrun - before.overrun, self.rank.cost - before.cost)

    def order_of(self, request: str) -> dict[str, Order]:
        """The order of the vehicle that carries it."""
        trip = self._remaining.numbers[request]
        return self._orders([name for name, run in self._runs.items() if trip in run.nodes])

    def changes(self) -> dict[str, Order]:
        """A vehicle is left as it was where its other riders make nobody later."""

        def stands(name: str, order: Order) -> bool:
            harmless = overrun(self._day, self._timetables[name]) <= self._runs[name].overrun + 1e-4
            return order == self._given[name] and harmless

        return {name: order for name, order in self._orders(self._runs).items() if not stands(name, order)}

    def improve(self, seed: int, is_over: Callable[[], bool]) -> None:
        """Takes out a few riders near a late one and puts them back, for as long as that helps."""
        draw = random.Random(seed)
        for name, run in self._runs.items():
            self._start(name, run.nodes, MOST_OVERRUN_MIN)
        hopeless = {trip for trip in self._stranded if not self._could_be_carried(trip)}
        # Part of a round trip would be taken off again, after others had been made late for it.
        legs = {leg for trip in hopeless for leg in self._day.other_legs(self._remaining.requests[trip])}
        lone = {trip for trip in self._stranded if self._remaining.requests[trip] in legs}
        hopeless |= lone
        waiting = sorted(self._stranded - lone, key=lambda trip: self._trips[trip].pickup.deadline)
        # One rider can make room for another, by moving a break.
        while len(left := [trip for trip in waiting if not self._insert(trip, self._runs)]) < len(waiting):
            waiting = left
        best, in_vain = self.rank, 0
        while in_vain < _PATIENCE + _PATIENCE_A_TRIP * self._n and not is_over():
            late = [name for name, run in self._runs.items() if run.nodes and run.overrun]
            if not late and self._stranded <= hopeless:
                return
            runs, stranded = dict(self._runs), set(self._stranded)
            self._shake(draw, late, sorted(stranded - hopeless))
            in_vain = 0 if (rank := self.rank)[:2] < best[:2] else in_vain + 1
            if rank <= best:
                best = rank
            else:
                self._runs, self._stranded = runs, stranded

    def _start(self, name: str, nodes: Sequence[int], worst: float) -> None:
        """A vehicle that is overfull or too late keeps only those on board."""
        run = self._run(name, nodes)
        if run is None or run.worst > worst:
            self._stranded |= {node for node in nodes if node < self._n and not self._trips[node].aboard}
            run = self._run(name, [node for node in nodes if self._trips[node % self._n].aboard])
        assert run is not None
        self._runs[name] = run

    def _shake(self, draw: random.Random, late: Sequence[str], stranded: Sequence[int]) -> None:
        names = draw.sample(list(self._runs), min(len(self._runs), _MOST_VEHICLES))
        if late and (not stranded or draw.random() < 0.5):
            names.insert(0, draw.choice(late))
            centre = draw.choice(self._runs[names[0]].nodes) % self._n
        else:
            centre = draw.choice(stranded)
        names = list(dict.fromkeys(names))
        near = [node for name in names[: draw.randint(1, 3)] for node in self._runs[name].nodes]
        near = [trip for trip in (*near, *stranded) if trip < self._n]
        due = self._trips[centre].pickup.deadline
        near.sort(key=lambda trip: (1 + abs(self._trips[trip].pickup.deadline - due)) * draw.random())
        removed = list(dict.fromkeys([centre, *near[: draw.randint(0, _MOST_REMOVED)]]))
        for name in names:
            left = [node for node in self._runs[name].nodes if node % self._n not in removed]
            if len(left) < len(self._runs[name].nodes):
                self._runs[name] = self._run(name, left) or _Run(left, math.inf, math.inf)
        self._stranded.update(removed)
        draw.shuffle(removed)
        for trip in sorted(removed, key=lambda trip: not self._trips[trip].aboard):
            # Passing a vehicle over now and then reaches plans that greed alone would not.
            some = [name for name in names if self._trips[trip].aboard or draw.random() > 0.1]
            if not self._insert(trip, some) and self._trips[trip].aboard:
                self._runs[names[0]] = _Run(overrun=math.inf)
                self._stranded.update(range(self._n))

    def _insert(self, trip: int, vehicles: Iterable[str]) -> bool:
        best: tuple[Rank, str, _Run] | None = None
        unused = set()
        for name in vehicles:
            run, kind = self._runs[name], self._remaining.type_of(name)
            if not run.nodes and kind in unused:
                continue
            unused |= set() if run.nodes else {kind}
            worst = math.inf if self._trips[trip].aboard else max(MOST_OVERRUN_MIN, run.worst)
            most = run.overrun + best[0].overrun + 1e-4 if best else math.inf
            if found := self._kernel.insertion(kind, run.nodes, trip, worst, most):
                nodes, harm = found
                added = Rank.of(0, harm.overrun - run.overrun, harm.cost - run.cost)
                if best is None or added < best[0]:
                    best = added, name, _Run(nodes, harm.overrun, harm.worst, harm.cost)
        if best:
            self._runs[best[1]] = best[2]
            self._stranded.discard(trip)
        return best is not None

    def _could_be_carried(self, trip: int) -> bool:
        kinds = range(len(self._remaining.problem.vehicle_types))
        return any(self._kernel.insertion(kind, [], trip, MOST_OVERRUN_MIN, math.inf) for kind in kinds)

    def _run(self, name: str, nodes: Sequence[int]) -> _Run | None:
        if not nodes:
            return self._idle.get(name, _Run())
        harm = self._kernel.harm(self._remaining.type_of(name), nodes)
        return _Run(nodes, harm.overrun, harm.worst, harm.cost) if harm else None

    def _orders(self, names: Iterable[str]) -> dict[str, Order]:
        tours = {name: Tour(self._remaining.type_of(name), tuple(self._runs[name].nodes)) for name in names}
        return self._remaining.orders(tours.values(), list(tours))

    def _empty(self) -> Iterable[tuple[str, Timetable]]:
        return ((name, t) for name, t in self._timetables.items() if t.past and not t.aboard)

    def _later_limits(self) -> list[float]:
        """A pickup has its window and its promise, a ride under way its drop-off's window and its limit,
        and a vehicle under way its shift and its duration. The problem holds only the earlier of each pair.
        """
        day, n = self._day, self._n
        later = [math.inf] * (2 * n + len(self._remaining.problem.vehicle_types))
        for trip, name in enumerate(self._remaining.requests):
            request = day.requests[name]
            if request.promised_until and not self._trips[trip].aboard:
                closes = own_window(day.settings, day.clock, request, "pickup")[2]
                later[trip] = max(closes, day.clock.minute(request.promised_until))
        for name, timetable in self._timetables.items():
            for rider, boarded in timetable.aboard.items():
                ride = day.trips[rider]
                later[n + self._remaining.numbers[rider]] = max(
                    ride.dropoff.deadline, boarded + ride.max_ride
                )
            if timetable.past:
                kind = timetable.vehicle.type
                ends = max(kind.latest, timetable.start + kind.max_duration)
                later[2 * n + self._remaining.type_of(name)] = ends
        return later
