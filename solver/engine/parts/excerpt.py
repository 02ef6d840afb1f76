"""What a part takes of a large plan: how that reads as a small problem, and how its tours go back."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from solver.engine.parts.route import TimedTour
from solver.engine.parts.slices import Slice
from solver.model.problem import Problem, Tour, Trip
from solver.model.timetable import NOISE_MIN

Chains = Mapping[int, Sequence[int]]
"""For each trip that has other legs, all of them."""


class Excerpt:
    """Slices of routes, unserved trips in whole chains, and so many `spares` of each vehicle type.

    In the small `problem` the real trips come first, then any that set a safe clock, then the tails. The
    slices that have a head or a tail are the first vehicle types.
    """

    def __init__(
        self,
        whole: Problem,
        chains: Chains,
        slices: Sequence[Slice],
        unserved: Sequence[int],
        spares: Mapping[int, int],
    ) -> None:
        self.whole, self.slices, self.unserved, self.spares = whole, slices, unserved, spares
        n = len(whole.trips)
        self.trips = [node for each in slices for node in each.nodes if node < n] + list(unserved)
        self.held = [node for each in slices for node in each.held] + list(unserved)
        self._numbers = {trip: i for i, trip in enumerate(self.trips)}
        self._cut = [each for each in slices if each.has_head or each.has_tail]
        self._heads = [each for each in self._cut if each.has_head and whole.safe_factor]
        self._tails = [each for each in self._cut if each.has_tail]
        uncut = [each for each in slices if not (each.has_head or each.has_tail)]
        free = Counter(spares) + Counter(each.route.tour.vehicle_type for each in uncut)
        self._origins = [each.route.tour.vehicle_type for each in self._cut] + list(free)
        self._kinds = [each.vehicle_type for each in self._cut]
        self._kinds += [replace(whole.vehicle_types[kind], count=count) for kind, count in free.items()]
        self.problem = whole.part(self._all_trips(chains), self._kinds)
        self.start = self._start(uncut, {kind: len(self._cut) + k for k, kind in enumerate(free)})

    def spliced(self, tours: Sequence[Tour], around: Callable[[Slice], TimedTour]) -> list[Tour] | None:
        """The tours with the heads and tails that their routes have by now. None where that cannot be."""
        heads, tails = {}, {}
        for each in self.slices:
            nodes, held = around(each).tour.nodes, each.held
            first = nodes.index(held[0]) + each.has_head
            heads[each], tails[each] = nodes[:first], nodes[first + len(each.nodes) :]
            if (heads[each] and not each.has_head) or (tails[each] and not each.has_tail):
                return None
        n, size = len(self.whole.trips), len(self.problem.trips)
        meaning: list[tuple[int, ...]] = [(trip,) for trip in self.trips] + [() for _ in self._heads]
        meaning += [tails[x] for x in self._tails]
        meaning += [(n + trip,) for trip in self.trips] + [()] * (size - len(self.trips))
        if any(
            not (0 <= kind < len(self._origins) and 0 <= min(nodes, default=-1) <= max(nodes) < 2 * size)
            for kind, nodes in tours
        ):
            return None
        own = ((kind, tuple(real for node in nodes for real in meaning[node])) for kind, nodes in tours)
        unused = ((kind, ()) for kind in range(len(self._cut)) if all(kind != used for used, _ in tours))
        spliced = (
            Tour(self._origins[kind], (heads[self._cut[kind]] if kind < len(self._cut) else ()) + nodes)
            for kind, nodes in (*own, *unused)
        )
        return [tour for tour in spliced if tour.nodes]

    def _all_trips(self, chains: Chains) -> list[Trip]:
        whole = self.whole
        # Leaving out a trip that costs this much is dearer than the plan that the part starts from.
        decisive = 1 + sum(abs(each.route.cost) for each in self.slices)
        decisive += sum(whole.trips[trip].unserved_cost for trip in self.unserved)
        decisive += max((whole.trips[trip].unserved_cost for trip in self.trips), default=0)
        trips = [self._trip(trip, chains.get(trip, ()), decisive) for trip in self.trips]
        deadlines = [trip.pickup.deadline for trip in trips] + [x.tail_time for x in self._tails]
        busy_until = max(deadlines, default=0) + 1
        trips += [each.head(k, decisive) for k, each in enumerate(self._cut) if each in self._heads]
        return trips + self._tail_trips(busy_until, decisive)

    def _trip(self, number: int, chain: Sequence[int], decisive: float) -> Trip:
        trip = self.whole.trips[number].on_types(self._origins)
        if not all(leg in self._numbers for leg in chain):
            return replace(trip, return_of=None, unserved_cost=decisive)
        return trip if trip.return_of is None else replace(trip, return_of=self._numbers[trip.return_of])

    def _tail_trips(self, busy_until: float, decisive: float) -> list[Trip]:
        last_ends = [each.last_end for each in self._cut]
        last_ends += [min(x.latest, x.earliest + x.max_duration) for x in self._kinds[len(self._cut) :]]
        trips = []
        for own, each in enumerate(self._cut):
            if each.has_tail and each.keeps_tail:
                trips.append(replace(each.tail(frozenset(), busy_until, decisive), only_type=own))
            elif each.has_tail:
                origin, end = self._origins[own], each.route.end - NOISE_MIN
                others = enumerate(zip(self._origins, last_ends, strict=True))
                barred = frozenset(k for k, (kind, last_end) in others if kind != origin or last_end < end)
                trips.append(each.tail(barred, busy_until, decisive))
        return trips

    def _start(self, uncut: Sequence[Slice], free_types: Mapping[int, int]) -> list[Tour]:
        n, size = len(self.whole.trips), len(self.problem.trips)
        stand_ins = iter(range(len(self.trips), size))
        heads, tails = (
            {each: (trip := next(stand_ins), size + trip) for each in some}
            for some in (self._heads, self._tails)
        )

        def nodes(each: Slice) -> tuple[int, ...]:
            own = (self._numbers[node % n] + size * (node >= n) for node in each.nodes)
            return *heads.get(each, ()), *own, *tails.get(each, ())

        tours = [Tour(k, own) for k, each in enumerate(self._cut) if (own := nodes(each))]
        return tours + [Tour(free_types[each.route.tour.vehicle_type], nodes(each)) for each in uncut]
