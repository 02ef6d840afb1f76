"""A master with random rows and duals, and the reduced costs of every route that brute force lists."""

import math
import random
from itertools import pairwise, product

from solver.engine.bcp.twins import find_twins, if_many, stops_alike
from solver.kernel import Halt, _native
from solver.kernel.instance import ANY_TYPE, compile_problem
from tests.oracle.cases import plain_case

PLENTY = 2**30


class Master:
    """Random cut and branching rows over a small round, and their duals."""

    def __init__(self, seed, kind=plain_case):
        self.random, case = random.Random(seed), kind(seed)
        problem, self.costs = case.problem, case.costs
        self.n, self.vehicle_types = len(problem.trips), len(problem.vehicle_types)
        network = _native.Network(compile_problem(problem))
        self.twins, self.matrix = find_twins(problem), _native.Matrix(network)
        matrix, alike = self.matrix, [*stops_alike(if_many(self.twins, self.n), self.n), [2 * self.n]]
        nodes = range(2 * self.n + 1)
        self.arc_rows, self.subset_rows = [], []
        for row in range(4):
            density = self.random.choice([0.05, 0.3])
            arcs = {(a, b) for a in nodes for b in nodes if self.random.random() < density}
            if row or seed % 3:  # so that most rows treat twins alike
                arcs = {arc for a, b in arcs for arc in product(alike[a], alike[b])}
            self.arc_rows.append((arcs, self.random.randrange(ANY_TYPE, self.vehicle_types)))
            matrix.add_arc_row(list(arcs), self.arc_rows[-1][1])
        for _ in range(4):
            self.subset_rows.append(self.random.sample(range(self.n), 3))
            matrix.add_subset_row(self.subset_rows[-1])
        self.pricer = _native.Pricer(matrix, self.twins)

    def draw_duals(self, cost_weight):
        rng = self.random
        prize, toll = rng.choice([10, 30, 80, 3000]), rng.choice([0, 3, 20])
        self.cost_weight = cost_weight
        self.of_trips = [rng.uniform(-0.1, 1) * prize for _ in range(self.n)]
        self.of_types = [rng.choice([0, -15]) for _ in range(self.vehicle_types)]
        self.of_rows = [rng.uniform(-toll, toll) for _ in self.arc_rows]
        self.of_rows += [rng.choice([0, -rng.uniform(0, prize)]) for _ in self.subset_rows]

    def column(self, vehicle_type, nodes):
        driven = set(pairwise((2 * self.n, *nodes, 2 * self.n)))
        column = [len(arcs & driven) * (only in (ANY_TYPE, vehicle_type)) for arcs, only in self.arc_rows]
        return column + [len(set(trips) & set(nodes)) // 2 for trips in self.subset_rows]

    def reduced_cost(self, vehicle_type, nodes):
        column = self.column(vehicle_type, nodes)
        earned = sum(self.of_trips[node] for node in nodes if node < self.n) + self.of_types[vehicle_type]
        earned += sum(dual * times for dual, times in zip(self.of_rows, column, strict=True))
        return self.cost_weight * self.costs[vehicle_type, nodes] - earned

    def least(self):
        return [
            min(
                (self.reduced_cost(*route) for route in self.costs if route[0] == vehicle_type),
                default=math.inf,
            )
            for vehicle_type in range(self.vehicle_types)
        ]

    def duals(self):
        return _native.Duals(self.of_trips, self.of_types, self.of_rows, self.cost_weight)

    def price(self, stage, *, use_hoeffding=True, most_bytes=PLENTY, seconds=math.inf):
        effort = _native.Effort(stage, 2, use_hoeffding, PLENTY, most_bytes)
        return self.pricer.price(self.duals(), effort, 20, Halt(seconds))
