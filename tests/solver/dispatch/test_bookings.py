from datetime import datetime

import pytest

from solver.dispatch.bookings import add_requests, cancel_request, confirm, edit_request
from solver.dispatch.events import record_event
from solver.dispatch.sequence import moved_request, next_round
from solver.dispatch.vehicles import return_to_service, take_out_of_service
from solver.documents.events import Event
from solver.documents.load import Load
from solver.errors import ConflictError, InputError, NotFoundError
from solver.report.round import write_round
from tests.solver.street import (
    at,
    breaches,
    draft,
    planned,
    reasons,
    replanned,
    ride,
    street,
    times,
    van,
    vehicles,
)


def test_bookings_change_before_there_is_a_plan():
    day = add_requests(draft(street(ride("a", 5, 9))), [ride("b", 6, 9)])
    day = cancel_request(edit_request(day, ride("b", 7, 9)), "a")
    assert (write_round(day).requests, day.plan) == ([ride("b", 7, 9)], None)


def test_a_cancelled_booking_leaves_the_schedule_at_once():
    plan = cancel_request(planned(street(ride("a", 5, 9), ride("b", 20, 30))), "b").plan
    assert (times(plan), plan.objective, plan.status) == ({"a": (5, 9)}, 18, "feasible")


def test_a_van_on_its_way_to_a_cancelled_booking_finishes_the_leg():
    request = ride("a", 20, 30, (20, 30))
    request.pickup.label = "12 Elm Street"
    day = cancel_request(planned(street(request)), "a", now=at(10))
    assert (day.plan.objective, day.plan.routes[0].stops) == (40, [])
    assert "Elm" not in write_round(day).model_dump_json()


def test_cancelling_a_shortcut_does_not_leave_an_impossible_route():
    round_ = street(ride("via", 5, 6), ride("far", 30, 31, (0, 10)), minutes={(6, 30): 1})
    plan = cancel_request(planned(round_), "via").plan
    assert (reasons(plan), plan.breaches) == ({"far": "pending"}, [])


def test_a_freed_van_makes_an_unserved_rider_pending():
    day = planned(street(ride("a", 5, 6, (30, 30)), ride("b", 30, 40, (30, 30))))
    assert (reasons(day.plan), reasons(cancel_request(day, "a").plan)) == (
        {"b": "fleet_busy"},
        {"b": "pending"},
    )


def test_an_edited_booking_stays_where_it_fits_and_moves_alone_where_not():
    day = planned(street(ride("a", 5, 20, (5, 5)), ride("b", 10, 20, (10, 10)), vehicles=[van(2)]))
    for load, vehicle in ((3, "van-1"), (4, "van-2")):
        plan = edit_request(day, ride("b", 10, 20, (10, 10), load=load)).plan
        assert vehicles(plan) == {"a": "van-1", "b": vehicle}
    assert reasons(edit_request(day, ride("b", 10, 20, load=5)).plan) == {"b": "pending"}


def test_moving_a_pickup_away_from_its_promise_drops_the_promise():
    day = confirm(planned(street(ride("a", 5, 20, (10, 30)))))
    moved = day.requests["a"].model_copy(update={"pickup": ride("a", 5, 20, (90, 99)).pickup})
    day = edit_request(day, moved)
    assert (day.requests["a"].promised, times(day.plan), day.plan.breaches) == (False, {"a": (90, 105)}, [])


def test_a_rider_on_board_can_change_only_where_they_go():
    day = record_event(planned(street(ride("a", 5, 20))), Event(request="a", kind="picked_up", time=at(5)))
    assert times(edit_request(day, ride("a", 5, 15), now=at(8)).plan) == {"a": (5, 25)}
    with pytest.raises(ConflictError):
        edit_request(day, day.requests["a"].model_copy(update={"load": Load(booked=2)}))
    with pytest.raises(ConflictError):
        cancel_request(day, "a")


def test_a_vehicle_comes_back_into_service():
    day = take_out_of_service(planned(street(ride("a", 5, 9))), "van-1")
    day = return_to_service(day, "van-1")
    assert vehicles(replanned(day).plan) == {"a": "van-1"}
    with pytest.raises(NotFoundError):
        take_out_of_service(day, "van-2")


def test_the_next_round_keeps_shifts_and_bookings_at_their_local_times_across_a_clock_change():
    fleet = [van(available_from=at(60))]
    earlier = street(ride("a", 5, 9, (90, 99), promise=(90, 95)), vehicles=fleet, timezone="America/Chicago")
    later = next_round(
        earlier.replace(out_of_service=["van-1"]), {"start": "2027-03-16T00:00", "end": "2027-03-16T04:00"}
    )
    assert later.vehicles[0].available_from == datetime.fromisoformat("2027-03-16T01:00-05:00")
    assert (later.policy, later.requests, later.out_of_service) == (earlier.policy, [], [])
    moved = add_requests(draft(later), [moved_request(earlier.requests[0], later)]).requests["a"]
    assert (moved.pickup.earliest.isoformat(), moved.promised) == ("2027-03-16T01:30:00-05:00", False)


@pytest.mark.parametrize("day", ["02", "03"])
def test_a_booking_that_moves_to_a_round_after_its_deadline_is_refused(day):
    morning = street(ride("a", 5, 9, due=(0, 60)))
    afternoon = next_round(morning, {"start": f"2027-03-{day}T13:00", "end": f"2027-03-{day}T16:00"})
    with pytest.raises(InputError, match=r"dropoff\.latest: is before the round's start"):
        add_requests(draft(afternoon), [moved_request(morning.requests[0], afternoon)])


def test_a_rider_without_a_promise_gives_way_to_one_whose_van_drops_out():
    promised, other = ride("a", 5, 6, (30, 30), promise=(30, 30)), ride("b", 30, 40, (30, 30))
    day = planned(street(promised, other, vehicles=[van(2)]))
    after = take_out_of_service(day, vehicles(day.plan)["a"]).plan
    assert (vehicles(after), reasons(after)) == ({"a": vehicles(day.plan)["b"]}, {"b": "pending"})
    assert after.breaches == []


def test_a_broken_promise_is_mended_as_soon_as_its_van_is_back():
    day = take_out_of_service(confirm(planned(street(ride("a", 5, 9)))), "van-1")
    assert (breaches(day.plan), breaches(return_to_service(day, "van-1").plan)) == ({("promise", "a")}, set())
