"""The rules of one route."""

import math
from collections.abc import Iterator

from solver.check.breaks import broken_break_rules
from solver.check.itinerary import CheckedStop, Itinerary, given
from solver.check.lateness import overdue_stops
from solver.check.seats import fits, stop_risk
from solver.check.stated import StatedStop
from solver.check.violation import CLOCK_SLACK_MIN, Rule, Violation
from solver.documents.load import Party
from solver.documents.plan import PlannedStop
from solver.wording import clock_time, duration

_KIND = {"pickup": "pickup", "dropoff": "drop-off"}


class RouteCheck:
    def __init__(self, itinerary: Itinerary, name: str) -> None:
        self.way, self.name = itinerary, name
        policy, vehicle, points = itinerary.round.policy, itinerary.vehicle, itinerary.points
        self.costs = {
            "travel": policy.cost_per_min * sum(itinerary.minutes) + policy.cost_per_km * itinerary.km,
            "lateness": 0.0,
            "vehicles": vehicle.fixed_cost,
            "duty": vehicle.cost_per_duty_min * (points[-1].time - points[0].time),
            "extra_ride": policy.extra_ride_cost_per_min and policy.extra_ride_cost_per_min * self._detours(),
        }
        self.rounding = {"lateness": 0.0, "duty": vehicle.cost_per_duty_min * CLOCK_SLACK_MIN / 2}
        """How far these costs may be out, since the times are rounded."""
        self.chosen: list[Violation] = []
        """Loads that do not fit although nobody in them has boarded yet, so that no event forced them."""
        self.violations = [*self._stops(), *self._loads(), *self._rides(), *self._legs(), *self._shift()]
        self.violations += [*self._waits(), *self._risks()]
        self.violations += [self._broken(*broken) for broken in broken_break_rules(itinerary)]

    def _broken(self, rule: Rule, detail: str, request: str | None = None) -> Violation:
        return Violation(rule=rule, request=request, vehicle=self.name, detail=f"{detail}.")

    def _at(self, minute: float) -> str:
        return clock_time(self.way.clock.moment(minute))

    def _describe(self, point: CheckedStop) -> str:
        what = f"{_KIND[point.stop.kind]} of {point.stop.request}" if point.stop else "return to the depot"
        return f"The {what} at {self._at(point.time)}"

    def _figure(
        self, field: str, stated: float | None, true: float, error: float, request: str | None
    ) -> Iterator[Violation]:
        if stated is not None and abs(stated - true) > error:
            yield self._broken("wrong_figure", f"{field} is given as {stated:g}, but is {true:g}", request)

    def _stops(self) -> Iterator[Violation]:
        for point in self.way.points:
            if point.stop:
                yield from self._window(point, point.stop)

    def _window(self, point: CheckedStop, stop: PlannedStop | StatedStop) -> Iterator[Violation]:
        way, minute, time = self.way, self.way.clock.minute, point.time
        request = way.requests[stop.request]
        booked = request.stop(stop.kind)
        latest = minute(booked.latest, way.horizon)
        allowance = given(booked.max_late_min, math.inf) if booked.window == "soft" else 0
        excesses: list[tuple[Rule, float, str]] = [
            ("early", minute(booked.earliest) - time, "before its window"),
            ("late", time - min(latest + allowance, way.horizon), "after the latest time allowed"),
        ]
        if stop.kind == "pickup" and request.promised:
            excesses += [
                ("promise", minute(request.promised_from, -math.inf) - time, "earlier than promised"),
                ("promise", time - minute(request.promised_until, math.inf), "later than promised"),
            ]
        for rule, excess, what in excesses:
            if excess > CLOCK_SLACK_MIN:
                yield self._broken(rule, f"{self._describe(point)} is {duration(excess)} {what}", request.id)
        late = max(0.0, time - latest)
        if time > latest - CLOCK_SLACK_MIN:
            rate = given(request.late_cost_per_min, way.round.policy.late_cost_per_min)
            self.costs["lateness"] += rate * late
            self.rounding["lateness"] += rate * CLOCK_SLACK_MIN / 2
        yield from self._figure("late_min", stop.late_min, late, CLOCK_SLACK_MIN, request.id)

    def _loads(self) -> Iterator[Violation]:
        way = self.way
        riding: dict[str, Party] = {}
        swapped = way.clock.minute(way.vehicle.van_since, -math.inf)
        boarded = {point.stop.request for point in way.points[: way.settled + 1] if point.stop}
        for stop in way.route.stops:
            request = stop.request
            if stop.kind == "pickup":
                riding[request] = way.requests[request].load.party
                overloads = [*self._fit(riding, request), *self._company(riding, request)]
                if stop.time and way.clock.minute(stop.time) <= swapped + CLOCK_SLACK_MIN:
                    overloads = []  # They boarded another van.
                self.chosen += overloads if boarded.isdisjoint(riding) else []
                yield from overloads
            elif riding.pop(request, None) is None:
                yield self._broken("stop_order", f"{request} is dropped off while not on board", request)
            parties = list(riding.values())
            yield from self._figure("on_board", stop.on_board, sum(p.booked for p in parties), 0, request)
            if stop.risk is not None:
                risk = stop_risk(parties, self._room(riding)[0], way.round.risk)
                yield from self._figure("risk", stop.risk, risk, 1e-3, request)
        for request in riding:
            yield self._broken("stop_order", f"{request} is picked up but never dropped off", request)

    def _room(self, riding: dict[str, Party]) -> tuple[int, int, int]:
        """The seats of the best layout, the wheelchairs on board, and the most places for them."""
        vehicle = self.way.vehicle
        layouts = [(vehicle.seats, vehicle.wheelchairs), *((x.seats, x.wheelchairs) for x in vehicle.layouts)]
        wheelchairs = sum(self.way.requests[rider].wheelchairs for rider in riding)
        most = max(places for _, places in layouts)
        return max(seats for seats, places in layouts if places >= min(wheelchairs, most)), wheelchairs, most

    def _company(self, riding: dict[str, Party], name: str) -> Iterator[Violation]:
        requests = self.way.requests
        request = requests[name]
        if lacking := [need for need in request.needs if need not in self.way.vehicle.features]:
            yield self._broken("needs", f"{name} needs {', '.join(lacking)}, which the vehicle lacks", name)
        if request.vehicle not in (None, self.name):
            yield self._broken("pin", f"{name} is pinned to {request.vehicle}", name)
        if len(riding) > 1 and (alone := [rider for rider in riding if requests[rider].private]):
            yield self._broken("private", f"After the pickup of {name}, {alone[0]} does not ride alone", name)

    def _fit(self, riding: dict[str, Party], request: str) -> Iterator[Violation]:
        risk, parties = self.way.round.risk, list(riding.values())
        after = f"After the pickup of {request}"
        seats, wheelchairs, places = self._room(riding)
        if wheelchairs > places:
            excess = f"wheelchairs number {wheelchairs}, and their places {places}"
            yield self._broken("wheelchairs", f"{after}, {excess}", request)
        if fits(parties, seats, risk):
            return
        if (booked := sum(party.booked for party in parties)) > seats:
            yield self._broken("seats", f"{after}, {booked} seats of {seats} are booked", request)
        else:
            chance, limit = stop_risk(parties, seats, risk), risk.violation_probability
            excess = f"the overflow risk is {chance:.1%}, and the limit {limit:.1%}"
            yield self._broken("risk", f"{after}, {excess}", request)

    def _rides(self) -> Iterator[Violation]:
        points = self.way.points
        for request, i, j, limit in self.way.rides:
            ride = points[j].time - points[i].time - points[i].service
            if ride > limit + CLOCK_SLACK_MIN:
                detail = f"{request} rides for {duration(ride)}, and the limit is {duration(limit)}"
                yield self._broken("ride_time", detail, request)

    def _detours(self) -> float:
        way = self.way
        return sum(
            way.busy(i, j) - way.points[i].service - way.drives.direct(way.requests[request])
            for request, i, j, _ in way.rides
        )

    def _waits(self) -> Iterator[Violation]:
        way, limit = self.way, self.way.round.policy.max_wait_min
        for k in way.reached_with_riders() if limit is not None else ():
            wait = way.points[k].time - way.reached(k)
            if k > way.settled and limit is not None and wait > limit + CLOCK_SLACK_MIN:
                what = f"{self._describe(way.points[k])} keeps riders waiting for {duration(wait)}"
                yield self._broken("wait", f"{what}, and the limit is {duration(limit)}")

    def _risks(self) -> Iterator[Violation]:
        for point, over in overdue_stops(self.way):
            detail = f"{self._describe(point)} needs {duration(over)} more in hand to keep late_probability"
            yield self._broken("late_risk", detail, point.stop.request if point.stop else None)

    def _legs(self) -> Iterator[Violation]:
        way = self.way
        for k in range(way.settled + 1, len(way.points)):
            point, reached = way.points[k], way.reached(k)
            request = point.stop.request if point.stop else None
            arrival = way.clock.minute(point.stop.arrival, point.time) if point.stop else point.time
            if point.time < reached - CLOCK_SLACK_MIN:
                detail = f"{self._describe(point)} cannot be reached before {self._at(reached)}"
                yield self._broken("travel_time", detail, request)
            elif arrival > point.time + CLOCK_SLACK_MIN or (
                way.minutes[k - 1] and arrival < reached - CLOCK_SLACK_MIN
            ):
                detail = f"{self._describe(point)} cannot have its arrival at {self._at(arrival)}"
                yield self._broken("wrong_figure", detail, request)
        yield from self._figure("km", way.route.km, way.km, 0.051, None)

    def _shift(self) -> Iterator[Violation]:
        way, vehicle = self.way, self.way.vehicle
        start, end = way.points[0].time, way.points[-1].time
        opens = way.clock.minute(vehicle.available_from)
        closes = way.clock.minute(vehicle.available_until, way.horizon)
        if start < opens - CLOCK_SLACK_MIN:
            yield self._broken(
                "shift", f"It leaves at {self._at(start)}; its shift starts at {self._at(opens)}"
            )
        if end > closes + CLOCK_SLACK_MIN:
            yield self._broken(
                "shift", f"It returns at {self._at(end)}; its shift ends at {self._at(closes)}"
            )
        if not way.settled and start < way.now - CLOCK_SLACK_MIN:
            detail = f"It leaves at {self._at(start)}, but is still at its depot at {self._at(way.now)}"
            yield self._broken("past", detail)
        limit = given(vehicle.max_duration_min, math.inf)
        if end - start > limit + CLOCK_SLACK_MIN:
            detail = f"The route lasts {duration(end - start)}, and the limit is {duration(limit)}"
            yield self._broken("duration", detail)
