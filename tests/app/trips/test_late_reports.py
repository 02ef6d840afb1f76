"""A driver's phone has had no signal, and the desk has cancelled a trip meanwhile."""

import pytest

from tests.service.agency import MONDAY, VAN, ok


@pytest.mark.parametrize("later_legs", [False, True])
@pytest.mark.slow
def test_the_ride_is_put_on_record_and_the_desk_is_told(phones, later_legs):
    out, back = phones.book(return_time="13:00")
    driver, path = phones.api.driver(phones.path(MONDAY), "van-1"), phones.path(MONDAY)
    phones.set_clock(f"{MONDAY}T08:55")
    phones.act(out, "cancel", reason="Unwell", later_legs=later_legs)
    cancellations = phones.counted("cancellations")
    phones.set_clock(f"{MONDAY}T09:40")

    assert phones.report(out, "arrived", "08:59", driver).status_code == 404
    assert ok(phones.report(out, "picked_up", "09:01", driver))["pickup"]["state"] == "on_board"
    ok(phones.report(out, "dropped_off", "09:14", driver))

    trip = phones.trip(out)
    assert (trip["state"], trip["vehicle"], trip["pickup_time"][11:16]) == ("done", "van-1", "09:01")
    assert phones.states([back]) == ["cancelled" if later_legs else "assigned"]
    assert phones.history(out) == ["booked", "cancelled", "reinstated", "dropped_off"]
    assert phones.counted("cancellations") == cancellations - 1
    phones.api.work()
    assert [notice["kind"] for notice in ok(phones.desk.get(f"{path}/schedule"))["notices"]] == [
        "rode_after_cancellation"
    ]

    for kind in ("dropped_off", "picked_up"):
        ok(phones.desk.delete(f"{path}/requests/{trip['request_id']}/events/{kind}"))
    assert (phones.trip(out)["reason"], phones.counted("cancellations")) == ("Unwell", cancellations)


def test_a_van_that_never_had_the_trip_cannot_bring_it_back(phones):
    [trip] = phones.book()
    ok(phones.desk.patch(phones.path(MONDAY), json={"vehicles": [VAN]}))
    phones.act(trip, "cancel")
    phones.set_clock(f"{MONDAY}T09:40")

    assert (
        phones.report(trip, "picked_up", "09:01", phones.api.driver(phones.path(MONDAY), "van-2")).status_code
        == 404
    )
    assert phones.states([trip]) == ["cancelled"]
