"""Travel times from great-circle distances."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solver.travel.matrices import Table

EARTH_RADIUS_KM = 6371.0088
_BLOCK_CELLS = 2**15  # small enough for the temporaries to stay in the processor's cache


def great_circle_km(origins: ArrayLike, destinations: ArrayLike) -> Table:
    """Kilometres from each (lat, lon) origin to its destination."""
    (lat, lon), (to_lat, to_lon) = np.radians(origins).T, np.radians(destinations).T
    chord = np.sin((to_lat - lat) / 2) ** 2 + np.cos(lat) * np.cos(to_lat) * np.sin((to_lon - lon) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(chord, 0, 1))))


def great_circle_table(coordinates: Sequence[ArrayLike], scale: float = 1.0) -> Table:
    """Kilometres between all (lat, lon) pairs, times `scale`."""
    lat, lon = np.radians(np.array(coordinates, dtype=float).reshape(-1, 2)).T
    # On a sphere of diameter 1, the chord between two points is the sine of half their angle.
    axes = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]) / 2
    size = len(lat)
    table = np.zeros((size, size))
    height = max(1, _BLOCK_CELLS // max(1, size))
    for top in range(0, size, height):
        block = table[top : top + height]
        for axis in axes:
            difference = axis[top : top + height, None] - axis
            block += np.square(difference, out=difference)
        np.sqrt(block, out=block)
        np.arcsin(np.minimum(block, 1, out=block), out=block)
        block *= 2 * EARTH_RADIUS_KM * scale
    return table
