"""The arcs that some feasible tour might use, and those that each trip might ride.

Every test is on shortest-path times, so none assumes the triangle inequality.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernel import Instance
from solver.model.problem import Problem

DEPOT = -1
_TOLERANCE = 1e-5  # wider than the kernel's, so that no tour it accepts is lost

Mask = NDArray[np.bool_]


class Arc(NamedTuple):
    vehicle_type: int
    tail: int
    head: int


class Network:
    def __init__(self, problem: Problem, instance: Instance) -> None:
        self.problem, self.instance = problem, instance
        self.n = n = len(problem.trips)
        self.stops = nodes = problem.stops
        places = np.array([problem.row(node.place) for node in nodes], dtype=int)
        self.service = np.array([node.service for node in nodes])
        self.step = self.service[:, None] + problem.minutes[np.ix_(places, places)]
        """From the start of service at one node to arrival at the next."""
        self.reach = _shortest_paths(self.step)
        self.ride = np.array([trip.pickup.service + trip.max_ride for trip in problem.trips])
        self.low, self.high = self._windows()
        open_ = self.low <= self.high + _TOLERANCE
        self.usable = open_[:n] & open_[n:] & (self.reach.diagonal(n) <= self.ride + _TOLERANCE)
        self.high = np.maximum(self.low, self.high)
        self.arcs = [arc for index in range(len(problem.vehicle_types)) for arc in self._arcs_of(index)]

    def places(self, arc: Arc) -> tuple[int, int]:
        vehicle_type = self.problem.vehicle_types[arc.vehicle_type]
        tail = vehicle_type.start if arc.tail == DEPOT else self.stops[arc.tail].place
        head = vehicle_type.end if arc.head == DEPOT else self.stops[arc.head].place
        return self.problem.row(tail), self.problem.row(head)

    def duration(self, arc: Arc) -> float:
        service = 0.0 if arc.tail == DEPOT else self.stops[arc.tail].service
        return service + self.problem.minutes.item(self.places(arc))

    def cost(self, arc: Arc) -> float:
        fixed = self.problem.vehicle_types[arc.vehicle_type].fixed_cost if arc.tail == DEPOT else 0.0
        boards = 0 <= arc.head < self.n
        if boards and self.problem.trips[arc.head].current_type not in (None, arc.vehicle_type):
            fixed += self.problem.move_cost
        return fixed + self.problem.cost_scale * self.problem.cost_table.item(self.places(arc))

    def rideable(self, trip: int) -> Mask:
        """Where pickup, …, tail, head, …, drop-off can keep the windows and the trip's ride limit."""
        pickup, dropoff = trip, self.n + trip
        before, after = self.reach[pickup][:, None], self.reach[:, dropoff]
        at_head = np.maximum(self.low, np.maximum(self.low[:, None], self.low[pickup] + before) + self.step)
        boarded_by = np.minimum(self.high[pickup], self.high[:, None] - before)
        shortest_ride = np.maximum(before + self.step, at_head - boarded_by) + after
        mask: Mask = (
            (boarded_by >= self.low[pickup] - _TOLERANCE)
            & (at_head <= np.minimum(self.high, self.high[dropoff] - after) + _TOLERANCE)
            & (shortest_ride <= self.ride[trip] + _TOLERANCE)
        )
        mask[dropoff, :] = mask[:, pickup] = False
        return mask

    def _windows(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Each stop's window, narrowed by that of its trip's other stop."""
        low, high = np.array([(stop.earliest, stop.deadline) for stop in self.stops], float).reshape(-1, 2).T
        pickups, dropoffs, direct = slice(self.n), slice(self.n, None), self.reach.diagonal(self.n)
        low[pickups] = np.maximum(low[pickups], low[dropoffs] - self.ride)
        low[dropoffs] = np.maximum(low[dropoffs], low[pickups] + direct)
        high[dropoffs] = np.minimum(high[dropoffs], high[pickups] + self.ride)
        high[pickups] = np.minimum(high[pickups], high[dropoffs] - direct)
        return low, high

    def _arcs_of(self, index: int) -> list[Arc]:
        n, vehicle_type = self.n, self.problem.vehicle_types[index]
        trips = [
            i
            for i, trip in enumerate(self.problem.trips)
            if vehicle_type.count
            and self.usable[i]
            and trip.only_type in (None, index)
            and index not in trip.barred_types
            and self._fit(index, i)
        ]
        possible = self.low[:, None] + self.step <= self.high + _TOLERANCE
        for trip in trips:
            rideable = self.rideable(trip)
            possible[trip] &= rideable[trip]
            possible[:, n + trip] &= rideable[:, n + trip]
            possible[n + trip, trip] = False
        aboard = np.array([trip.aboard for trip in self.problem.trips] + [False] * n, bool)
        possible[np.ix_(~aboard, aboard)] = False
        nodes = trips + [n + trip for trip in trips]
        arcs = [
            Arc(index, tail, head)
            for tail in nodes
            for head in nodes
            if tail != head and possible[tail, head] and (head < n <= tail or self._fit(index, tail, head))
        ]
        for trip in trips:
            out, home = Arc(index, DEPOT, trip), Arc(index, n + trip, DEPOT)
            if vehicle_type.earliest + self.duration(out) <= self.high[trip] + _TOLERANCE:
                arcs.append(out)
            if self.low[n + trip] + self.duration(home) <= vehicle_type.latest + _TOLERANCE:
                arcs.append(home)
        return arcs

    def _fit(self, vehicle_type: int, *nodes: int) -> bool:
        return self.instance.fits(vehicle_type, list({node % self.n for node in nodes}))


def _shortest_paths(step: NDArray[np.float64]) -> NDArray[np.float64]:
    reach = step.copy()
    np.fill_diagonal(reach, 0)
    for via in range(len(reach)):
        np.minimum(reach, reach[:, via, None] + reach[via], out=reach)
    return reach
