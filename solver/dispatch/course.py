"""A vehicle's day as it was expected to go, corrected by drivers' reports and cut at the time now.

A stop that nobody has reported is presumed to be made as planned, or as much later as the reports before it
force. A later report can still move it, and even bring it back into the future.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from solver.documents.events import Journey, PastStop, PastStopKind
from solver.documents.request import Place, StopKind
from solver.schedule.situation import Situation, Vehicle
from solver.schedule.timetable import timetable

_INSTANT_MIN = 1e-6
_ROUNDING_MIN = 0.501 / 60

Key = tuple[str | None, PastStopKind]


@dataclass(frozen=True)
class Step:
    kind: PastStopKind
    request: str | None
    place: Place
    arrival: float
    time: float
    service: float = 0.0

    @property
    def key(self) -> Key:
        return self.request, self.kind

    def as_waypoint(self) -> "Step":
        """It keeps nothing that identifies the rider, such as the place's label."""
        place = Place(lat=self.place.lat, lon=self.place.lon, index=self.place.index)
        return Step("waypoint", None, place, self.arrival, self.time)


class Course:
    def __init__(
        self, situation: Situation, vehicle: Vehicle, order: Sequence[int], calls: Sequence[PastStop]
    ) -> None:
        self.situation, self.vehicle = situation, vehicle
        kind = next(kind for kind in situation.round.vehicles if kind.id == vehicle.type_id)
        self.depot, self.home = kind.start, kind.end or kind.start
        self.start = math.inf
        self.steps: list[Step] = []
        self.released: set[Key] = set()
        if not calls and not order:
            return
        table = timetable(situation, vehicle, order)
        self.start = table.start
        for call, passage in zip(calls, vehicle.past, strict=True):
            if call.request is None:
                assert call.place is not None
                self.steps.append(Step("waypoint", None, call.place, passage.arrival, passage.time))
            else:
                self.steps.append(self.step(call.request, call.kind, passage.arrival, passage.time))
        for node, passage in zip(order, table.passages[len(calls) :], strict=True):
            self.steps.append(
                self.step(situation.request(node).id, situation.kind(node), passage.arrival, passage.time)
            )
        self.steps.append(Step("waypoint", None, self.home, table.end, table.end).as_waypoint())

    def step(self, request: str, kind: PastStopKind, arrival: float, time: float) -> Step:
        node = self.situation.node(request, kind)
        place = self.situation.request(node).stop(self.situation.kind(node))
        service = 0.0 if kind == "no_show" else self.situation.nodes[node].service
        return Step(kind, request, place, arrival, time, service)

    def withdraw(self, request: str) -> None:
        """The places that the vehicle has already set off for stay, as waypoints."""
        self.steps = [step.as_waypoint() if step.request == request else step for step in self.steps]

    def release(self, request: str, kind: StopKind) -> None:
        """Makes this stop, and the rest of the trip, part of the future again."""
        self.released |= {(request, kind), (request, "dropoff")}

    def take_on(self, request: str, time: float) -> None:
        """Adds a rider whom a driver reports without their being on this vehicle's route."""
        at = sum(step.time <= time for step in self.steps)
        self.steps[at:at] = [self.step(request, kind, time, time) for kind in ("pickup", "dropoff")]

    def miss(self, request: str, time: float) -> bool:
        """Records a no-show. False where it became known before the vehicle was due there."""
        self.steps = [step for step in self.steps if step.key != (request, "dropoff")]
        at = next(i for i, step in enumerate(self.steps) if step.key == (request, "pickup"))
        if time < self.steps[at].arrival - _ROUNDING_MIN:
            self.withdraw(request)
            return False
        self.steps[at] = replace(self.steps[at], kind="no_show", service=0.0)
        return True

    def cut(
        self, now: float, reports: Mapping[Key, float], may_board: Callable[[Sequence[str]], bool]
    ) -> tuple[Journey | None, list[tuple[str, str]]]:
        """The journey up to the end of the leg being driven, and the stops that follow it."""
        steps = self._retimed(_reordered(self.steps, reports), reports)
        count = max((i + 1 for i, step in enumerate(steps) if step.key in reports), default=0)
        fixed = [step.as_waypoint() if step.key in self.released else step for step in steps[:count]]
        for step in steps[count:]:
            sets_off = step.arrival - self._minutes(fixed[-1].place if fixed else self.depot, step.place)
            if sets_off > now - _INSTANT_MIN:
                break
            step = step.as_waypoint() if step.key in self.released else step
            fixed.append(step)
            if step.time > now:
                # The leg is finished. Only a vehicle still driving it is bound to make the stop too.
                if (
                    step.arrival <= now
                    or not step.request
                    or (step.kind == "pickup" and not may_board(_riding(fixed)))
                ):
                    fixed[-1] = replace(step.as_waypoint(), time=max(step.arrival, now))
                break
        done = {step.key for step in fixed}
        ahead = [(step.request, str(step.kind)) for step in steps if step.request and step.key not in done]
        return self._journey(fixed) if fixed else None, ahead

    def _minutes(self, origin: Place, destination: Place) -> float:
        return self.situation.matrices.minutes(origin, destination)

    def _retimed(self, steps: Sequence[Step], reports: Mapping[Key, float]) -> list[Step]:
        timed: list[Step] = []
        upcoming = [reports[step.key] for step in reversed(steps) if step.key in reports]
        for step in steps:
            before = timed[-1] if timed else None
            if step.key in reports:
                time = upcoming.pop()
                # A report of the published time confirms the exact one, which tight limits depend on.
                on_time = abs(time - step.time) <= _ROUNDING_MIN
                arrival, time = (step.arrival, step.time) if on_time else (time, time)
            else:
                reached = (
                    before.time + before.service + self._minutes(before.place, step.place)
                    if before
                    else -math.inf
                )
                waiting = before is not None and not before.request and reached <= before.time
                arrival = step.arrival if waiting else max(step.arrival, reached)
                time = min(max(step.time, reached), upcoming[-1] if upcoming else math.inf)
            time = max(time, before.time) if before else time
            timed.append(replace(step, arrival=min(arrival, time), time=time))
        return timed

    def _journey(self, steps: Sequence[Step]) -> Journey:
        row, moment = self.situation.matrices.row, self.situation.clock.exact_moment
        kept: list[Step] = []
        for step in steps:
            if kept and kept[-1].kind == "waypoint" and row(kept[-1].place) == row(step.place):
                step = replace(step, arrival=kept.pop().arrival)
            kept.append(step)
        first = kept[0]
        in_time = first.arrival - self._minutes(self.depot, first.place)
        start = min(self.start, max(in_time, min(self.vehicle.vehicle_type.earliest, first.arrival)))
        calls = [
            PastStop(
                kind=step.kind,
                request=step.request,
                place=None if step.request else step.place,
                arrival=moment(step.arrival),
                time=moment(step.time),
            )
            for step in kept
        ]
        return Journey(vehicle=self.vehicle.name, start_time=moment(start), calls=calls)


def _reordered(steps: Sequence[Step], reports: Mapping[Key, float]) -> list[Step]:
    """The reported steps in the order of their times, and the others near their planned place."""
    by_key = {step.key: step for step in steps}
    reported = sorted((step for step in steps if step.key in reports), key=lambda step: reports[step.key])
    ordered: list[Step] = []
    placed: set[Key] = set()

    def place(step: Step) -> None:
        if step.kind == "dropoff" and (step.request, "pickup") not in placed:
            place(by_key[step.request, "pickup"])
        if step.key not in placed or not step.request:
            placed.add(step.key)
            ordered.append(step)

    for step in steps:
        if step.key in reports:
            while step.key not in placed:
                place(reported.pop(0))
            continue
        overtaken = False
        while reported and reports[reported[0].key] < step.time - _ROUNDING_MIN:
            place(reported.pop(0))
            overtaken = True
        if step.request or not overtaken:
            place(step)
    return ordered


def _riding(steps: Sequence[Step]) -> list[str]:
    left = {step.request for step in steps if step.kind == "dropoff"}
    return [
        step.request for step in steps if step.kind == "pickup" and step.request and step.request not in left
    ]
