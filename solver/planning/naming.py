"""Shares routes out among like vehicles so that as few riders as possible change van."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from solver.documents.plan import Plan
from solver.schedule.situation import Orders, Situation
from solver.schedule.timetable import timetable


def name_vehicles(situation: Situation, orders: Orders, previous: Plan | None) -> Orders:
    """Routes with nothing to go by are numbered in the order that they set off."""
    rode = (
        {stop.request: route.vehicle for route in previous.routes for stop in route.stops} if previous else {}
    )
    named = dict(orders)
    pools = defaultdict(list)
    for name, vehicle in situation.vehicles.items():
        if vehicle.in_service and not vehicle.past:
            pools[vehicle.type_id].append(name)
    for names in pools.values():
        routes = [order for name in names if (order := named.pop(name, None))]
        routes.sort(key=lambda order: timetable(situation, situation.vehicles[names[0]], order).start)
        column = {name: i for i, name in enumerate(names)}
        staying = np.zeros((len(routes), len(names)))
        for row, order in enumerate(routes):
            for node in order:
                if (before := column.get(rode.get(situation.request(node).id, ""))) is not None:
                    staying[row, before] += 1
        sharing = np.flatnonzero(staying.any(axis=1))
        matched = zip(sharing.tolist(), best_assignment(staying[sharing]), strict=True)
        chosen = {row: names[i] for row, i in matched if staying[row, i]}
        free = iter(sorted(column.keys() - chosen.values(), key=column.__getitem__))
        named |= {chosen.get(row) or next(free): order for row, order in enumerate(routes)}
    return named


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
