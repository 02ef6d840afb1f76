import pytest

from solver.check import check
from solver.dispatch.bookings import cancel_request, edit_request, patched
from solver.dispatch.clock import advance
from solver.dispatch.vehicles import take_out_of_service
from solver.documents.round import Round
from solver.errors import ConflictError
from solver.report.progress import mark_progress
from solver.report.round import write_round
from tests.solver.dispatch.logged import take_back
from tests.solver.dispatch.test_undo import morning, report
from tests.solver.street import at, planned, replanned, ride, street, times, van, vehicles


def checked(day):
    assert check(Round.model_validate_json(write_round(day).model_dump_json()), day.plan) == []
    return day


def early_at_the_door(**fields):
    """At 20, for a pickup at 60."""
    day = planned(street(ride("a", 10, 20, (60, 70)), vehicles=[van(2)], **fields))
    return checked(report(day, "a", "arrived", 20))


def test_a_late_arrival_moves_the_later_stops_before_anybody_has_boarded():
    day = checked(report(morning(), "a", "arrived", 9, party=4))
    assert (times(day.plan)["a"][0], times(day.plan)["b"][0], day.now) == (9, 14, at(9))
    assert (day.arrival("a").vehicle, day.reports("a"), day.requests["a"].load.booked) == ("van-1", [], 1)


def test_a_van_that_is_early_waits_and_a_solve_leaves_it_the_rider():
    day = checked(replanned(advance(early_at_the_door(), at(30))))
    assert (times(day.plan)["a"], day.arrival("a").time, day.waiting) == ((60, 70), at(20), [])


def test_a_van_at_a_door_out_of_turn_waits_only_for_the_window():
    day = planned(street(ride("a", 5, 30, (5, 6)), ride("b", 25, 30, (0, 60))))
    assert times(checked(report(day, "b", "arrived", 2)).plan)["b"][0] == 2


def test_an_arrival_is_no_pickup_but_its_stop_is_not_overdue():
    day = advance(report(morning(), "a", "arrived", 5), at(11))
    mark_progress(day.plan, day.events, day.now)
    first = day.plan.routes[0].stops[0]
    assert (first.request, first.state, first.overdue) == ("a", "assumed", False)


@pytest.mark.parametrize("outcome", ["picked_up", "no_show"])
def test_an_arrival_and_its_outcome_may_come_in_either_order(outcome):
    one = report(report(morning(), "a", "arrived", 6), "a", outcome, 11)
    other = report(report(morning(), "a", outcome, 11), "a", "arrived", 6)
    assert checked(one).plan.routes == checked(other).plan.routes
    assert one.arrival("a").time == other.arrival("a").time == at(6)
    with pytest.raises(ConflictError, match="before the arrival"):
        report(report(morning(), "a", outcome, 11), "a", "arrived", 12)
    with pytest.raises(ConflictError, match="before the arrival"):
        report(report(morning(), "a", "arrived", 12), "a", outcome, 11)


def test_a_rider_may_cancel_at_the_door():
    day = checked(cancel_request(early_at_the_door(), "a", now=at(21)))
    assert (day.events, day.plan.routes[0].end_time) == ({}, at(31))


def test_a_van_that_breaks_down_at_the_door_gives_way_to_another_which_arrives_too():
    day = checked(take_out_of_service(early_at_the_door(), "van-1", now=at(25)))
    assert (vehicles(day.plan), day.arrival("a")) == ({"a": "van-2"}, None)
    day = checked(report(day, "a", "arrived", 58))
    assert (day.arrival("a").vehicle, day.arrival("a").time) == ("van-2", at(58))


def test_an_arrival_at_a_door_that_was_wrong_is_forgotten():
    day = early_at_the_door()
    day = checked(edit_request(day, patched(day.requests["a"], {"pickup": {"index": 12}}), now=at(22)))
    assert (day.events, times(day.plan)["a"], day.now) == ({}, (60, 68), at(22))


def test_the_arrival_stands_when_the_pickup_is_taken_back_after_a_solve():
    day = checked(take_back(replanned(report(early_at_the_door(), "a", "picked_up", 64)), "a", "picked_up"))
    assert (day.arrival("a").time, times(day.plan)["a"]) == (at(20), (60, 70))
    assert checked(take_back(day, "a", "arrived")).events == {}
