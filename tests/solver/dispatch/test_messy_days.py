"""Hundreds of mixed calls, with reports late, out of order, wrong and undone.

For a longer run: MICROTRANSIT_TEST_DAYS=100 pytest this_file.
"""

import os
import random
from contextlib import suppress
from datetime import timedelta

import pytest

from solver.dispatch import bookings, breaks, carry_over, clock, events, on_demand, settings, vehicles
from solver.dispatch.bookings import patched
from solver.dispatch.on_demand import Refusal
from solver.dispatch.reading import resume_day
from solver.dispatch.repair import stranded
from solver.documents.events import Event
from solver.documents.request import Place
from solver.errors import ConflictError, NotFoundError
from solver.report.moves import rides
from solver.report.progress import mark_progress
from solver.report.round import write_round
from solver.rules.limits import broken_ahead, overrun
from tests.solver.dispatch.logged import log_of, logged, take_back, take_break_back, undone
from tests.solver.dispatch.messy import (
    COMFORT,
    CUT_SHORT,
    DRIVERS_RULES,
    WHOLE,
    Callers,
    assert_indexed,
    assert_sound,
    needlessly_stranded,
    stored,
)
from tests.solver.street import at, planned, solved, street, van

add_requests, cancel_request = map(logged, (bookings.add_requests, bookings.cancel_request))
confirm, edit_request, advance = map(logged, (bookings.confirm, bookings.edit_request, clock.advance))
take_break, record_event, hail = map(logged, (breaks.take_break, events.record_event, on_demand.on_demand))
return_to_service, take_out_of_service = map(
    logged, (vehicles.return_to_service, vehicles.take_out_of_service)
)
change_settings = logged(settings.change_settings)
take_solved = logged(lambda _, solved: solved, "replanning")

CALLS = 200


