from solver.check import check
from solver.dispatch.bookings import add_requests, cancel_request, confirm
from solver.dispatch.carry_over import carry_over
from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.dispatch.on_demand import on_demand
from solver.dispatch.reading import resume_day
from solver.documents.events import Event
from solver.report.round import write_round
from tests.solver.street import at, planned, replanned, ride, street, times, van, vehicles


def checked(day):
    assert check(write_round(day), day.plan) == []
    return day.plan


def test_a_solve_is_carried_over_onto_a_report_a_ride_and_a_cancellation():
    day = confirm(planned(street(ride("a", 5, 10, (5, 9)), ride("gone", 9, 12, (99, 99)))))
    day = add_requests(day, [ride("b", 10, 20, (30, 40))], now=at(1))
    solved = replanned(day).plan
    day = record_event(day, Event(request="a", kind="picked_up", time=at(7)))
    day = cancel_request(on_demand(day, ride("hailed", 20, 25, (60, 70)), now=at(8)), "gone")
    plan = checked(carry_over(day, solved))
    assert times(plan) == {"a": (7, 12), "b": (30, 40), "hailed": (60, 65)}
    assert (plan.unserved, plan.breaches, plan.stats) == ([], [], solved.stats)


def two_vans_where_one_would_do():
    requests = ride("a", 5, 20, (50, 60)), ride("b", 6, 20, (50, 60))
    apart = planned(street(*requests, vehicles=[van(2, seats=1)], now=at(1))).plan
    day = confirm(resume_day(street(*requests, vehicles=[van(2)], now=at(1)), apart))
    return day, replanned(day).plan


def test_what_the_solve_saved_is_kept():
    day, solved = two_vans_where_one_would_do()
    plan = checked(carry_over(advance(day, at(2)), solved))
    assert (day.plan.objective, plan.objective, len(plan.routes)) == (80, 40, 1)


def test_a_rider_who_has_boarded_meanwhile_stays_on_that_van():
    day, solved = two_vans_where_one_would_do()
    [moved] = (move.request for move in solved.moves if move.from_vehicle != move.to_vehicle)
    day = record_event(day, Event(request=moved, kind="picked_up", time=at(50)))
    plan = checked(carry_over(day, solved))
    assert (vehicles(plan), plan.breaches) == (vehicles(day.plan), [])


def test_a_round_that_solves_itself_does_not_save_a_delay_by_dropping_a_rider():
    a, b = ride("a", 1, 6, (60, 61)), ride("b", 11, 15, (70, 71))
    day = planned(street(a, b, replanning={"when_stale": True}))
    day = record_event(day, Event(request="a", kind="picked_up", time=at(63)))
    day = carry_over(day, planned(street(a)).plan)
    assert (times(checked(day))["b"], day.promised("b")) == ((73, 77), False)
