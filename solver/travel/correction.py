"""Corrects a source's driving times by each drive's length, its direction, and the areas at its ends.

Each is a factor whose logarithm is a weighted sum of those in the round's `travel.correction`. The fit uses
the same weights, so what it finds is what is planned with.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from solver.documents.policy import CORRECTED_MINUTES, DIRECTIONS, NO_ROAD, TimeCorrection
from solver.travel.matrices import Table

KM_A_DEGREE = 111.2
_LOG_MINUTES = np.log(CORRECTED_MINUTES)
_BEARINGS = np.linspace(-np.pi, np.pi, 2 * DIRECTIONS + 1)
_ELSEWHERE = 0.1
"""The weight of a factor of 1, which prevails far from every area."""
_BLOCK_CELLS = 2**15


def by_length(values: ArrayLike, minutes: ArrayLike) -> Table:
    return np.asarray(np.interp(np.log(np.maximum(minutes, 1e-9)), _LOG_MINUTES, np.asarray(values)))


def by_direction(values: Table, origins: Table, destinations: Table) -> Table:
    """The last axis of the places holds lat and lon."""
    north, east = destinations[..., 0] - origins[..., 0], destinations[..., 1] - origins[..., 1]
    bearings = np.arctan2(east * np.cos(np.radians(origins[..., 0])), north)
    return np.asarray(np.interp(bearings, _BEARINGS, np.concatenate([values, values, values[:1]])))


def area_weights(places: Table, centres: Table, radius_km: float) -> Table:
    """A row for each place, and a column for each area."""
    apart = (places[:, None] - centres) * (KM_A_DEGREE / radius_km)
    apart[..., 1] *= np.cos(np.radians(centres[:, 0]))
    near = np.exp(-np.square(apart).sum(axis=2) / 2)
    return np.asarray(near / (near.sum(axis=1, keepdims=True) + _ELSEWHERE))


class Corrector:
    def __init__(self, correction: TimeCorrection) -> None:
        self._lengths, self._radius_km = np.log(correction.by_length), correction.area_km
        self._directions = np.log(correction.by_direction)
        areas = np.array([(x.lat, x.lon, x.factor) for x in correction.areas]).reshape(-1, 3)
        self._centres, self._areas = areas[:, :2], np.log(areas[:, 2])
        slopes = np.diff(self._lengths) / np.diff(_LOG_MINUTES)
        self.is_concave = bool(np.all((slopes >= -1) & (slopes <= 0))) and not (
            self._directions.any() or self._areas.any()
        )
        """It goes by length alone, and keeps the triangle inequality."""
        self.one = lru_cache(2**15)(self._one)

    def each(self, minutes: Table, origins: Table, destinations: Table) -> Table:
        """For a list of drives."""
        return self._corrected(minutes, origins, destinations, self._half(origins) + self._half(destinations))

    def table(self, minutes: Table, places: Table) -> Table:
        """For the drives between all these places."""
        table, halves = np.empty_like(minutes), self._half(places)
        for top in range(0, len(places), height := max(1, _BLOCK_CELLS // max(1, len(places)))):
            rows = slice(top, top + height)
            table[rows] = self._corrected(
                minutes[rows], places[rows, None], places, halves[rows, None] + halves
            )
        return table

    def _one(self, minutes: float, origin: tuple[float, float], destination: tuple[float, float]) -> float:
        return float(self.each(np.array([minutes]), np.array([origin]), np.array([destination]))[0])

    def _half(self, places: Table) -> Table:
        return np.asarray(area_weights(places, self._centres, self._radius_km) @ self._areas / 2)

    def _corrected(self, minutes: Table, origins: Table, destinations: Table, areas: Table) -> Table:
        logs = (
            by_length(self._lengths, minutes) + by_direction(self._directions, origins, destinations) + areas
        )
        return np.where(minutes < NO_ROAD, minutes * np.exp(logs), NO_ROAD)


@lru_cache(8)
def corrector_of(correction: TimeCorrection) -> Corrector:
    return Corrector(correction)
