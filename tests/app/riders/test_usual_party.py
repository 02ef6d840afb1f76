"""A rider's record fills in what a booking leaves unsaid, by every door."""

import pytest

from tests.service.agency import CLINIC, HOME, MONDAY, TUESDAY, VAN, ok, template

SEDAN = {"id": "sedan", "seats": 4, "start": VAN["start"]}
FLEET = [SEDAN, VAN | {"count": 1, "fixed_cost": 100}]
RECORDS = {
    "walks": {},
    "chair": {"wheelchairs": 1, "needs": ["Lift"]},
    "escorted": {"wheelchairs": 1, "load": 1, "needs": ["lift"]},
}
# The rider, what the booking says, and its seats, wheelchairs and needs.
CASES = [
    ("chair", {}, (0, 1, ["lift"])),
    ("chair", {"load": None, "wheelchairs": None, "needs": None}, (0, 1, ["lift"])),
    ("chair", {"load": 2}, (2, 1, ["lift"])),
    ("chair", {"wheelchairs": 0}, (1, 0, ["lift"])),
    ("chair", {"needs": []}, (0, 1, [])),
    ("escorted", {}, (1, 1, ["lift"])),
    ("escorted", {"wheelchairs": 0}, (2, 0, ["lift"])),
    ("walks", {"wheelchairs": 1}, (0, 1, [])),
    ("unknown", {}, (1, 0, [])),
]


@pytest.fixture
def office(sqlite_office):
    for name, record in RECORDS.items():
        sqlite_office.rider(name, name, **record)
    return sqlite_office


def trip(hour=8, **fields):
    window = {"earliest": f"{MONDAY}T{hour:02}:00", "latest": f"{MONDAY}T{hour:02}:15"}
    return {"pickup": HOME | window, "dropoff": CLINIC} | fields


def party(request):
    return request["load"]["booked"], request["wheelchairs"], request["needs"]


def parties(office, path):
    return [party(request) for request in office.requests(path).values()]


def booked_by(door, office):
    """The path of a round that has taken every case by this door."""
    desk = office.desk
    trips = [trip(7 + k, rider_id=rider, **said) for k, (rider, said, _) in enumerate(CASES)]
    named = [each | {"id": f"r{k}"} for k, each in enumerate(trips)]
    hours = {"start": f"{MONDAY}T06:00", "end": f"{MONDAY}T20:00"}
    if door == "round":
        return office.api.post(template(vehicles=FLEET, requests=named) | hours, solve=False)
    path = office.round(vehicles=FLEET)
    if door == "next":
        reply = desk.post(f"{path}/next", json=hours | {"requests": named}, params={"solve": False})
        return f"/v1/rounds/{ok(reply)['id']}"
    if door == "requests":
        ok(desk.post(f"{path}/requests", json=named))
        return path
    office.solve(path)
    for each, (rider, said, _) in zip(trips, CASES, strict=True):
        if door == "phone":
            times = {"pickup": HOME, "dropoff": CLINIC, "pickup_time": each["pickup"]["earliest"][11:]}
            reply = desk.post(f"{path}/trips", json={"rider_id": rider, **times, **said})
        elif door == "token":
            reply = office.api.rider(rider).post(
                f"{path}/on-demand", json={"request": each | {"rider_id": None}}
            )
        else:
            reply = getattr(office.api, door).post(f"{path}/on-demand", json={"request": each})
        assert ok(reply)["accepted"], reply.text
    return path


@pytest.mark.parametrize("door", ["round", "next", "requests", "dispatcher", "rider_app", "token", "phone"])
def test_the_record_fills_in_what_a_booking_leaves_unsaid(office, door):
    path = booked_by(door, office)

    assert parties(office, path) == [expected for *_, expected in CASES]
    if door in ("dispatcher", "rider_app", "token", "phone"):
        assert {pickup["vehicle"] for pickup in office.items("/v1/riders/chair/pickups")} == {"van-1"}


def test_a_stored_round_that_is_posted_again_keeps_its_parties(office):
    path = booked_by("round", office)
    ok(office.desk.patch("/v1/riders/walks", json={"load": 3, "needs": ["lift"]}))

    again = office.api.post(ok(office.desk.get(f"{path}/document")), solve=False)

    assert parties(office, again) == parties(office, path)