class MessyDay:
    def __init__(self, seed, chained=False, hourly=False):
        self.rng, self.minute, self.overtaken = random.Random(seed), 0.0, None
        self.with_rules = seed % 2
        self.callers = Callers(self.rng, self.with_rules)
        fleet = van(4, 3, **(DRIVERS_RULES if self.with_rules else {}))
        policy = {"service_min": 1, "move_cost": 5 * (seed % 3)} | (COMFORT if self.with_rules else {})
        requests = self.callers.chains(24, 400) if chained else [self.booking(400) for _ in range(24)]
        round_ = street(*requests, vehicles=[fleet], end=at(600), policy=policy)
        if hourly or seed % 3 == 1:
            factors = [1 + 0.15 * (hour * 2 % 5 - 2) for hour in range(24)]
            round_ = round_.replace(travel=dict(round_.travel) | {"hourly": factors})
        self.day = confirm(planned(round_, **WHOLE))
        self.accepted, self.ever_carried = set(self.day.requests), set()

    @property
    def now(self):
        return at(round(self.minute, 1))

    def booking(self, within):
        return self.callers.booking(self.minute, within)

    def any_request(self):
        return self.rng.choice(list(self.day.requests))

    def report(self):
        rng, day = self.rng, self.day
        near = sorted(rides(day.plan).items(), key=lambda item: abs(item[1].pickup - self.now))
        request, planned_ride = rng.choice(near[: rng.choice([4, 4, 4, 20])])
        kind = rng.choice(["arrived"] * 3 + ["picked_up"] * 4 + ["dropped_off"] * 3 + ["no_show"])
        time = planned_ride.dropoff if kind == "dropped_off" else planned_ride.pickup
        time = min(time + timedelta(minutes=rng.choice([0, 1, 4, 12, -3])), self.now)
        mistyped = rng.random() < 0.1
        event = Event(
            request=request,
            kind=kind,
            time=time + timedelta(hours=8 * mistyped),
            party=rng.choice([None] * 6 + [1, 4]),
            vehicle=rng.choice([None] * 30 + list(day.vehicles)),
        )
        if event.key in day.events:
            return
        try:
            reported = record_event(day, event)
        except ConflictError:
            return
        self.verify(reported)
        assert facts(take_back(reported, request, kind)) == facts(day)
        self.day = day if mistyped else reported

    def undo(self):
        if self.day.events:
            self.day = take_back(self.day, *self.rng.choice(list(self.day.events)[-5:]))

    def undo_any(self):
        """Only a later change to the same booking, reports or rule may stand in the way."""
        log = log_of(self.day)
        position = self.rng.randrange(max(1, len(log) - 8), len(log)) if len(log) > 1 else None
        if position is None or log[position].role != "other":
            return
        try:
            self.day = undone(self.day, position, now=self.now).day
        except ConflictError:
            assert any(subjects(each.effect) & subjects(log[position].effect) for each in log[position + 1 :])
        else:
            effect = log[position].effect
            self.accepted -= {name for name, (before, _) in effect.requests.items() if before is None}
            self.accepted |= {name for name, (_, after) in effect.requests.items() if after is None}

    def rest(self):
        with suppress(ConflictError, NotFoundError):
            vehicle = self.rng.choice(list(self.day.vehicles))
            self.day = self.rng.choice([take_break, take_break, take_break_back])(self.day, vehicle, self.now)

    def hail(self):
        if not isinstance(outcome := hail(self.day, request := self.booking(40), now=self.now), Refusal):
            self.day = outcome
            self.accepted.add(request.id)

    def add(self):
        request, out = self.booking(90), self.day.requests[self.any_request()]
        if self.with_rules and out.id not in self.day.returns:
            request = patched(request, {"return_of": out.id, "will_call": self.rng.random() < 0.3})
        self.day = add_requests(self.day, [request], now=self.now)
        self.accepted.add(request.id)

    def cancel(self):
        with suppress(ConflictError):
            self.day = cancel_request(self.day, request := self.any_request(), now=self.now)
            self.accepted.remove(request)

    def edit(self):
        pin = self.rng.choice([name for name in self.day.vehicles if name not in self.day.out_of_service])
        rules = [{"vehicle": pin}, {"will_call": self.rng.random() < 0.5}] if self.with_rules else []
        changes = self.rng.choice([{"load": 2}, {"dropoff": {"index": self.rng.randrange(25)}}, *rules])
        with suppress(ConflictError):
            self.day = edit_request(
                self.day, patched(self.day.requests[self.any_request()], changes), now=self.now
            )

    def break_down_or_come_back(self):
        if len(self.day.out_of_service) > self.rng.randint(0, 1):
            self.day = return_to_service(self.day, self.day.out_of_service[0], now=self.now)
        else:
            since = self.rng.choice([None, self.now - timedelta(minutes=15)])
            place = self.rng.choice([None, Place(index=self.rng.randrange(25))])
            vehicle = self.rng.choice(list(self.day.vehicles))
            self.day = take_out_of_service(self.day, vehicle, now=self.now, since=since, place=place)

    def change_the_rules(self):
        changes = {"policy": {"ride_extra_min": self.rng.randint(5, 20)}}
        self.day = change_settings(self.day, changes, now=self.now)

    def solve(self):
        """Half of the solves are overtaken by the calls after them."""
        self.day = advance(self.day, self.now)
        effort = self.rng.choice([WHOLE, WHOLE, CUT_SHORT])
        round_, plan = solved(write_round(self.day), previous=self.day.plan, **effort)
        if self.rng.random() < 0.5:
            self.overtaken = plan
            return
        day = resume_day(round_, plan)
        too_late = any(
            m.slack < -120 for name in day.vehicles for m in broken_ahead(self.day, self.day.timetable(name))
        )
        half_served = any(breach.rule == "return" for breach in self.day.plan.breaches)
        assert too_late or half_served or harm(day) <= harm(self.day, margin=0.01)
        self.day, self.overtaken = confirm(take_solved(self.day, day)), None

    def end_a_solve(self):
        if self.overtaken:
            self.day, self.overtaken = (
                take_solved(self.day, carry_over.carry_over(self.day, self.overtaken)),
                None,
            )

    def call(self):
        self.minute += self.rng.uniform(0, 4)
        others = [
            self.rest,
            self.hail,
            self.add,
            self.cancel,
            self.edit,
            self.break_down_or_come_back,
            self.change_the_rules,
            self.undo_any,
            self.undo_any,
        ]
        self.rng.choice([*[self.report] * 8, *[self.undo, self.solve, self.end_a_solve] * 2, *others])()
        self.verify(self.day)

    def verify(self, day):
        assert_sound(*stored(day), self.accepted)
        assert_indexed(day)
        self.ever_carried |= self.day.carriers.keys()

    def run(self):
        for _ in range(CALLS):
            self.call()
            assert needlessly_stranded(self.day, self.ever_carried) == []


def subjects(effect):
    return {
        *effect.requests,
        *(request for request, _ in effect.events),
        *([None] if effect.settings else []),
    }


def harm(day, margin=0):
    return len(stranded(day)), sum(overrun(day, day.timetable(name)) for name in day.timetables) + margin


def facts(day):
    """All that the round and its plan say, but for what only a solve can know."""
    round_, plan = stored(day)
    mark_progress(plan, day.events, day.now)
    cost = round(plan.objective - plan.costs.moves, 5)
    return round_.model_dump(), plan.model_dump(include={"routes", "breaches", "no_shows"}), cost


@pytest.mark.parametrize("seed", range(int(os.environ.get("MICROTRANSIT_TEST_DAYS", 2))))
def test_no_booking_is_lost_and_no_rider_stranded(seed):
    MessyDay(seed, chained=seed % 4 in (1, 2)).run()


@pytest.mark.slow
@pytest.mark.parametrize("seed", [35, 85])
def test_days_on_which_an_undo_once_went_wrong(seed):
    MessyDay(seed).run()


@pytest.mark.slow
def test_a_day_on_which_the_least_late_place_for_a_leg_was_before_the_last_had_ended():
    MessyDay(14, chained=True, hourly=True).run()
