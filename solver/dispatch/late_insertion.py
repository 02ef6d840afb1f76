"""Carries promised riders late, where they can no longer be carried in time.

The usual insertion and search do the work, on a problem whose limits are soft: each minute past one costs
more than any driving, and a rider without a vehicle more than any minutes.
"""

import math
import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver import limits
from solver.dispatch.remaining import Remaining
from solver.engine.search import Inserter, Search
from solver.kernel import Halt, _native
from solver.kernel._native import OVERRUN_COST
from solver.kernel.instance import compile_problem
from solver.model.day import Day
from solver.model.numbers import own_window
from solver.model.problem import Problem, Stop, Tour, Trip, VehicleType
from solver.model.timetable import Order, Timetable
from solver.rules.legs import early_handover, late_handover
from solver.rules.limits import overrun
from solver.rules.timing import timed

MOST_OVERRUN_MIN = 120
"""Nobody is planned further than this outside a limit."""
_STRANDED_COST = 1e5 * OVERRUN_COST
_ON_BOARD_COST = 100 * _STRANDED_COST
_SAME_MIN = 1e-4
_LEAST_GAIN = 1e-2 * OVERRUN_COST
_PATIENCE, _PATIENCE_A_TRIP = 200, 20
"""The search ends after so many steps without a gain."""
_MOST_STEPS_A_COOLING = 1000


class Rank(NamedTuple):
    """How plans for a round in progress compare: the less, the better."""

    stranded: int
    overrun: float
    cost: float

    @classmethod
    def of(cls, stranded: int, overrun: float, cost: float) -> "Rank":
        return cls(stranded, round(overrun, 4), round(cost, 4))


def must_carry(day: Day, request: str) -> bool:
    return any(map(day.promised, day.legs(request)))


