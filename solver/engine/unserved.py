"""What a bound on the cost proves about the number of trips that go unserved."""

from bisect import bisect_left
from itertools import accumulate

from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.model.problem import Problem


def least_unserved(problem: Problem, bound: float) -> int:
    """No plan leaves fewer trips out: with fewer, even the dearest tours would cost less than the bound."""
    prices = sorted((trip.unserved_cost for trip in problem.trips), reverse=True)
    ceilings = list(accumulate(prices, initial=_dearest_tours(problem)))
    return bisect_left(ceilings, bound - OPTIMALITY_TOLERANCE - 1e-9 * abs(bound))


def _dearest_tours(problem: Problem) -> float:
    """The tours of one plan cost no more than this together."""
    trips, stops = problem.trips, problem.stops
    fleet = [(min(kind.count, len(trips)), kind) for kind in problem.vehicle_types]
    shifts = [count * max(kind.latest - kind.earliest, 0) for count, kind in fleet]
    vehicles = sum(
        count * max(kind.fixed_cost, 0) + kind.duty_cost * minutes
        for (count, kind), minutes in zip(fleet, shifts, strict=True)
    )
    into = problem.cost_table.max(axis=0)
    driving = sum(into[problem.row(stop.place)] for stop in stops)
    driving += sum(count * into[problem.row(kind.end)] for count, kind in fleet)
    if problem.cost_table is problem.minutes:
        driving = min(driving, sum(shifts))
    first = min((kind.earliest for _, kind in fleet), default=0)
    last = max((kind.latest for _, kind in fleet), default=0)
    lateness = sum(stop.late_cost * max(min(stop.deadline, last) - stop.latest, 0) for stop in stops)
    riding = problem.extra_ride_cost * sum(min(trip.max_ride, max(last - first, 0)) for trip in trips)
    return float(vehicles + problem.cost_scale * driving + lateness + riding + problem.move_cost * len(trips))
