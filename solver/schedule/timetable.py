"""The times that are published for a stop order.

The earliest timing makes every stop as little late as it can be. Each stretch between two moments at which
the vehicle is empty is then started as late as it can be without ending later or making a stop later than
its window, so that waiting is done at the depot or with nobody on board.

Deadlines only ever hold a time back from being delayed, so an order that breaks them is timed too.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from solver.schedule.situation import Passage, Situation, Vehicle


class Timetable(NamedTuple):
    """A vehicle's whole day, with its past."""

    vehicle: Vehicle
    start: float
    passages: Sequence[Passage]
    end: float

    @property
    def stops(self) -> list[tuple[int, Passage]]:
        return [(passage.node, passage) for passage in self.passages if passage.node is not None]


def timetable(situation: Situation, vehicle: Vehicle, order: Sequence[int]) -> Timetable:
    if vehicle.left is not None and not order:
        home = situation.departure(vehicle.past[-1]) + situation.minutes(
            vehicle.place, vehicle.vehicle_type.end
        )
        return Timetable(vehicle, vehicle.left, vehicle.past, home)
    nodes = [situation.nodes[node] for node in order]
    places = [vehicle.place, *(node.place for node in nodes), vehicle.vehicle_type.end]
    services = [0.0, *(node.service for node in nodes)]
    legs = (
        service + situation.minutes(*leg) for service, leg in zip(services, pairwise(places), strict=True)
    )
    # A time is the driving and service before it plus the waiting before it. Only the waiting is a choice.
    busy = list(accumulate(legs, initial=0.0))
    waited = _least_waiting(situation, vehicle, order, busy)
    _wait_while_empty(situation, vehicle, order, busy, waited)
    if vehicle.left is None:
        waited[0] = waited[1]
    else:
        waited[0] = vehicle.ready
    passages = [
        Passage(node, places[k], busy[k] + waited[k - 1], busy[k] + waited[k])
        for k, node in enumerate(order, 1)
    ]
    if vehicle.past and vehicle.past[-1].node is None and not busy[1]:  # it is waiting there already
        passages[0] = passages[0]._replace(arrival=vehicle.past[-1].arrival)
    start = waited[0] if vehicle.left is None else vehicle.left
    return Timetable(vehicle, start, [*vehicle.past, *passages], busy[-1] + waited[-1])


def _least_waiting(
    situation: Situation, vehicle: Vehicle, order: Sequence[int], busy: Sequence[float]
) -> list[float]:
    opens = [vehicle.ready, *(situation.nodes[node].earliest for node in order), -math.inf]
    waited = list(accumulate((time - before for time, before in zip(opens, busy, strict=True)), max))
    position = {node: k for k, node in enumerate(order, 1)}
    spans = [
        (position[trip], k, situation.nodes[trip].service + situation.trips[trip].max_ride)
        for k, node in enumerate(order, 1)
        if (trip := node - situation.n) in position
    ]
    if vehicle.left is None:
        spans.append((0, len(order) + 1, vehicle.vehicle_type.max_duration))
    # A span that is too long begins later. That moves nothing from its end on, so one backward pass will do.
    for first, last, longest in reversed(spans):
        least = waited[last] - max(0.0, longest - (busy[last] - busy[first]))
        while waited[first] < least:
            waited[first] = least
            first += 1
    return waited


def _wait_while_empty(
    situation: Situation, vehicle: Vehicle, order: Sequence[int], busy: Sequence[float], waited: list[float]
) -> None:
    riding, first = len(vehicle.aboard), 1
    most = -math.inf if riding else math.inf
    for k, number in enumerate(order, 1):
        node = situation.nodes[number]
        most = min(most, max(waited[k], min(node.latest, node.deadline) - busy[k]))
        riding += 1 if number < situation.n else -1
        if not riding:
            most = min(most, waited[k])
            waited[first:k] = [max(wait, most) for wait in waited[first:k]]
            first, most = k + 1, math.inf
