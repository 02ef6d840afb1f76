"""Paid duty and breaks, in a plan and on a running day."""

import pytest

from solver.check import check
from solver.dispatch.bookings import add_requests, cancel_request
from solver.dispatch.breaks import take_break
from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.dispatch.on_demand import Refusal, on_demand
from solver.dispatch.sequence import next_round
from solver.documents.events import Event
from solver.documents.round import Round
from solver.errors import ConflictError, NotFoundError
from solver.report.limits import limits_at_risk
from solver.report.round import write_round
from tests.solver.dispatch.logged import take_break_back
from tests.solver.street import at, breaches, minute_of, planned, reasons, replanned, ride, street, times, van

LUNCH = [{"earliest": at(60), "latest": at(70), "duration_min": 30}]
A, B = ride("a", 10, 20, (30, 35)), ride("b", 25, 5, (100, 130))


def with_lunch(*requests, **vehicle):
    return planned(street(*requests, vehicles=[van(breaks=LUNCH, **vehicle)]))


def breaks(day):
    assert check(Round.model_validate_json(write_round(day).model_dump_json()), day.plan) == []
    taken = (taken for route in day.plan.routes for taken in route.breaks)
    return [(minute_of(x.start_time), minute_of(x.end_time)) for x in taken]


def report(day, request, kind, minute):
    return record_event(day, Event(request=request, kind=kind, time=at(minute)))


def test_a_break_is_taken_only_where_it_is_due():
    assert breaks(with_lunch(A, B)) == [(60, 90)]
    assert breaks(with_lunch(A)) == []
    assert breaks(with_lunch(ride("late", 5, 10, (95, 100)))) == []


def test_the_gap_before_a_pickup_is_idle_time_and_the_van_comes_just_in_time():
    pickup = with_lunch(A, B).plan.routes[0].stops[2]
    assert (pickup.arrival, pickup.time, pickup.idle_min) == (at(100), at(100), 20 + 5)


def test_a_second_driver_is_cheaper_than_a_long_paid_wait():
    day = planned(street(A, ride("b", 20, 10, (200, 210)), vehicles=[van(2, cost_per_duty_min=1)]))
    assert (len(day.plan.routes), day.plan.costs.duty, day.plan.status) == (2, 80, "optimal")


def test_a_ride_across_the_break_is_unserved_and_the_reason_says_so():
    day = with_lunch(ride("across", 10, 40, (55, 58)))
    assert reasons(day.plan) == {"across": "no_shift"}
    assert "with its breaks" in day.plan.unserved[0].detail


@pytest.mark.parametrize("minute", [50, 60, 75, 95, 200])
def test_a_solve_at_any_time_keeps_the_break_and_the_cost(minute):
    day = with_lunch(A, B, cost_per_duty_min=2, max_work_min=60)
    again = replanned(advance(day, at(minute)))
    assert (breaks(again), again.plan.status) == (breaks(day), "optimal")
    assert again.plan.objective == pytest.approx(day.plan.objective)


def test_nobody_is_fetched_during_a_break():
    day = with_lunch(A, B)
    refusal = on_demand(day, ride("c", 20, 22, (70, 80)), now=at(65))
    assert isinstance(refusal, Refusal)
    assert refusal.nearest_pickup_time == at(90)


def test_a_break_that_has_not_begun_makes_room_for_a_ride():
    day = on_demand(with_lunch(A, B), ride("c", 20, 25, (58, 62)), now=at(55))
    assert breaks(day) == [(63, 93)]


def test_a_van_that_waited_for_its_break_goes_home_from_now():
    day = cancel_request(with_lunch(A, B, cost_per_duty_min=1), "b", now=at(48))
    assert (breaks(day), minute_of(day.plan.routes[0].end_time)) == ([], 48 + 20)


def test_a_driver_with_nothing_left_still_gets_the_break_that_is_due():
    assert breaks(cancel_request(with_lunch(A, B), "b", now=at(55))) == [(60, 90)]


