"""Makes a first plan of the tours that the duals favour. A search from there finds plans that others miss."""

import math

import numpy as np

from solver.engine.lagrangian.ascent import Ascent
from solver.engine.lagrangian.parameters import SEEDING
from solver.engine.lagrangian.sampling import TourSample
from solver.model.problem import Tour


def favoured_tours(settled: Ascent, rng: np.random.Generator) -> list[Tour]:
    """Fixes the surest tours, prices the other trips anew, and repeats. The tours keep every rule."""
    x, halt = settled.relaxation, settled.halt
    ascent = Ascent(settled.fleets, halt, lambda _: None)
    counts = [kind.count for kind in x.problem.vehicle_types]
    source, left, duals, tours = settled, set(settled.kept), settled.duals, list[Tour]()
    at_once = 0
    while True:
        sample = TourSample(source, SEEDING.temperature, SEEDING.samples, rng)
        at_once = at_once or math.ceil(sample.weight * SEEDING.samples / SEEDING.levels)
        before = len(tours)
        for nodes in _surest_first(sample):
            if left.issuperset(trips := [node for node in nodes if node < x.n]) and len(set(trips)) == len(
                trips
            ):
                own = tuple(int(x.original[node % x.n]) + node // x.n * x.n for node in nodes)
                if tour := _cheapest(settled, own, counts):
                    tours.append(tour)
                    left.difference_update(trips)
                    counts[tour.vehicle_type] -= 1
            if len(tours) == before + at_once:
                break
        if len(tours) == before or not left or not any(counts) or halt.due:
            return tours
        ascent.keep(sorted(left), duals, keeps_all_rides=True, counts=counts)
        for step in SEEDING.from_cold if source is settled else SEEDING.from_warm:
            ascent.take(step)
        source, duals = ascent, ascent.duals


def _surest_first(sample: TourSample) -> list[list[int]]:
    """By how often their trips share a tour with the next two."""
    tours = list(dict.fromkeys(tuple(row[row >= 0].tolist()) for row in sample.nodes))

    def sureness(nodes: tuple[int, ...]) -> float:
        trips = [node for node in nodes if node < len(sample.together)]
        pairs = trips[:-1] + trips[:-2], trips[1:] + trips[2:]
        return float(sample.together[pairs].sum()) / (len(pairs[0]) + 1)

    return [list(nodes) for nodes in sorted(filter(None, tours), key=sureness, reverse=True)]


def _cheapest(ascent: Ascent, nodes: tuple[int, ...], counts: list[int]) -> Tour | None:
    cost = ascent.relaxation.instance.tour_cost
    costs = [
        (found, kind)
        for kind, count in enumerate(counts)
        if count and (found := cost(kind, nodes)) is not None
    ]
    return Tour(min(costs)[1], nodes) if costs else None
