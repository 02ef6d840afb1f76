import pytest

from solver.check import check
from solver.dispatch.bookings import confirm
from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.dispatch.vehicles import take_out_of_service
from solver.documents.events import Event
from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import InputError
from solver.report.round import write_round
from tests.solver.street import at, minute_of, planned, replanned, ride, street, times, van, vehicles


def morning():
    """van-1 has a on board from 5 to 15, and b from 20 to 30."""
    day = planned(street(ride("a", 5, 15, (5, 5)), ride("b", 20, 30, (20, 60)), vehicles=[van(2)]))
    assert set(vehicles(day.plan).values()) == {"van-1"}
    return advance(confirm(day), at(25))


def checked(day):
    assert check(Round.model_validate_json(write_round(day).model_dump_json()), day.plan) == []
    return day


def test_a_rider_who_was_only_assumed_aboard_after_the_breakdown_gets_another_van():
    assert vehicles(take_out_of_service(morning(), "van-1").plan)["b"] == "van-1"
    plan = checked(take_out_of_service(morning(), "van-1", since=at(10))).plan
    assert (vehicles(plan), times(plan)) == ({"a": "van-1", "b": "van-2"}, {"a": (5, 15), "b": (45, 55)})


def test_the_time_of_a_breakdown_can_be_given_afterwards():
    day = take_out_of_service(take_out_of_service(morning(), "van-1"), "van-1", since=at(10))
    assert vehicles(checked(day).plan)["b"] == "van-2"


def test_a_pickup_that_was_reported_stands():
    day = record_event(morning(), Event(request="b", kind="picked_up", time=at(21)))
    assert vehicles(checked(take_out_of_service(day, "van-1", since=at(10))).plan)["b"] == "van-1"


def test_riders_on_board_are_collected_where_the_van_stands():
    day = record_event(morning(), Event(request="a", kind="picked_up", time=at(5), party=2))
    day = checked(take_out_of_service(day, "van-1", since=at(10), place=Place(index=10)))
    assert (vehicles(day.plan), times(day.plan)["a"]) == ({"a": "van-2", "b": "van-2"}, (35, 40))
    request = day.requests["a"]
    assert (request.pickup.index, request.load.booked, minute_of(request.promised_until)) == (10, 2, 45)
    leg = request.first_leg
    assert (leg.vehicle, leg.pickup.index, minute_of(leg.time), leg.reported) == ("van-1", 5, 5, True)
    assert times(replanned(day).plan)["a"] == (35, 40)
    assert record_event(day, Event(request="a", kind="picked_up", time=at(36))).events["a", "picked_up"]


def test_a_place_that_the_round_cannot_use_is_refused():
    with pytest.raises(InputError, match=r"^index: is required"):
        take_out_of_service(morning(), "van-1", place=Place(lat=1, lon=2))
