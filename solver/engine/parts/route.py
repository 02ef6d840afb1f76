"""A tour of a large plan, with what it takes to cut a slice out of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from solver.kernel.appraiser import compile_tour
from solver.model.problem import Problem, Stop, Tour
from solver.rules.safe_clock import Rest, Visit, WorkingTime, run_safe_clock


@dataclass(frozen=True, eq=False)
class TimedTour:
    """Position k lies before `nodes[k]`."""

    tour: Tour
    cost: float
    start: float
    end: float
    times: Sequence[float]
    """When service starts at each node."""
    waits: Sequence[float]
    """Before each node, and then at the end."""
    safe_arrivals: Sequence[float]
    """Empty where lateness has no limit."""
    breaks: Sequence[tuple[int, float, float]]
    """Each one's position, start and end."""
    cuts: Sequence[int]
    """The positions at which the vehicle is empty."""

    @classmethod
    def of(cls, problem: Problem, tour: Tour) -> "TimedTour | None":
        """None where the tour breaks a rule."""
        instance, own = compile_tour(problem, *tour)
        if (cost := instance.tour_cost(0, own)) is None:
            return None
        timetable, n = instance.timetable(0, own), len(problem.trips)
        timed, breaks = timetable.times, timetable.breaks
        start, *times, end = (time for _, time in timed)
        riders = accumulate((1 if node < n else -1 for node in tour.nodes), initial=0)
        cuts = [position for position, count in enumerate(riders) if not count]
        waits, safe = (
            [time - arrival for arrival, time in timed[1:]],
            _safe_arrivals(problem, tour, timed, breaks),
        )
        return cls(tour, cost, start, end, times, waits, safe, breaks, cuts)


def stop_at(problem: Problem, node: int) -> Stop:
    n = len(problem.trips)
    return problem.trips[node].pickup if node < n else problem.trips[node - n].dropoff


def _safe_arrivals(
    problem: Problem,
    tour: Tour,
    timed: Sequence[tuple[float, float]],
    breaks: Sequence[tuple[int, float, float]],
) -> list[float]:
    if problem.safe_factor is None:
        return []
    kind, steps = problem.vehicle_types[tour.vehicle_type], list[Visit | Rest]()
    start = leaves = timed[0][1]
    for position, node in enumerate(tour.nodes):
        for rest in (Rest(*times) for at, *times in breaks if at == position):
            steps.append(rest)
            leaves = rest.end
        stop, (arrival, time) = stop_at(problem, node), timed[position + 1]
        steps.append(Visit((str(node), "pickup"), arrival - leaves, stop))
        leaves = time + stop.service
    duty = WorkingTime(start, timed[-1][1], kind.breaks, kind.break_min, ())
    return list(run_safe_clock(problem.safe_factor, start, steps, duty).values())