class LateInsertion:
    """Plans the riders who must be carried, on these vehicles, as if there were no others.

    A vehicle that is further than `MOST_OVERRUN_MIN` outside a limit may stay so: for all whom it is to
    carry if they are `settled`, and otherwise for those on board.

    A leg may end after its handover, like any limit, since the next may be able to wait. With `firm_legs`,
    it ends by the time that the next is planned to begin.
    """

    def __init__(
        self,
        day: Day,
        timetables: Sequence[Timetable],
        stranded: Sequence[str],
        *,
        settled: bool,
        firm_legs: bool = False,
    ) -> None:
        self._day, self._timetables = day, {timetable.vehicle.name: timetable for timetable in timetables}
        self._given = {
            name: [stop for stop in t.order if stop[0] in t.aboard or must_carry(day, stop[0])]
            for name, t in self._timetables.items()
        }
        planned = [request for order in self._given.values() for request, kind in order if kind == "pickup"]
        self._remaining = remaining = Remaining(
            day,
            timetables,
            [*stranded, *planned],
            widen=False,
            handover=late_handover if firm_legs else early_handover,
        )
        self._start = {name: remaining.tour(name, order) for name, order in self._given.items() if order}
        trips = [replace(t, max_ride=limits.MAX_MINUTES) if t.aboard else t for t in remaining.problem.trips]
        # Overruns are timed by the stated windows, so the kernel need not look for shortcuts.
        stated = replace(remaining.problem.with_tables(), trips=trips, metric=True)
        self._stated, most = compile_problem(stated), [float(MOST_OVERRUN_MIN)] * len(stated.vehicle_types)
        for kind, nodes in self._start.values():
            staying = [node for node in nodes if settled or trips[node % len(trips)].aboard]
            most[kind] = max(most[kind], self._stated.timetable(kind, staying).worst_overrun + _SAME_MIN)
        self._problem = self._loosened(stated, max(most, default=0))
        if firm_legs:
            self._problem = replace(
                self._problem, trips=[*map(self._firm, remaining.requests, self._problem.trips)]
            )
        soft = _native.SoftLimits(self._stated, self._second_limits(), most)
        self._instance = compile_problem(self._problem, soft)

    def place(self, request: str) -> tuple[float, dict[str, Order]] | None:
        """What the least late place for the request adds, and its vehicle's order. None where it has none."""
        inserter, trip = (
            Inserter(self._instance, list(self._start.values())),
            self._remaining.numbers[request],
        )
        if (added := inserter.cost(trip)) is None or not inserter.insert(trip):
            return None
        orders = self._remaining.orders(inserter.tours, list(self._start))
        return added, {name: order for name, order in orders.items() if (request, "pickup") in order}

    def improved(self, seed: int, halt: Halt, stop: threading.Event) -> dict[str, Order]:
        """The orders to change, for fewer riders stranded and then fewer minutes of overrun."""
        search, trips = Search(self._instance, seed=seed), self._problem.trips
        search.construct(list(self._start.values()), Halt(math.inf))
        patience, in_vain = _PATIENCE + _PATIENCE_A_TRIP * len(trips), 0
        steps, best = min(patience, _MOST_STEPS_A_COOLING), search.best()
        while in_vain < patience and not (halt.due or stop.is_set() or self._is_flawless(best.tours)):
            search.improve(steps, halt)
            in_vain = 0 if search.best_objective < best.objective - _LEAST_GAIN else in_vain + steps
            best = search.best()
        if any(trips[trip].aboard for trip in self._left_out(best.tours)):
            return {}
        orders = dict.fromkeys(self._given, ()) | self._named(best.tours)
        return {name: order for name, order in orders.items() if not self._stands(name, order)}

    def _named(self, tours: Sequence[Tour]) -> dict[str, Order]:
        """Among vehicles that are alike, a tour goes to the one that had most of its stops."""
        free, named = dict(self._start), dict[str, Tour]()
        others = []
        for tour in sorted(tours, key=lambda tour: tour not in self._start.values()):
            alike = (name for name, had in free.items() if had.vehicle_type == tour.vehicle_type)
            if name := max(alike, key=lambda name: len({*free[name].nodes} & {*tour.nodes}), default=None):
                named[name] = tour
                del free[name]
            else:
                others.append(tour)
        return self._remaining.orders([*named.values(), *others], list(named))

    def _stands(self, name: str, order: Order) -> bool:
        """A vehicle is left as it was where its other riders make nobody later."""
        day, timetable = self._day, self._timetables[name]
        if list(order) != self._given[name]:
            return False
        late = overrun(day, timetable)
        return not late or late <= overrun(day, timed(day, timetable, order)) + _SAME_MIN

    def _left_out(self, tours: Sequence[Tour]) -> set[int]:
        return set(range(len(self._problem.trips))).difference(*(tour.nodes for tour in tours))

    def _is_flawless(self, tours: Sequence[Tour]) -> bool:
        """No tour overruns a limit, and nobody is left out whom an empty vehicle could carry."""
        if any(self._stated.tour_cost(*tour) is None for tour in tours):
            return False
        problem, left_out = self._problem, self._left_out(tours)

        def is_hopeless(trip: int) -> bool:
            alone, kinds = (trip, len(problem.trips) + trip), range(len(problem.vehicle_types))
            return all(self._instance.tour_cost(kind, alone) is None for kind in kinds)

        return left_out <= problem.with_other_legs(filter(is_hopeless, left_out))

    def _loosened(self, stated: Problem, most: float) -> Problem:
        """Limits that no allowed tour passes, and lateness that is never above the cost of its overruns.

        By these the search rules out most places before it times them. Riders on board are always delivered.
        """
        day, unlimited = self._day, limits.MAX_MINUTES

        def stop(x: Stop, more: float) -> Stop:
            return Stop(x.place, x.earliest, x.deadline, x.deadline + more, x.service, OVERRUN_COST)

        def trip(trip: Trip) -> Trip:
            if trip.aboard:
                return replace(trip, dropoff=stop(trip.dropoff, unlimited), unserved_cost=_ON_BOARD_COST)
            pickup, dropoff, cost = stop(trip.pickup, most), stop(trip.dropoff, most), trip.unserved_cost
            return replace(
                trip,
                pickup=pickup,
                dropoff=dropoff,
                max_ride=trip.max_ride + most,
                unserved_cost=cost + _STRANDED_COST,
            )

        def vehicle_type(kind: VehicleType, timetable: Timetable) -> VehicleType:
            more = unlimited if timetable.aboard else most
            # A tour replaces the drive home, which may be late already.
            idle = overrun(day, timed(day, timetable, ())) if timetable.past and not timetable.aboard else 0
            return replace(
                kind,
                latest=kind.latest + more,
                max_duration=kind.max_duration + more,
                fixed_cost=kind.fixed_cost - OVERRUN_COST * idle,
            )

        one_of = {self._remaining.type_of(name): timetable for name, timetable in self._timetables.items()}
        kinds = [vehicle_type(kind, one_of[k]) for k, kind in enumerate(stated.vehicle_types)]
        return replace(stated, trips=[*map(trip, stated.trips)], vehicle_types=kinds, safe_factor=None)

    def _firm(self, request: str, trip: Trip) -> Trip:
        handover = self._remaining.handovers.get(self._day.leg_after(request) or "", math.inf)
        return trip.within(closes=handover + _SAME_MIN)

    def _second_limits(self) -> list[float]:
        """A pickup has its window and its promise, a ride under way its drop-off's window and its limit,
        and a vehicle under way its shift and its duration. The problem holds only the earlier of each pair.
        """
        day, trips = self._day, self._remaining.problem.trips
        n = len(trips)
        later = [math.inf] * (2 * n + len(self._remaining.problem.vehicle_types))
        for trip, name in enumerate(self._remaining.requests):
            request = day.requests[name]
            if request.promised_until and not trips[trip].aboard:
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
