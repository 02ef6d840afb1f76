"""Picks a round's travel source and asks it for the matrices."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.travel.estimate import great_circle_table
from solver.travel.matrices import Matrices, PlaceKey, place_key


class Roads(Protocol):
    """A road server."""

    def matrices(self, round_: Round) -> Matrices: ...

    def geometry(self, places: Sequence[Place]) -> list[tuple[float, float]]: ...


def travel_matrices(round_: Round, roads: Roads | None = None) -> Matrices:
    travel = round_.travel
    source = travel.source or ("osrm" if roads else "estimate")
    if source == "matrix":
        minutes = np.array(travel.minutes, dtype=float)
        km = None if travel.km is None else np.array(travel.km, dtype=float)
        return Matrices(source, {index: index for index in range(len(minutes))}, minutes, km)
    if source == "osrm":
        if roads is None:
            raise InputError(Fault("travel.source", "osrm needs a road server; set MICROTRANSIT_OSRM_URL"))
        return roads.matrices(round_)
    km_per_min = travel.speed_kmh / 60
    places = {place_key(place, source): place for _, place in round_.places()}
    rows: dict[PlaceKey, int] = {key: row for row, key in enumerate(places)}
    coordinates = [(place.lat or 0.0, place.lon or 0.0) for place in places.values()]
    minutes = great_circle_table(coordinates, travel.detour / km_per_min)
    return Matrices(source, rows, minutes, km_per_min=km_per_min)
