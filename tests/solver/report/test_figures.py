"""The cases that the day worked out in full does not hold."""

from datetime import date

import pytest

from solver.dispatch.bookings import add_requests
from solver.dispatch.breaks import take_break
from solver.dispatch.events import record_event
from solver.dispatch.on_demand import on_demand
from solver.dispatch.vehicles import take_out_of_service
from solver.documents.events import Event
from solver.documents.request import Place
from solver.report.figures.groups import group_up
from solver.report.figures.record import CrewUntil, Label, record_day
from solver.report.figures.totals import RoundRecord, add_up
from tests.service.worked_day import measured_street
from tests.solver.street import at, draft, planned, replanned, ride, van


def after(day, *reports):
    for name, kind, minute, *party in reports:
        day = record_event(
            day, Event(request=name, kind=kind, time=at(minute), party=next(iter(party), None))
        )
    return day


def report(day, over=True):
    return add_up([RoundRecord(date(2027, 3, 2), len(day.requests), record_day(day, over=over), {}, {})])


def figures(day, names, **options):
    found = report(day, **options)
    return pytest.approx([getattr(found, name) for name in names.split()], abs=1e-4)


def one_ride(**fields):
    return planned(measured_street(ride("a", 10, 20, (30, 60), **fields)))


def test_a_day_of_which_nothing_was_reported_has_no_figure_but_that():
    names = "unreported completed boardings on_time_share revenue_hours vehicle_km peak_vehicles seat_checks"
    assert figures(one_ride(), names) == [1, 0, 0, None, 0, 0, 0, 0]
    assert figures(one_ride(), "unreported", over=False) == [0]


def test_an_arrival_alone_is_no_pickup():
    day = after(one_ride(), ("a", "arrived", 30))
    assert figures(day, "unreported_stops on_time_share boardings seat_checks") == [2, None, 0, 0]


@pytest.mark.parametrize(("minute", "share"), [(40, 1), (40.1, 0)])
def test_a_promise_counts_before_the_window(minute, share):
    assert figures(after(one_ride(promise=(30, 40)), ("a", "picked_up", minute)), "on_time_share") == [share]


@pytest.mark.parametrize(
    ("came", "left", "missed"),
    [
        *[(30, 35, 0), (30, 34, 1), (20, 33, 1), (60, 65, 0), (61, 70, 1)],
        *[(None, 20, 1), (None, 34, 1), (None, 35, 0), (None, 65, 0), (None, 66, 1)],
    ],
)
def test_a_no_show_is_a_missed_trip_unless_the_van_waited_inside_the_window(came, left, missed):
    day = after(one_ride(), *[("a", "arrived", came)] * bool(came), ("a", "no_show", left))
    assert figures(day, "no_shows missed_trips unreported") == [1, missed, 0]


def test_the_drive_home_counts_once_the_last_stop_is_over():
    day = after(one_ride(), ("a", "picked_up", 30))
    assert figures(day, "deadhead_km", over=False) == [5]
    assert figures(after(day, ("a", "dropped_off", 40)), "deadhead_km", over=False) == [15]


def test_a_duty_costs_its_van_its_pay_as_reported_and_its_driving():
    prices = {
        "vehicles": [van(fixed_cost=60, cost_per_duty_min=2)],
        "policy": {"service_min": 0, "cost_per_min": 1, "cost_per_km": 3},
    }
    reports = ("a", "picked_up", 30), ("a", "dropped_off", 45)
    priced = after(planned(measured_street(ride("a", 10, 20, (30, 60)), **prices)), *reports)
    unpriced = after(one_ride(), *reports)
    # It leaves at 20 and is home at 65, having driven for 40 minutes and 20 km.
    cost = 60 + 2 * 45 + 40 + 3 * 20
    records = (record_day(day, over=True) for day in (priced, unpriced))
    both = add_up([RoundRecord(date(2027, 3, 2 + k), 1, record, {}, {}) for k, record in enumerate(records)])
    assert [(day.van_cost, day.cost_per_trip) for day in (both, *both.by_day)] == [
        (cost, cost),
        (cost, cost),
        (None, None),
    ]
    swap = int(at(30).timestamp())
    record = record_day(priced, over=True)
    record.stints["van-1"] = [CrewUntil(Label(), Label("ann"), swap), CrewUntil(Label(), Label("cy"))]
    drivers = group_up([(RoundRecord(date(2027, 3, 2), 1, record, {}, {}), [])], "driver")
    assert sum(driver.van_cost for driver in drivers) == pytest.approx(cost)
    assert 0 < drivers[0].van_cost < drivers[1].van_cost


