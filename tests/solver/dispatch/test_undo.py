from itertools import permutations

import pytest

from solver.check import check
from solver.dispatch import bookings, clock, events
from solver.dispatch import vehicles as fleet
from solver.dispatch.breaks import take_break
from solver.dispatch.effects import effect_of
from solver.dispatch.on_demand import on_demand
from solver.dispatch.settings import change_settings
from solver.documents.events import Event
from solver.errors import ConflictError
from solver.report.round import write_round
from tests.solver import street as streets
from tests.solver.dispatch.logged import log_of, logged, take_back, undone
from tests.solver.street import at, planned, ride, street, times, van, vehicles

advance, confirm, record_event = map(logged, (clock.advance, bookings.confirm, events.record_event))
cancel_request, edit_request = map(logged, (bookings.cancel_request, bookings.edit_request))
take_out_of_service, hail = map(logged, (fleet.take_out_of_service, on_demand))
replanned, replanned_by_itself = (logged(streets.replanned, role) for role in ("replanning", "consequence"))
UNSURE = {"booked": 1, "mean": 1.2, "min": 1, "max": 2}


def report(day, request, kind, minute, **fields):
    return record_event(day, Event(request=request, kind=kind, time=at(minute), **fields))


def morning():
    """van-1 takes a at 5 and b at 10, and c at 60; van-2 takes d at 40."""
    requests = ride("a", 5, 15, (5, 30), load=UNSURE), ride("b", 10, 20, (10, 24)), ride("c", 20, 5, (60, 70))
    fleet = [van(), van(start={"index": 40}) | {"id": "far"}]
    day = planned(street(*requests, ride("d", 40, 35, (40, 41)), vehicles=fleet, minutes={(20, 15): 6}))
    return advance(confirm(day), at(3))


def state(day):
    events = [event.model_copy(update={"planned": None}) for event in day.events.values()]
    round_ = write_round(day).model_copy(update={"events": events})
    return round_.model_dump_json(), day.plan.routes, day.plan.breaches, day.plan.objective


@pytest.mark.parametrize(
    "event",
    [
        ("a", "picked_up", 9, {"party": 4}),
        ("a", "picked_up", 700, {}),
        ("c", "picked_up", 1, {}),
        ("b", "dropped_off", 90, {}),
        ("b", "picked_up", 12, {"vehicle": "far-1"}),
        ("b", "no_show", 12, {}),
        ("d", "no_show", 4, {}),
        ("a", "arrived", 9, {}),
        ("c", "arrived", 4, {}),
        ("b", "arrived", 12, {"vehicle": "far-1"}),
    ],
)
def test_a_report_and_its_undo_leave_the_round_as_it_was(event):
    day, (*what, fields) = morning(), event
    assert state(take_back(report(day, *what, **fields), *what[:2])) == state(day)


def test_a_report_among_others_is_taken_back_as_if_it_had_never_been_made():
    events = [
        ("a", "picked_up", 7),
        ("b", "picked_up", 700),
        ("a", "dropped_off", 18),
        ("d", "picked_up", 41),
    ]
    for order in permutations(events):
        wrong = right = morning()
        for event in order:
            wrong, right = report(wrong, *event), right if event[2] == 700 else report(right, *event)
        undone = take_back(wrong, "b", "picked_up")
        assert (undone.now, times(undone.plan)) == (right.now, times(right.plan)), order


def test_a_report_is_taken_back_after_a_solve():
    day = take_back(replanned(report(morning(), "a", "picked_up", 200, party=3)), "a", "picked_up")
    assert (day.now < at(4), day.requests["a"].load.max) == (True, 2)
    assert times(day.plan).keys() == set("abcd")
    assert check(write_round(day), day.plan) == []
    assert replanned(day).plan.breaches == []


def test_a_no_show_that_is_taken_back_after_a_solve_gets_a_vehicle_again():
    day = take_back(replanned(report(morning(), "c", "no_show", 20)), "c", "no_show")
    assert (times(day.plan)["c"], day.plan.no_shows, day.plan.breaches) == ((60, 75), [], [])


def test_a_rider_stays_with_the_van_that_reported_the_drop_off():
    day = report(report(morning(), "b", "picked_up", 30, vehicle="far-1"), "b", "dropped_off", 40)
    day = take_back(day, "b", "picked_up")
    assert vehicles(day.plan)["b"] == "far-1"
    assert vehicles(take_back(day, "b", "dropped_off").plan)["b"] == "van-1"


