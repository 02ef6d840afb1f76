"""Costs and times the tours of a problem, whether or not it has tables."""

from collections.abc import Sequence
from dataclasses import replace

from solver.kernel import Instance, _native
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem


class TourByTour:
    """Answers like an `Instance`, from a small table for each tour."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def tour_cost(self, vehicle_type: int, nodes: Sequence[int]) -> float | None:
        instance, own = compile_tour(self._problem, vehicle_type, nodes)
        return instance.tour_cost(0, own)

    def timetable(self, vehicle_type: int, nodes: Sequence[int]) -> _native.Timetable:
        instance, own = compile_tour(self._problem, vehicle_type, nodes)
        return instance.timetable(0, own)


def appraiser(problem: Problem) -> Instance | TourByTour:
    return compile_problem(problem) if problem.has_tables else TourByTour(problem)


def compile_tour(problem: Problem, vehicle_type: int, nodes: Sequence[int]) -> tuple[Instance, list[int]]:
    """An instance with just this tour's trips and vehicle type, and the tour's nodes in it."""
    n = len(problem.trips)
    numbers = {trip: i for i, trip in enumerate(dict.fromkeys(node % n for node in nodes))}
    trips = [problem.trips[trip].on_types([vehicle_type]) for trip in numbers]
    trips = [trip if trip.return_of is None else replace(trip, return_of=None) for trip in trips]
    own = [numbers[node % n] + len(trips) * (node >= n) for node in nodes]
    return compile_problem(problem.part(trips, [problem.vehicle_types[vehicle_type]]).with_tables(own)), own