def test_a_shift_that_is_paid_whole_costs_all_its_hours():
    prices = {"vehicles": [van(cost_per_shift_min=2)], "policy": {"cost_per_min": 0}}
    day = planned(measured_street(ride("a", 10, 20, (30, 60)), **prices))
    record = record_day(after(day, ("a", "picked_up", 30), ("a", "dropped_off", 45)), over=True)
    assert add_up([RoundRecord(date(2027, 3, 2), 1, record, {}, {})]).van_cost == 2 * 240


def test_revenue_service_ends_at_the_stop_before_a_reported_break():
    day = planned(measured_street(ride("a", 10, 20, (10, 20)), ride("b", 20, 30, (100, 110))))
    day = take_break(after(day, ("a", "picked_up", 10), ("a", "dropped_off", 20)), "van-1", at(30), at(75))
    day = after(day, ("b", "picked_up", 100), ("b", "dropped_off", 110))
    assert [hour.revenue_hours * 60 for hour in report(day).by_hour] == pytest.approx([10, 10], abs=1e-3)


def test_a_return_to_the_depot_is_deadhead():
    day = after(one_ride(), ("a", "picked_up", 30), ("a", "dropped_off", 40))
    day = on_demand(day, ride("b", 4, 10, (130, 140)), now=at(120))
    day = after(day, ("b", "picked_up", 130), ("b", "dropped_off", 136))
    assert figures(day, "revenue_hours deadhead_hours revenue_km") == [16 / 60, (10 + 20 + 4 + 10) / 60, 8]


@pytest.mark.parametrize("then", [lambda day: day, replanned])
def test_a_ride_cut_in_two_by_a_breakdown_is_one_trip_judged_by_its_first_pickup(then):
    round_ = measured_street(ride("a", 10, 30, (10, 40), promise=(10, 15), load=2), vehicles=[van(2)])
    day = after(planned(round_), ("a", "picked_up", 17))
    day = then(take_out_of_service(day, "van-1", now=at(22), place=Place(index=15)))
    day = after(day, ("a", "picked_up", 37), ("a", "dropped_off", 52))
    names = (
        "completed boardings pickups_late pickups_on_time mean_ride_min passenger_km revenue_hours unreported"
    )
    assert figures(day, names) == [1, 2, 1, 0, 35, 20, (5 + 15) / 60, 0]


def test_seats_that_a_count_set_free_are_promised_by_that_count():
    unsure = {"booked": 1, "histogram": {1: 50, 4: 50}}
    day = planned(measured_street(ride("a", 10, 30, (10, 20), load=unsure), risk={"model": "histogram"}))
    newcomer = ride("b", 15, 30, (15, 20), load={"booked": 1, "histogram": {1: 97, 4: 3}})
    day = on_demand(after(day, ("a", "picked_up", 10, 1)), newcomer, now=at(10))
    assert figures(after(day, ("b", "picked_up", 15, 4)), "overflows promised_overflows") == [1, 0.03]


def test_a_booking_is_unserved_once_its_window_has_passed():
    day = add_requests(one_ride(), [ride("b", 5, 9, (10, 20)), ride("c", 5, 9, (50, 70))])
    assert figures(after(day, ("a", "picked_up", 30)), "unserved", over=False) == [1]


def test_a_round_that_was_posted_with_its_reports_needs_no_plan():
    events = [
        {"request": name, "kind": kind, "time": at(minute), "vehicle": "van-1"}
        for name, kind, minute in (("a", "picked_up", 30), ("b", "picked_up", 32), ("a", "dropped_off", 45))
    ]
    day = draft(measured_street(ride("a", 10, 20, (30, 60)), ride("b", 12, 22, (20, 30)), events=events))
    assert figures(day, "completed boardings on_time_share revenue_hours") == [1, 2, 0.5, 0.25]


def test_hours_are_those_of_the_rounds_own_clock():
    day = planned(measured_street(ride("a", 10, 20, (10, 60)), timezone="Asia/Kolkata"))
    hours = report(after(day, ("a", "picked_up", 20), ("a", "dropped_off", 35))).by_hour
    assert [(hour.hour, round(hour.revenue_hours * 60)) for hour in hours] == [(11, 10), (12, 5)]
