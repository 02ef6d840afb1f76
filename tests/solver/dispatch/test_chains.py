"""Chains of more than two legs."""

import pytest

from solver.check import check
from solver.dispatch.bookings import add_requests, cancel_request, edit_request, patched
from solver.dispatch.events import record_event
from solver.documents.events import Event
from solver.errors import InputError
from solver.report.round import write_round
from tests.solver.street import at, breaches, planned, reasons, replanned, ride, street, times, vehicles

CLINIC = ride("clinic", 5, 10, (10, 20), due=(0, 40))
PHARMACY = ride("pharmacy", 10, 15, (60, 65), return_of="clinic")
HOME = ride("home", 15, 5, (130, 135), return_of="pharmacy")
CHAIN = CLINIC, PHARMACY, HOME
RIVALS = [ride(name, 40, 38, (130, 135), unserved_cost=20_000) for name in "xy"]


def test_a_chain_is_served_whole_or_not_at_all():
    assert vehicles(planned(street(*reversed(CHAIN))).plan).keys() == {"clinic", "pharmacy", "home"}
    plan = planned(street(*CHAIN, *RIVALS)).plan
    assert reasons(plan) == {"clinic": "round_trip", "pharmacy": "round_trip", "home": "fleet_busy"}


def test_the_check_rejects_part_of_a_chain():
    stops = [{"request": "clinic", "kind": kind} for kind in ("pickup", "dropoff")]
    plan = {
        "routes": [{"vehicle": "van-1", "stops": stops}],
        "unserved": [{"request": "pharmacy"}, {"request": "home"}],
    }
    found = {(violation.rule, violation.request) for violation in check(street(*CHAIN), plan)}
    assert found == {("return", "pharmacy"), ("return", "home")}


def test_once_the_rider_has_set_out_every_leg_is_owed():
    day = replanned(add_requests(planned(street(*CHAIN)), RIVALS, now=at(12)))
    assert vehicles(day.plan).keys() == {"clinic", "pharmacy", "home"}


def test_an_edit_that_unseats_one_leg_unseats_them_all():
    day = edit_request(planned(street(*CHAIN)), patched(HOME, {"load": 9}))
    assert (vehicles(day.plan), breaches(day.plan)) == ({}, set())


def test_cancelling_a_middle_leg_links_its_neighbours():
    day = cancel_request(planned(street(*CHAIN)), "pharmacy")
    assert (day.requests["home"].return_of, day.returns) == ("clinic", {"clinic": "home"})
    assert reasons(replanned(add_requests(day, RIVALS)).plan).keys() == {"clinic", "home"}


def test_a_chain_passes_over_a_will_call_and_a_no_show():
    waiting = ride("pharmacy", 10, 15, return_of="clinic", will_call=True)
    assert reasons(planned(street(CLINIC, waiting, HOME, *RIVALS)).plan).keys() == {"clinic", "home"}
    day = record_event(planned(street(*CHAIN)), Event(request="pharmacy", kind="no_show", time=at(62)))
    day = replanned(add_requests(day, RIVALS))
    assert (times(day.plan)["home"][0], check(write_round(day), day.plan)) == (130, [])


def test_a_leg_is_not_booked_for_before_any_earlier_leg_is_due():
    day = planned(street(CLINIC, ride("pharmacy", 10, 15, return_of="clinic", will_call=True)))
    with pytest.raises(InputError, match="must be 06:40 or later, when 'clinic'"):
        add_requests(day, [ride("home", 15, 5, (30, 35), return_of="pharmacy")])


def test_a_chain_has_at_most_twenty_legs():
    legs = [ride(f"leg{k}", 1, 2, return_of=f"leg{k - 1}" if k else None) for k in range(21)]
    day = add_requests(planned(street()), legs[:20])
    with pytest.raises(InputError, match="at most 20 legs"):
        add_requests(day, legs[20:])
