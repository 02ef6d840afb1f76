"""Small synthetic rounds for the service's tests."""

import random
from datetime import datetime, timedelta

DEPOT = {"lat": 41.8871, "lon": -87.7744}


def at(minute):
    """A local time, that many minutes into the round."""
    return (datetime.fromisoformat("2027-03-02T06:00") + timedelta(minutes=minute)).isoformat()


def booking(number, **fields):
    opens = 20 + 10 * (number % 10)
    return {
        "id": f"r{number}",
        "rider_id": f"rider-{number}",
        "pickup": {
            "lat": round(41.9012 + number / 1000, 4),
            "lon": -87.7653,
            "earliest": at(opens),
            "latest": at(opens + 20),
        },
        "dropoff": {"lat": 41.8723, "lon": round(-87.7634 + number / 1000, 4)},
    } | fields


def small_round(size=3, **fields):
    """Solved at once, with everyone served."""
    return {
        "name": "Morning",
        "timezone": "America/Chicago",
        "start": at(0),
        "end": at(180),
        "vehicles": [{"id": "van", "count": 2, "seats": 6, "start": DEPOT}],
        "requests": [booking(number) for number in range(1, size + 1)],
    } | fields


def hard_round(size=70, seed=0):
    """Its windows are so wide that the solve runs until its time limit."""
    draw = random.Random(seed)

    def place():
        return {"lat": round(draw.uniform(41.86, 41.92), 5), "lon": round(draw.uniform(-87.80, -87.72), 5)}

    requests = [booking(number, pickup=place(), dropoff=place()) for number in range(1, size + 1)]
    vehicles = [{"id": "van", "count": size // 6, "seats": 8, "start": DEPOT}]
    return small_round(requests=requests, vehicles=vehicles)


def short_round():
    """Its one van can serve two of the three requests: the last two are due at once, far apart."""
    far = booking(3, pickup=booking(2)["pickup"] | {"lat": 42.1, "latest": at(45)})
    near = booking(2, pickup=booking(2)["pickup"] | {"latest": at(45)})
    return small_round(
        requests=[booking(9), near, far], vehicles=[{"id": "van", "seats": 6, "start": DEPOT | {"lat": 42.0}}]
    )
