"""Late, never stranded."""

import os
import random
from itertools import pairwise, permutations, product

import pytest
from pyscipopt import Model, quicksum

from solver.check import check
from solver.dispatch.bookings import confirm
from solver.dispatch.events import record_event
from solver.dispatch.late_insertion import LateInsertion
from solver.dispatch.repair import _carrying_late, rank
from solver.dispatch.vehicles import take_out_of_service
from solver.documents.events import Event
from solver.report.round import write_round
from solver.rules.timing import with_orders
from tests.solver.street import (
    at,
    breaches,
    draft,
    minute_of,
    planned,
    reasons,
    replanned,
    ride,
    street,
    times,
    van,
    vehicles,
)


def picked_up(day, request, minute):
    return record_event(day, Event(request=request, kind="picked_up", time=at(minute)))


def test_a_promised_rider_who_will_be_late_keeps_the_van():
    day = confirm(planned(street(ride("a", 1, 6, (60, 61)), ride("b", 11, 15, (70, 71)))))
    plan = replanned(picked_up(day, "a", 63)).plan
    assert times(plan) == {"a": (63, 68), "b": (73, 77)}
    assert breaches(plan) == {(rule, name) for rule in ("late", "promise") for name in "ab"}
    assert (plan.status, plan.bound) == ("feasible", None)


def test_a_spare_van_is_sent_where_that_makes_nobody_late():
    requests = ride("a", 1, 6, (60, 61)), ride("b", 4, 15, (66, 68))
    day = confirm(planned(street(*requests, vehicles=[van(2, seats=1, fixed_cost=50)])))
    plan = replanned(picked_up(day, "a", 63)).plan
    assert (vehicles(plan), plan.status) == ({"a": "van-1", "b": "van-2"}, "optimal")


def test_a_rider_picked_up_early_is_not_kept_in_an_idle_van():
    requests = ride("b", 8, 12, (100, 105)), ride("c", 6, 12, (98, 100), max_ride_min=5 + 6)
    day = picked_up(confirm(planned(street(*requests))), "c", 15)
    assert ("ride_time", "c") in breaches(day.plan)
    assert times(replanned(day).plan) == {"c": (15, 21), "b": (100, 104)}


def test_a_ride_limit_that_is_lost_is_overrun_as_little_as_can_be():
    day = confirm(planned(street(ride("b", 8, 12, (100, 105)), ride("c", 6, 12, (98, 100), max_ride_min=6))))
    day = record_event(picked_up(day, "c", 15), Event(request="b", kind="no_show", time=at(30)))
    assert times(replanned(day).plan)["c"][1] <= 36


def test_the_riders_of_a_van_that_drops_out_are_carried_late_at_once():
    requests = (
        ride("a", 5, 6, (30, 35)),
        ride("b", 30, 40, (30, 35)),
        ride("c", 20, 21, (50, 55), unserved_cost=90),
    )
    day = planned(street(*requests, vehicles=[van(2)]))
    day = take_out_of_service(confirm(day, ["a", "b"]), vehicles(day.plan)["a"], now=at(10))
    assert {"a", "b"} <= times(day.plan).keys()
    assert all(breach.vehicle for breach in day.plan.breaches)
    assert check(write_round(day), day.plan) == []


def test_nobody_is_planned_more_than_two_hours_late():
    late_van = van(available_from=at(150))
    plan = planned(street(ride("a", 5, 6, promise=(20, 30)), vehicles=[late_van], now=at(1))).plan
    assert (list(reasons(plan)), breaches(plan), plan.bound) == (["a"], {("promise", "a")}, None)
    plan = planned(street(ride("a", 5, 6, promise=(20, 36)), vehicles=[late_van], now=at(1))).plan
    assert times(plan) == {"a": (155, 156)}


def test_no_van_is_overfilled_to_keep_a_promise():
    requests = [ride(name, 5, 15, (10, 10), promise=(10, 10), load=3) for name in "ab"]
    plan = planned(street(*requests, now=at(1))).plan
    assert sorted(times(plan).values()) == [(10, 20), (30, 40)]


def test_moving_a_promised_rider_costs_what_the_policy_says():
    def after_a_cancellation(move_cost):
        requests = ride("a", 5, 10, (30, 40)), ride("b", 6, 10, (30, 40))
        day = confirm(planned(street(*requests, vehicles=[van(2, seats=1)], policy={"service_min": 5})))
        assert len(day.plan.routes) == 2
        round_ = write_round(day)
        wider = round_.replace(vehicles=[van(2)], policy=dict(round_.policy) | {"move_cost": move_cost})
        return planned(wider, previous=day.plan).plan

    kept, moved = after_a_cancellation(25), after_a_cancellation(15)
    assert (len(kept.routes), kept.objective, kept.moves, kept.status) == (2, 40, [], "optimal")
    assert (len(moved.routes), moved.objective, moved.costs.moves, moved.status) == (1, 35, 15, "optimal")


def least_overrun(requests, order, now, shift_end):
    """Of one van's order, over all timings, with its worst part. None where it overfills the van."""
    model = Model()
    model.hideOutput()
    parts, boarded, before, place = [], {}, now, 0

    def overruns(excess):
        parts.append(model.addVar(lb=0, ub=120))
        model.addCons(parts[-1] >= excess)

    for name, kind in order:
        request, time = requests[name], model.addVar(lb=0)
        model.addCons(time >= before + abs(place - request.stop(kind).index))
        before, place = time, request.stop(kind).index
        if kind == "pickup":
            boarded[name] = time
            model.addCons(time >= minute_of(request.promised_from))
            overruns(time - minute_of(request.promised_until))
            overruns(time - minute_of(request.pickup.latest))
        else:
            overruns(time - boarded[name] - request.max_ride_min)
    overruns(before + place - shift_end)
    model.setObjective(quicksum(parts))
    model.optimize()
    return model.getObjVal() if model.getStatus() == "optimal" else None


