"""Synthetic rounds of any size, for measuring the service."""

import random
from datetime import datetime, timedelta
from typing import Any

RIDERS = 20_000


def synthetic_round(size: int, *, seed: int, hours: int = 12) -> dict[str, Any]:
    draw, start = random.Random(seed), datetime.fromisoformat("2027-03-02T06:00")

    def place() -> dict[str, Any]:
        return {"lat": round(draw.uniform(41.84, 41.94), 5), "lon": round(draw.uniform(-87.80, -87.66), 5)}

    def at(minute: int) -> str:
        return (start + timedelta(minutes=minute)).isoformat()

    requests = [
        {
            "id": f"r{number}",
            "rider_id": f"u{draw.randrange(RIDERS)}",
            "pickup": place() | {"earliest": at(minute), "latest": at(minute + 15)},
            "dropoff": place(),
            "load": {"booked": 1, "mean": 1.2, "min": 1, "max": 3},
        }
        for number, minute in enumerate(draw.choices(range(30, 60 * hours - 60), k=size))
    ]
    vehicles = [{"id": "van", "count": 5 + size // hours // 2, "seats": 8, "start": place()}]
    return {"start": at(0), "end": at(60 * hours), "vehicles": vehicles, "requests": requests}
