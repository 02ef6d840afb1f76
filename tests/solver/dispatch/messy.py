"""What the messy days of the library and of the service share: their callers, and what must hold."""

from dataclasses import replace
from datetime import timedelta
from itertools import combinations

from solver.check import check
from solver.dispatch.bookings import patched
from solver.dispatch.repair import stranded
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.report.moves import rides
from solver.report.round import write_round
from solver.rules.legs import out_of_order
from solver.rules.limits import broken_ahead
from solver.rules.timing import timed
from tests.solver.street import at, ride

WHOLE, CUT_SHORT = ({"work_limit": work, "method": "heuristic"} for work in (0.01, 1e-9))
DRIVERS_RULES = {
    "breaks": [{"earliest": at(150), "latest": at(220), "duration_min": 20}],
    "max_work_min": 240,
    "cost_per_duty_min": 0.5,
    "layouts": [{"seats": 1, "wheelchairs": 1}],
}
COMFORT = {"max_wait_min": 5, "extra_ride_cost_per_min": 0.2}


class Callers:
    def __init__(self, rng, with_rules):
        self.rng, self.with_rules, self.count = rng, with_rules, 0

    def booking(self, minute, within):
        rng, self.count = self.rng, self.count + 1
        opens, places = round(minute) + rng.randint(5, within), rng.sample(range(25), 2)
        load = rng.choice([1, 1, 2, {"booked": 1, "mean": 1.1, "min": 1, "max": 2}])
        rules = (
            rng.choice([{"private": True}, {"load": 0, "wheelchairs": 1}, {}, {}]) if self.with_rules else {}
        )
        return ride(f"r{self.count}", *places, (opens, opens + 15), **{"load": load} | rules)

    def leg_after(self, out):
        """It starts where `out` ends, and soon enough for a late van to hold it up."""
        opens = (out.pickup.earliest or at(0)) + timedelta(minutes=self.rng.randint(15, 45))
        pickup = {"index": out.dropoff.index, "earliest": opens, "latest": opens + timedelta(minutes=20)}
        return patched(self.booking(0, 5), {"return_of": out.id, "pickup": pickup})

    def chains(self, count, within):
        requests = [self.booking(0, within)]
        while len(requests) < count:
            last = requests[-1]
            follows = self.rng.random() < 0.5 and last.pickup.earliest < at(within)
            requests.append(self.leg_after(last) if follows else self.booking(0, within))
        return requests


def stored(day):
    round_, plan = write_round(day).model_dump_json(), day.plan.model_dump_json()
    return Round.model_validate_json(round_), Plan.model_validate_json(plan)


def assert_sound(round_, plan, booked):
    """The plan keeps each rule or lists its breach, and accounts for every booking."""
    assert check(round_, plan) == []
    unserved = (entry.request for entry in plan.unserved)
    planned = {*rides(plan), *unserved, *plan.no_shows, *plan.will_call}
    assert planned == booked, planned ^ booked


def assert_indexed(day):
    """What a Day keeps up to date change by change is what going through all of it gives."""
    assert list(day.uncarried) == [name for name in day.requests if name not in day.carriers]
    riders = {name: rider for rider, names in day.bookings.items() for name in names}
    assert riders == {name: request.rider_id for name, request in day.requests.items() if request.rider_id}
    assert out_of_order(day) == out_of_order(replace(day, published={}))


def needlessly_stranded(day, ever_carried):
    """A return that never had a vehicle waits for a solve, though time alone has made it a promise."""
    let_down = (name for name in stranded(day) if name in ever_carried or day.requests[name].promised)
    return [request for request in let_down if _could_be_carried(day, request)]


def _could_be_carried(day, request):
    """After all that some vehicle has to do, and within two hours of every limit."""
    if day.leg_after(request) in day.carriers:
        return False
    legs = [leg for leg in day.legs(request) if leg not in day.carriers]
    # A chain is served whole. With a leg that is booked this long before its turn, that is luck.
    pickups = [day.trips[leg].pickup for leg in legs]
    if any(out.earliest - back.deadline > 90 for out, back in combinations(pickups, 2)):
        return False
    stops = [(leg, kind) for leg in legs for kind in ("pickup", "dropoff")]
    timetables = (day.timetable(name) for name in day.vehicles if name not in day.out_of_service)
    longer = (timed(day, timetable, [*timetable.order, *stops]) for timetable in timetables)
    return any(all(margin.slack > -119 for margin in broken_ahead(day, each)) for each in longer)
