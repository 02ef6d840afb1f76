"""VROOM on two threads.

It divides its time among up to 32 searches, so its deepest level is not its best on a large round. The levels
run from shallow to deep while time remains, and the best plan counts. It may overrun, and is not stopped.
"""

import time
from datetime import timedelta

import vroom
from vroom.solution.solution import Solution

from benchmarks.peers import PeerPlan, up
from benchmarks.peers.plain import Orders, PlainProblem
from benchmarks.referee.rules import Rules

_LEVELS = (0, 2, 5)


def solve(rules: Rules, seconds: float) -> PeerPlan:
    problem = PlainProblem(rules)
    vehicle = problem.vehicle
    if vehicle.duty_cost or vehicle.max_duration < vehicle.latest - vehicle.earliest:
        raise ValueError("VROOM cannot express paid or limited duties")
    plans, spent = [], 0.0
    for level in _LEVELS:
        task, began = _input(problem), time.perf_counter()
        solution = task.solve(level, nb_threads=2, timeout=timedelta(seconds=seconds - spent))
        spent += time.perf_counter() - began
        plans.append(_orders(solution))
        if spent >= seconds:
            break
    return PeerPlan(problem.cheapest(plans), spent)


def _input(problem: PlainProblem) -> vroom.Input:
    def step(place: int) -> vroom.ShipmentStep:
        earliest, latest, service = problem.visit(place)
        windows = [vroom.TimeWindow(earliest, latest)]
        return vroom.ShipmentStep(place, place, default_service=service, time_windows=windows)

    task, shift = vroom.Input(), vroom.TimeWindow(*problem.shift)
    task.set_durations_matrix("car", problem.drives)
    costs = vroom.VehicleCosts(fixed=up(problem.vehicle.fixed_cost / problem.cost_per_min))
    for number in range(problem.vehicle.count):
        task.add_vehicle(vroom.Vehicle(number, 0, 0, capacity=problem.room, time_window=shift, costs=costs))
    for k, load in enumerate(problem.loads):
        task.add_shipment(step(2 * k + 1), step(2 * k + 2), vroom.Amount(load))
    return task


def _orders(solution: Solution) -> Orders:
    steps = solution.routes
    steps = steps[steps["type"].isin(["pickup", "delivery"])]
    return [[int(place) for place in route["id"]] for _, route in steps.groupby("vehicle_id")]
