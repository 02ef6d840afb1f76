"""Hundreds of mixed calls, with reports late, out of order, wrong and undone.

For a longer run: MICROTRANSIT_TEST_DAYS=100 pytest this_file.
"""

import os
import random
from contextlib import suppress
from datetime import timedelta

import pytest

from solver.check import check
from solver.dispatch import bookings, breaks, carry_over, clock, events, on_demand, settings, vehicles
from solver.dispatch.bookings import patched
from solver.dispatch.on_demand import Refusal
from solver.dispatch.reading import resume_day
from solver.dispatch.repair import stranded
from solver.documents.events import Event
from solver.documents.plan import Plan
from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import ConflictError, NotFoundError
from solver.report.moves import rides
from solver.report.progress import mark_progress
from solver.report.round import write_round
from solver.rules.limits import broken_ahead, overrun
from solver.rules.timing import timed
from tests.solver.dispatch.logged import log_of, logged, take_back, take_break_back, undone
from tests.solver.street import at, planned, ride, solved, street, van

add_requests, cancel_request = map(logged, (bookings.add_requests, bookings.cancel_request))
confirm, edit_request, advance = map(logged, (bookings.confirm, bookings.edit_request, clock.advance))
take_break, record_event, hail = map(logged, (breaks.take_break, events.record_event, on_demand.on_demand))
return_to_service, take_out_of_service = map(
    logged, (vehicles.return_to_service, vehicles.take_out_of_service)
)
change_settings = logged(settings.change_settings)
take_solved = logged(lambda _, solved: solved, "replanning")

CALLS = 200
WHOLE, CUT_SHORT = ({"work_limit": work, "method": "heuristic"} for work in (0.01, 1e-9))
DRIVERS_RULES = {
    "breaks": [{"earliest": at(150), "latest": at(220), "duration_min": 20}],
    "max_work_min": 240,
    "cost_per_duty_min": 0.5,
    "layouts": [{"seats": 1, "wheelchairs": 1}],
}
COMFORT = {"max_wait_min": 5, "extra_ride_cost_per_min": 0.2}


class MessyDay:
    def __init__(self, seed):
        self.rng, self.minute, self.count, self.overtaken = random.Random(seed), 0.0, 0, None
        self.with_rules = seed % 2
        fleet = van(4, 3, **(DRIVERS_RULES if self.with_rules else {}))
        policy = {"service_min": 1, "move_cost": 5 * (seed % 3)} | (COMFORT if self.with_rules else {})
        round_ = street(*(self.booking(400) for _ in range(24)), vehicles=[fleet], end=at(600), policy=policy)
        self.day = confirm(planned(round_, **WHOLE))
        self.accepted, self.ever_carried = set(self.day.requests), set()

    @property
    def now(self):
        return at(round(self.minute, 1))

    def booking(self, within):
        self.count += 1
        opens, places = round(self.minute) + self.rng.randint(5, within), self.rng.sample(range(25), 2)
        load = self.rng.choice([1, 1, 2, {"booked": 1, "mean": 1.1, "min": 1, "max": 2}])
        rules = (
            self.rng.choice([{"private": True}, {"load": 0, "wheelchairs": 1}, {}, {}])
            if self.with_rules
            else {}
        )
        return ride(f"r{self.count}", *places, (opens, opens + 15), **{"load": load} | rules)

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
        round_, plan = stored(day)
        assert check(round_, plan) == []
        unserved = (entry.request for entry in plan.unserved)
        assert {*rides(plan), *unserved, *plan.no_shows, *plan.will_call} == self.accepted

    def needlessly_stranded(self):
        """A return that never had a vehicle waits for a solve, though time alone has made it a promise."""
        self.ever_carried |= self.day.carriers.keys()
        let_down = (r for r in stranded(self.day) if r in self.ever_carried or self.day.requests[r].promised)
        return [request for request in let_down if self.could_be_carried(request)]

    def could_be_carried(self, request):
        """After all that some vehicle has to do, and within two hours of every limit."""
        day = self.day
        legs = (leg for leg in day.legs(request) if leg not in day.carriers)
        stops = [(leg, kind) for leg in legs for kind in ("pickup", "dropoff")]
        timetables = (day.timetable(name) for name in day.vehicles if name not in day.out_of_service)
        longer = (timed(day, timetable, [*timetable.order, *stops]) for timetable in timetables)
        return any(all(margin.slack > -119 for margin in broken_ahead(day, each)) for each in longer)


def subjects(effect):
    return {
        *effect.requests,
        *(request for request, _ in effect.events),
        *([None] if effect.settings else []),
    }


def harm(day, margin=0):
    return len(stranded(day)), sum(overrun(day, day.timetable(name)) for name in day.timetables) + margin


def stored(day):
    round_, plan = write_round(day).model_dump_json(), day.plan.model_dump_json()
    return Round.model_validate_json(round_), Plan.model_validate_json(plan)


def facts(day):
    """All that the round and its plan say, but for what only a solve can know."""
    round_, plan = stored(day)
    mark_progress(plan, day.events, day.now)
    cost = round(plan.objective - plan.costs.moves, 5)
    return round_.model_dump(), plan.model_dump(include={"routes", "breaches", "no_shows"}), cost


@pytest.mark.parametrize("seed", range(int(os.environ.get("MICROTRANSIT_TEST_DAYS", 2))))
def test_no_booking_is_lost_and_no_rider_stranded(seed):
    messy = MessyDay(seed)
    for _ in range(CALLS):
        messy.call()
        assert messy.needlessly_stranded() == []
