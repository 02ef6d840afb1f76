"""A day of changes in any order. For a longer run: MICROTRANSIT_TEST_DAYS=2000 pytest this_file."""

import os
from datetime import timedelta

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from solver.check import check
from solver.check.violation import CLOCK_SLACK_MIN
from solver.dispatch.bookings import add_requests, cancel_request, change_loads, confirm, edit_request
from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.dispatch.join import join
from solver.dispatch.on_demand import Refusal, on_demand
from solver.dispatch.reading import resume_day
from solver.dispatch.vehicles import return_to_service, take_out_of_service
from solver.documents.events import STOP_OF_EVENT, Event
from solver.documents.load import Load
from solver.documents.plan import Plan
from solver.documents.request import Request
from solver.documents.round import Round
from solver.errors import ConflictError, InputError
from solver.report.limits import limits_at_risk
from solver.report.moves import rides
from solver.report.round import write_round
from solver.rules.limits import margins
from solver.solve import solve
from tests.oracle import RULES, random_round
from tests.solver.street import reasons

PICK = st.integers(0, 99)
SECOND = timedelta(seconds=1)


def listed(plan):
    return {(breach.rule, breach.request, breach.vehicle) for breach in plan.breaches}


def broken_promises(plan):
    return {breach.request for breach in plan.breaches if breach.rule == "promise"}


def stops_before(plan, time):
    stops = ((route.vehicle, stop) for route in plan.routes for stop in route.stops)
    return {(vehicle, stop.request, stop.kind): stop.time for vehicle, stop in stops if stop.time < time}


