"""Puts the legs of some tours in order, by finding times for their handovers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.kernel.appraiser import appraiser
from solver.model.problem import Problem, Solution, Tour, Trip
from solver.model.timetable import NOISE_MIN
from solver.rules.legs import room_between

Links = Mapping[int, int]
"""The leg before each later leg, as trips of a problem. Those of a chain come in its order."""


class Connection(NamedTuple):
    """When a trip out ends, and when the next leg begins."""

    arrives: float
    boards: float

    @property
    def overlap(self) -> float:
        return self.arrives - self.boards


def implied(problem: Problem, links: Links) -> Problem:
    """With the windows that follow from the order. It has every plan that keeps the order, and more."""
    trips = list(problem.trips)
    for back, out in links.items():
        # Another rider's stop may be a shortcut.
        drive = problem.direct(trips[out]) if problem.metric else 0.0
        trips[back] = trips[back].within(opens=trips[out].first_arrival(drive))
    for back, out in reversed(list(links.items())):
        if not trips[out].aboard:  # One on board is delivered even if the next leg is not served.
            trips[out] = trips[out].within(closes=trips[back].pickup.deadline)
    return replace(problem, trips=trips)


def _narrowed(problem: Problem, opens: Mapping[int, float], closes: Mapping[int, float]) -> Problem:
    trips = list(problem.trips)
    for i, time in opens.items():
        trips[i] = trips[i].within(opens=time)
    for i, time in closes.items():
        trips[i] = trips[i].within(closes=time)
    return replace(problem, trips=trips)


def handing_over(problem: Problem, links: Links, handovers: Mapping[int, float]) -> Problem:
    """Every plan of this problem keeps these legs in order."""
    return _narrowed(problem, handovers, {links[back]: time for back, time in handovers.items()})


def hurried(problem: Problem) -> Problem:
    """Its timetables make each stop as soon as they can, whatever that costs."""

    def urgent(trip: Trip) -> Trip:
        pickup, dropoff = trip.pickup, trip.dropoff
        return replace(
            trip,
            pickup=replace(pickup, latest=pickup.earliest, late_cost=0.0),
            dropoff=replace(dropoff, latest=dropoff.earliest, late_cost=1.0),
        )

    unpaid = [replace(kind, duty_cost=0.0) for kind in problem.vehicle_types]
    return replace(problem, trips=list(map(urgent, problem.trips)), vehicle_types=unpaid)


def spans(problem: Problem, links: Links, tours: Iterable[Tour]) -> dict[int, Connection]:
    """Of the links whose trip out is served, with each tour timed alone.

    A later leg that is not served counts as boarding on arrival.
    """
    # Timing reads the stated windows, so the kernel need not look for shortcuts.
    instance, n = appraiser(replace(problem, metric=True)), len(problem.trips)
    linked, times = {*links, *links.values()}, dict[int, float]()
    for tour in tours:
        if not linked.isdisjoint(tour.nodes):
            times |= zip(tour.nodes, (time for _, time in instance.timetable(*tour).times[1:]), strict=False)
    arrivals = {
        back: times[n + out] + problem.trips[out].dropoff.service
        for back, out in links.items()
        if out in times
    }
    return {back: Connection(arrives, times.get(back, arrives)) for back, arrives in arrivals.items()}


def too_soon(found: Mapping[int, Connection]) -> dict[int, Connection]:
    return {back: span for back, span in found.items() if span.overlap > NOISE_MIN}


def in_order(problem: Problem, links: Links, solution: Solution) -> Solution | None:
    """The same tours with handovers, at what they then cost. None where no way was found to time them."""
    tours = solution.tours
    alone = spans(problem, links, tours)
    if not too_soon(alone):
        return replace(solution, handovers={back: span.arrives for back, span in alone.items()})
    timings = (_waiting(each, links, tours) for each in (problem, hurried(problem)))
    choices = [{back: span.arrives for back, span in found.items()} for found in timings if found]
    choices.append({back: min(span) for back, span in alone.items()})
    priced = (_priced(problem, links, tours, handovers) for handovers in choices)
    return min(filter(None, priced), key=lambda each: each.objective, default=None)


def all_handovers(
    problem: Problem, links: Links, found: Mapping[int, Connection], share: float
) -> dict[int, float]:
    """One for every link, served or not. The trip out gets this share of the time between the two legs."""
    handovers: dict[int, float] = {}
    for back, out in links.items():
        trip = problem.trips[out].within(opens=handovers[out]) if out in handovers else problem.trips[out]
        first, last = room_between(trip, problem.trips[back], problem.direct(trip))
        if back in found:
            first = max(found[back].arrives, problem.trips[back].pickup.earliest)
            last = max(first, min(found[back].boards, trip.last_arrival))
        handovers[back] = first + share * (last - first)
    return handovers


def _waiting(problem: Problem, links: Links, tours: Sequence[Tour]) -> dict[int, Connection] | None:
    """Each later leg waits for its rider. None if one would wait too long, or two for each other."""
    opens: dict[int, float] = {}
    for _ in range(len(links) + 1):
        found = spans(_narrowed(problem, opens, {}), links, tours)
        if not (waits := {back: span.arrives for back, span in too_soon(found).items()}):
            return found
        if any(time > problem.trips[back].pickup.deadline + NOISE_MIN for back, time in waits.items()):
            break
        opens |= waits
    return None


def _priced(
    problem: Problem, links: Links, tours: Sequence[Tour], handovers: Mapping[int, float]
) -> Solution | None:
    instance = appraiser(handing_over(problem, links, handovers))
    costs = [cost for tour in tours if (cost := instance.tour_cost(*tour)) is not None]
    if len(costs) < len(tours):
        return None
    served = {node for tour in tours for node in tour.nodes}
    unserved = sum(trip.unserved_cost for i, trip in enumerate(problem.trips) if i not in served)
    return Solution(tours, sum(costs) + unserved, handovers=handovers)
