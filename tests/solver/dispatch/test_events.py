from itertools import permutations

import pytest

from solver.dispatch.bookings import confirm
from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.dispatch.settings import change_settings
from solver.documents.events import Event
from solver.errors import ConflictError, InputError, NotFoundError
from solver.report.limits import limits_at_risk
from solver.report.round import write_round
from tests.solver.street import (
    at,
    breaches,
    minute_of,
    planned,
    replanned,
    ride,
    solved,
    street,
    times,
    van,
    vehicles,
)


def report(day, request, kind, minute, **fields):
    return record_event(day, Event(request=request, kind=kind, time=at(minute), **fields))


def shared_ride(count=1, **a):
    """Planned as a at 5, b at 10, a off at 15, b off at 20."""
    return planned(
        street(
            ride("a", 5, 15, (5, 30), **a),
            ride("b", 10, 20, (10, 24)),
            vehicles=[van(count)],
            minutes={(20, 15): 6},
        )
    )


def test_reports_that_are_on_time_move_nothing():
    day = report(report(shared_ride(), "a", "picked_up", 5), "a", "dropped_off", 15)
    assert times(day.plan) == {"a": (5, 15), "b": (10, 20)}


def test_a_late_pickup_moves_later_times_and_shows_what_is_at_risk():
    day = report(confirm(shared_ride()), "a", "picked_up", 13)
    assert times(day.plan) == {"a": (13, 23), "b": (18, 28)}
    assert day.plan.breaches == []
    assert [(r.rule, r.request, r.slack_min) for r in limits_at_risk(day)] == [("promise", "b", 2)]


def test_a_limit_with_no_time_to_spare_is_at_risk():
    [limit] = limits_at_risk(planned(street(ride("a", 5, 9, (5, 5)))))
    assert (limit.slack_min, limit.detail) == (0, "The pickup of a at 06:05 is only just inside its window.")


def test_what_a_delay_forces_is_listed_and_a_new_solve_strands_nobody():
    day = report(confirm(shared_ride()), "a", "picked_up", 22)
    assert breaches(day.plan) == {("promise", "a"), ("promise", "b"), ("late", "b")}
    plan = replanned(day).plan
    assert (times(plan), breaches(plan)) == ({"a": (22, 32), "b": (27, 37)}, breaches(day.plan))


def test_a_rider_on_board_is_delivered_as_soon_as_can_be_when_already_late():
    day = report(shared_ride(due=(0, 16), unserved_cost=40), "a", "picked_up", 12)
    plan = replanned(day).plan
    assert times(plan)["a"] == (12, 22)
    assert breaches(plan) == {("late", "a")}
    assert plan.bound is None


def test_the_ride_clock_keeps_running():
    day = report(shared_ride(max_ride_min=12), "a", "picked_up", 5)
    day = report(day, "b", "picked_up", 14)
    assert breaches(day.plan) == {("ride_time", "a")}


def test_a_larger_party_becomes_certain_and_overfills_the_van():
    day = report(
        shared_ride(2, load={"booked": 1, "mean": 1.2, "min": 1, "max": 2}), "a", "picked_up", 5, party=5
    )
    assert day.requests["a"].load.party.min == 5
    assert (write_round(day).events[0].booked, day.plan.routes[0].stops[0].on_board) == (1, 5)
    assert breaches(day.plan) == {("seats", "a"), ("seats", "b")}
    plan = replanned(day).plan
    assert breaches(plan) == {("seats", "a")}
    assert (times(plan), plan.status) == ({"a": (5, 15), "b": (20, 30)}, "optimal")


def test_a_no_show_leaves_the_route_but_its_leg_was_driven():
    day = report(planned(street(ride("a", 30, 35, (30, 40)), ride("b", 10, 5, (60, 70)))), "a", "no_show", 33)
    assert (day.plan.no_shows, day.plan.unserved, times(day.plan)) == (["a"], [], {"b": (60, 65)})
    assert day.plan.objective == replanned(day).plan.objective == 60


