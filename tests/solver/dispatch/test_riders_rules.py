"""Pins, needs, private rides, layouts, comfort and the width of a promise."""

import pytest

from solver.check import check
from solver.dispatch.bookings import confirm, edit_request, patched
from solver.dispatch.events import record_event
from solver.dispatch.on_demand import on_demand
from solver.dispatch.vehicles import take_out_of_service
from solver.documents.events import Event
from solver.errors import ConflictError, InputError
from solver.formats.rounds import read_round
from solver.report.round import write_round
from solver.solve import solve
from tests.needs import ROOT
from tests.solver.street import at, breaches, planned, reasons, replanned, ride, street, times, van, vehicles

FIELD = ROOT / "tests/data/field"
A, B = ride("a", 5, 20, (10, 15)), ride("b", 6, 19, (10, 15))
FAR = ride("far", 40, 38, (40, 41), unserved_cost=20_000)
FOLDING = van(layouts=[{"seats": 1, "wheelchairs": 1}])


def changed(request, **fields):
    return request.model_copy(update=fields)


def pinned(day, request, vehicle, now=None):
    return edit_request(day, patched(day.requests[request], {"vehicle": vehicle}), now=now)


def test_a_pin_moves_a_rider_at_once_and_holds_through_a_solve():
    day = pinned(planned(street(A, B, vehicles=[van(3)])), "b", "van-3")
    assert [(move.request, move.to_vehicle) for move in day.plan.moves if move.request == "b"] == [
        ("b", "van-3")
    ]
    assert vehicles(replanned(day).plan) == {"a": "van-3", "b": "van-3"}


def test_a_pin_turns_back_the_van_that_is_on_its_way_but_not_a_rider_who_has_boarded():
    day = planned(street(ride("a", 10, 20, (10, 40)), vehicles=[van(2)]))
    assert vehicles(pinned(day, "a", "van-2", now=at(5)).plan) == {"a": "van-2"}
    day = record_event(day, Event(request="a", kind="picked_up", time=at(10)))
    assert vehicles(pinned(day, "a", "van-1").plan) == {"a": "van-1"}
    with pytest.raises(ConflictError):
        pinned(day, "a", "van-2")


def test_withdrawing_a_vehicle_releases_the_pins_of_those_who_wait():
    later = ride("later", 5, 20, (100, 115), vehicle="van-1")
    day = planned(street(changed(A, vehicle="van-1"), later, vehicles=[van(2)]))
    day = take_out_of_service(day, "van-1", now=at(12))
    assert [request.vehicle for request in day.requests.values()] == ["van-1", None]
    assert vehicles(day.plan) == {"a": "van-1", "later": "van-2"}
    with pytest.raises(InputError, match="van-1 is out of service"):
        pinned(day, "later", "van-1")


def test_a_report_may_break_a_pin_a_need_and_a_private_ride():
    fussy = changed(A, vehicle="lift-1", needs=["lift"], private=True)
    day = planned(street(fussy, B, vehicles=[van(), van(id="lift", features=["lift"])]))
    day = record_event(day, Event(request="b", kind="picked_up", time=at(10)))
    day = record_event(day, Event(request="a", kind="picked_up", time=at(11), vehicle="van-1"))
    assert breaches(day.plan) == {("pin", "a"), ("needs", "a"), ("private", "a")}
    assert check(write_round(day), replanned(day).plan) == []


def test_an_on_demand_ride_keeps_to_needs_and_private_rides():
    day = planned(
        street(changed(A, private=True), vehicles=[van(), van(id="lift", features=["lift"], fixed_cost=5)])
    )
    assert vehicles(on_demand(day, B, now=at(0)).plan)["b"] == "lift-1"
    assert (
        vehicles(on_demand(day, ride("c", 20, 5, (30, 40), needs=["lift"]), now=at(0)).plan)["c"] == "lift-1"
    )


@pytest.mark.parametrize(
    ("round_", "reason", "words"),
    [
        (street(changed(A, needs=["lift"])), "no_feature", "No vehicle has lift"),
        (
            street(changed(A, vehicle="van-1"), changed(FAR, vehicle="van-1"), vehicles=[van(2)]),
            "pinned",
            "van-1",
        ),
        (street(changed(A, private=True), changed(B, unserved_cost=20_000)), "private_ride", "could share"),
        (
            street(ride("a", 5, 20, load=2, wheelchairs=1), vehicles=[FOLDING]),
            "no_wheelchair_place",
            "2 seats",
        ),
        (
            street(ride("a", 5, 20, (10, 12), due=(40, 50)), policy={"max_wait_min": 5}),
            "wait_limit",
            "12.5 min",
        ),
        (
            street(ride("a", 5, 20, load=3, vehicle="car-1"), vehicles=[van(), van(id="car", seats=2)]),
            "party_too_large",
            "only car-1 counts",
        ),
    ],
)
def test_the_reason_names_the_rule(round_, reason, words):
    plan = planned(round_).plan
    assert reasons(plan) == {"a": reason}
    assert words in plan.unserved[0].detail


def test_a_rider_picked_up_early_may_have_to_wait_on_board():
    round_ = street(
        ride("a", 5, 10, (30, 40), due=(40, 60)), ride("b", 9, 3, (80, 90)), policy={"max_wait_min": 2}
    )
    day = replanned(record_event(planned(round_), Event(request="a", kind="picked_up", time=at(25))))
    assert (breaches(day.plan), day.plan.unserved) == ({("early", "a"), ("wait", None)}, [])


def test_extra_riding_counts_the_past_and_the_future_alike():
    policy = {"service_min": 1, "extra_ride_cost_per_min": 0.5}
    day = planned(street(A, ride("b", 3, 19, (10, 15)), policy=policy))
    again = replanned(
        record_event(day, Event(request="b", kind="picked_up", time=at(times(day.plan)["b"][0])))
    )
    assert (day.plan.costs.extra_ride, again.plan.costs, again.plan.status) == (1, day.plan.costs, "optimal")


def test_the_policy_sets_the_width_of_a_promise():
    policy = {"service_min": 0, "promise_before_min": 0, "promise_after_min": 30}
    request = confirm(planned(street(ride("a", 20, 25, (0, 100)), policy=policy))).requests["a"]
    assert (request.promised_from, request.promised_until) == (at(20), at(50))


def test_riders_are_not_carried_past_their_own_stop():
    stops = solve(read_round(FIELD / "carried-past-own-stop.json"), work_limit=5).routes[0].stops
    assert [(stop.request == "c", f"{stop.time:%H:%M}") for stop in stops[3:5]] == [
        (False, "08:06"),
        (False, "08:07"),
    ]


def test_a_van_is_not_at_the_door_hours_early():
    pickup = solve(read_round(FIELD / "hours-early-at-door.json")).routes[0].stops[2]
    assert (f"{pickup.arrival:%H:%M}", round(pickup.idle_min / 60, 1)) == ("15:00", 6.6)


def test_a_null_cell_is_no_road():
    round_ = read_round(FIELD / "matrix-null.json")
    assert (solve(round_).objective, solve(round_).unserved) == (22, [])
    cut_off = round_.replace(requests=[{"id": "c", "pickup": {"index": 1}, "dropoff": {"index": 3}}])
    assert reasons(solve(cut_off)) == {"c": "no_road"}
