"""Synthetic rounds of any size, and synthetic roads."""

import random
from copy import deepcopy
from datetime import datetime, timedelta
from typing import Any

from benchmarks.referee.rules import great_circle_km

RIDERS = 20_000
_MORNING = datetime.fromisoformat("2027-03-02T06:00")


def synthetic_round(size: int, *, seed: int, hours: int = 12, start: datetime = _MORNING) -> dict[str, Any]:
    draw = random.Random(seed)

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


def group_trips(size: int = 30, *, seed: int) -> dict[str, Any]:
    """Riders from four homes to two day centres, at three times. Many of their requests are twins."""
    draw = random.Random(seed)

    def place() -> dict[str, Any]:
        return {"lat": round(draw.uniform(44.0, 44.06), 4), "lon": round(draw.uniform(-92.49, -92.43), 4)}

    def at(minute: int) -> str:
        return (_MORNING + timedelta(minutes=minute)).isoformat()

    homes, centres = [place() for _ in range(4)], [place() for _ in range(2)]
    requests = [
        {
            "id": f"r{number}",
            "pickup": draw.choice(homes) | {"earliest": at(minute), "latest": at(minute + 15)},
            "dropoff": draw.choice(centres),
        }
        for number, minute in enumerate(draw.choices((60, 90, 120), k=size))
    ]
    vehicles = [{"id": "van", "count": size // 6, "seats": 10, "start": place()}]
    return {"start": at(0), "end": at(300), "vehicles": vehicles, "requests": requests}


def on_uneven_roads(document: dict[str, Any], *, seed: int) -> dict[str, Any]:
    """The round with a table of travel times, each up to 10% off its estimate at random.

    So the table is not symmetric, and a third stop is often a shortcut between two others.
    """
    draw, document = random.Random(seed), deepcopy(document)
    stops = [request[kind] for request in document["requests"] for kind in ("pickup", "dropoff")]
    places = [*stops, *(vehicle["start"] for vehicle in document["vehicles"])]
    pace = 60 * 1.3 / document["travel"]["speed_kmh"]
    minutes = [
        [round(pace * great_circle_km(a, b) * draw.uniform(0.9, 1.1), 2) for b in places] for a in places
    ]
    for index, place in enumerate(places):
        place["index"] = index
    return document | {"travel": {"source": "matrix", "minutes": minutes}}
