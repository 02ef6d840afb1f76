import pytest

from solver.dispatch.bookings import confirm
from solver.dispatch.join import join
from solver.dispatch.on_demand import Refusal, on_demand
from solver.errors import ConflictError, InputError
from tests.solver.street import at, minute_of, planned, ride, street, times, van

UNSURE = {"booked": 1, "mean": 1.5, "min": 1, "max": 4}


def ask(day, request, now=0):
    return on_demand(day, request, now=at(now))


def test_a_rider_on_the_way_is_taken_and_promised():
    day = ask(planned(street(ride("a", 5, 30, (5, 10)))), ride("new", 10, 20, (0, 60)))
    assert times(day.plan) == {"a": (5, 30), "new": (10, 20)}
    assert (day.requests["new"].promised_from, day.requests["new"].promised_until) == (at(5), at(20))


def test_a_leg_being_driven_is_finished():
    plan = ask(planned(street(ride("a", 5, 30, (5, 10)))), ride("new", 10, 20, (0, 60)), now=7).plan
    assert times(plan) == {"a": (5, 30), "new": (50, 60)}


def test_a_van_waiting_for_a_later_pickup_goes_on_from_there():
    day = planned(street(ride("a", 5, 10, (5, 5)), ride("b", 30, 35, (120, 120))))
    plan = ask(day, ride("new", 28, 25, (0, 100)), now=60).plan
    assert times(plan) == {"a": (5, 10), "new": (62, 65), "b": (120, 125)}
    assert plan.objective == 70 + 10


def test_a_van_that_has_gone_home_sets_off_again():
    plan = ask(planned(street(ride("a", 5, 30, (5, 5)))), ride("new", 28, 25, (0, 200)), now=100).plan
    assert times(plan)["new"] == (128, 131)
    assert plan.objective == 60 + 56


@pytest.mark.parametrize(
    "other",
    [
        ride("secret", 20, 30, (20, 22)),
        ride("secret", 20, 30, promise=(20, 22)),
        ride("secret", 20, 30, due=(30, 32)),
    ],
)
def test_a_refusal_spares_other_riders_and_gives_the_nearest_time_that_works(other):
    day = planned(street(other))
    refusal = ask(day, ride("new", 5, 4, (14, 16)))
    assert (refusal.reason, minute_of(refusal.nearest_pickup_time)) == ("fleet_busy", 5)
    assert "secret" not in refusal.model_dump_json()
    assert not isinstance(ask(day, ride("new", 5, 4, (5, 7))), Refusal)


def test_no_other_time_is_tried_for_a_party_that_no_vehicle_takes(monkeypatch):
    monkeypatch.delattr("solver.dispatch.on_demand._OtherTimes")
    refusal = ask(planned(street(ride("a", 20, 30))), ride("new", 5, 4, (14, 16), load={"booked": 60}))
    assert (refusal.reason, refusal.nearest_pickup_time) == ("party_too_large", None)


def test_a_promise_holds_where_the_window_alone_would_give():
    day = planned(street(ride("a", 20, 30, (20, 90))))
    assert times(ask(day, ride("new", 5, 6, (25, 26))).plan)["a"] == (40, 50)
    assert ask(confirm(day), ride("new", 5, 6, (25, 26))).reason == "fleet_busy"


def test_the_risk_limit_holds_at_every_stop():
    day = planned(street(ride("a", 10, 20, (10, 10), load=UNSURE)))
    assert ask(day, ride("new", 5, 15, (5, 5), load=UNSURE)).reason == "risk_limit"


def test_a_time_that_has_passed_is_refused_with_the_next_that_works():
    refusal = ask(planned(street()), ride("new", 5, 9, (10, 20), due=(0, 30)), now=40)
    assert (refusal.reason, minute_of(refusal.nearest_pickup_time)) == ("too_late", 45)


def test_no_time_is_offered_where_none_would_work():
    refusal = ask(planned(street()), ride("new", 5, 9, load=5))
    assert (refusal.reason, refusal.nearest_pickup_time) == ("party_too_large", None)


def test_a_bad_request_is_an_error_and_not_a_refusal():
    day = planned(street(ride("a", 5, 9)))
    with pytest.raises(ConflictError, match="already has"):
        ask(day, ride("a", 5, 9))
    with pytest.raises(InputError, match=r"^pickup\.index: must be below"):
        ask(day, ride("new", 99, 9))


def test_extra_passengers_take_the_seats_held_back():
    day = planned(street(ride("a", 5, 20, load=UNSURE)))
    day = join(day, "a", extra=2, now=at(0))
    party = day.requests["a"].load.party
    assert (party.booked, party.min, party.mean, party.max) == (3, 3, 3, 4)
    assert day.plan.routes[0].stops[0].on_board == 3
    assert join(day, "a", extra=2, now=at(0)).reason == "no_seats"


def test_extra_passengers_may_not_raise_the_risk_for_a_later_party():
    day = planned(
        street(ride("a", 5, 20, (5, 5)), ride("b", 10, 20, (10, 10), load=UNSURE), vehicles=[van(seats=6)])
    )
    day = join(day, "a", extra=1, now=at(0))
    assert join(day, "a", extra=1, now=at(0)).reason == "risk_limit"


def test_a_histogram_keeps_its_weights_when_people_join():
    load = {"booked": 1, "histogram": {1: 90, 2: 8, 5: 2}}
    day = join(
        planned(street(ride("a", 5, 20, load=load), risk={"model": "histogram"})), "a", extra=1, now=at(0)
    )
    assert day.requests["a"].load.histogram == {2: 98, 5: 2}


def test_nobody_joins_a_party_that_has_left_or_has_no_vehicle():
    day = planned(street(ride("a", 5, 20, (5, 5)), ride("b", 5, 20, load=9)))
    assert join(day, "a", extra=1, now=at(6)).reason == "too_late"
    assert join(day, "b", extra=1, now=at(0)).reason == "not_served"
