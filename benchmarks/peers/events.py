"""The event graph of Gaul, Klamroth and Stiglmayr: a node is a stop with the requests on board after it."""

import math
from collections import defaultdict
from functools import cache
from itertools import pairwise, permutations

import numpy as np

from benchmarks.referee.rules import Rules, Vehicle
from benchmarks.referee.timing import earliest_times

Event = tuple[int, frozenset[int]] | None
"""None is the depot."""


class EventGraph:
    def __init__(self, rules: Rules) -> None:
        self.rules, self.stops = rules, rules.stops
        self.requests = list(rules.requests.values())
        self.n = n = len(self.requests)
        self.step = [[a.service + rules.minutes(a.place, b.place) for b in self.stops] for a in self.stops]
        reach = np.array(self.step)
        for via in range(2 * n):
            reach = np.minimum(reach, reach[:, [via]] + reach[[via], :])
        self.reach: list[list[float]] = reach.tolist()
        self.ride = [request.pickup.service + request.max_ride for request in self.requests]
        self.low, self.high = [s.earliest for s in self.stops], [s.deadline for s in self.stops]
        for p, d in enumerate(range(n, 2 * n)):
            self.low[p] = max(self.low[p], self.low[d] - self.ride[p])
            self.low[d] = max(self.low[d], self.low[p] + self.reach[p][d])
            self.high[d] = min(self.high[d], self.high[p] + self.ride[p])
            self.high[p] = min(self.high[p], self.high[d] - self.reach[p][d])
        self.usable = [p for p in range(n) if self._can_time(p, p + n)]
        pairs = list(permutations(self.usable, 2))
        overlapping = {(i, j) for i, j in pairs if self._can_time(i, j, i + n, j + n)}
        nested = {(i, j) for i, j in pairs if self._can_time(i, j, j + n, i + n)}
        self.boards_after = overlapping | nested
        self.leaves_before = overlapping | {(j, i) for i, j in nested}

    def arcs(self, vehicle: Vehicle) -> list[tuple[Event, Event]]:
        """Those that a vehicle of this type could drive."""

        @cache
        def fits(aboard: frozenset[int]) -> bool:
            return self.rules.fits([self.stops[trip].request for trip in aboard], vehicle)

        successors: dict[Event, set[Event]] = defaultdict(set)
        earliest: dict[Event, float] = {None: vehicle.earliest}
        queue: list[Event] = [None]
        while queue:
            event = queue.pop()
            for stop, aboard in self._moves(event):
                if event:
                    leg = self.step[event[0]][stop]
                else:
                    leg = self.rules.minutes(vehicle.start, self.stops[stop].place)
                time = max(self.low[stop], earliest[event] + leg)
                if self._in_time(time, stop, aboard) and fits(aboard):
                    successors[event].add((stop, aboard))
                    if time < earliest.get((stop, aboard), math.inf) - 1e-9:
                        earliest[stop, aboard] = time
                        queue.append((stop, aboard))
        homeward = [(event, None) for event in earliest if event and not event[1]]
        return [*((tail, head) for tail, heads in successors.items() for head in heads), *homeward]

    def _moves(self, event: Event) -> list[tuple[int, frozenset[int]]]:
        here, aboard = event or (None, frozenset[int]())
        pickups = [
            (p, aboard | {p})
            for p in self.usable
            if p not in aboard and p + self.n != here and all((o, p) in self.boards_after for o in aboard)
        ]
        return pickups + [
            (p + self.n, aboard - {p})
            for p in aboard
            if all((p, o) in self.leaves_before for o in aboard - {p})
        ]

    def _in_time(self, time: float, stop: int, aboard: frozenset[int]) -> bool:
        dropoffs = (trip + self.n for trip in aboard)
        return time <= self.high[stop] + 1e-6 and all(
            time + self.reach[stop][d] <= self.high[d] + 1e-6 for d in dropoffs
        )

    def _can_time(self, *order: int) -> bool:
        gaps = [(k, k + 1, self.reach[a][b]) for k, (a, b) in enumerate(pairwise(order))]
        gaps += [(order.index(p + self.n), k, -self.ride[p]) for k, p in enumerate(order) if p < self.n]
        return earliest_times([(self.low[s], self.high[s]) for s in order], gaps) is not None
