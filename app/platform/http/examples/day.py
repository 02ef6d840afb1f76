"""The synthetic examples that /docs shows for the day's routes."""

from typing import Any

Example = dict[str, Any]


def _at(time: str) -> str:
    return f"2027-03-02T{time}:00-06:00"


_ROUND_ID = "5f0c2a7e9b1d4c3e8a6f7b2d1e0c9a84"
NOW = _at("06:20")
REQUEST: Example = {
    "id": "r2",
    "rider_id": "u-311",
    "pickup": {"lat": 41.895, "lon": -87.77, "earliest": _at("07:00"), "latest": _at("07:15")},
    "dropoff": {"lat": 41.875, "lon": -87.75},
    "load": {"booked": 1},
}
PATCH: Example = {"pickup": {"earliest": _at("06:35"), "latest": _at("06:50")}, "load": 3}
SETTINGS: Example = {"end": _at("10:00"), "policy": {"move_cost": 5}, "replanning": {"when_stale": True}}
NEXT_ROUND: Example = {"name": "Midday", "start": _at("10:00"), "end": _at("13:00")}
MOVE: Example = {
    "to_round": _ROUND_ID,
    "changes": {"pickup": {"earliest": _at("10:30"), "latest": None}, "dropoff": {"latest": None}},
}
EVENT: Example = {"kind": "picked_up", "time": _at("06:38"), "party": 3}
BREAK: Example = {"time": _at("07:30"), "until": _at("08:00")}
POSITION: Example = {"lat": 41.895, "lon": -87.77, "time": _at("06:58")}
READING: Example = {"km": 48210.5, "time": _at("06:20")}
RUN: Example = {
    "round": _ROUND_ID,
    "name": "Morning",
    "timezone": "America/Chicago",
    "start": _at("06:00"),
    "end": _at("09:00"),
    "vehicle": "van-1",
    "out_of_service": False,
    "start_time": _at("06:58"),
    "end_time": _at("07:16"),
    "home": {"lat": 41.8871, "lon": -87.7744},
    "stops": [
        {"request": "r2", "kind": kind, "time": _at(time), "state": "planned", "arrived_at": None}
        | {"place": {name: REQUEST[kind][name] for name in ("lat", "lon")}, "earliest": None, "latest": None}
        | {"rider_id": "u-311", "rider": None, "seats": 1, "wheelchairs": 0, "needs": [], "private": False}
        for kind, time in (("pickup", "07:02"), ("dropoff", "07:10"))
    ],
    "breaks": [],
    "no_shows": [],
    "moved_away": [],
    "no_show_wait_min": 5,
    "odometer": [READING],
}
PICKUP: Example = {
    "trip": "099ddf9909cf0024",
    "round": _ROUND_ID,
    "request": "r2",
    "state": "assigned",
    "vehicle": "van-1",
    "pickup_time": _at("07:02"),
    "dropoff_time": _at("07:10"),
    "promised_from": _at("07:00"),
    "promised_until": _at("07:12"),
    "stale": False,
    "assumed": False,
    "arrived_at": None,
    "pickup": {"lat": 41.895, "lon": -87.77, "label": "12 Elm St"},
    "dropoff": {"lat": 41.875, "lon": -87.75, "label": "Dialysis center"},
}
ACCEPTED: Example = {"accepted": True, "pickup": PICKUP}
REFUSED: Example = {
    "accepted": False,
    "reason": "fleet_busy",
    "detail": "Every vehicle that could pick it up between 07:00 and 07:15 is busy or full. Add a vehicle, "
    "or widen or soften its windows. The nearest pickup that would work is at 07:24.",
    "nearest_pickup_time": _at("07:24"),
}
STATUS: Example = {
    "last_change": 412,
    "id": _ROUND_ID,
    "name": "Morning",
    "state": "solved",
    "stale": True,
    "error": None,
    "objective": 41.7,
    "bound": None,
    "gap": None,
    "served": 2,
    "most_served": None,
    "request_count": 2,
    "vehicles_used": 1,
    "has_plan": True,
    "seconds": 0.1,
    "time_limit_s": 60,
    "attempts": 1,
    "assistants": 0,
    "run": 1,
    "version": 4,
    "timezone": "America/Chicago",
    "start": _at("06:00"),
    "end": _at("09:00"),
    "created_at": _at("05:00"),
}
CHANGED: Example = {
    **STATUS,
    "notices": [],
    "messages": [],
    "change": 412,
    "moves": [
        {
            "request": "r2",
            "from_vehicle": "van-1",
            "to_vehicle": "van-1",
            "pickup_shift_min": 4.5,
            "dropoff_shift_min": 4.5,
        }
    ],
    "breaches": [],
}
AT_RISK: Example = {
    "request": "r2",
    "vehicle": "van-1",
    "rule": "promise",
    "slack_min": 2.5,
    "detail": "The pickup of r2 at 07:09:30 is 2.5 min inside the promise.",
    "stop": "pickup",
    "time": "2027-03-02T07:09:30-06:00",
}
