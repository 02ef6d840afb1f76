"""The benchmarks' rounds as documents, their known values, and the paper's versions of an instance."""

import csv
import json
import math
from copy import deepcopy
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Literal

from benchmarks.referee.seats import Json

Version = Literal["C", "TF", "TF15", "R", "TFR", "TFR15"]
PAPER_INSTANCES = (
    *("b2-16", "b2-20", "b2-24", "b3-18", "b3-30", "b3-36", "b4-16"),
    *("b4-24", "b4-32", "b4-40", "b5-40", "b6-48", "b6-60"),
)
# The paper does not say which half of the stops it made soft. Here it goes by request number mod 4.
_SOFT_STOPS = {1: ["dropoff"], 2: ["pickup"], 3: [], 0: ["pickup", "dropoff"]}


def read_document(path: Path) -> Json:
    """A round document, or a clean Cordeau file as one."""
    text = path.read_text()
    return json.loads(text) if text.lstrip().startswith("{") else _cordeau_document(text)


@lru_cache(1)
def read_by_product(path: Path) -> Json:
    from solver.formats.rounds import read_round

    return read_round(path).model_dump(mode="json", exclude_unset=True)


def known_values(path: Path, column: str) -> dict[str, float]:
    with path.open(newline="") as table:
        return {row["round"]: float(row[column]) for row in csv.DictReader(table)}


def paper_version(document: Json, version: Version) -> Json:
    """C is the instance itself. TF makes half the stops soft, and 15 caps their lateness at 15 minutes.
    R has 13 seats, loads of booked ± 1, and `bounded_support` at ψ = 1%.
    """
    document = deepcopy(document)
    if "TF" in version:
        soft = {"window": "soft", "max_late_min": 15} if "15" in version else {"window": "soft"}
        for number, request in enumerate(document["requests"], 1):
            for kind in _SOFT_STOPS[number % 4]:
                request[kind] |= soft
    if "R" in version:
        document["risk"] = {"model": "bounded_support", "violation_probability": 0.01}
        for vehicle in document["vehicles"]:
            vehicle["seats"] = 13
        for request in document["requests"]:
            booked = request["load"]
            request["load"] = {"booked": booked, "mean": booked, "min": booked - 1, "max": booked + 1}
    return document


def _cordeau_document(text: str) -> Json:
    header, *rows = [[float(word) for word in line.split()] for line in text.splitlines() if line.strip()]
    vehicles, _, duration, seats, ride = header
    n = (len(rows) - 1) // 2

    def clock(minute: float) -> str:
        return (datetime(2000, 1, 1, tzinfo=UTC) + timedelta(minutes=minute)).isoformat()

    def stop(i: int) -> Json:
        service, _, earliest, latest = rows[i][3:]
        return {"index": i, "service_min": service, "earliest": clock(earliest), "latest": clock(latest)}

    end_depot = rows[2 * n + 1] if len(rows) > 2 * n + 1 else rows[0]
    vehicle = {"id": "vehicle", "count": int(vehicles), "seats": int(seats), "max_duration_min": duration}
    return {
        "start": clock(0),
        "end": clock(end_depot[6]),
        "risk": {"model": "deterministic"},
        "travel": {"source": "matrix", "minutes": [[math.dist(a[1:3], b[1:3]) for b in rows] for a in rows]},
        "vehicles": [vehicle | {"start": {"index": 0}}],
        "requests": [
            {
                "id": str(i),
                "pickup": stop(i),
                "dropoff": stop(n + i),
                "load": int(rows[i][4]),
                "max_ride_min": ride,
            }
            for i in range(1, n + 1)
        ],
    }
