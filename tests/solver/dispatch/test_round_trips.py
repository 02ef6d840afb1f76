"""Returns and will-calls."""

import pytest

from solver.check import check
from solver.dispatch.bookings import add_requests, cancel_request, confirm, edit_request, patched
from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.dispatch.on_demand import on_demand
from solver.documents.events import Event
from solver.errors import InputError
from solver.formats.rounds import read_round
from solver.report.round import write_round
from tests.needs import ROOT
from tests.solver.street import at, breaches, planned, reasons, replanned, ride, street, times, vehicles

OUT = ride("out", 5, 10, (10, 20), due=(0, 40))
BACK = ride("back", 10, 5, (100, 105), return_of="out")
RIVALS = [ride(name, 40, 38, (100, 105), unserved_cost=15_000) for name in "xy"]
WILL_CALL = ride("back", 10, 5, return_of="out", will_call=True)


def edited(day, request, now=None, **changes):
    return edit_request(day, patched(day.requests[request], changes), now=now)


def test_a_rider_is_taken_both_ways_or_not_at_all():
    day = planned(street(OUT, BACK, *RIVALS))
    assert reasons(day.plan) == {"out": "round_trip", "back": "fleet_busy"}
    assert "back, the other half" in day.plan.unserved[0].detail


def test_without_the_link_the_reason_says_that_the_rider_is_left_there():
    [home] = planned(read_round(ROOT / "tests/data/field/stranded-return.json")).plan.unserved
    assert home.request == "home"
    assert "taken there by out, and is left there" in home.detail


def test_the_two_halves_share_their_unserved_costs():
    cheap = [request.model_copy(update={"unserved_cost": cost}) for request, cost in ((OUT, 0), (BACK, 15))]
    assert reasons(planned(street(*cheap)).plan) == dict.fromkeys(["out", "back"], "third_party_cheaper")
    cheap[1].unserved_cost = 25
    assert planned(street(*cheap)).plan.unserved == []


def test_once_the_rider_is_picked_up_the_return_outweighs_dearer_requests():
    day = replanned(add_requests(planned(street(OUT, BACK)), RIVALS, now=at(12)))
    assert (vehicles(day.plan).keys(), day.plan.breaches, day.plan.status) == ({"out", "back"}, [], "optimal")


def test_a_new_return_is_placed_at_once_or_listed_as_a_breach():
    assert "back" in vehicles(add_requests(planned(street(OUT)), [BACK]).plan)
    day = add_requests(planned(street(OUT, *RIVALS)), [BACK])
    assert breaches(day.plan) == {("return", "back")}
    assert breaches(advance(day, at(12)).plan) == {("promise", "back")}
    assert reasons(replanned(day).plan).keys() == {"out", "back"}


def test_an_edit_that_unseats_one_half_unseats_the_other():
    day = edited(planned(street(OUT, BACK)), "back", load=9)
    assert (vehicles(day.plan), day.plan.breaches) == ({}, [])


def test_a_return_outlives_a_cancelled_or_missed_trip_out():
    day = planned(street(OUT, BACK))
    cancelled = replanned(cancel_request(day, "out"))
    assert (cancelled.requests["back"].return_of, vehicles(cancelled.plan).keys()) == (None, {"back"})
    missed = replanned(record_event(day, Event(request="out", kind="no_show", time=at(12))))
    assert (vehicles(missed.plan).keys(), missed.plan.breaches) == ({"back"}, [])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda day: add_requests(day, [ride("c", 1, 2, return_of="gone")]), "return_of: the round has no"),
        (lambda day: edited(day, "out", return_of="back"), "the return_of of 'back' makes a circle"),
        (lambda day: add_requests(day, [ride("c", 1, 2, return_of="out")]), "return_of: 'out' has a return"),
        (lambda day: edited(day, "back", pickup={"earliest": at(30)}), "pickup.earliest: must be 06:40"),
        (
            lambda day: edited(day, "out", dropoff={"latest": at(103)}),
            "the pickup.earliest of 'back' must be",
        ),
        (lambda day: on_demand(day, ride("c", 1, 2, will_call=True), now=at(1)), "will_call: cannot be set"),
    ],
)
def test_a_wrong_link_is_refused(change, message):
    with pytest.raises(InputError) as refused:
        change(planned(street(OUT, BACK)))
    assert str(refused.value).startswith(message)


def test_a_will_call_costs_nothing_until_the_rider_phones():
    day = planned(street(OUT, WILL_CALL))
    assert (day.plan.will_call, day.plan.unserved, day.plan.objective) == (["back"], [], 20)
    day = edited(day, "back", now=at(90), will_call=False)
    assert (day.plan.will_call, times(day.plan)["back"]) == ([], (100, 105))
    assert check(write_round(day), day.plan) == []


def test_a_return_without_a_time_opens_when_the_trip_out_is_due():
    assert times(edited(planned(street(OUT, WILL_CALL)), "back", will_call=False).plan)["back"][0] == 40
    assert times(planned(street(OUT, ride("back", 10, 5, return_of="out"))).plan)["back"][0] == 40


def test_a_rider_who_is_not_ready_becomes_a_will_call_and_loses_the_promise():
    day = edited(confirm(planned(street(OUT, BACK))), "back", now=at(90), will_call=True)
    assert (day.plan.will_call, vehicles(day.plan).keys(), day.plan.breaches) == (["back"], {"out"}, [])
    assert not day.requests["back"].promised
