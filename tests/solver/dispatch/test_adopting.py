"""The result of a solve becomes the plan."""

from solver.dispatch.adopting import adopted
from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.dispatch.on_demand import on_demand
from solver.documents.events import Event
from tests.solver.street import at, breaches, planned, replanned, ride, street, van


def test_a_ride_is_booked_after_a_solve_has_found_a_long_wait_to_be_over():
    requests = ride("a", 1, 9, (5, 40), max_ride_min=60), ride("b", 2, 8, (30, 31))
    day = planned(street(*requests, vehicles=[van(2)], policy={"service_min": 0, "max_wait_min": 5}))
    day = record_event(day, Event(request="a", kind="picked_up", time=at(6)))
    assert ("wait", None) in breaches(day.plan)
    day = advance(day, at(32))
    day = adopted(day, replanned(day).plan, None)
    assert breaches(on_demand(day, ride("c", 3, 4, (33, 40)), now=at(32)).plan) == set()
