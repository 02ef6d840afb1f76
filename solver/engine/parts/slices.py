"""States a slice of a route as a vehicle type of its own.

What comes before the slice is the route's head, and the vehicle starts where that ends. What follows is its
tail, which is stood in for by a trip that must be served. So like vehicles may trade tails, as they do in a
search of the whole round.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from solver.documents.load import Load
from solver.engine.parts.route import TimedTour, stop_at
from solver.model.problem import Break, Problem, SafeWindow, Stop, Trip, VehicleType
from solver.model.tables import SiteKey
from solver.model.timetable import NOISE_MIN

_NOBODY = Load(booked=0).party


@dataclass(frozen=True, eq=False)
class Slice:
    """The nodes of a route from one position at which it is empty to another. There may be none."""

    problem: Problem
    route: TimedTour
    first: int
    last: int
    head_delay: float = 0.0
    """How much later than now the head may come to end."""
    tail_delay: float = 0.0
    """How much later than now the tail may begin."""

    @property
    def nodes(self) -> tuple[int, ...]:
        return self.route.tour.nodes[self.first : self.last]

    @property
    def held(self) -> tuple[int, ...]:
        """Its nodes and the one on either side, which no other part may change."""
        return self.route.tour.nodes[max(self.first - 1, 0) : self.last + 1]

    @property
    def has_head(self) -> bool:
        return self.first > 0

    @property
    def has_tail(self) -> bool:
        return self.last < len(self.route.times)

    @property
    def head_time(self) -> float:
        return self.route.times[self.first - 1] + self.head_delay

    @property
    def tail_time(self) -> float:
        return self.route.times[self.last] + self.tail_delay

    @cached_property
    def vehicle_type(self) -> VehicleType:
        kind, route = replace(self._kind, count=1, breaks=self._breaks()), self.route
        if self.has_head:
            stop, rests = self._stop(self.first - 1), self._rests(range(self.first))
            ready = self.head_time + stop.service
            kind = replace(
                kind,
                start=stop.place,
                earliest=ready,
                latest=self._last_end(route.start),
                under_way=True,
                worked=ready - (rests[-1][1] if rests else route.start - kind.worked),
            )
            kind = replace(kind, fixed_cost=-self._way_home(kind))
        elif self.has_tail and not kind.under_way:
            kind = replace(kind, earliest=max(kind.earliest, min(route.start, route.end - kind.max_duration)))
        if self.has_tail and self.keeps_tail:
            kind = replace(
                kind,
                end=self._stop(self.last).place,
                latest=self.tail_time + self._work_in_tail(),
                duty_cost=0.0 if self.has_head else kind.duty_cost,
            )
        return kind

    @cached_property
    def keeps_tail(self) -> bool:
        """Its tail cannot go to another vehicle, nor can it take another's."""
        kind = self._kind
        return bool(kind.count == 1 or kind.breaks or min(kind.max_work, kind.max_wait) < math.inf)

    @cached_property
    def last_end(self) -> float:
        """No tail that it takes may end later."""
        return self._last_end(self.route.start if self.has_head else self.vehicle_type.earliest)

    def head(self, own_type: int, unserved_cost: float) -> Trip:
        """Where lateness has a limit, this trip sets the safe clock."""
        kind, stop, factor = self.vehicle_type, self._stop(self.first - 1), self.problem.safe_factor or 1
        leaves = max(self.route.safe_arrivals[self.first - 1], stop.safe.opens) + factor * stop.service
        here = replace(_stop(kind.start, kind.earliest, kind.earliest), safe=SafeWindow(opens=leaves))
        return Trip(here, here, _NOBODY, 0, 0.0, unserved_cost, own_type, aboard=True, private=True)

    def tail(self, barred_types: frozenset[int], busy_until: float, unserved_cost: float) -> Trip:
        """It keeps its vehicle until the route's end, or `busy_until` if that is sooner."""
        stop, begins, end = self._stop(self.last), self.route.times[self.last], self.route.end
        last_end = end + self.tail_delay
        pickup = _stop(stop.place, begins, self.tail_time)
        if self.problem.safe_factor:
            due = max(self.route.safe_arrivals[self.last], min(stop.safe.opens, stop.safe.due))
            pickup = replace(pickup, safe=SafeWindow(due=due + NOISE_MIN))
        if self.keeps_tail:
            pickup, dropoff = (
                replace(pickup, service=self._work_in_tail()),
                _stop(stop.place, begins, last_end),
            )
        else:
            dropoff = _stop(self._kind.end, min(busy_until, end), last_end)
        return Trip(
            pickup, dropoff, _NOBODY, 0, end - begins, unserved_cost, barred_types=barred_types, private=True
        )

    @property
    def _kind(self) -> VehicleType:
        return self.problem.vehicle_types[self.route.tour.vehicle_type]

    def _stop(self, position: int) -> Stop:
        return stop_at(self.problem, self.route.tour.nodes[position])

    def _way_home(self, kind: VehicleType) -> float:
        """What it costs with no more stops, when a problem would count it as unused."""
        if self.has_tail and self.keeps_tail:
            return 0.0
        own = self.problem.part([], [kind]).with_tables(along=())
        leg = own.row(kind.start), own.row(kind.end)
        return float(own.cost_scale * own.cost_table[leg] + kind.duty_cost * own.minutes[leg])

    def _last_end(self, start: float) -> float:
        kind = self._kind
        return (
            kind.latest if kind.under_way else min(kind.latest, start + kind.max_duration + NOISE_MIN / 1e3)
        )

    def _rests(self, positions: range) -> list[tuple[float, float]]:
        """The breaks there that end a stretch of work."""
        least = self._kind.break_min - NOISE_MIN
        return [
            (start, end) for at, start, end in self.route.breaks if at in positions and end - start >= least
        ]

    def _work_in_tail(self) -> float:
        """Until the first rest, where a stretch of work has a limit."""
        if self._kind.max_work == math.inf:
            return 0.0
        rests = self._rests(range(self.last + 1, len(self.route.times) + 1))
        return (rests[0][0] if rests else self.route.end) - self.route.times[self.last]

    def _breaks(self) -> tuple[Break, ...]:
        """Those that neither the head nor the tail settles. Before a tail, they cannot be put off."""
        route, owed = self.route, []
        outside = [(start, end) for at, start, end in route.breaks if not self.first <= at <= self.last]
        for due in self._kind.breaks:
            opens, closes, length = due.earliest - NOISE_MIN, due.latest + NOISE_MIN, due.duration - NOISE_MIN
            taken = any(opens <= start <= closes and end - start >= length for start, end in outside)
            left_after = self.has_head and not self._kind.under_way and route.start >= opens + length
            if taken or left_after or (self.has_tail and route.end <= closes):
                continue
            latest = min(due.latest, route.times[self.last] - due.duration) if self.has_tail else due.latest
            owed.append(due._replace(latest=max(latest + NOISE_MIN / 1e3, due.earliest)))
        return tuple(owed)


def _stop(place: SiteKey, earliest: float, latest: float) -> Stop:
    return Stop(place, earliest, latest, latest, 0.0, 0.0)
