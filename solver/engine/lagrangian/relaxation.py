"""An easier problem: every tour is a tour here too, at no higher cost, and stays one without some trips."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from solver.engine.lagrangian.impossible_legs import without_impossible_legs
from solver.engine.lagrangian.legs import LegTables
from solver.engine.lagrangian.ticks import NEVER, Ticks, TickScale
from solver.kernel import Halt, Instance
from solver.kernel._native import HORIZON, MOST_RIDERS
from solver.model.problem import Problem, Trip, VehicleType

Duals = NDArray[np.float64]

_SHORTEST_HORIZON_MIN = 64  # keeps a tick well above the tolerance on times
_LEAST_ROUND_TRIP_MIN = 0.2  # a tour here may serve a trip again and again, so each must move the clock on
_MOST_SITES = 0xFFFF


def relax(problem: Problem, instance: Instance, landmarks: int, halt: Halt) -> "Relaxation | None":
    """None if halted, or if a shift has no end. Landmarks allow for shortcuts quickly but roughly."""
    is_endless = any(not math.isfinite(kind.latest - kind.earliest) for kind in problem.vehicle_types)
    if (
        is_endless
        or not problem.trips
        or 2 * (len(problem.trips) + len(problem.vehicle_types)) >= _MOST_SITES
    ):
        return None
    relaxation = Relaxation(problem, instance, landmarks, halt)
    return None if halt.due else relaxation


def longest_duty(kind: VehicleType) -> float:
    return math.inf if kind.under_way else kind.max_duration


class Relaxation:
    """Its trips are numbered by the time of their pickups. Sites are the 2n nodes, and then the depots."""

    def __init__(self, problem: Problem, instance: Instance, landmarks: int, halt: Halt) -> None:
        self.problem, self.instance, self.n = problem, instance, len(problem.trips)
        types = problem.vehicle_types
        origin = min((kind.earliest for kind in types), default=0)
        horizon = max([_SHORTEST_HORIZON_MIN, *(kind.latest - origin for kind in types)])
        self.scale = TickScale(origin, horizon / HORIZON)
        self.ride_cost = problem.extra_ride_cost * self.scale.tick

        self.original = np.argsort([_first_boarding(trip) for trip in problem.trips], kind="stable")
        """Each trip's number in the problem."""
        self.trips = [problem.trips[trip] for trip in self.original]
        self.stops = [trip.pickup for trip in self.trips] + [trip.dropoff for trip in self.trips]
        self.rows = [problem.row(stop.place) for stop in self.stops]
        ends = [[problem.row(kind.start), problem.row(kind.end)] for kind in types]
        depots, sites = np.unique(np.array(ends, int), return_inverse=True)
        self.start_sites, self.end_sites = 2 * self.n + sites.reshape(-1, 2).T
        closed = without_impossible_legs(problem) if problem.by_the_hour and not landmarks else problem
        self.legs = LegTables(closed, np.r_[self.rows, depots], 2 * self.n, self.scale.tick, landmarks, halt)
        if not halt.due:
            self._set_windows()
            self._set_carriers()
            self._tighten_windows()
            self._set_worth()

    def worth(self, duals: Duals) -> Duals:
        """What each trip adds to a bound at these duals."""
        return np.where(self.can_be_served, np.minimum(duals - self.shortcut, self.penalty), self.penalty)

    def in_original_order(self, duals: Duals) -> Duals:
        return duals[np.argsort(self.original)]

    def parties_in_vehicle(self) -> NDArray[np.float64]:
        """How many parties like each trip's fit in one vehicle."""
        types = [number for number, kind in enumerate(self.problem.vehicle_types) if kind.count]
        cabins = set(self.cabins[types].tolist())

        def copies(trip: int) -> int:
            sizes = range(MOST_RIDERS, 1, -1)
            return next((k for k in sizes if any(self.instance.fits(x, [trip] * k) for x in cabins)), 1)

        return np.array([copies(trip) for trip in self._one_of_each_size], float).take(self._sizes)

    def _set_windows(self) -> None:
        n, scale = self.n, self.scale
        fields = [(x.earliest, x.latest, x.deadline, x.service, x.late_cost) for x in self.stops]
        earliest, latest, deadline, service, late_cost = np.array(fields, float).T
        ride = service[:n] + [trip.max_ride for trip in self.trips]
        earliest[:n] = np.maximum(earliest[:n], earliest[n:] - ride)
        deadline[n:] = np.minimum(deadline[n:], deadline[:n] + ride)
        self.earliest, self.service = scale.at_most(earliest - scale.origin), scale.at_most(service)
        self.deadline, latest = scale.at_least(deadline - scale.origin), latest - scale.origin
        self.latest = np.where(latest < 0, -scale.at_most(-latest), scale.at_least(latest))
        self.late_cost = late_cost * scale.tick
        self.rides = scale.at_least(ride) - self.service[:n]
        """The most from leaving the pickup to serving the drop-off."""
        self.drive: Ticks = self.legs.times.diagonal(n)[:n].astype(int)
        self.direct = self.service[:n] + self.drive
        # Extra riding is counted here from the shortest ride, but truly from the direct one.
        true_direct = service[:n] + self.problem.minutes[self.rows[:n], self.rows[n:]]
        self.shortcut = self.problem.extra_ride_cost * true_direct - self.ride_cost * self.direct

    def _set_carriers(self) -> None:
        """Each table has a row for each vehicle type, and a column for each trip."""
        n, scale, types = self.n, self.scale, self.problem.vehicle_types
        hours = np.array([(x.earliest, x.latest, longest_duty(x), x.count) for x in types], float)
        leaves, back, duty, count = hours.reshape(-1, 4).T[:, :, None]
        self.back_by = scale.at_least(back - scale.origin)
        out = self.legs.times[self.start_sites, :n]
        self.time_home = self.legs.times[n : 2 * n, self.end_sites].T
        self.cost_home = self.legs.cost_unit * self.legs.costs[n : 2 * n, self.end_sites].T
        boards = np.maximum(self.earliest[:n], scale.at_most(leaves - scale.origin) + out)
        alights = np.maximum(self.earliest[n:], boards + self.direct)
        rest = self.service[n:] + self.time_home
        carries = (boards <= self.deadline[:n]) & (alights <= self.deadline[n:]) & (self.drive <= self.rides)
        carries &= (alights + rest <= self.back_by) & (out + self.direct + rest <= scale.at_least(duty))
        carries &= (count > 0) & self._has_room()
        cost = np.tile(-self.ride_cost * self.direct, (len(types), 1))
        numbers = np.arange(len(types))
        for column, trip in enumerate(self.trips):
            if trip.only_type is not None:
                carries[numbers != trip.only_type, column] = False
            if trip.barred_types:
                carries[list(trip.barred_types), column] = False
            if trip.current_type is not None:
                cost[numbers != trip.current_type, column] += self.problem.move_cost
        self.boarding_cost = np.where(carries, cost, np.inf)
        self.can_be_served = carries.any(axis=0)

    def _has_room(self) -> NDArray[np.bool_]:
        sizes: dict[object, int] = {}
        keys = ((trip.party, trip.wheelchairs, trip.aboard, trip.private) for trip in self.trips)
        self._sizes = np.array([sizes.setdefault(key, len(sizes)) for key in keys])
        self._one_of_each_size = self.original[np.unique(self._sizes, return_index=True)[1]].tolist()
        first: dict[object, int] = {}
        cabins = (tuple(kind.seats_by_wheelchairs) for kind in self.problem.vehicle_types)
        self.cabins = np.array([first.setdefault(cabin, kind) for kind, cabin in enumerate(cabins)], int)
        """For each vehicle type, the first with the same seats."""

        @cache
        def takes(cabin: int) -> list[bool]:
            return [self.instance.fits(cabin, [trip]) for trip in self._one_of_each_size]

        fits = np.array([takes(cabin) for cabin in self.cabins.tolist()], bool)
        return fits.reshape(-1, len(sizes))[:, self._sizes]

    def _tighten_windows(self) -> None:
        n, earliest, deadline = self.n, self.earliest, self.deadline
        last = (self.back_by - self.time_home).max(axis=0, initial=0)
        deadline[n:] = np.minimum(deadline[n:], last - self.service[n:])
        earliest[n:] = np.minimum(np.maximum(earliest[n:], earliest[:n] + self.direct), NEVER)
        deadline[:n] = np.minimum(deadline[:n], deadline[n:] - self.direct)

    def _set_worth(self) -> None:
        n = self.n
        self.penalty = np.array([trip.unserved_cost for trip in self.trips], float)
        round_trip = self.direct + self.service[n:] + self.legs.times.diagonal(-n)[:n]
        self.may_be_kept = self.can_be_served & (round_trip * self.scale.tick >= _LEAST_ROUND_TRIP_MIN)


def _first_boarding(trip: Trip) -> float:
    return max(trip.pickup.earliest, trip.dropoff.earliest - trip.max_ride - trip.pickup.service)
