"""What is left to plan of a Day, as an ordinary problem.

A vehicle under way becomes a type of its own that starts where its past ends. Each rider on board
becomes a trip that boards there at once, and whose ride limit has turned into a drop-off deadline.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.model.day import Day
from solver.model.problem import Stop, Tour, Trip, VehicleType
from solver.model.timetable import NOISE_MIN, Activity, Order, Timetable
from solver.rules.cost import drive_cost
from solver.rules.timing import onward


class Remaining:
    """The waiting `requests`, and the vehicles of the `held` timetables, which are all in service.

    Limits that a held timetable under way breaks are widened just enough to allow it.
    """

    def __init__(self, day: Day, held: Iterable[Timetable], requests: Iterable[str]) -> None:
        self.exact = True
        """The problem's plans are precisely the Day's, so a bound on one is a bound on the other."""
        self._day = day
        self._held = {timetable.vehicle.name: timetable for timetable in held}
        self._trips = {request: day.trips[request] for request in requests}
        self._types: list[VehicleType] = []
        self._names: list[list[str]] = []
        self._add_vehicles_at_depots()
        for timetable in self._held.values():
            if timetable.past:
                self._add_vehicle_under_way(timetable)
        self.requests = list(self._trips)
        self.numbers = {request: number for number, request in enumerate(self.requests)}
        self.problem = day.problem(list(self._trips.values()), self._types)
        self._type_of = {name: kind for kind, names in enumerate(self._names) for name in names}

    def can_use(self, vehicle: str) -> bool:
        return vehicle in self._type_of

    def tour(self, vehicle: str, order: Order) -> Tour:
        numbers, count = self.numbers, len(self.numbers)
        nodes = [numbers[request] + count * (kind == "dropoff") for request, kind in order]
        boarding = [numbers[request] for request in self._held[vehicle].aboard]
        return Tour(self._type_of[vehicle], (*boarding, *nodes))

    def orders(self, tours: Iterable[Tour], names: Sequence[str] = ()) -> dict[str, Order]:
        """The first tours go to the vehicles in `names`, and the others to any that are free."""
        taken, count, trips = set(names), len(self.requests), self.problem.trips
        free = [[name for name in reversed(pool) if name not in taken] for pool in self._names]
        orders: dict[str, Order] = {}
        for i, tour in enumerate(tours):
            orders[names[i] if i < len(names) else free[tour.vehicle_type].pop()] = [
                (self.requests[node % count], "pickup" if node < count else "dropoff")
                for node in tour.nodes
                if node >= count or not trips[node].aboard
            ]
        return orders

    def _add_type(self, kind: VehicleType, names: list[str]) -> None:
        self._names.append(names)
        self._types.append(replace(kind, count=len(names)))

    def _add_vehicles_at_depots(self) -> None:
        by_type: dict[str, list[str]] = defaultdict(list)
        for name, timetable in self._held.items():
            if not timetable.past:
                by_type[timetable.vehicle.type_id].append(name)
        for names in by_type.values():
            if (kind := onward(self._day, self._held[names[0]])).earliest <= kind.latest:
                self._add_type(kind, names)

    def _add_vehicle_under_way(self, timetable: Timetable) -> None:
        day, kind, place = self._day, onward(self._day, timetable), timetable.place
        stops = [activity for activity in timetable.ahead if activity.request]
        latest = self._widened(kind.latest, timetable.end) if stops else kind.latest
        if kind.earliest > latest:
            return
        for request, boarded in timetable.aboard.items():
            self._trips[request] = self._on_board(day.trips[request], boarded, kind)
        for stop in stops:
            self._allow(stop)
        # Riders on board board again on the spot, which is free only where staying in a place is.
        if timetable.aboard and (day.minutes(place, place) or drive_cost(day, place, place)):
            self.exact = False
        # The drive home is counted as sunk, and a tour replaces it.
        home = drive_cost(day, place, timetable.vehicle.home)
        self._add_type(replace(kind, latest=latest, fixed_cost=-home), [timetable.vehicle.name])

    def _on_board(self, trip: Trip, boarded: float, kind: VehicleType) -> Trip:
        ready = kind.earliest
        return replace(
            trip,
            pickup=Stop(kind.start, ready, ready, ready, 0.0, 0.0),
            dropoff=replace(trip.dropoff, deadline=min(trip.dropoff.deadline, boarded + trip.max_ride)),
            max_ride=max(0.0, trip.dropoff.deadline - ready),
            only_type=len(self._types),
            aboard=True,
        )

    def _allow(self, activity: Activity) -> None:
        assert activity.request
        trip = self._trips[activity.request]
        stop = trip.stop(activity.kind)
        if (deadline := self._widened(stop.deadline, activity.time)) == stop.deadline:
            return
        stop = replace(stop, deadline=deadline)
        if activity.kind == "pickup":
            self._trips[activity.request] = replace(trip, pickup=stop)
        else:
            max_ride = deadline - trip.pickup.earliest if trip.aboard else trip.max_ride
            self._trips[activity.request] = replace(trip, dropoff=stop, max_ride=max_ride)

    def _widened(self, limit: float, needed: float) -> float:
        if needed > limit + NOISE_MIN:
            self.exact = False
        return max(limit, needed)
