"""Seeded mornings on which callers book, change their minds and cancel, while the clock moves."""

import random

import pytest

from tests.service.agency import CLINIC, HOME, MARKET, MONDAY, TUESDAY, VAN, ok
from tests.service.replay import assert_log_gives_day
from tests.service.trip_office import FAR_AWAY, promise

PLACES = [HOME, CLINIC, MARKET, FAR_AWAY]


def clock(minute):
    return f"{minute // 60:02}:{minute % 60:02}"


def new_booking(draw, minute):
    pickup, dropoff, onward = draw.sample(PLACES, 3)
    at = minute + draw.randrange(5, 150)
    legs = draw.choice([{}, {"return_time": "will_call"}, {"return_time": clock(at + 110)}])
    legs |= draw.choice([{}, {"onward": [{"dropoff": onward, "pickup_time": clock(at + 55)}]}])
    return {"time": clock(at), "pickup": pickup, "dropoff": dropoff, "load": draw.randint(1, 4)} | legs


def some_change(draw, minute):
    time, along = clock(minute + draw.randrange(-10, 200)), {"later_legs": draw.random() < 0.5}
    changes = [{"pickup_time": time}, {"pickup_time": None, "appointment_time": time}, {"load": 5}]
    changes += [{"wheelchairs": 1}, {"dropoff": draw.choice(PLACES)}, {"pickup": draw.choice(PLACES)}]
    changes += [{"date": draw.choice([MONDAY, TUESDAY])} | along, {"vehicle": "van-2"}, {"will_call": True}]
    actions = [("POST", "/cancel", along), ("POST", "/reinstate", along), ("POST", "/ready", {})]
    return draw.choice([*actions, *actions, *(("PATCH", "", change) for change in changes)])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_change_is_promised_or_leaves_all_as_it_was_and_costs_nobody_else_their_ride(phones, seed):
    draw, paths = random.Random(seed), [phones.path(day) for day in (MONDAY, TUESDAY)]
    for path in paths:
        ok(phones.desk.patch(path, json={"vehicles": [VAN]}))

    for minute in range(5 * 60, 10 * 60, 4):
        phones.set_clock(f"{MONDAY}T{clock(minute)}")
        before = {trip["id"]: trip for trip in phones.trips(limit=500)}
        if not before or draw.random() < 0.25:
            phones.ask(rider_id=f"u{minute}", **new_booking(draw, max(minute, 6 * 60)))
            continue
        name, (method, action, body) = (
            draw.choice(sorted(before, key=lambda t: before[t]["rider_id"])),
            some_change(draw, minute),
        )
        picked_up = before[name]["pickup_time"]
        if "dropoff" in body and picked_up and picked_up[:19] <= phones.now.isoformat():
            continue  # A rider on board is taken anywhere, whatever limits that breaks.
        reply = phones.desk.request(method, f"/v1/trips/{name}{action}", json=body)
        after = {trip["id"]: trip for trip in phones.trips(limit=500)}

        assert reply.status_code in (200, 409, 422), reply.text
        if not reply.json().get("accepted"):
            assert after == before
            continue
        changed = after[name]
        assert changed["state"] in ("cancelled", "will_call") or (changed["vehicle"] and promise(changed)[0])
        for trip in before.values():
            if trip["rider_id"] != changed["rider_id"]:
                assert (promise(after[trip["id"]]), after[trip["id"]]["state"]) == (
                    promise(trip),
                    trip["state"],
                )
        assert reply.json()["breaches"] == []

    for path in paths:
        assert_log_gives_day(phones.api.database, path.rpartition("/")[2])
