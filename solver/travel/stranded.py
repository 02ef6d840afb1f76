"""Names the places that the roads do not serve."""

from collections.abc import Set

import numpy as np

from solver.documents.round import Round
from solver.errors import Fault, field_path
from solver.travel.cache import Point
from solver.travel.road_table import RoadTable


def stranded_points(table: RoadTable) -> set[Point]:
    """The points outside the largest group that can all reach one another."""
    reachable = ~(np.isnan(table.seconds) | np.isnan(table.metres))
    if reachable.all():
        return set()
    both_ways = reachable & reachable.T
    # Depots come last in a round, so a tie goes to the group that holds one.
    mainland = both_ways[-1 - both_ways.sum(axis=1)[::-1].argmax()]
    stranded = ~mainland | ~both_ways[:, mainland].all(axis=1)
    return {table.origins[row] for row in np.flatnonzero(stranded)}


def place_faults(round_: Round, points: Set[Point], cause: str) -> list[Fault]:
    """A fault for each place at one of these points, naming its request or vehicle type."""
    owners = {("requests", i): f"request {request.id!r}" for i, request in enumerate(round_.requests)} | {
        ("vehicles", i): f"vehicle type {vehicle.id!r}" for i, vehicle in enumerate(round_.vehicles)
    }
    return [
        Fault(field_path(path), f"the {path[2]} of {owners[str(path[0]), int(path[1])]} {cause}")
        for path, place in round_.places()
        if (place.lat, place.lon) in points
    ]
