"""A will-call's rider is ready."""

from solver.dispatch.bookings import patched
from solver.dispatch.rebooking import rebook
from tests.solver.street import at, planned, ride, street, times


def test_the_van_sets_off_when_the_rider_calls_and_not_before():
    day = planned(street(ride("a", 20, 25, will_call=True)))
    ready = patched(day.requests["a"], {"will_call": False, "pickup": {"earliest": at(60)}})
    assert times(rebook(day, ready, now=at(60), soonest=True).plan)["a"] == (80, 85)
