from datetime import datetime

import pytest

from solver.dispatch.bookings import add_requests, cancel_request, edit_request
from solver.dispatch.confirm import confirm
from solver.dispatch.events import record_event
from solver.dispatch.sequence import moved_request, next_round
from solver.dispatch.vehicles import return_to_service, take_out_of_service
from solver.documents.events import Event
from solver.documents.load import Load
from solver.errors import ConflictError, InputError, NotFoundError
from tests.solver.street import at, breaches, reasons, ride, solved, street, times, van, vehicles


def test_bookings_change_before_there_is_a_plan():
    round_, plan = add_requests(street(ride("a", 5, 9)), None, [ride("b", 6, 9)])
    round_, plan = edit_request(round_, plan, ride("b", 7, 9))
    round_, plan = cancel_request(round_, plan, "a")
    assert (round_.requests, plan) == ([ride("b", 7, 9)], None)


def test_a_cancelled_booking_leaves_the_schedule_at_once():
    _, plan = cancel_request(*solved(street(ride("a", 5, 9), ride("b", 20, 30))), "b")
    assert (times(plan), plan.objective, plan.status) == ({"a": (5, 9)}, 18, "feasible")


def test_a_van_on_its_way_to_a_cancelled_booking_finishes_the_leg():
    request = ride("a", 20, 30, (20, 30))
    request.pickup.label = "12 Elm Street"
    round_, plan = cancel_request(*solved(street(request)), "a", now=at(10))
    assert (plan.objective, plan.routes[0].stops) == (40, [])
    assert "Elm" not in round_.model_dump_json()


def test_cancelling_a_shortcut_does_not_leave_an_impossible_route():
    round_ = street(ride("via", 5, 6), ride("far", 30, 31, (0, 10)), minutes={(6, 30): 1})
    _, plan = cancel_request(*solved(round_), "via")
    assert (reasons(plan), plan.breaches) == ({"far": "pending"}, [])


def test_a_freed_van_makes_an_unserved_rider_pending():
    day = solved(street(ride("a", 5, 6, (30, 30)), ride("b", 30, 40, (30, 30))))
    assert (reasons(day[1]), reasons(cancel_request(*day, "a")[1])) == ({"b": "fleet_busy"}, {"b": "pending"})


def test_an_edited_booking_stays_where_it_fits_and_moves_alone_where_not():
    day = solved(street(ride("a", 5, 20, (5, 5)), ride("b", 10, 20, (10, 10)), vehicles=[van(2)]))
    for load, vehicle in ((3, "van-1"), (4, "van-2")):
        _, plan = edit_request(*day, ride("b", 10, 20, (10, 10), load=load))
        assert vehicles(plan) == {"a": "van-1", "b": vehicle}
    assert reasons(edit_request(*day, ride("b", 10, 20, load=5))[1]) == {"b": "pending"}


def test_moving_a_pickup_away_from_its_promise_drops_the_promise():
    round_, plan = confirm(*solved(street(ride("a", 5, 20, (10, 30)))))
    moved = round_.requests[0].model_copy(update={"pickup": ride("a", 5, 20, (90, 99)).pickup})
    round_, plan = edit_request(round_, plan, moved)
    assert (round_.requests[0].promised, times(plan), plan.breaches) == (False, {"a": (90, 105)}, [])


def test_a_rider_on_board_can_change_only_where_they_go():
    day = record_event(*solved(street(ride("a", 5, 20))), Event(request="a", kind="picked_up", time=at(5)))
    assert times(edit_request(*day, ride("a", 5, 15), now=at(8))[1]) == {"a": (5, 25)}
    with pytest.raises(ConflictError):
        edit_request(*day, day.round.requests[0].model_copy(update={"load": Load(booked=2)}))
    with pytest.raises(ConflictError):
        cancel_request(*day, "a")


def test_a_vehicle_comes_back_into_service():
    day = take_out_of_service(*solved(street(ride("a", 5, 9))), "van-1")
    round_, plan = return_to_service(*day, "van-1")
    assert vehicles(solved(round_, previous=plan)[1]) == {"a": "van-1"}
    with pytest.raises(NotFoundError):
        take_out_of_service(round_, plan, "van-2")


def test_the_next_round_keeps_shifts_and_bookings_at_their_local_times_across_a_clock_change():
    fleet = [van(available_from=at(60))]
    earlier = street(ride("a", 5, 9, (90, 99), promise=(90, 95)), vehicles=fleet, timezone="America/Chicago")
    later = next_round(
        earlier.replace(out_of_service=["van-1"]), {"start": "2027-03-16T00:00", "end": "2027-03-16T04:00"}
    )
    assert later.vehicles[0].available_from == datetime.fromisoformat("2027-03-16T01:00-05:00")
    assert (later.policy, later.requests, later.out_of_service) == (earlier.policy, [], [])
    moved = add_requests(later, None, [moved_request(earlier.requests[0], later)])[0].requests[0]
    assert (moved.pickup.earliest.isoformat(), moved.promised) == ("2027-03-16T01:30:00-05:00", False)


@pytest.mark.parametrize("day", ["02", "03"])
def test_a_booking_that_moves_to_a_round_after_its_deadline_is_refused(day):
    morning = street(ride("a", 5, 9, due=(0, 60)))
    afternoon = next_round(morning, {"start": f"2027-03-{day}T13:00", "end": f"2027-03-{day}T16:00"})
    with pytest.raises(InputError, match=r"dropoff\.latest: is before the round's start"):
        add_requests(afternoon, None, [moved_request(morning.requests[0], afternoon)])


def test_a_rider_without_a_promise_gives_way_to_one_whose_van_drops_out():
    promised, other = ride("a", 5, 6, (30, 30), promise=(30, 30)), ride("b", 30, 40, (30, 30))
    round_, plan = solved(street(promised, other, vehicles=[van(2)]))
    _, after = take_out_of_service(round_, plan, vehicles(plan)["a"])
    assert (vehicles(after), reasons(after)) == ({"a": vehicles(plan)["b"]}, {"b": "pending"})
    assert after.breaches == []


def test_a_broken_promise_is_mended_as_soon_as_its_van_is_back():
    day = take_out_of_service(*confirm(*solved(street(ride("a", 5, 9)))), "van-1")
    assert (breaches(day[1]), breaches(return_to_service(*day, "van-1")[1])) == ({("promise", "a")}, set())
