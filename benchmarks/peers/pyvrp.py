"""PyVRP's iterated local search. It uses one core, so two searches run side by side and the better counts."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.peers import SCALE, PeerPlan, down, up
from benchmarks.peers.plain import Orders, PlainProblem
from benchmarks.referee.rules import Rules

# The defaults, and lower penalties that settle within a minute. Each is the better on some rounds.
_PENALTIES = (pyvrp.PenaltyParams(), pyvrp.PenaltyParams(solutions_between_updates=50, max_penalty=1000))


def solve(rules: Rules, seconds: float) -> PeerPlan:
    problem = PlainProblem(rules)
    data = _problem_data(problem)
    with ProcessPoolExecutor(len(_PENALTIES), multiprocessing.get_context("spawn")) as pool:
        searches = [pool.submit(_search, data, seconds, seed) for seed in range(len(_PENALTIES))]
        plans, times = zip(*(search.result() for search in searches), strict=True)
    return PeerPlan(problem.cheapest(list(plans)), max(times))


def _search(data: pyvrp.ProblemData, seconds: float, seed: int) -> tuple[Orders, float]:
    params = pyvrp.SolveParams(penalty=_PENALTIES[seed])
    result = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False, params=params)
    routes = result.best.routes() if result.is_feasible() else []
    orders = [
        [2 * x.idx + (1 if x.is_pickup() else 2) for x in route if not x.is_depot()] for route in routes
    ]
    return orders, result.runtime


def _problem_data(problem: PlainProblem) -> pyvrp.ProblemData:
    """Loads are scaled like times, so that one range of penalties suits both."""
    vehicle = problem.vehicle
    duty_over_driving = Fraction(vehicle.duty_cost / problem.cost_per_min).limit_denominator(100)
    shipments = [
        pyvrp.Shipment(
            2 * k + 1,
            2 * k + 2,
            *problem.visit(2 * k + 1),
            *problem.visit(2 * k + 2),
            amount=[SCALE * amount for amount in load],
        )
        for k, load in enumerate(problem.loads)
    ]
    fleet = pyvrp.VehicleType(
        vehicle.count,
        [SCALE * amount for amount in problem.room],
        fixed_cost=up(vehicle.fixed_cost / problem.cost_per_min * duty_over_driving.denominator),
        tw_early=problem.shift[0],
        tw_late=problem.shift[1],
        shift_duration=down(min(vehicle.max_duration, vehicle.latest)),
        unit_distance_cost=duty_over_driving.denominator,
        unit_duration_cost=duty_over_driving.numerator,
    )
    places, drives = [pyvrp.Location(0, 0) for _ in problem.drives], [problem.drives]
    return pyvrp.ProblemData(places, [], [pyvrp.Depot(0)], [fleet], drives, drives, shipments=shipments)
