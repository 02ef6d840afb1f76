"""A refusal names the cause that the dispatcher can mend."""

from tests.service.agency import CLINIC, TUESDAY


def test_a_party_that_no_vehicle_takes_is_told_from_one_that_finds_them_full(phones):
    phones.book(rider_id="other", pickup=CLINIC | {"lat": 41.99}, wheelchairs=1, appointment_time="09:45")

    never, busy = phones.ask("13:00", wheelchairs=2), phones.ask("09:05", wheelchairs=1)

    assert (never["reason"], never["at_any_time"]) == ("no_wheelchair_place", True)
    assert (busy["accepted"], busy["at_any_time"]) == (False, False)


def test_a_position_with_its_numbers_swapped_is_named(phones):
    offer = phones.ask(dropoff={"lat": CLINIC["lon"], "lon": CLINIC["lat"]})

    assert (offer["accepted"], offer["misplaced"]) == (False, "dropoff")


def test_a_trip_cannot_be_put_after_its_own_return(phones):
    out, _ = phones.book("09:00", return_time="11:00")

    reply = phones.change(out, pickup_time="11:30")

    assert (reply["accepted"], reply["reason"]) == (False, "after_next_leg")
    assert phones.history(out) == ["booked"]


def test_undoing_a_booking_that_has_moved_to_another_day_is_refused(phones):
    offer = phones.ask()
    [trip] = offer["trips"]
    assert phones.change(trip["id"], date=TUESDAY)["accepted"]

    reply = phones.desk.post(f"/v1/rounds/{trip['round_id']}/changes/{offer['change']}/undo")

    assert reply.status_code == 409
    assert [error["code"] for error in reply.json()["errors"]] == ["moved_since"]
    assert phones.history(trip["id"]) == ["booked", "moved"]
