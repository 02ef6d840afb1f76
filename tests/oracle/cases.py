"""Seeded problems for the engine, each with all its routes: plain, with added rules, or planned again."""

import copy
import math
import os
import random
from dataclasses import replace
from typing import NamedTuple

from benchmarks.referee.costs import route_cost
from benchmarks.referee.rules import Rules, Stop
from solver.model.problem import Problem
from tests.oracle.added_rules import RULES
from tests.oracle.brute_force import FeasibleRoute, all_routes, optimum, vehicle_types_of
from tests.oracle.problems import problem_of
from tests.oracle.rounds import SEEDS, random_round, round_with_twins


class Case(NamedTuple):
    document: dict
    problem: Problem
    routes: list[FeasibleRoute]

    @classmethod
    def of(cls, document):
        return cls(document, problem_of(document), all_routes(document))

    @property
    def costs(self):
        return {(vehicle_type, nodes): cost for vehicle_type, nodes, cost in self.routes}

    @property
    def optimum(self):
        return optimum(self.document, self.routes)


def plain_case(seed):
    return Case.of(random_round(seed))


def case_with_rules(seed):
    return Case.of(random_round(seed, rules=RULES))


def running_case(seed):
    document = random_round(seed, requests=3 + seed % 3, rules=RULES)
    return with_moves(seed, under_way(seed, document))


def twin_case(seed):
    case = Case.of(round_with_twins(seed, RULES if seed % 2 else ()))
    return with_moves(seed, case) if seed % 5 == 0 else case


KINDS = [plain_case, case_with_rules, running_case]
RULE_SEEDS = SEEDS if "MICROTRANSIT_TEST_SEEDS" in os.environ else SEEDS[:30]
"""Listing routes with their breaks is slow, so most of these are left to `make test-long`."""
RULE_CASES = [(kind, seed) for kind in KINDS[1:] for seed in RULE_SEEDS]
CASES = [(plain_case, seed) for seed in SEEDS] + RULE_CASES
TWIN_CASES = [(twin_case, seed) for seed in RULE_SEEDS]


def with_moves(seed, case):
    """Most trips have a vehicle type already, and another costs more."""
    rng, problem = random.Random(seed), case.problem
    current = [rng.choice([None, *range(len(problem.vehicle_types))]) for _ in problem.trips]
    trips = [replace(trip, current_type=now) for trip, now in zip(problem.trips, current, strict=True)]
    move_cost = rng.choice([0.5, 4, 30])

    def moves(route):
        return sum(now not in (None, route.vehicle_type) for i, now in enumerate(current) if i in route.nodes)

    routes = [route._replace(cost=route.cost + move_cost * moves(route)) for route in case.routes]
    return Case(case.document, replace(problem, trips=trips, move_cost=move_cost), routes)


def under_way(seed, document):
    """Every vehicle is under way. The referee sees that as a ride on the spot, which ends at `earliest`."""
    rng, rules, problem = random.Random(seed), Rules(document), problem_of(document)
    vehicles = [vehicle for vehicle, _ in vehicle_types_of(rules)]
    worked = [rng.choice([0, 5, 15, 20]) for _ in vehicles]
    stops, anyone = rules.stops, next(iter(rules.requests.values()))

    def cost(vehicle_type, nodes):
        vehicle, minutes = vehicles[vehicle_type], worked[vehicle_type]
        now, left = vehicle.earliest, vehicle.earliest - minutes
        ride = [
            Stop("past", "pickup", vehicle.start, left, left, left, minutes, 0),
            Stop("past", "dropoff", vehicle.start, now, now, now, 0, 0),
        ]
        rules.requests["past"] = replace(anyone, pickup=ride[0], dropoff=ride[1])
        vehicle = replace(vehicle, earliest=left, max_duration=math.inf)
        total = route_cost(rules, vehicle, [*ride, *(stops[node] for node in nodes)])
        return None if total is None else total - vehicle.duty_cost * minutes

    loose = copy.deepcopy(document)
    for vehicle in loose["vehicles"]:
        for limit in ("max_duration_min", "breaks", "max_work_min"):
            vehicle.pop(limit, None)
    routes = [route._replace(cost=cost(*route[:2])) for route in all_routes(loose)]
    types = [replace(x, under_way=True, worked=w) for x, w in zip(problem.vehicle_types, worked, strict=True)]
    return Case(document, replace(problem, vehicle_types=types), [x for x in routes if x.cost is not None])
