"""Twins are trips that a tour can exchange: they have the same places, windows, party and limits."""

from collections import defaultdict
from dataclasses import fields
from operator import attrgetter

from solver.engine.bcp.parameters import PRICING
from solver.model.problem import Problem, Stop, Trip

Twins = list[list[int]]

# Pricing sees these only in a trip's prize.
_PRICED_APART = ("unserved_cost", "current_type", "return_of")
_of_stop = attrgetter(*(field.name for field in fields(Stop) if field.name != "place"))
_of_trip = attrgetter(
    *(field.name for field in fields(Trip) if field.name not in ("pickup", "dropoff", *_PRICED_APART))
)


def find_twins(problem: Problem) -> Twins:
    """Each set has two trips or more, in rising order."""
    sets = defaultdict[object, list[int]](list)
    for index, trip in enumerate(problem.trips):
        stops = ((problem.row(stop.place), _of_stop(stop)) for stop in (trip.pickup, trip.dropoff))
        sets[(*stops, _of_trip(trip))].append(index)
    return [trips for trips in sets.values() if len(trips) > 1]


def if_many(twins: Twins, trips: int) -> Twins:
    """Those that cuts and branching keep alike. A row that tells twins apart multiplies the labels."""
    return twins if sum(len(each) - 1 for each in twins) >= PRICING.share_of_many_twins * trips else []


def stops_alike(twins: Twins, trips: int) -> list[list[int]]:
    """For each stop, the same stop of each twin, itself among them."""
    alike = [[node] for node in range(2 * trips)]
    for each in twins:
        for trip in each:
            alike[trip], alike[trips + trip] = each, [trips + twin for twin in each]
    return alike