def test_a_cancelled_no_show_is_forgotten_by_the_reports_around_it():
    day = cancel_request(report(report(morning(), "c", "no_show", 4), "a", "picked_up", 6), "c")
    assert "c" not in times(take_back(day, "a", "picked_up").plan)


@pytest.mark.parametrize(("house", "minute"), [(12, 4), (20, 15), (30, 15)])
def test_a_pickup_reported_too_early_goes_back_to_its_turn_after_another_change(house, minute):
    a, b = ride("a", 5, 10, (30, 35), load=2), ride("b", house, house - 1, (40, 70), load=2)
    day = advance(confirm(planned(street(a, b, ride("c", 5, 6, (200, 210)), vehicles=[van(seats=3)]))), at(3))
    wrong = cancel_request(report(day, "b", "picked_up", minute), "c", now=at(minute))
    assert "seats" in [breach.rule for breach in wrong.plan.breaches]

    undone = take_back(wrong, "b", "picked_up")

    assert times(undone.plan)["a"][1] < times(undone.plan)["b"][0]
    assert "seats" not in [breach.rule for breach in undone.plan.breaches]


def test_a_rider_whom_a_report_sent_to_another_van_comes_back_with_its_undo():
    day = take_out_of_service(advance(morning(), at(12)), "van-1")
    reported = report(day, "a", "no_show", 12)
    assert (vehicles(day.plan)["b"], vehicles(reported.plan)["b"]) == ("van-1", "far-1")
    assert state(take_back(reported, "a", "no_show")) == state(day)


def test_a_no_show_whose_booking_was_edited_comes_back_as_it_is_booked_now():
    day = report(morning(), "c", "no_show", 4)
    day = edit_request(day, day.requests["c"].model_copy(update={"vehicle": "far-1"}))
    assert vehicles(take_back(day, "c", "no_show").plan).get("c") == "far-1"


def patch(day, request, minute=3, **changes):
    return edit_request(day, bookings.patched(day.requests[request], changes), now=at(minute))


CHANGES = {
    "cancellation": lambda day: cancel_request(day, "b", now=at(3)),
    "booking": lambda day: hail(day, ride("e", 30, 35, (100, 110)), now=at(3)),
    "pin": lambda day: patch(day, "c", vehicle="far-1"),
    "new time": lambda day: patch(day, "c", pickup={"earliest": at(120), "latest": at(130)}),
    "breakdown": lambda day: take_out_of_service(day, "van-1", now=at(3)),
    "rule": lambda day: logged(change_settings)(day, {"policy": {"service_min": 9}}, now=at(3)),
    "earlier start": lambda day: logged(change_settings)(day, {"start": at(-30)}, now=at(3)),
    "wrong pickup": lambda day: report(day, "c", "picked_up", 3),
    "wrong van": lambda day: report(day, "a", "picked_up", 3, vehicle="far-1"),
}


@pytest.mark.parametrize("solved_again", [False, True])
@pytest.mark.parametrize("change", CHANGES)
def test_any_change_is_undone_with_the_solve_that_it_caused(change, solved_again):
    day = morning()
    changed = CHANGES[change](day)
    position = len(log_of(changed)) - 1
    outcome = undone(replanned_by_itself(changed) if solved_again else changed, position)
    assert (outcome.exact, outcome.not_restored) == (True, [])
    assert state(outcome.day)[1:] == state(day)[1:]
    assert dict(outcome.day.requests) == dict(day.requests)


def test_a_rider_whom_the_van_has_passed_by_meanwhile_is_fetched_and_not_assumed():
    day = advance(cancel_request(morning(), "c", now=at(3)), at(75))
    restored = undone(day, -2, now=at(75)).day
    assert times(restored.plan)["c"][0] >= 75


def test_a_rider_stays_with_the_van_that_has_fetched_them_meanwhile():
    day = advance(patch(morning(), "c", vehicle="far-1"), at(65))
    outcome = undone(day, -2, now=at(65))
    assert (vehicles(outcome.day.plan)["c"], outcome.not_restored) == ("far-1", ["c"])
    assert outcome.day.requests["c"].vehicle is None


def test_no_van_is_sent_for_a_rider_who_is_home_already():
    day = advance(morning(), at(30))
    wrong = advance(replanned(report(day, "a", "picked_up", 30, vehicle="far-1")), at(36))
    restored = take_back(wrong, "a", "picked_up", now=at(36))
    assert (vehicles(restored.plan)["a"], times(restored.plan)["a"]) == ("van-1", times(day.plan)["a"])


