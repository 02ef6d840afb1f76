"""The steps that every change to the day goes through: move on to now, change the round, publish again."""

import math
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from functools import partial

from solver.check import find_violations
from solver.dispatch.course import Course, Key
from solver.dispatch.outcome import Day
from solver.documents.clock import localize
from solver.documents.events import STOP_OF_EVENT, Event
from solver.documents.load import Load
from solver.documents.plan import Plan
from solver.documents.request import Request
from solver.documents.round import Round
from solver.errors import ConflictError, Fault, InputError, NotFoundError, SolverError
from solver.planning.moves import rides
from solver.planning.reasons import PENDING, Reasons, pending
from solver.rules.seats import fits
from solver.schedule.publish import publish
from solver.schedule.situation import Orders, Situation, earlier_than_promised, planned_stops
from solver.travel.sources import Roads, travel_matrices


def find_request(round_: Round, request_id: str) -> Request:
    for request in round_.requests:
        if request.id == request_id:
            return request
    raise NotFoundError(Fault("", "the round has no such request"))


def local_time(round_: Round, moment: datetime, field: str) -> datetime:
    try:
        return localize(moment, round_.clock.zone)
    except ValueError as error:
        raise InputError(Fault(field, str(error))) from error


def time_now(round_: Round, now: datetime | None) -> datetime | None:
    """Time never goes back, and a round is not in progress before anything in it can begin."""
    if now is None:
        return round_.now
    now = local_time(round_, now, "now")
    begins = min([round_.start, *(kind.available_from or round_.start for kind in round_.vehicles)])
    return max(now, round_.now or now) if now > begins else round_.now


def situate(
    round_: Round, plan: Plan | None, roads: Roads | None, newcomers: Sequence[Request] = ()
) -> Situation:
    """The situation that times `plan` as it was published. Its matrices also cover the `newcomers`."""
    if plan and round_.travel.source is None:
        roads = _roads_of(plan, roads)
    everyone = round_.model_copy(update={"requests": [*round_.requests, *newcomers]})
    pickups = {request: ride.pickup for request, ride in rides(plan).items()} if plan else {}
    return Situation(round_, travel_matrices(everyone, roads), earlier_than_promised(round_, pickups))


def _roads_of(plan: Plan, roads: Roads | None) -> Roads | None:
    """Only a solve changes a plan's travel source."""
    if plan.travel_source != "osrm":
        return None
    if roads is None:
        cause = "the plan was made on roads; set MICROTRANSIT_OSRM_URL, or solve the round again without them"
        raise ConflictError(Fault("", cause))
    return roads


class Revision:
    def __init__(
        self,
        round_: Round,
        plan: Plan | None,
        *,
        now: datetime | None,
        roads: Roads | None,
        newcomers: Sequence[Request] = (),
    ) -> None:
        self.round, self.plan, self.now = round_, plan, time_now(round_, now)
        self.before = before = situate(round_, plan, roads, newcomers)
        orders = before.orders(planned_stops(plan))
        calls = {journey.vehicle: journey.calls for journey in round_.under_way}
        self.courses = {
            name: Course(before, vehicle, orders.get(name, ()), calls.get(name, ()))
            for name, vehicle in before.vehicles.items()
        }

    @property
    def outdated(self) -> bool:
        """Have travel times changed under a plan that may list no breach, as its round has not begun?"""
        if self.plan is None or self.round.now is not None:
            return False
        return bool(find_violations(self.round, self.plan, self.before.matrices))

    def carrier(self, request_id: str) -> Course | None:
        courses = self.courses.values()
        return next(
            (course for course in courses if any(s.request == request_id for s in course.steps)), None
        )

    def apply(
        self,
        *,
        requests: Sequence[Request] | None = None,
        events: Sequence[Event] | None = None,
        out_of_service: Sequence[str] | None = None,
    ) -> tuple[Situation, dict[str, list[int]]]:
        """The changed round as it stands now, and what is left of the plan."""
        round_, minute = self.round, self.before.clock.minute
        requests = round_.requests if requests is None else requests
        events = round_.events if events is None else events
        out = round_.out_of_service if out_of_service is None else out_of_service
        reports: dict[Key, float] = {
            (e.request, STOP_OF_EVENT[e.kind]): minute(e.time) for e in events if e.vehicle
        }
        booked = {request.id: request for request in requests}
        actual = {event.request: Load(booked=event.party) for event in events if event.party is not None}

        def may_board(course: Course, riding: Sequence[str]) -> bool:
            vehicle_type = course.vehicle.vehicle_type
            return (
                course.vehicle.name not in out
                and sum(booked[rider].wheelchairs for rider in riding) <= vehicle_type.wheelchairs
                and fits(
                    [actual.get(r, booked[r].load).party for r in riding], vehicle_type.seats, round_.risk
                )
            )

        now = max([minute(self.now, -math.inf), *(minute(event.time) for event in events)])
        cuts = {
            name: course.cut(now, reports, partial(may_board, course))
            for name, course in self.courses.items()
        }
        changed = round_.replace(
            requests=list(requests),
            events=list(events),
            out_of_service=list(out),
            now=self.now,
            under_way=[journey for journey, _ in cuts.values() if journey],
        )
        situation = Situation(changed, self.before.matrices, self.before.waived)
        return situation, situation.orders({name: ahead for name, (_, ahead) in cuts.items()})

    def publish(self, situation: Situation, orders: Orders, unplanned: Collection[str] = ()) -> Day:
        """Requests that no solve has seen as they are now, the `unplanned` among them, are pending."""
        entries = self.plan.unserved if self.plan else []
        turned_down = {entry.request for entry in entries if entry.reason != PENDING}.difference(unplanned)
        left_out: Mapping[int, str] = {
            trip: situation.request(trip).id for trip in situation.unserved(orders)
        }
        reasons = Reasons(situation, orders) if turned_down.intersection(left_out.values()) else None
        unserved = [
            reasons.explain(trip) if reasons and request in turned_down else pending(request)
            for trip, request in left_out.items()
        ]
        try:
            plan = publish(situation, orders, unserved)
        except SolverError as error:
            if not self.outdated:
                raise
            cause = "travel times have changed, and the plan no longer holds; solve the round again"
            raise ConflictError(Fault("", cause)) from error
        if self.plan:
            plan.stats = self.plan.stats
        return Day(situation.round, plan)