def orders_of(names, seats):
    stops = [(name, kind) for name in names for kind in ("pickup", "dropoff")]
    for order in permutations(stops):
        aboard = set()
        for name, kind in order:
            if (kind == "pickup") == (name in aboard) or (kind == "pickup" and len(aboard) == seats):
                break
            aboard ^= {name}
        else:
            yield order


def driving(requests, order):
    places = [0, *(requests[name].stop(kind).index for name, kind in order), 0]
    return sum(abs(a - b) for a, b in pairwise(places))


@pytest.mark.parametrize("seed", range(int(os.environ.get("MICROTRANSIT_TEST_DAYS", 12))))
def test_the_ranking_agrees_with_brute_force(seed):
    rng, requests = random.Random(seed), {}
    for name in "abc":
        origin, destination = rng.sample(range(30), 2)
        opens, limit = rng.randint(10, 50), abs(origin - destination) + rng.randint(0, 12)
        window, promise = (opens, opens + rng.randint(3, 20)), (opens, opens + rng.randint(0, 3))
        requests[name] = ride(
            name, origin, destination, window, promise=promise, max_ride_min=limit, late_cost_per_min=0
        )
    count, seats, now, shift_end = (
        rng.randint(1, 2),
        rng.randint(1, 2),
        rng.randint(5, 40),
        rng.randint(70, 120),
    )
    best = {(): (0, 0)}
    for names in (
        tuple(n for n, chosen in zip("abc", bits, strict=True) if chosen)
        for bits in product((0, 1), repeat=3)
    ):
        found = [
            (least_overrun(requests, order, now, shift_end), order)
            for order in orders_of(names, seats)
            if order
        ]
        if harms := [
            (round(overrun, 4), driving(requests, order)) for overrun, order in found if overrun is not None
        ]:
            best[names] = min(harms)
    ranks = []
    for vans in product(range(count + 1), repeat=3):
        groups = [
            tuple(name for name, van_ in zip("abc", vans, strict=True) if van_ == k) for k in range(count)
        ]
        if all(group in best for group in groups):
            overrun, cost = (sum(best[group][part] for group in groups) for part in (0, 1))
            ranks.append((vans.count(count), overrun, cost + 10_000 * vans.count(count)))

    fleet = [van(count, seats, available_until=at(shift_end))]
    day = planned(street(*requests.values(), vehicles=fleet, now=at(now)))
    assert tuple(rank(day)) == pytest.approx(min(ranks))


@pytest.mark.parametrize("replanning", [{"when_stale": True}, {"overdue_min": 10}])
def test_a_round_that_solves_itself_keeps_a_late_rider_who_has_no_promise(replanning):
    def late_day(**fields):
        day = planned(street(ride("a", 1, 6, (60, 61)), ride("b", 11, 15, (70, 71)), **fields))
        return picked_up(day, "a", 63)

    day = replanned(late_day(replanning=replanning))
    assert (times(day.plan)["b"], breaches(day.plan)) == ((73, 77), {("late", "a"), ("late", "b")})
    assert check(write_round(day), day.plan) == []
    assert reasons(replanned(late_day()).plan) == {"b": "no_shift"}


def test_the_lateness_of_a_van_is_not_saved_by_leaving_it_without_stops():
    """The slow van is home 35 minutes late either way, and passes b's door in time."""
    fleet = [van(id="slow", available_until=at(40)), van(id="spare", fixed_cost=99)]
    requests = ride("a", 10, 20, (10, 10)), ride("b", 20, 0, (20, 200), promise=(20, 60))
    day = planned(street(*requests, vehicles=fleet))
    day = record_event(day, Event(request="a", kind="dropped_off", time=at(55)))
    moved = with_orders(day, {"slow-1": (), "spare-1": day.timetable("slow-1").order})
    assert (rank(day).overrun, rank(moved).overrun) == (35, 50)


def test_a_mending_that_makes_matters_worse_is_thrown_away(monkeypatch):
    day = picked_up(
        confirm(planned(street(ride("a", 1, 6, (60, 61), max_ride_min=6), ride("b", 11, 15, (70, 71))))),
        "a",
        63,
    )
    detour = [("b", "pickup"), ("b", "dropoff"), ("a", "dropoff")]
    monkeypatch.setattr(LateInsertion, "improved", lambda *_: {"van-1": detour})
    assert times(replanned(day).plan) == {"a": (63, 68), "b": (73, 77)}


def test_a_round_trip_with_one_promised_half_is_carried_late_as_a_whole():
    requests = ride("out", 5, 30, (20, 22)), ride("back", 30, 5, (60, 62), return_of="out")
    day = planned(street(*requests, vehicles=[van(), van(id="spare", available_from=at(25))]))
    day = take_out_of_service(confirm(day, ["back"]), "van-1", now=at(1))
    assert times(day.plan) == {"out": (30, 55), "back": (60, 85)}


def test_a_return_whose_least_late_place_is_before_its_trip_out_ends_gets_the_next_best():
    """The van passes the return's door on its way. It could wait there, and be less late in all."""
    requests = ride("out", 1, 30, (10, 10)), ride("back", 20, 21, (15, 16), return_of="out", promise=(15, 16))
    round_ = street(*requests, vehicles=[van()], now=at(10))
    day = with_orders(draft(round_), {"van-1": [("out", "pickup"), ("out", "dropoff")]})
    carrying = _carrying_late(day, "back")
    assert [request for request, _ in carrying.timetable("van-1").order][-3:] == ["out", "back", "back"]