def test_a_no_show_known_in_advance_saves_the_leg():
    day = report(planned(street(ride("a", 30, 35, (100, 110)))), "a", "no_show", 20)
    assert (day.plan.routes, day.plan.objective) == ([], 0)


def test_reports_in_any_order_give_the_same_day():
    start = shared_ride()
    events = [
        ("a", "picked_up", 9),
        ("b", "picked_up", 7),
        ("a", "dropped_off", 26),
        ("b", "dropped_off", 21),
    ]
    for order in permutations(events):
        day = start
        for event in (*order, order[0]):
            day = report(day, *event)
        assert times(day.plan) == {"a": (9, 26), "b": (7, 21)}
        assert (day.plan.objective, len(write_round(day).events)) == (10 + 5 + 15 + 6 + 15, 4)


def test_a_late_report_brings_presumed_stops_back_into_the_future():
    day = report(advance(shared_ride(), at(17)), "a", "picked_up", 16)
    assert times(day.plan) == {"a": (16, 26), "b": (21, 31)}
    assert [call.request for call in write_round(day).under_way[0].calls] == ["a", "b"]


def test_a_repeat_changes_nothing_but_can_add_the_party():
    day = report(shared_ride(), "a", "picked_up", 6)
    assert report(day, "a", "picked_up", 9) == day
    later = report(day, "a", "picked_up", 9, party=2)
    assert [(minute_of(event.time), event.party) for event in write_round(later).events] == [(6, 2)]


def test_a_driver_can_report_a_rider_planned_for_another_van():
    day = report(shared_ride(2), "b", "picked_up", 12, vehicle="van-2")
    assert vehicles(day.plan) == {"a": "van-1", "b": "van-2"}


@pytest.mark.parametrize(
    ("event", "error", "message"),
    [
        (("z", "picked_up", 5), NotFoundError, "no such request"),
        (("a", "no_show", 7), ConflictError, "already been reported as picked_up"),
        (("a", "dropped_off", 4), ConflictError, "before the pickup"),
        (("b", "picked_up", 24 * 60), InputError, "outside the round"),
    ],
)
def test_an_impossible_report_is_refused(event, error, message):
    with pytest.raises(error, match=message):
        report(report(shared_ride(), "a", "picked_up", 6), *event)


def test_a_round_written_with_events_alone_is_solved_from_where_they_leave_it():
    event = {"request": "a", "kind": "picked_up", "time": at(20), "vehicle": "van-2"}
    _, plan = solved(
        street(
            ride("a", 5, 15, unserved_cost=0),
            ride("b", 10, 20),
            vehicles=[van(2)],
            minutes={(20, 15): 6},
            events=[event],
        )
    )
    assert vehicles(plan) == {"a": "van-2", "b": "van-2"}
    assert (times(plan), plan.status) == ({"a": (20, 30), "b": (25, 35)}, "optimal")


@pytest.mark.parametrize("kind", ["picked_up", "dropped_off"], ids=["a repeat", "a first report"])
def test_a_report_that_names_an_unknown_vehicle_is_refused(kind):
    day = report(shared_ride(), "a", "picked_up", 5)
    with pytest.raises(InputError, match="vehicle: the round has no vehicle 'van-9'") as refusal:
        report(day, "a", kind, 15, vehicle="van-9")
    assert refusal.type is InputError


def test_an_assumed_pickup_that_a_late_report_brings_back_does_not_overfill_the_van():
    requests = ride("a", 2, 4, (5, 9)), ride("b", 6, 20, (20, 25)), ride("c", 8, 22, (22, 30))
    day = change_settings(confirm(planned(street(*requests))), {"vehicles": [van(seats=1)]}, now=at(60))
    plan = report(day, "a", "dropped_off", 70).plan
    assert times(plan) == {"a": (5, 70), "b": (72, 86), "c": (98, 112)}
