"""Picks a round's travel source and asks it for the travel times."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Protocol

import numpy as np

from solver.documents.policy import NO_ROAD
from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.travel.estimate import Estimate
from solver.travel.matrices import Matrices, place_key
from solver.travel.road_legs import RoadLegs

TravelTimes = Matrices | Estimate | RoadLegs


class Roads(Protocol):
    """A road server."""

    def matrices(self, round_: Round, known: Matrices | RoadLegs | None = None) -> Matrices | RoadLegs: ...

    def geometry(self, places: Sequence[Place]) -> list[tuple[float, float]]: ...


def travel_times(round_: Round, roads: Roads | None = None) -> TravelTimes:
    travel = round_.travel
    source = travel.source or ("osrm" if roads else "estimate")
    if source == "matrix":
        minutes = np.array(travel.minutes, dtype=float)
        km = None if travel.km is None else np.array(travel.km, dtype=float)
        if km is not None:
            minutes[km == NO_ROAD] = NO_ROAD
        return Matrices(source, {index: index for index in range(len(minutes))}, minutes, km)
    if source == "osrm":
        if roads is None:
            raise InputError(
                Fault("travel.source", "osrm needs a road server; add a map, or set MICROTRANSIT_OSRM_URL")
            )
        return roads.matrices(round_)
    return estimate(round_)


def travel_matrices(round_: Round, roads: Roads | None = None) -> Matrices:
    travel = travel_times(round_, roads)
    return travel.among(place_key(place, travel.source) for _, place in round_.places())


def prepare_paths(travel: TravelTimes, paths: Iterable[Iterable[Place]]) -> None:
    """Before the legs of these are looked up one by one, which a road server would be slow to answer."""
    if isinstance(travel, RoadLegs):
        travel.prepare(leg for path in paths for leg in pairwise(path))


def estimate(round_: Round) -> Estimate:
    return Estimate(round_.travel.detour, round_.travel.speed_kmh / 60)
