"""Chooses what goes into each part."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from solver.engine.parts.excerpt import Excerpt
from solver.engine.parts.parameters import PARTS
from solver.engine.parts.plan import UNSERVED, LargePlan
from solver.engine.parts.route import TimedTour
from solver.engine.parts.slices import Slice

Indices = NDArray[np.intp]


class Chooser:
    def __init__(self, plan: LargePlan, seed: int) -> None:
        problem = plan.problem
        assert problem.tabulator
        self._plan, self._random = plan, np.random.default_rng(seed)
        self._points = problem.tabulator.points([stop.place for stop in problem.stops])
        self._shifts = np.array([(kind.earliest, kind.latest) for kind in problem.vehicle_types])
        # The stand-ins for a head and a tail make two stops at one place.
        self._may_cut = problem.tabulator.source.staying_is_free
        self.visits = np.zeros(plan.n)
        """How many parts each trip has been in since the first plan."""

    def first_excerpts(self) -> Iterator[Excerpt]:
        """The unserved trips by district, each district with an equal share of the vehicles."""
        plan, trips = self._plan, self._plan.problem.trips
        count = max(
            1, min(math.ceil(plan.n / PARTS.trips_for_first_plan), int(plan.idle.sum()) + len(plan.routes))
        )
        routes, spares = list(plan.routes.values()), [Counter[int]() for _ in range(count)]
        group_of_type = {route.tour.vehicle_type: k % count for k, route in enumerate(routes)}
        for k, kind in enumerate(np.repeat(np.arange(len(plan.idle)), plan.idle).tolist(), len(routes)):
            spares[k % count][kind] += 1
            group_of_type[kind] = k % count
        groups: dict[int, list[int]] = defaultdict(list)
        firsts = np.array([trip for trip in plan.unserved if trips[trip].return_of is None], dtype=np.intp)
        for district, some in enumerate(self._districts(firsts, count)):
            for first in some.tolist():
                chain = plan.chains.get(first, [first])
                own = (group_of_type[kind] for kind in self._own_types(chain) if kind in group_of_type)
                groups[next(own, district)] += chain
        for k, unserved in sorted(groups.items()):
            slices = [Slice(plan.problem, route, 0, len(route.times)) for route in routes[k::count]]
            yield plan.lend(slices, unserved, spares[k])

    def next_excerpt(self, size: int, slots: int) -> Excerpt | None:
        """Of about `size` trips, around one that has been in the fewest parts. None if all are held."""
        plan, n = self._plan, self._plan.n
        free = np.flatnonzero(~plan.is_held[:n] & ~plan.is_held[n:])
        if not len(free):
            return None
        turn = self.visits[free] + self._random.random(len(free)) - (plan.route_of[free] == UNSERVED) / 2
        length, foci = self._slice_length(), free[np.argsort(turn)[: PARTS.candidates]].tolist()
        focus = min(foci, key=lambda focus: self._visits_around(focus, length, size))
        self.visits[focus] += 1  # Its slice may be held, and then others must get their turn.
        opens, closes = self._period(focus, length)
        distances = np.linalg.norm(self._points - self._points[focus], axis=1)
        during = (opens <= plan.times) & (plan.times <= closes)
        unserved = self._unserved(focus, during, distances, int(size * PARTS.share_of_unserved))
        own_types = set(self._own_types(unserved))
        slices, taken = [], len(unserved)
        for route in self._nearest_routes(during, distances, own_types):
            if taken >= size:
                break
            if each := self._slice(route, opens, closes):
                slices.append(each)
                taken += max(1, len(each.nodes) // 2)
        spares = self._spares(opens, closes, own_types, 2 + len(unserved) // 2, slots)
        excerpt = plan.lend(slices, unserved, spares)
        self.visits[[trip for trip in excerpt.trips if trip != focus]] += 1
        return excerpt

    def _districts(self, trips: Indices, count: int) -> list[Indices]:
        """Halves the map again and again, so that each district has as much driving to do."""
        if count == 1 or len(trips) < 2:
            return [trips] + [trips[:0]] * (count - 1)
        origins, destinations = self._points[trips], self._points[self._plan.n + trips]
        middles, lengths = origins + destinations, np.linalg.norm(destinations - origins, axis=1)
        order = np.argsort(middles[:, middles.std(axis=0).argmax()], kind="stable")
        work, half = np.cumsum(lengths[order] + lengths.mean() + 1e-9), count // 2
        split = np.searchsorted(work, work[-1] * half / count)
        return self._districts(trips[order[:split]], half) + self._districts(
            trips[order[split:]], count - half
        )

    def _own_types(self, trips: Sequence[int]) -> list[int]:
        """Those that these trips must ride on, and then those that they cost to move from."""
        some = [self._plan.problem.trips[trip] for trip in trips]
        kinds = [trip.only_type for trip in some] + [trip.current_type for trip in some]
        return [kind for kind in kinds if kind is not None and kind < len(self._shifts)]

    def _slice_length(self) -> float:
        plan = self._plan
        if not self._may_cut or not plan.routes:
            return math.inf
        on_duty = sum(route.end - route.start for route in plan.routes.values())
        pace = on_duty / (plan.n - len(plan.unserved))
        return pace * math.exp(self._random.uniform(*np.log(PARTS.trips_a_route)))

    def _visits_around(self, focus: int, length: float, size: int) -> float:
        """Of about the trips that its part would have. One that is held counts as visited once more."""
        plan, (opens, closes) = self._plan, self._period(focus, length)
        during = np.flatnonzero((opens <= plan.times[: plan.n]) & (plan.times[: plan.n] <= closes))
        distances = np.linalg.norm(self._points[during] - self._points[focus], axis=1)
        near = during[np.argsort(distances)[: 2 * size]]
        return float(np.mean(self.visits[near] + plan.is_held[near]))

    def _period(self, focus: int, length: float) -> tuple[float, float]:
        """For an unserved trip, it takes in all the legs of its chain."""
        plan = self._plan
        times = plan.times[plan.chains.get(focus, [focus]) if plan.route_of[focus] == UNSERVED else [focus]]
        return times.min() - length / 2, times.max() + length / 2

    def _unserved(self, focus: int, during: NDArray[np.bool_], distances: np.ndarray, most: int) -> list[int]:
        plan = self._plan
        waiting = plan.unserved
        waiting = waiting[during[waiting] & ~plan.is_held[waiting]]
        near = waiting[
            np.argsort(distances[waiting] * (1 + self._random.random(len(waiting))), kind="stable")
        ]
        chosen: dict[int, None] = {}
        for trip in [focus] * (plan.route_of[focus] == UNSERVED).item() + near.tolist():
            if len(chosen) >= max(most, 1):
                break
            if during[chain := plan.chains.get(trip, [trip])].all():
                chosen |= dict.fromkeys(chain)
        return list(chosen)

    def _nearest_routes(
        self, during: NDArray[np.bool_], distances: np.ndarray, own_types: set[int]
    ) -> list[TimedTour]:
        """By the mean distance of their stops in the period. One that has none there is put anywhere."""
        plan = self._plan
        if not plan.routes:
            return []
        keys, stops = np.array(list(plan.routes)), np.flatnonzero(during & (plan.route_of != UNSERVED))
        counts, sums = (
            np.bincount(plan.route_of[stops], weights, keys.max() + 1)[keys]
            for weights in (None, distances[stops])
        )
        anywhere = self._random.choice(distances, len(keys))
        mean = np.where(counts, sums / np.maximum(counts, 1), anywhere) * self._random.uniform(
            1, 1.2, len(keys)
        )
        routes = [plan.routes[key] for key in keys[np.argsort(mean, kind="stable")].tolist()]
        return sorted(routes, key=lambda route: route.tour.vehicle_type not in own_types)

    def _slice(self, route: TimedTour, opens: float, closes: float) -> Slice | None:
        """The runs of stops whose middle is in the period, less those at either end that are held."""
        plan, cuts, times = self._plan, route.cuts, route.times
        if route.start > closes + (closes - opens) or route.end < opens - (closes - opens):
            return None

        def middle(run: int) -> float:
            return (times[cuts[run]] + times[cuts[run + 1] - 1]) / 2

        first, last = (bisect_left(range(len(cuts) - 1), time, key=middle) for time in (opens, closes))
        while first <= last:
            each = Slice(plan.problem, route, cuts[first], cuts[last])
            if not (held := plan.is_held[list(each.held)]).any():
                return each
            if not self._may_cut:
                break
            first, last = (first + 1, last) if 2 * held.argmax() < len(held) else (first, last - 1)
        return None

    def _spares(
        self, opens: float, closes: float, own_types: set[int], most: int, slots: int
    ) -> dict[int, int]:
        """Some are left for the parts that run meanwhile."""
        idle = self._plan.idle
        on_shift = np.flatnonzero((idle > 0) & (self._shifts[:, 0] < closes) & (self._shifts[:, 1] > opens))
        kinds = [kind for kind in sorted(own_types) if idle[kind]]
        kinds += self._random.permutation(on_shift)[: PARTS.spare_types].tolist()
        return {kind: min(most, math.ceil(idle[kind] / slots)) for kind in kinds}
