"""Hands a problem to the kernel."""

import math
from dataclasses import fields
from statistics import NormalDist

from solver.documents.policy import Risk
from solver.kernel import _native
from solver.model.problem import Problem, VehicleType

ANY_TYPE = -1
_TYPE_FIELDS = [field.name for field in fields(VehicleType)]


def compile_problem(problem: Problem) -> _native.Instance:
    """The instance shares the problem's tables, so this is cheap."""
    parties = {party: i for i, party in enumerate(dict.fromkeys(trip.party for trip in problem.trips))}
    risk = problem.risk
    return _native.Instance(
        [
            _native.Stop(problem.row(n.place), n.earliest, n.latest, n.deadline, n.service, n.late_cost)
            for n in problem.stops
        ],
        [
            _native.Trip(
                parties[trip.party],
                trip.wheelchairs,
                trip.pickup.service + trip.max_ride,
                trip.unserved_cost,
                ANY_TYPE if trip.only_type is None else trip.only_type,
                trip.aboard,
                ANY_TYPE if trip.current_type is None else trip.current_type,
                sorted(trip.barred_types),
                trip.private,
                i if trip.return_of is None else trip.return_of,
            )
            for i, trip in enumerate(problem.trips)
        ],
        [_vehicle_type(problem, each) for each in problem.vehicle_types],
        [_native.Party(p.booked, p.mean, p.min, p.max, p.variance, p.histogram or ()) for p in parties],
        _native.RiskRule(risk.model, risk.violation_probability, risk.correlation, _reserve_factor(risk)),
        _native.Policy(problem.move_cost, problem.extra_ride_cost),
        problem.minutes,
        problem.cost_table,
        problem.cost_scale,
        problem.metric,
    )


def _vehicle_type(problem: Problem, kind: VehicleType) -> _native.VehicleType:
    values = {name: getattr(kind, name) for name in _TYPE_FIELDS}
    values |= {"start": problem.row(kind.start), "end": problem.row(kind.end)}
    return _native.VehicleType(*values.values())


def _reserve_factor(risk: Risk) -> float:
    psi = risk.violation_probability
    match risk.model:
        case "bounded_support":
            return math.sqrt(-math.log(psi) / 2)
        case "normal":
            return -NormalDist().inv_cdf(psi)
        case "mean_variance":
            return math.sqrt(1 - psi) / math.sqrt(psi)
        case _:
            return 0.0
