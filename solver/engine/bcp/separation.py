"""Finds what every plan obeys and a fractional solution does not. Each search gives the best finds first."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solver.engine.bcp.master import ZERO, Master, Vector
from solver.engine.bcp.parameters import BRANCHING, CUTTING
from solver.model.problem import Tour

Nodes = list[int]


class Support:
    """A fractional solution: tours with weights. A set of stops holds all or none of those that are alike."""

    def __init__(self, master: Master, weights: dict[Tour, float]) -> None:
        self.master, self.weights = master, weights
        self.flows = defaultdict[int, defaultdict[int, float]](lambda: defaultdict(float))
        """By tail and head, the depot left out."""
        self.carries = np.zeros((len(weights), master.trips))
        for k, (tour, weight) in enumerate(weights.items()):
            self.carries[k, [node for node in tour.nodes if node < master.trips]] = 1
            for tail, head in pairwise(tour.nodes):
                self.flows[tail][head] += weight
        self.served: Vector = np.array(list(weights.values())) @ self.carries

    def seldom_left_sets(self, largest: int) -> Iterator[Nodes]:
        """Sets of two trips or more, whose outflow and unserved trips sum to less than 2.

        At a sum of 1, the tours themselves show that one visit is enough.
        """
        n, missing, sums = self.master.trips, (1 - self.served).tolist(), []
        least = 1 + ZERO if max(missing) < ZERO else 0
        for nodes, outflow in self._grown_sets(largest, least, 2 - CUTTING.least_violation):
            trips = {node % n for node in nodes}
            total = outflow + sum(missing[trip] for trip in trips)
            if len(trips) > 1 and 1 + ZERO < total < 2 - CUTTING.least_violation:
                sums.append((total, nodes))
        return (nodes for _, nodes in sorted(sums))

    def branching_sets(self) -> list[tuple[Nodes, float]]:
        """With their outflows: those nearest to 1.5 first, and then the smallest."""
        margin = BRANCHING.clearly_fractional
        sets = self._grown_sets(BRANCHING.largest_set, 1 + margin, 2 - margin)
        return sorted(sets, key=lambda found: abs(found[1] - 1.5) + 0.01 * len(found[0]))

    def infeasible_paths(self) -> list[Nodes]:
        """Paths from a trip's pickup to its drop-off that no tour can hold, even with other stops between.

        A plan drives all but two of the arcs at most: with one gap, the trip still ties both parts to a tour.
        """
        master = self.master

        def extend(path: Nodes, missing: float) -> Iterator[tuple[float, Nodes]]:
            if len(master.alike[path[-1]]) > 1:
                return
            if path[-1] == path[0] + master.trips:
                if len(path) > 2 and missing > ZERO and not master.network.orderable(path):
                    yield missing, path
            elif len(path) < CUTTING.longest_path:
                for head, flow in self.flows[path[-1]].items():
                    if missing + 1 - flow < 2 - CUTTING.least_violation and head not in path:
                        yield from extend([*path, head], missing + 1 - flow)

        found = (path for trip in range(master.trips) for path in extend([trip], 0))
        return [path for _, path in sorted(found)]

    def overlapping_triples(self) -> Iterator[tuple[int, ...]]:
        """Three trips, two or more of which are on tours that weigh more than 1 in all."""
        master, weights = self.master, np.array(list(self.weights.values()))
        carries = self.carries * [len(alike) == 1 for alike in master.alike[: master.trips]]
        together = carries.T * weights @ carries
        # Two trips that always ride together are in no such triple.
        a, b = np.nonzero(np.triu((together > ZERO) & (together < 1 - ZERO), 1))
        all_three = carries[:, a].T * carries[:, b].T * weights @ carries
        excess = together[a, b, None] + together[a] + together[b] - 2 * all_three - 1
        pair, c = np.nonzero((excess >= CUTTING.least_violation) & (np.arange(master.trips) > b[:, None]))
        triples = np.column_stack([a[pair], b[pair], c])
        opens = np.array(
            [
                max(trip.pickup.earliest, trip.dropoff.earliest - trip.max_ride)
                for trip in master.problem.trips
            ]
        )
        scores = excess[pair, c] - CUTTING.violation_a_minute * np.ptp(opens[triples], axis=1)
        uses = Counter[int]()
        for trips in triples[np.argsort(-scores, kind="stable")].tolist():
            if all(uses[trip] < CUTTING.most_triples_a_trip for trip in trips):
                uses.update(trips)
                yield tuple(trips)

    def _grown_sets(self, largest: int, above: float, below: float) -> Iterator[tuple[Nodes, float]]:
        """From every stop at once, adds the neighbour that keeps the outflow least.

        Gives each set on the way whose outflow lies between the two figures, with that outflow.
        """
        alike = self.master.alike
        firsts, group = np.unique([nodes[0] for nodes in alike], return_inverse=True)
        seeds, links = np.arange(len(firsts)), np.zeros((len(firsts), len(firsts)))
        for tail, heads in self.flows.items():
            for head, flow in heads.items():
                links[group[tail], group[head]] += flow
        alone = np.bincount(group, np.tile(self.served, 2)) - links.diagonal()
        links += links.T
        members, outflows, saved = [seeds], [alone], links.copy()
        for _ in range(1, largest):
            saved[seeds, members[-1]] = -np.inf
            added = np.where(saved > 0, alone - saved, np.inf)
            members.append(added.argmin(axis=1))
            outflows.append(outflows[-1] + added[seeds, members[-1]])
            saved += links[members[-1]]
        grown, values = firsts[np.transpose(members)].tolist(), np.transpose(outflows)
        found = np.argwhere((above < values) & (values < below)).tolist()
        sets = {frozenset(grown[seed][: last + 1]): values.item(seed, last) for seed, last in found}
        for each, outflow in sets.items():
            yield sorted(node for first in each for node in alike[first]), outflow