def test_a_later_change_to_another_field_stands_and_one_to_the_same_field_refuses():
    day = patch(patch(morning(), "c", load=2), "c", needs=[], private=True)
    restored = undone(day, -2).day.requests["c"]
    assert (restored.load.booked, restored.private) == (1, True)
    with pytest.raises(ConflictError, match="load of c has been changed again since"):
        undone(patch(day, "c", load=3), -3)


def test_a_booking_is_not_undone_once_its_rider_has_been_picked_up():
    day = report(CHANGES["booking"](morning()), "e", "picked_up", 100)
    with pytest.raises(ConflictError, match="picked up since"):
        undone(day, -2)


def test_a_party_that_is_taken_back_later_leaves_the_route_too():
    day = report(morning(), "a", "picked_up", 5)
    day = report(report(day, "a", "picked_up", 5, party=2), "d", "arrived", 6)
    restored = undone(day, -2).day
    assert restored.requests["a"].load.booked == 1
    assert check(write_round(restored), restored.plan) == []


def test_a_report_that_comes_back_moves_its_stop_again():
    day = report(report(morning(), "a", "arrived", 9), "a", "picked_up", 9)
    day = logged(take_back)(advance(day, at(20)), "a", "picked_up")
    restored = undone(logged(take_back)(day, "a", "arrived"), -2).day
    assert restored.timetables["van-1"].activities[0].time == 9
    assert check(write_round(restored), restored.plan) == []


def test_a_rule_that_comes_back_lists_what_was_broken_under_it():
    day = report(report(morning(), "a", "picked_up", 5), "a", "dropped_off", 45)
    lenient = logged(change_settings)(day, {"policy": {"ride_extra_min": 60}})
    restored = undone(report(lenient, "d", "arrived", 45), -2).day
    assert ("ride_time", "a") in streets.breaches(restored.plan) - streets.breaches(lenient.plan)


def test_an_undo_times_no_van_again_for_legs_that_were_driven_out_of_order():
    legs = ride("out", 1, 5, (10, 20)), ride("back", 5, 1, (30, 40), return_of="out")
    day = planned(street(*legs, ride("c", 9, 12, (100, 110))))
    day = report(report(day, "back", "dropped_off", 8), "out", "picked_up", 12)
    day = advance(day, at(50))
    assert effect_of(day, take_back(report(day, "c", "no_show", 50), "c", "no_show")).timetables == {}


@pytest.mark.parametrize("first", [[van(seats=7)], [van(), van(id="new")]])
def test_a_later_change_to_another_van_stands(first):
    far = van(start={"index": 40}, id="far")
    day = logged(change_settings)(morning(), {"vehicles": [*first, far]})
    day = logged(change_settings)(day, {"vehicles": [*first, far | {"count": 3}]})
    fleet = undone(day, -2).day.settings.vehicles
    assert [(kind.id, kind.seats, kind.count) for kind in fleet] == [("van", 4, 1), ("far", 4, 3)]


@pytest.mark.parametrize("wrong", [("b", "arrived"), ("a", "arrived")])
def test_a_rider_on_board_keeps_the_destination_that_was_given_since(wrong):
    day = report(report(morning(), "a", "picked_up", 5), *wrong, 5)
    restored = take_back(patch(day, "a", 6, dropoff={"index": 18}), *wrong)
    assert restored.timetable("van-1").stops["a", "dropoff"].place.index == 18
    assert check(write_round(restored), restored.plan) == []


def test_undoing_a_delay_puts_no_waiting_rider_in_the_past():
    day = planned(street(ride("a", 1, 2, (1, 1)), ride("b", 10, 12, (10, 40))))
    day = report(report(day, "a", "picked_up", 1), "a", "dropped_off", 2)
    paused = logged(take_break)(day, "van-1", at(3), at(20))
    due = times(paused.plan)["b"][0]

    later = undone(paused, -1, now=at(18)).day

    assert times(day.plan)["b"][0] < 18 <= times(later.plan)["b"][0] <= due


def test_undoing_a_return_to_service_takes_off_the_riders_whom_the_van_has_got_since():
    vans = [van(), van(start={"index": 20}) | {"id": "bus"}]
    day = planned(street(ride("a", 21, 22, (100, 110)), vehicles=vans, out_of_service=["van-1"]))
    day = logged(fleet.return_to_service)(day, "van-1", now=at(1))
    day = hail(day, ride("b", 1, 2, (60, 70)), now=at(2))
    assert vehicles(day.plan)["b"] == "van-1"

    back = undone(day, 0, now=at(3)).day

    assert (back.out_of_service, vehicles(back.plan)) == (("van-1",), {"a": "bus-1", "b": "bus-1"})
