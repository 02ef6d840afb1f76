"""Rounds made from the public trip files.

Places, pickup times and Chattanooga's party types are the files'. The date, windows, fleets, rates, the
loads' uncertainty, and Chicago's party sizes and exact places are assumed.
"""

import csv
import math
import random
from datetime import datetime, timedelta
from pathlib import Path
from typing import Literal, NamedTuple

from benchmarks.referee.rules import great_circle_km
from benchmarks.referee.seats import Json

Staffing = Literal["day", "paid", "staffed"]
_MIDNIGHT = datetime.fromisoformat("2027-03-02")
_DETOUR = 1.3
_GARAGE = {"lat": 35.057, "lon": -85.269}
_VAN = {"id": "van", "seats": 10, "wheelchairs": 2, "start": _GARAGE}
_PAID = {"cost_per_duty_min": 1, "max_duration_min": 600, "fixed_cost": 60}
_RESTED = _PAID | {"max_work_min": 300, "break_min": 30, "wheelchairs": 0}
_FOLDING_SEATS = [{"seats": 7, "wheelchairs": 1}, {"seats": 4, "wheelchairs": 2}]
_RATES = {"cost_per_min": 0.5, "late_cost_per_min": 2}
_STAFFING: dict[Staffing, Json] = {
    "day": {"vehicles": [_VAN | {"count": 16}]},
    "paid": {"vehicles": [_VAN | _PAID | {"count": 24}], "policy": _RATES},
    "staffed": {
        "vehicles": [
            _VAN | _RESTED | {"count": 20, "layouts": _FOLDING_SEATS},
            _VAN | _RESTED | {"id": "minivan", "count": 6, "seats": 5, "fixed_cost": 40},
        ],
        "policy": _RATES | {"extra_ride_cost_per_min": 0.1, "max_wait_min": 5},
    },
}


class _Trip(NamedTuple):
    id: str
    minute: float
    origin: Json
    destination: Json
    seats: int
    wheelchairs: int = 0


def chattanooga_day(data: Path, day: int, staffing: Staffing = "day") -> Json:
    """One of the file's 30 days. A `paid` one pays for duties of up to ten hours. A `staffed` one adds
    breaks, two kinds of vehicle, folding seats and limits for the riders' comfort.
    """
    document = _round(f"chattanooga-day-{day}", "America/New_York", 40, _chattanooga_trips(data, day))
    return document | _STAFFING[staffing] | {"name": f"chattanooga-{staffing}-{day}"}


def chattanooga_hours(data: Path, day: int, hour: int, vans: int) -> Json:
    """The pickups of two hours, with no cap on lateness."""
    trips = [trip for trip in _chattanooga_trips(data, day) if hour <= trip.minute / 60 < hour + 2]
    document = _round(f"chattanooga-{hour:02}h-{day}", "America/New_York", 40, trips)
    for request in document["requests"]:
        for kind in ("pickup", "dropoff"):
            request[kind].pop("max_late_min", None)
    return document | {"vehicles": [_VAN | {"count": vans}]}


def chicago(data: Path, size: int, vans: int, hours: range = range(6, 20)) -> Json:
    """A sample of a day's taxi trips of up to 8 miles.

    The city rounds times to 15 minutes and gives areas' centres, so both are spread out at random. A sample
    larger than the day draws its trips more than once.
    """
    with (data / "trips/chicago-taxi-2022-03-01.csv").open(newline="") as file:
        rows = [
            row
            for row in csv.DictReader(file)
            if row["pickup_centroid_latitude"] and row["dropoff_centroid_latitude"]
            if 0.7 < float(row["trip_miles"] or 0) < 8 and int(row["trip_start_timestamp"][11:13]) in hours
        ]
    again = range(1, math.ceil(size / len(rows)))
    rows += [row | {"trip_id": f"{row['trip_id']}-{turn}"} for turn in again for row in rows]
    rng = random.Random(0)

    def place(row: Json, kind: str) -> Json:
        lat = float(row[f"{kind}_centroid_latitude"]) + rng.uniform(-0.004, 0.004)
        lon = float(row[f"{kind}_centroid_longitude"]) + rng.uniform(-0.005, 0.005)
        return {"lat": round(lat, 5), "lon": round(lon, 5)}

    def trip(row: Json) -> _Trip:
        minute = _minute_of_day(row["trip_start_timestamp"][11:]) + rng.uniform(-7.5, 7.5)
        seats = rng.choices([1, 2, 3], [55, 30, 15])[0]
        return _Trip(row["trip_id"], minute, place(row, "pickup"), place(row, "dropoff"), seats)

    document = _round(f"{size} Chicago trips", "America/Chicago", 25, [*map(trip, rng.sample(rows, size))])
    fleet = {"id": "van", "count": vans, "seats": 10, "start": {"lat": 41.8871, "lon": -87.68}}
    return document | {"vehicles": [fleet]}


def _chattanooga_trips(data: Path, day: int) -> list[_Trip]:
    with (data / "trips/chattanooga-bookings.csv").open(newline="") as file:
        return [
            _Trip(
                row["bookingid"],
                _minute_of_day(row["Sch Time in HH:MM:SS"]),
                {"lat": float(row["Pickup LAT"]), "lon": float(row["Pickup LON"])},
                {"lat": float(row["Dropoff LAT"]), "lon": float(row["Dropoff LON"])},
                seats={"WH1": 0, "AM2": 2}.get(row["Passenger Types"], 1),
                wheelchairs=int(row["AM/WC"] == "WC"),
            )
            for row in csv.DictReader(file)
            if int(row["ldate"]) == day
        ]


def _round(name: str, timezone: str, speed_kmh: float, trips: list[_Trip]) -> Json:
    rng = random.Random(name)
    return {
        "name": name,
        "timezone": timezone,
        "start": _clock(min(trip.minute for trip in trips) - 60),
        "end": _clock(max(trip.minute for trip in trips) + 150),
        "travel": {"source": "estimate", "speed_kmh": speed_kmh},
        "risk": {"model": "bounded_support", "violation_probability": 0.05},
        "requests": [_request(trip, speed_kmh, rng) for trip in trips],
    }


def _request(trip: _Trip, speed_kmh: float, rng: random.Random) -> Json:
    """Half the stops are soft, and 15% of the parties bring one more than they booked."""
    direct = 60 * _DETOUR * great_circle_km(trip.origin, trip.destination) / speed_kmh
    pickup = trip.origin | {"earliest": _clock(trip.minute), "latest": _clock(trip.minute + 15)}
    dropoff = trip.destination | {"latest": _clock(trip.minute + 1.5 * direct + 20)}
    for stop in (pickup, dropoff):
        if rng.random() < 0.5:
            stop |= {"window": "soft", "max_late_min": 20}
        if trip.wheelchairs:
            stop["service_min"] = 4
    load = {"booked": trip.seats, "mean": trip.seats + 0.15, "min": trip.seats, "max": trip.seats + 1}
    request = {"id": trip.id, "rider_id": f"rider-{trip.id}", "pickup": pickup, "dropoff": dropoff}
    return request | {"load": load, "wheelchairs": trip.wheelchairs}


def _minute_of_day(text: str) -> int:
    hours, minutes, _ = map(int, text.split(":"))
    return 60 * hours + minutes


def _clock(minute: float) -> str:
    return (_MIDNIGHT + timedelta(minutes=round(minute))).isoformat(timespec="minutes")
