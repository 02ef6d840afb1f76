"""Pickups of which nothing has been heard."""

import pytest

from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.documents.events import Event
from tests.solver.street import at, planned, ride, street, times, van


@pytest.mark.parametrize(("seen_later", "pickup"), [(True, 10), (False, 45)])
def test_no_van_is_sent_again_for_a_rider_whom_another_has_since_taken_home(seen_later, pickup):
    out = ride("out", 1, 5, (10, 10), vehicle="van-1")
    back = ride("back", 5, 1, (40, 90), return_of="out", vehicle="van-2")
    day = planned(street(out, back, vehicles=[van(2)], replanning={"overdue_min": 20}))
    if seen_later:
        day = record_event(day, Event(request="back", kind="picked_up", time=at(40)))
    assert times(advance(day, at(45)).plan)["out"][0] == pickup