class WholeDay(RuleBasedStateMachine):
    @initialize(seed=st.integers(0, 10**6), promised=st.booleans(), rules=st.sampled_from([(), RULES]))
    def plan_the_day(self, seed, promised, rules):
        document = random_round(seed, requests=10, rules=rules)
        first = {request["id"] for request in document["requests"][:6]}
        for request in document["requests"]:
            if not first >= {request["id"], request.get("return_of")}:
                request.pop("return_of", None)
        self.unbooked = [Request.model_validate(request) for request in document["requests"][6:]]
        round_ = Round.model_validate(document | {"requests": document["requests"][:6]})
        self.day = resume_day(round_, solve(round_, threads=1, work_limit=1))
        self.now, self.disrupted = self.round.start, False
        if promised:
            self.confirm()

    @property
    def round(self):
        return write_round(self.day)

    @property
    def plan(self):
        return self.day.plan

    def request(self, pick):
        return self.round.requests[pick % len(self.round.requests)]

    def next_booking(self):
        request = self.unbooked.pop()
        return (
            request.model_copy(update={"vehicle": None})
            if request.vehicle in self.day.out_of_service
            else request
        )

    def reports(self, request):
        return {event.kind for event in self.round.events if event.request == request}

    def accept(self, outcome, *, but=None, harmless=False):
        """Takes a change that may not rewrite the past, except that of the request `but`."""
        plan = outcome.plan
        after = stops_before(plan, self.now + SECOND)
        for key, time in stops_before(self.plan, self.now - SECOND).items():
            assert key[1] == but or abs(after[key] - time) <= SECOND
        assert all(
            key in stops_before(self.plan, self.now + 2 * SECOND)
            for key in stops_before(plan, self.now - SECOND)
        )
        if harmless:
            assert listed(plan) <= listed(self.plan)
        self.day = outcome

    @rule(minutes=st.floats(0.1, 15))
    def time_passes(self, minutes):
        self.now += timedelta(minutes=minutes)

    @rule()
    def confirm(self):
        self.accept(confirm(self.day), harmless=True)

    @rule()
    def solve_again(self):
        before = rides(self.plan)
        self.accept(advance(self.day, self.now), harmless=True)
        for request, ride in rides(self.plan).items():
            assert ride.vehicle == before[request].vehicle
            assert abs(ride.pickup - before[request].pickup) <= SECOND
        old, new = self.plan, solve(self.round, threads=1, work_limit=1, previous=self.plan)
        if not old.breaches:
            assert not new.breaches
            assert new.objective <= old.objective + 1e-4
        if {breach.rule for breach in old.breaches} == {"promise"}:
            assert len(broken_promises(new)) <= len(broken_promises(old))
        assert all(entry.reason != "pending" for entry in new.unserved)
        self.accept(resume_day(self.round, new))

    @precondition(lambda self: self.unbooked)
    @rule(later=st.integers(0, 30))
    def ask_on_demand(self, later):
        request = self.next_booking()
        opens = min(self.now + timedelta(minutes=later), self.round.end)
        request.pickup.earliest, request.pickup.latest = opens, opens + timedelta(minutes=10)
        request.dropoff.earliest = request.dropoff.latest = request.promised_from = request.promised_until = (
            None
        )
        outcome = on_demand(self.day, request, now=self.now)
        if isinstance(outcome, Refusal):
            assert outcome.reason != "pending"
            if outcome.nearest_pickup_time is None:
                return
            request.pickup.earliest = request.pickup.latest = outcome.nearest_pickup_time
            outcome = on_demand(self.day, request, now=self.now)
        assert rides(self.plan).keys() | {request.id} == rides(outcome.plan).keys()
        self.accept(outcome, harmless=True)
        booked, pickup = self.day.requests[request.id], rides(self.plan)[request.id].pickup
        assert booked.promised_from - SECOND <= pickup <= booked.promised_until + SECOND

    @precondition(lambda self: self.unbooked)
    @rule()
    def add_a_booking(self):
        request = self.next_booking().unpromised()
        self.accept(add_requests(self.day, [request], now=self.now), harmless=True)
        assert reasons(self.plan)[request.id] == "pending"

    @rule(pick=PICK, extra=st.integers(1, 3))
    def more_people_come(self, pick, extra):
        outcome = join(self.day, self.request(pick).id, extra=extra, now=self.now)
        if not isinstance(outcome, Refusal):
            assert rides(outcome.plan).keys() == rides(self.plan).keys()
            self.accept(outcome, harmless=True)

    @precondition(lambda self: len(self.round.requests) > 1)
    @rule(pick=PICK)
    def cancel(self, pick):
        request = self.request(pick).id
        if self.reports(request) <= {"no_show"}:
            self.accept(cancel_request(self.day, request, now=self.now), but=request)
            assert request not in rides(self.plan)

    @rule(pick=PICK, other=PICK, field=st.sampled_from(["load", "pickup", "dropoff", "vehicle", "will_call"]))
    def edit(self, pick, other, field):
        request, names = self.request(pick), [None, *self.day.vehicles]
        values = {
            "load": Load(booked=other % 5),
            "vehicle": names[other % len(names)],
            "will_call": other % 2 > 0,
        }
        value = values[field] if field in values else self.request(other).stop(field)
        try:
            outcome = edit_request(self.day, request.model_copy(update={field: value}), now=self.now)
        except ConflictError:
            assert self.reports(request.id)
        except InputError as error:
            assert "is out of service" in str(error) or "the trip out" in str(error)
        else:
            self.accept(outcome, but=request.id)
            self.disrupted = True

    @rule(most=st.integers(1, 4))
    def estimate_loads_anew(self, most):
        load = Load(booked=1, histogram={most: 1, 1: 9})
        requests = [request.model_copy(update={"load": load}) for request in self.round.requests]
        self.accept(change_loads(self.day, requests, now=self.now))
        self.disrupted = True

    @rule(pick=PICK)
    def a_vehicle_goes_out_or_comes_back(self, pick):
        if names := [name for kind in self.round.vehicles for name in kind.names]:
            name = names[pick % len(names)]
            change = return_to_service if name in self.round.out_of_service else take_out_of_service
            self.accept(change(self.day, name, now=self.now))
            self.disrupted = True

    @precondition(lambda self: rides(self.plan))
    @rule(
        pick=PICK,
        kind=st.sampled_from(["picked_up", "picked_up", "dropped_off", "no_show"]),
        delay=st.sampled_from([0, 0, -2, 1, 5, 20]),
        party=st.none() | st.integers(1, 9),
        other_vehicle=st.sampled_from([False] * 5 + [True]),
    )
    def a_driver_reports(self, pick, kind, delay, party, other_vehicle):
        planned = list(rides(self.plan).items())
        request, ride = planned[pick % len(planned)]
        time = (ride.dropoff if kind == "dropped_off" else ride.pickup) + timedelta(minutes=delay)
        vehicle = self.plan.routes[0].vehicle if other_vehicle else None
        event = Event(request=request, kind=kind, time=time, party=party, vehicle=vehicle)
        try:
            day = record_event(self.day, event)
        except ConflictError:
            assert any(other.request == request for other in self.round.events)
            return
        assert record_event(day, event) is day
        self.day, self.now = day, max(self.now, day.now)
        self.disrupted |= bool(delay or party or other_vehicle or kind == "no_show")

    def waits_that_have_begun(self):
        """They stay listed until the route next changes, but the check judges only those ahead."""
        past = (activity for name in self.day.timetables for activity in self.day.timetable(name).past)
        return {("wait", None) for activity in past if activity.time > activity.arrival}

    def stored(self):
        round_ = Round.model_validate_json(self.round.model_dump_json())
        return round_, Plan.model_validate_json(self.plan.model_dump_json())

    @rule()
    def the_day_is_read_again_from_its_documents(self):
        self.day = resume_day(*self.stored())

    @invariant()
    def the_plan_passes_the_check_after_storage(self):
        assert check(*self.stored()) == []

    @invariant()
    def every_breach_is_real_and_has_a_cause(self):
        hidden = check(self.round, self.plan.model_copy(update={"breaches": []}))
        assert {(v.rule, v.request, v.vehicle) for v in hidden} <= listed(self.plan)
        real = {(v.rule, v.request) for v in hidden} | self.waits_that_have_begun()
        too_small_for_the_check = {
            (margin.rule, margin.request)
            for timetable in self.day.timetables.values()
            for margin in margins(self.day, timetable)
            if margin.slack >= -CLOCK_SLACK_MIN - 1 / 60
        }
        assert {(b.rule, b.request) for b in self.plan.breaches} <= real | too_small_for_the_check
        if not self.disrupted and self.round.travel.source == "estimate":
            assert {breach.rule for breach in self.plan.breaches} <= {"promise"}
        at_risk = {
            (limit.rule, limit.request, limit.vehicle) for limit in limits_at_risk(self.day, margin_min=-0.1)
        }
        assert at_risk <= listed(self.plan)

    @invariant()
    def reports_stand(self):
        stops = stops_before(self.plan, self.now + 2 * SECOND)
        for event in self.round.events:
            if event.kind == "no_show":
                assert event.request not in rides(self.plan)
            else:
                assert (
                    abs(stops[event.vehicle, event.request, STOP_OF_EVENT[event.kind]] - event.time) <= SECOND
                )


WholeDay.TestCase.settings = settings(
    max_examples=int(os.environ.get("MICROTRANSIT_TEST_DAYS", 60)),
    stateful_step_count=25,
    phases=[Phase.generate],
)
TestWholeDay = pytest.mark.slow(WholeDay.TestCase)
