"""What is left to plan of a round, as an ordinary problem.

A vehicle under way becomes a fleet of one that starts where its last fixed leg ends. Each rider on board
becomes a trip that boards there at once, and whose ride limit has turned into a drop-off deadline.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from solver.model.problem import Stop, Tour, Trip, VehicleType
from solver.schedule.publish import costs, total
from solver.schedule.situation import Orders, Situation, Vehicle
from solver.schedule.timetable import Timetable, timetable

_TOLERANCE_MIN = 1e-7


class Remaining:
    """Limits that the `held` orders break are widened just enough to allow them.

    The vehicles that are out of service or `set_aside` keep their held orders and are left out.
    """

    def __init__(self, situation: Situation, held: Orders, set_aside: Collection[str] = ()) -> None:
        self.situation = situation
        self.exact = True
        """The problem's plans are precisely the round's, so a bound on one is a bound on the other."""
        self.kept = {
            name: list(order)
            for name, order in held.items()
            if name in set_aside or not situation.vehicles[name].in_service
        }
        self.pools: list[list[str]] = []
        """The vehicles of each fleet."""
        self._fleets: list[VehicleType] = []
        self._trips = {trip: situation.trips[trip] for trip in situation.open_trips}
        self._add_vehicles_at_depots()
        for name, vehicle in situation.vehicles.items():
            if vehicle.past and vehicle.in_service:
                self._add_vehicle_under_way(timetable(situation, vehicle, held.get(name, ())))
        self.trips = list(self._trips)
        """The round's number of each trip in the problem."""
        self.problem = replace(
            situation.problem, trips=list(self._trips.values()), vehicle_types=self._fleets
        )
        self._outer = [*self.trips, *(situation.n + trip for trip in self.trips)]
        self.inner = {outer: node for node, outer in enumerate(self._outer)}
        """The problem's number of each node in the round."""
        self._fleet_of = {name: vehicle_type for vehicle_type, pool in enumerate(self.pools) for name in pool}

    @property
    def sunk_cost(self) -> float:
        """What the round costs beyond the problem: the past, and the drive home from it."""
        tables = [
            timetable(self.situation, vehicle, self.kept.get(name, ()))
            for name, vehicle in self.situation.vehicles.items()
            if vehicle.past
        ]
        return total(costs(self.situation, tables))

    def tour(self, vehicle: str, order: Sequence[int]) -> Tour:
        nodes = [*self.situation.vehicles[vehicle].aboard, *order]
        return Tour(self._fleet_of[vehicle], tuple(self.inner[node] for node in nodes))

    def tours(self, orders: Orders) -> dict[str, Tour]:
        return {
            name: self.tour(name, order) for name, order in orders.items() if order and name in self._fleet_of
        }

    def orders(self, tours: Iterable[Tour], names: Sequence[str] = ()) -> dict[str, list[int]]:
        """The first tours go to the vehicles in `names`, and the others to any that are free."""
        taken = set(names)
        free = [[name for name in reversed(pool) if name not in taken] for pool in self.pools]
        orders = dict(self.kept)
        for i, tour in enumerate(tours):
            name = names[i] if i < len(names) else free[tour.vehicle_type].pop()
            nodes = (self._outer[node] for node in tour.nodes)
            orders[name] = [node for node in nodes if node not in self.situation.fixed]
        return orders

    def _add_fleet(self, vehicle_type: VehicleType, names: Iterable[str]) -> None:
        self.pools.append([name for name in names if name not in self.kept])
        self._fleets.append(replace(vehicle_type, count=len(self.pools[-1])))

    def _add_vehicles_at_depots(self) -> None:
        by_type: dict[str, list[Vehicle]] = defaultdict(list)
        for vehicle in self.situation.vehicles.values():
            if vehicle.in_service:
                by_type[vehicle.type_id].append(vehicle)
        for vehicles in by_type.values():
            vehicle_type = vehicles[0].vehicle_type
            if (earliest := max(vehicle_type.earliest, self.situation.now)) <= vehicle_type.latest:
                self._add_fleet(
                    replace(vehicle_type, earliest=earliest), (v.name for v in vehicles if not v.past)
                )

    def _add_vehicle_under_way(self, table: Timetable) -> None:
        vehicle, problem = table.vehicle, self.situation.problem
        vehicle_type, ahead = vehicle.vehicle_type, table.passages[len(vehicle.past) :]
        latest = min(vehicle_type.latest, table.start + vehicle_type.max_duration)
        if ahead:
            latest = self._widened(latest, table.end)
        if vehicle.ready > latest:
            return
        if vehicle.name not in self.kept:
            for trip, boarded in vehicle.aboard.items():
                self._trips[trip] = self._on_board(self.situation.trips[trip], boarded, vehicle)
            for passage in ahead:
                assert passage.node is not None
                self._allow(passage.node, passage.time)
        # Riders on board board again on the spot, which is free only where staying in a place is.
        here = (vehicle.place, vehicle.place)
        if vehicle.aboard and (problem.minutes.item(here) or problem.cost_table.item(here)):
            self.exact = False
        # The drive home is counted as sunk, and a tour replaces it.
        home = problem.cost_scale * problem.cost_table.item(vehicle.place, vehicle_type.end)
        onward = replace(vehicle_type, start=vehicle.place, earliest=vehicle.ready, latest=latest)
        self._add_fleet(replace(onward, max_duration=math.inf, fixed_cost=-home), [vehicle.name])

    def _on_board(self, trip: Trip, boarded: float, vehicle: Vehicle) -> Trip:
        return replace(
            trip,
            pickup=Stop(vehicle.place, vehicle.ready, vehicle.ready, vehicle.ready, 0.0, 0.0),
            dropoff=replace(trip.dropoff, deadline=min(trip.dropoff.deadline, boarded + trip.max_ride)),
            max_ride=max(0.0, trip.dropoff.deadline - vehicle.ready),
            only_type=len(self._fleets),
            aboard=True,
        )

    def _allow(self, node: int, time: float) -> None:
        number, kind = node % self.situation.n, self.situation.kind(node)
        trip = self._trips[number]
        stop = trip.pickup if kind == "pickup" else trip.dropoff
        if (deadline := self._widened(stop.deadline, time)) == stop.deadline:
            return
        stop = replace(stop, deadline=deadline)
        if kind == "pickup":
            self._trips[number] = replace(trip, pickup=stop)
        else:
            max_ride = deadline - trip.pickup.earliest if trip.aboard else trip.max_ride
            self._trips[number] = replace(trip, dropoff=stop, max_ride=max_ride)

    def _widened(self, limit: float, needed: float) -> float:
        if needed > limit + _TOLERANCE_MIN:
            self.exact = False
        return max(limit, needed)