@pytest.mark.parametrize("door", ["patch", "move"])
def test_a_null_or_another_rider_brings_in_the_record(office, door):
    cases = [
        ({"rider_id": "walks"}, {"rider_id": "chair"}, (0, 1, ["lift"])),
        ({"rider_id": "escorted"}, {"rider_id": "walks"}, (1, 0, [])),
        ({}, {"rider_id": "escorted"}, (1, 1, ["lift"])),
        ({"rider_id": "walks"}, {"rider_id": "chair", "wheelchairs": 0}, (1, 0, ["lift"])),
        ({"load": 3, "needs": ["oxygen"]}, {"rider_id": "chair"}, (3, 1, ["lift", "oxygen"])),
        ({"load": 0, "wheelchairs": 1}, {"rider_id": "walks"}, (0, 1, [])),
        ({"rider_id": "chair"}, {"rider_id": "unknown"}, (0, 1, ["lift"])),
        ({"rider_id": "chair", "load": 2}, {"load": None}, (0, 1, ["lift"])),
        ({"rider_id": "chair", "needs": []}, {"needs": None}, (0, 1, ["lift"])),
        ({"rider_id": "chair", "wheelchairs": 0}, {"wheelchairs": None}, (1, 1, ["lift"])),
        ({"rider_id": "chair", "wheelchairs": 0, "needs": []}, {"private": True}, (1, 0, [])),
    ]
    path = office.round(vehicles=FLEET)
    target = office.round(TUESDAY, vehicles=FLEET) if door == "move" else path

    for k, (booking, changes, _) in enumerate(cases):
        ok(office.desk.post(f"{path}/requests", json=trip(id=f"r{k}", **booking)))
        if door == "move":
            order = {"to_round": target.rpartition("/")[2], "changes": changes}
            ok(office.desk.post(f"{path}/requests/r{k}/move", json=order))
        else:
            ok(office.desk.patch(f"{path}/requests/r{k}", json=changes))

    assert parties(office, target) == [expected for *_, expected in cases]


def test_a_booking_that_is_given_to_a_wheelchair_user_leaves_the_sedan_unless_it_has_boarded(office):
    path = office.round(vehicles=FLEET)
    ok(office.desk.post(f"{path}/requests", json=[trip(h, id=f"r{h}", rider_id="walks") for h in (8, 10)]))
    office.solve(path), ok(office.desk.post(f"{path}/confirm"))
    ok(office.desk.post(f"{path}/requests/r8/events", json={"kind": "picked_up", "time": f"{MONDAY}T08:00"}))

    for name in ("r8", "r10"):
        ok(office.desk.patch(f"{path}/requests/{name}", json={"rider_id": "chair"}))

    assert [pickup["vehicle"] for pickup in office.items("/v1/riders/chair/pickups")] == ["sedan-1", "van-1"]


def test_a_file_counts_people_and_its_blank_cells_are_unsaid(office):
    cases = {
        "chair,,,": (0, 1, ["lift"]),
        "chair,1,,": (0, 1, ["lift"]),
        "chair,3,,": (2, 1, ["lift"]),
        "chair,,no,none": (1, 0, []),
        "escorted,,,": (1, 1, ["lift"]),
        "escorted,,yes,": (1, 1, ["lift"]),
        "walks,,1,lift": (0, 1, ["lift"]),
        "unknown,,,": (1, 0, []),
    }
    header, places = "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,rider_id", "41.9,-87.76,41.87,-87.76"
    files = {
        f"{header},passengers,wheelchairs,needs\n"
        + "".join(f"{places},{row}\n" for row in cases): cases.values(),
        f"{header}\n{places},chair\n": [(0, 1, ["lift"])],
    }

    for day, (file, expected) in zip((MONDAY, TUESDAY), files.items(), strict=True):
        path = office.round(day, vehicles=FLEET)
        preview = ok(office.desk.post(f"{path}/requests/preview", content=file))
        ok(office.desk.post(f"{path}/requests", content=file))
        assert [party(row["item"]) for row in preview["first"]] == parties(office, path) == list(expected)
