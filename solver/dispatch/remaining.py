"""What is left to plan of a Day, as an ordinary problem.

A vehicle under way becomes a type of its own that starts where its past ends. Each rider on board
becomes a trip that boards there at once, and whose ride limit has turned into a drop-off deadline.
A vehicle that someone is pinned to becomes a type of its own too.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.model.day import Day
from solver.model.problem import Stop, Tour, Trip, VehicleType
from solver.model.timetable import NOISE_MIN, Activity, Order, Timetable
from solver.rules.breaks import break_slack
from solver.rules.carriers import barriers
from solver.rules.cost import drive_cost, extra_ride_min
from solver.rules.limits import margins
from solver.rules.timing import onward, timed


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
        self._type_of = {name: kind for kind, names in enumerate(self._names) for name in names}
        self.problem = day.problem([self._placed(request) for request in self.requests], self._types)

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

    def lone_halves(self, tours: Iterable[Tour]) -> set[str]:
        """The requests that these tours serve without the other half of their round trip."""
        served = {node for tour in tours for node in tour.nodes}
        pairs = (
            {i, trip.return_of} for i, trip in enumerate(self.problem.trips) if trip.return_of is not None
        )
        return {self.requests[i] for pair in pairs if pair - served for i in pair & served}

    def _placed(self, name: str) -> Trip:
        """The trip, with the types that may carry it and its trip out, in this problem's numbers."""
        day, trip, request = self._day, self._trips[name], self._day.requests[name]
        if trip.aboard:
            return trip
        out = request.return_of and day.other_half(name)
        if out in self._trips and not self._trips[out].aboard:
            trip = replace(trip, return_of=self.numbers[out])
        if request.vehicle in self._type_of and not barriers(request, day.vehicles[request.vehicle]):
            return replace(trip, only_type=self._type_of[request.vehicle])
        if request.vehicle or request.needs:
            barred = (
                kind for kind, names in enumerate(self._names) if barriers(request, day.vehicles[names[0]])
            )
            return replace(trip, barred_types=frozenset(barred))
        return trip

    def _add_type(self, kind: VehicleType, names: list[str]) -> None:
        self._names.append(names)
        self._types.append(replace(kind, count=len(names)))

    def _add_vehicles_at_depots(self) -> None:
        pins = {self._day.requests[request].vehicle for request in self._trips}
        by_type: dict[tuple[str, str], list[str]] = defaultdict(list)
        for name, timetable in self._held.items():
            if not timetable.past:
                by_type[timetable.vehicle.type_id, name if name in pins else ""].append(name)
        for names in by_type.values():
            if (kind := onward(self._day, self._held[names[0]])).earliest <= kind.latest:
                self._add_type(kind, names)

    def _add_vehicle_under_way(self, timetable: Timetable) -> None:
        day, kind, place = self._day, onward(self._day, timetable), timetable.place
        stops = [activity for activity in timetable.ahead if activity.request]
        latest = self._widened(kind.latest, timetable.end) if stops else kind.latest
        kind = self._with_overruns(kind, timetable) if stops else kind
        if kind.earliest > latest or kind.worked > kind.max_work:
            return
        for request, boarded in timetable.aboard.items():
            self._trips[request] = self._on_board(day.trips[request], boarded, kind)
        for stop in stops:
            self._allow(stop)
        # Riders on board board again on the spot, which is free only where staying in a place is.
        if timetable.aboard and (day.minutes(place, place) or drive_cost(day, place, place)):
            self.exact = False
        self._add_type(
            replace(kind, latest=latest, fixed_cost=self._setting_off(timetable, kind.earliest)),
            [timetable.vehicle.name],
        )

    def _setting_off(self, timetable: Timetable, ready: float) -> float:
        """What any tour adds to its own cost. Going straight home counts as sunk; a tour replaces it."""
        day, vehicle = self._day, timetable.vehicle
        cost = -drive_cost(day, timetable.place, vehicle.home)
        if rate := vehicle.type.duty_cost:
            cost += rate * (ready - timed(day, timetable, ()).end)
        if rate := day.settings.policy.extra_ride_cost_per_min:
            cost += rate * extra_ride_min(day, timetable.past)[1]
        return cost

    def _with_overruns(self, kind: VehicleType, timetable: Timetable) -> VehicleType:
        """Only the wait and the stretch that come first are excused, since the past forces no later one."""
        if not kind.breaks and min(kind.max_work, kind.max_wait) == math.inf:
            return kind
        ahead = [
            m for m in margins(self._day, timetable, below=math.inf) if m.position >= len(timetable.past)
        ]
        wait, work = (
            self._widened(0, -next((m.slack for m in ahead if m.rule == rule), 0))
            for rule in ("wait", "work")
        )
        starts = (self._widened(x.latest, x.latest - break_slack(x, timetable)[0]) for x in kind.breaks)
        return replace(
            kind,
            earliest=kind.earliest + wait,
            worked=kind.worked + wait - work,
            breaks=tuple(due._replace(latest=start) for due, start in zip(kind.breaks, starts, strict=True)),
        )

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