@pytest.mark.parametrize(
    ("now", "rules", "taken"),
    [
        (150, {"breaks": LUNCH}, [(60, 150)]),
        (80, {"breaks": LUNCH}, [(60, 90)]),
        (150, {"max_work_min": 60}, [(60, 150)]),
        (150, {"breaks": LUNCH, "max_work_min": 60}, [(60, 150)]),
        (65, {"max_work_min": 100}, []),
    ],
)
def test_time_back_at_the_depot_counts_as_a_break_for_a_van_that_goes_out_again(now, rules, taken):
    day, later = planned(street(A, vehicles=[van(**rules)])), ride("later", 5, 10, (now + 15, now + 20))
    for outcome in (on_demand(day, later, now=at(now)), replanned(add_requests(day, [later], now=at(now)))):
        assert (breaks(outcome), outcome.plan.unserved, outcome.plan.breaches) == (taken, [], [])


def test_a_late_van_takes_its_break_late_and_whole():
    day = report(with_lunch(A, B), "a", "dropped_off", 68)
    assert (breaks(day), times(day.plan)["b"][0]) == ([(68, 98)], 103)
    assert ("break", 2) in [(limit.rule, limit.slack_min) for limit in limits_at_risk(day)]
    day = report(with_lunch(A, B), "a", "dropped_off", 75)
    assert (breaks(day), ("break", None) in breaches(day.plan)) == ([(75, 105)], True)


def test_a_report_shows_that_a_break_was_cut_short():
    day = report(advance(with_lunch(A, B), at(70)), "b", "picked_up", 80)
    assert breaks(day)[0] == (60, 75)
    assert ("break", None) in breaches(day.plan)


def test_a_long_stretch_of_work_is_a_breach_once_events_force_it():
    day = planned(street(A, vehicles=[van(max_work_min=45)]))
    assert ("work", None) in breaches(report(day, "a", "dropped_off", 70).plan)


def test_the_next_round_has_its_breaks_at_the_same_times():
    earlier, day = street(vehicles=[van(breaks=LUNCH)]), 24 * 60
    assert next_round(earlier, {"start": at(day), "end": at(day + 240)}).vehicles[0].breaks[0].latest == at(
        day + 70
    )
    assert next_round(earlier, {"start": at(day), "end": at(day + 80)}).vehicles[0].breaks == []


def test_a_reported_break_replaces_the_planned_one_and_outlasts_a_solve():
    day = take_break(report(with_lunch(A, B), "a", "dropped_off", 40), "van-1", at(68))
    for each in (day, replanned(day), report(replanned(day), "b", "picked_up", 101)):
        assert (breaks(each), each.plan.routes[0].breaks[0].reported) == ([(68, 98)], True)
    assert (times(day.plan)["b"][0], day.plan.breaches) == (103, [])


def test_a_break_that_is_reported_again_gets_its_true_end():
    day = take_break(with_lunch(A, B), "van-1", at(62))
    day = take_break(day, "van-1", at(62), until=at(104))
    assert (breaks(day), times(day.plan)["b"][0]) == ([(62, 104)], 109)


def test_a_break_holds_a_van_that_was_assumed_to_have_driven_on():
    day = planned(street(A, ride("b", 25, 5, (45, 130)), policy={"service_min": 1}))
    day = take_break(report(day, "a", "dropped_off", 41), "van-1", at(41.5))
    assert (breaks(day), times(replanned(day).plan)["b"][0]) == ([(42, 72)], 77)
    assert times(take_break_back(day, "van-1", at(41.5)).plan)["b"][0] == 47


def test_a_break_that_is_taken_back_is_owed_again():
    day = take_break_back(take_break(with_lunch(A, B), "van-1", at(45)), "van-1", at(45))
    assert (breaks(day), day.plan.routes[0].breaks[0].reported) == ([(60, 90)], False)
    with pytest.raises(NotFoundError, match="no break"):
        take_break_back(day, "van-1", at(60))


def test_no_break_is_reported_with_a_rider_on_board_or_before_the_first_ride():
    with pytest.raises(ConflictError, match="on board"):
        take_break(report(with_lunch(A, B), "a", "picked_up", 30), "van-1", at(35))
    with pytest.raises(ConflictError, match="no ride"):
        take_break(with_lunch(A, B), "van-1", at(10))
