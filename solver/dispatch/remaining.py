"""What is left to plan of a Day, as an ordinary problem.

A vehicle under way becomes a type of its own that starts where its past ends. Each rider on board
becomes a trip that boards there at once, and whose ride limit has turned into a drop-off deadline.
So does a vehicle at its depot that differs from the rest: by a pin, by a rider who costs to move, or by an
overrun.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from solver.model.day import Day
from solver.model.drives import Site
from solver.model.problem import Stop, Tour, Trip, VehicleType
from solver.model.timetable import NOISE_MIN, Activity, Order, Timetable
from solver.rules.breaks import break_slack
from solver.rules.carriers import barriers
from solver.rules.cost import drive_cost, extra_ride_min
from solver.rules.legs import LegPair, early_handover, picked_up_at
from solver.rules.limits import margins, overrun
from solver.rules.safe_clock import safe_arrivals
from solver.rules.timing import onward, timed


class Remaining:
    """The waiting `requests`, and the vehicles of the `held` timetables, which are all in service.

    Limits that a held timetable breaks are widened just enough to allow it, unless `widen` is false.
    `handover` fixes when one leg gives way to the next. Without it, two legs that are both to be planned
    are left in `links`, for the caller to keep in order.
    """

    def __init__(
        self,
        day: Day,
        held: Iterable[Timetable],
        requests: Iterable[str],
        *,
        widen: bool = True,
        handover: Callable[[Day, LegPair], float | None] | None = None,
    ) -> None:
        self.exact = True
        """The problem's plans are precisely the Day's, so a bound on one is a bound on the other."""
        self._day, self._widen = day, widen
        self._held = {timetable.vehicle.name: timetable for timetable in held}
        self._trips = {request: day.trips[request] for request in requests}
        self._types: list[VehicleType] = []
        self._names: list[list[str]] = []
        self.handovers: dict[str, float] = {}
        self.links: dict[int, int] = {}
        """The leg before each trip whose windows would let the two overlap, in the order of their chains."""
        self._add_vehicles_at_depots()
        for timetable in self._held.values():
            if timetable.past:
                self._add_vehicle_under_way(timetable)
        if widen:
            self._allow_risks()
        self.requests = list(self._trips)
        self.numbers = {request: number for number, request in enumerate(self.requests)}
        self._type_of = {name: kind for kind, names in enumerate(self._names) for name in names}
        self._keep_legs_apart(handover)
        self.problem = day.problem([self._placed(request) for request in self.requests], self._types)

    def can_use(self, vehicle: str) -> bool:
        return vehicle in self._type_of

    def type_of(self, vehicle: str) -> int:
        return self._type_of[vehicle]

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

    def lone_legs(self, tours: Iterable[Tour]) -> set[str]:
        """The requests that these tours serve without every other leg of their chain."""
        served = {node for tour in tours for node in tour.nodes}
        broken = self.problem.with_other_legs(set(self.numbers.values()) - served)
        return {self.requests[i] for i in broken & served}

    def _placed(self, name: str) -> Trip:
        """The trip, with the types that may carry it and its first leg, in this problem's numbers."""
        day, trip, request = self._day, self._trips[name], self._day.requests[name]
        if trip.aboard:
            return trip
        if former := day.former_vehicles.get(name):
            # Where that vehicle is gone, the trip costs its move on any type.
            trip = replace(trip, current_type=self._type_of.get(former, len(self._types)))
        first = next(leg for leg in day.legs(name) if leg in self._trips and not self._trips[leg].aboard)
        if first != name:
            trip = replace(trip, return_of=self.numbers[first])
        if request.vehicle in self._type_of and not barriers(request, day.vehicles[request.vehicle]):
            return replace(trip, only_type=self._type_of[request.vehicle])
        if request.vehicle or request.needs:
            barred = (
                kind for kind, names in enumerate(self._names) if barriers(request, day.vehicles[names[0]])
            )
            return replace(trip, barred_types=frozenset(barred))
        return trip

    def _keep_legs_apart(self, handover: Callable[[Day, LegPair], float | None] | None) -> None:
        day, trips = self._day, self._trips
        chains = dict.fromkeys(tuple(day.legs(request)) for request in trips) if day.returns else ()
        for out, back in (link for chain in chains for link in pairwise(chain)):
            waits = back in trips and not trips[back].aboard
            if out not in trips and not waits:
                continue
            if not waits and day.boarded(back):
                self._deliver_in_time(LegPair(out, back))
            elif handover is None and waits and out in trips:
                if trips[out].last_arrival > trips[back].pickup.earliest + NOISE_MIN:
                    self.links[self.numbers[back]] = self.numbers[out]
            elif all(leg in trips or leg in day.carriers for leg in (out, back)):
                self._hand_over(LegPair(out, back), (handover or early_handover)(day, LegPair(out, back)))

    def _hand_over(self, link: LegPair, time: float | None) -> None:
        if time is None:
            return
        self.handovers[link.back] = time
        if link.out in self._trips:
            self._trips[link.out] = self._trips[link.out].within(closes=time)
        if link.back in self._trips:
            self._trips[link.back] = self._trips[link.back].within(opens=time)

    def _deliver_in_time(self, link: LegPair) -> None:
        """Another vehicle has set off for the later leg, so that pickup's time is settled."""
        if (time := picked_up_at(self._day, link.back)) < self._day.minute:
            return
        stops = (timetable.stops.get((link.out, "dropoff")) for timetable in self._held.values())
        held = next((stop.departure for stop in stops if stop), time)
        self.handovers[link.back] = closes = self._widened(time, held) if self._widen else time
        self._trips[link.out] = self._trips[link.out].within(closes=closes)

    def _add_type(self, kind: VehicleType, names: list[str]) -> None:
        self._names.append(names)
        self._types.append(replace(kind, count=len(names)))

    def _add_vehicles_at_depots(self) -> None:
        day = self._day
        apart = {name for r in self._trips for name in (day.requests[r].vehicle, day.former_vehicles.get(r))}
        by_type: dict[tuple[str, str], list[str]] = defaultdict(list)
        for name, timetable in self._held.items():
            if timetable.past:
                continue
            if self._widen and day.now and self._is_late(timetable):
                self._add_type(self._with_overruns(onward(day, timetable), timetable), [name])
                self._allow_stops(timetable)
            else:
                by_type[timetable.vehicle.type_id, name if name in apart else ""].append(name)
        for names in by_type.values():
            if (kind := onward(day, self._held[names[0]])).earliest <= kind.latest or not self._widen:
                self._add_type(kind, names)

    def _is_late(self, timetable: Timetable) -> bool:
        if not any(activity.request for activity in timetable.ahead):
            return False
        shown = self._day.published.get(timetable.vehicle.name)
        if shown and shown.timetable is self._day.timetables.get(timetable.vehicle.name):
            return bool(shown.breaches)
        return overrun(self._day, timetable) > 0

    def _add_vehicle_under_way(self, timetable: Timetable) -> None:
        day, kind, place = self._day, onward(self._day, timetable), Site(timetable.place)
        if late := self._widen and self._is_late(timetable):
            kind = self._with_overruns(kind, timetable)
        elif (
            self._widen
            and not timetable.aboard
            and (kind.earliest > kind.latest or kind.worked > kind.max_work)
        ):
            return
        for request, boarded in timetable.aboard.items():
            self._trips[request] = self._on_board(day.trips[request], boarded, kind)
        if late:
            self._allow_stops(timetable)
        # Riders on board board again on the spot, which is free only where staying in a place is.
        if timetable.aboard and (day.drives.minutes(place, place) or drive_cost(day, place, place)):
            self.exact = False
        self._add_type(
            replace(kind, fixed_cost=self._setting_off(timetable, kind.earliest)), [timetable.vehicle.name]
        )

    def _setting_off(self, timetable: Timetable, ready: float) -> float:
        """What any tour adds to its own cost. Going straight home counts as sunk; a tour replaces it."""
        day, vehicle = self._day, timetable.vehicle
        cost = -drive_cost(day, day.site_after(vehicle, timetable.past), Site(vehicle.home))
        if rate := vehicle.type.duty_cost:
            cost += rate * (ready - timed(day, timetable, ()).end)
        if rate := day.settings.policy.extra_ride_cost_per_min:
            cost += rate * extra_ride_min(day, timetable.past)[1]
        return cost

    def _with_overruns(self, kind: VehicleType, timetable: Timetable) -> VehicleType:
        if timetable.end > kind.latest or timetable.end - timetable.start > kind.max_duration:
            latest = self._widened(kind.latest, timetable.end)
            longest = self._widened(kind.max_duration, timetable.end - timetable.start)
            kind = replace(kind, latest=latest, max_duration=longest)
        if not kind.breaks and min(kind.max_work, kind.max_wait) == math.inf:
            return kind
        # Only the wait and the stretch that come first are excused, since the past forces no later one.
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

    def _allow_stops(self, timetable: Timetable) -> None:
        boarded: dict[str, float] = {}
        for activity in timetable.ahead:
            if request := activity.request:
                self._allow(request, activity, boarded.setdefault(request, activity.departure))

    def _allow(self, request: str, activity: Activity, boarded: float) -> None:
        trip = self._trips[request]
        stop = trip.stop(activity.kind)
        if activity.time > stop.deadline:
            stop = replace(stop, deadline=self._widened(stop.deadline, activity.time))
            trip = trip.with_stop(activity.kind, stop)
        ride = activity.time - (trip.pickup.earliest if trip.aboard else boarded)
        if ride > trip.max_ride:
            trip = replace(trip, max_ride=self._widened(trip.max_ride, ride))
        self._trips[request] = trip

    def _allow_risks(self) -> None:
        """A stop that is over the limit on lateness already may stay so, but get no worse."""
        held = (item for each in self._held.values() for item in safe_arrivals(self._day, each).items())
        for (request, kind), arrival in (*held, *self._day.eased.items()):
            if request in self._trips and arrival > (stop := self._trips[request].stop(kind)).safe.due:
                safe = stop.safe._replace(due=self._widened(stop.safe.due, arrival))
                self._trips[request] = self._trips[request].with_stop(kind, replace(stop, safe=safe))

    def _widened(self, limit: float, needed: float) -> float:
        if needed > limit + NOISE_MIN:
            self.exact = False
        return max(limit, needed)
