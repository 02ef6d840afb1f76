"""One run of the search, with promises and riders on board made too dear to drop."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from solver import limits
from solver.dispatch.remaining import Remaining
from solver.dispatch.replan.deliveries import MOST_PERMUTED, delivery
from solver.dispatch.replan.handovers import in_order, spans, too_soon
from solver.dispatch.replan.ordered_search import OrderedSearch
from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.engine.arc import solve_arcs
from solver.engine.optimize import optimize
from solver.engine.options import Options
from solver.engine.unserved import least_unserved
from solver.kernel.appraiser import appraiser
from solver.model.day import Day
from solver.model.problem import Problem, Solution, Tour
from solver.model.timetable import Order, Timetable
from solver.rules.cost import route_costs, total
from solver.rules.legs import Handovers, delivered_at
from solver.rules.promises import room_outside_promise
from solver.rules.timing import timed

Orders = Mapping[str, Order]
_ON_BOARD_WEIGHT = 10
"""A rider on board outweighs this many promises. A plan that drops one all the same is thrown away."""
_USEFUL_ROOM_MIN = 30


@dataclass(frozen=True)
class Draft:
    """Stop orders on their way to being a plan."""

    day: Day
    """It has only a past."""
    orders: Orders
    held: Sequence[Timetable]
    """No plan overruns its limits by less than these, as far as is known."""
    cost: float
    bound: float | None
    """Holds for the plans that keep every promise in force.

    Where no rider has room outside a promise, it holds for all that drop no more than this draft does.
    """
    dropped: frozenset[str]
    """The requests with a promise in force that it leaves unserved."""
    counts: dict[str, int]
    most_served: int | None = None
    """Holds for the plans that keep every promise in force, and overrun no limit."""
    handovers: Handovers = field(default_factory=dict)

    @property
    def served(self) -> int:
        boarding = sum(kind == "pickup" for order in self.orders.values() for _, kind in order)
        return boarding + len(self.day.carriers.keys() - self.day.no_shows)

    @property
    def proven(self) -> bool:
        return self.bound is not None and self.bound >= self.cost - OPTIMALITY_TOLERANCE


class Replan:
    """One run of the search on what is left of a Day.

    It starts from as much of the `current` orders as still keeps every rule.

    The overruns of the `held` timetables are allowed. By default, those only deliver the riders on board.
    """

    def __init__(self, day: Day, current: Orders, held: Mapping[str, Timetable] | None = None) -> None:
        self.day = day
        self.held = held or {n: delivery(day, day.timetable(n), current.get(n, ())) for n in day.vehicles}
        self.finishing = {name: self.held[name].order for name in day.out_of_service}
        in_service = (timetable for name, timetable in self.held.items() if name not in self.finishing)
        delivering = day.with_timetables([self.held[name] for name in self.finishing])
        self.remaining = remaining = Remaining(delivering, in_service, day.waiting)
        self.start = self._whole_and_in_order(current)
        self.aboard = {i for i, trip in enumerate(remaining.problem.trips) if trip.aboard}
        self.promised = {i for i, name in enumerate(remaining.requests) if day.promised(name)} - self.aboard
        self.keeps_promises = self.promised <= _served(self.start.tours)
        sunk = (timed(day, day.timetable(name), self.finishing.get(name, ())) for name in day.timetables)
        self.sunk_cost = sum(total(route_costs(day, timetable)) for timetable in sunk)
        """What the Day costs beyond the problem: the past, and the drive home from it."""
        self.exact = remaining.exact and all(len(order) <= MOST_PERMUTED for order in self.finishing.values())
        # Another order of the last drop-offs might let a rider's next leg begin sooner.
        self.exact &= not any(_holds_a_leg_back(delivering, order) for order in self.finishing.values())
        decisive = self._decisive_penalty() if self.aboard or self.promised else 0.0
        penalty = decisive if self.keeps_promises else min(decisive, limits.MAX_COST)
        self.penalty_is_decisive = penalty == decisive
        self.penalties = {i: penalty - self._discount(i) for i in self.promised}
        self.penalties |= dict.fromkeys(
            self.aboard, penalty * (1 if self.keeps_promises else _ON_BOARD_WEIGHT)
        )

    @property
    def first_draft(self) -> Draft:
        return self._draft(self._penalized(self.start))

    def run(self, options: Options, report: Callable[[Draft], None] | None, stop: threading.Event) -> Draft:
        problem = self.remaining.problem
        if not problem.trips or not any(vehicle_type.count for vehicle_type in problem.vehicle_types):
            start = self._penalized(self.start)
            return self._draft(replace(start, bound=start.objective, least_unserved=len(problem.trips)))
        penalized = self._problem()
        on_progress = (lambda solution: report(self._draft(solution))) if report else None
        search = solve_arcs if options.method == "arc" else optimize
        if links := self.remaining.links:
            ordered = OrderedSearch(search, penalized, links, options, on_progress=on_progress, stop=stop)
            solution = ordered.run(self._penalized(self.start))
        else:
            solution = search(penalized, options, start=self.start.tours, on_progress=on_progress, stop=stop)
        if (
            solution.bound is not None
            and problem.has_tables
            and len(_served(solution.tours)) < 2 * len(problem.trips)
        ):
            proven = max(solution.least_unserved, least_unserved(penalized, solution.bound))
            solution = replace(solution, least_unserved=proven)
        return self._draft(solution)

    def _whole_and_in_order(self, current: Orders) -> Solution:
        problem, links = self.remaining.problem, self.remaining.links
        while True:
            start = self._start(current)
            if not (leaving := self.remaining.lone_legs(start.tours)):
                if ordered := in_order(problem, links, start) if links else start:
                    return ordered
                leaving = {self.remaining.requests[i] for i in too_soon(spans(problem, links, start.tours))}
            current = {name: [s for s in order if s[0] not in leaving] for name, order in current.items()}

    def _start(self, current: Orders) -> Solution:
        remaining, problem = self.remaining, self.remaining.problem
        orders = {name: order for name, order in current.items() if order and remaining.can_use(name)}
        start, cost = [], 0.0
        instance = appraiser(problem) if orders else None
        for name, order in orders.items():
            assert instance is not None
            if instance.tour_cost(*(tour := remaining.tour(name, order))) is None:
                riders = set(self.held[name].aboard)
                tour = remaining.tour(name, [stop for stop in self.held[name].order if stop[0] in riders])
                waiting = [request for request, kind in order if kind == "pickup"]
                for request in sorted(waiting, key=lambda request: not self.day.promised(request)):
                    longer = remaining.tour(name, [stop for stop in order if stop[0] in {request, *riders}])
                    if instance.tour_cost(*longer) is not None:
                        tour = longer
                        riders.add(request)
            if tour.nodes:
                start.append(tour)
                cost += instance.tour_cost(*tour) or 0.0
        served = _served(start)
        unserved = sum(trip.unserved_cost for i, trip in enumerate(problem.trips) if i not in served)
        return Solution(start, cost + unserved)

    def _decisive_penalty(self) -> float:
        """More than dropping a promise could save. No larger, since the linear programs lose precision."""
        problem = self.remaining.problem
        refunds = -sum(min(vehicle_type.fixed_cost, 0) for vehicle_type in problem.vehicle_types)
        if problem.extra_ride_cost and not problem.metric:
            # A detour may be a shortcut, whose extra riding is negative.
            refunds += problem.extra_ride_cost * sum(map(problem.direct, problem.trips))
        ceiling = (
            self.start.objective if self.keeps_promises else _dearest(problem, self.promised | self.aboard)
        )
        return math.ceil(ceiling + refunds) + 1

    def _discount(self, i: int) -> float:
        """Where a promise must break, it had best be one whose rider can still be carried at another time."""
        if self.keeps_promises:
            return 0.0
        room = room_outside_promise(self.day, self.remaining.requests[i])
        return self.remaining.problem.trips[i].unserved_cost * room / (room + _USEFUL_ROOM_MIN)

    def _problem(self) -> Problem:
        problem = self.remaining.problem
        trips = list(problem.trips)
        for i, penalty in self.penalties.items():
            trips[i] = replace(trips[i], unserved_cost=trips[i].unserved_cost + penalty)
        return replace(problem, trips=trips)

    def _penalized(self, solution: Solution) -> Solution:
        dropped = self.promised - _served(solution.tours)
        return replace(solution, objective=solution.objective + sum(self.penalties[i] for i in dropped))

    def _draft(self, solution: Solution) -> Draft:
        if not self.aboard <= _served(solution.tours):
            solution = replace(self._penalized(self.start), counts=solution.counts)
        dropped = self.promised - _served(solution.tours)
        offset = self.sunk_cost - sum(self.penalties[i] for i in dropped)
        trusted = self.exact and (not dropped or self.penalty_is_decisive)
        draft = Draft(
            self.day,
            self.finishing | self.remaining.orders(solution.tours),
            list(self.held.values()),
            cost=solution.objective + offset,
            bound=solution.bound + offset if trusted and solution.bound is not None else None,
            dropped=frozenset(self.remaining.requests[i] for i in dropped),
            counts=solution.counts,
            handovers=self.remaining.handovers
            | {self.remaining.requests[i]: time for i, time in solution.handovers.items()},
        )
        if not solution.least_unserved or not self.exact or dropped or self.day.waived:
            return draft
        unserved = len(self.remaining.problem.trips) - len(_served(solution.tours)) // 2
        return replace(draft, most_served=draft.served + unserved - solution.least_unserved)


def _holds_a_leg_back(day: Day, dropoffs: Order) -> bool:
    later = (day.leg_after(request) for request, _ in dropoffs if len(dropoffs) > 1)
    return any(
        leg and delivered_at(day, day.leg_before(leg)) > day.trips[leg].pickup.earliest for leg in later
    )


def _served(tours: Sequence[Tour]) -> set[int]:
    return {node for tour in tours for node in tour.nodes}


def _dearest(problem: Problem, carried: set[int]) -> float:
    """The most that a plan can cost which carries some of these trips, their returns, and no others.

    Without tables, it is only known to be more than any penalty may be.
    """
    if not problem.has_tables:
        return limits.MAX_COST
    carried = problem.with_other_legs(carried)
    leg = problem.cost_scale * float(problem.cost_table.max())
    vehicle = max(
        (x.fixed_cost + x.duty_cost * (x.latest - x.earliest) for x in problem.vehicle_types), default=0
    )
    nodes = [node for i in carried for node in (problem.trips[i].pickup, problem.trips[i].dropoff)]
    lateness = sum(node.late_cost * max(0, node.deadline - node.latest) for node in nodes)
    unserved = sum(trip.unserved_cost for trip in problem.trips)
    riding = problem.extra_ride_cost * sum(problem.trips[i].max_ride for i in carried)
    return unserved + lateness + riding + len(carried) * (3 * leg + max(vehicle, 0) + problem.move_cost)
