"""Shares routes out among like vehicles so that as few riders as possible change van."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.documents.plan import Plan
from solver.model.timetable import Timetable, Vehicle


def name_vehicles(
    timetables: Iterable[Timetable], idle: Iterable[Vehicle], previous: Plan | None
) -> Iterator[Timetable]:
    """Gives each timetable one of the `idle` vehicles of its type.

    Those with nothing to go by are numbered in the order that they set off.
    """
    routes = previous.routes if previous else []
    rode = {stop.request: route.vehicle for route in routes for stop in route.stops}
    pools, duties = defaultdict(list), defaultdict(list)
    for vehicle in idle:
        pools[vehicle.type_id].append(vehicle)
    for timetable in sorted(timetables, key=lambda timetable: timetable.start):
        duties[timetable.vehicle.type_id].append(timetable)
    for type_id, alike in duties.items():
        column = {vehicle.name: i for i, vehicle in enumerate(pools[type_id])}
        staying = np.zeros((len(alike), len(column)))
        for row, timetable in enumerate(alike):
            for request in timetable.riders:
                if (before := column.get(rode.get(request, ""))) is not None:
                    staying[row, before] += 1
        sharing = np.flatnonzero(staying.any(axis=1))
        matched = zip(sharing.tolist(), best_assignment(staying[sharing]), strict=True)
        chosen = {row: i for row, i in matched if staying[row, i]}
        free = iter(sorted(set(column.values()) - set(chosen.values())))
        for row, timetable in enumerate(alike):
            yield replace(timetable, vehicle=pools[type_id][chosen[row] if row in chosen else next(free)])


def best_assignment(gains: NDArray[np.float64]) -> list[int]:
    """A different column for each row, with the largest total: the Hungarian method, by shortest paths."""
    rows, columns = gains.shape
    price, owner, assigned = np.zeros(columns), np.full(columns, -1), [-1] * rows
    for new in range(rows):
        distance, via = price - gains[new], np.full(columns, new)
        settled = np.zeros(columns, dtype=bool)
        while True:
            unsettled = np.where(settled, np.inf, distance)
            nearest = np.flatnonzero(unsettled == unsettled.min())
            column = int(nearest[owner[nearest].argmin()])  # a free one, if any is as near
            if (row := int(owner[column])) < 0:
                break
            settled[column] = True
            loss = price - gains[row]
            onward = distance[column] + loss - loss[column]
            shorter = ~settled & (onward < distance)
            distance[shorter], via[shorter] = onward[shorter], row
        price[settled] += distance[column] - distance[settled]
        while column >= 0:
            row = int(via[column])
            owner[column], assigned[row], column = row, column, assigned[row]
    return assigned
