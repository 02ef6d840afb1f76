"""The synthetic replies that /docs shows, by the name of their schema."""

from typing import Any

from app.platform.http.examples import agency, day, staff
from app.platform.http.examples.report import REPORT
from app.platform.http.examples.rounds import ROUND


def _at(time: str) -> str:
    return f"2027-03-02T{time}-06:00"


def _page(item: object) -> dict[str, Any]:
    return {"items": [item], "next": None}


def _stop(kind: str, time: str, *, on_board: int) -> dict[str, Any]:
    times = {"arrival": _at(time), "time": _at(time), "late_min": 0}
    return {"request": "r1", "kind": kind} | times | {"on_board": on_board, "risk": 0}


def _seats(kind: str, **seats: int) -> dict[str, Any]:
    return {"request": "r1", "kind": kind} | seats | {"risk": 0, "left_behind": 0}


_PROOF = {"objective": 18.45, "bound": 18.45, "gap": 0}
_STATUS = day.STATUS | _PROOF
_STATUS |= {"stale": False, "served": 1, "request_count": 1, "version": 1}
_STALENESS = {"stale": False, "provisional": False, "format_version": 1}
_SCHEDULE = {
    "status": "optimal",
    **_PROOF,
    "costs": {"travel": 18.45, "lateness": 0, "vehicles": 0, "unserved": 0},
    "routes": [
        {
            "vehicle": "van-1",
            "vehicle_type": "van",
            "start_time": _at("06:25:14"),
            "end_time": _at("06:44:42"),
            "km": 9.23,
            "stops": [_stop("pickup", "06:30:00", on_board=2), _stop("dropoff", "06:39:11", on_board=0)],
        }
    ],
    "unserved": [],
    "breaches": [],
}
_RISK = {
    "model": "tight",
    "violation_probability": 0.05,
    "max_risk": 0,
    "service_rate": 1,
    "scenarios": 5000,
    "seed": 0,
    "law": "a law with each party's stated range, mean and variance; parties are independent",
    "routes": [
        {
            "vehicle": "van-1",
            "seats": 10,
            "max_risk": 0,
            "max_hoeffding": 0.000002,
            "max_tight": 0,
            "overflow_probability": 0,
            "late_min": 0,
            "stops": [
                _seats("pickup", booked=2, held_back=2, free=6),
                _seats("dropoff", booked=0, held_back=0, free=10),
            ],
        }
    ],
}
_ESTIMATE = {
    "request": "r1",
    "booked": 2,
    "mean": 2.1,
    "variance": 0.29,
    "min": 1,
    "max": 3,
    "histogram": {"1": 0.1, "2": 0.7, "3": 0.2},
    "trips": {"area": 40, "district": 160, "time_of_day": 300, "other_times": 900, "other_sizes": 600},
}
_POSITION = day.POSITION | {"vehicle": "van-1", "age_s": 20}
_ODOMETER = {
    "vehicle": "van-1",
    "readings": [day.READING],
    "planned_km": 10.5,
    "vehicle_km": 10.5,
    "vehicle_km_source": "plan",
    "doubts": [],
}
_CHANGE = {
    "id": 412,
    "at": _at("06:40:00"),
    "by": "front desk",
    "automatic": False,
    "kind": "cancel",
    "details": {},
    "trips": [{"trip_id": day.PICKUP["trip"], "request": "r2", "kind": "cancelled"}],
    "trip_count": 1,
    "undone": False,
    "can_be_undone": True,
}

REPLIES: dict[str, object] = {
    **agency.REPLIES,
    "MadeRound": _STATUS | {"notices": []},
    "Status": _STATUS,
    "Page_Status_": _page(_STATUS),
    "StoredRound": {"id": _STATUS["id"], "state": "solved", "version": 1} | ROUND,
    "Round-Output": ROUND,
    "Request-Output": day.REQUEST | {"load": {"booked": 1}},
    "Page_ProgressPoint_": _page({"seconds": 0.1, "objective": 18.45, "bound": 18.45}),
    "Schedule": _SCHEDULE | _STALENESS,
    "ScheduleRisk": _RISK | _STALENESS,
    "ServiceReport": REPORT.model_dump(mode="json"),
    "Page_LoggedChange_": _page(_CHANGE),
    "Pickup": day.PICKUP,
    "Page_Pickup_": _page(day.PICKUP),
    "Page_AtRisk_": _page(day.AT_RISK),
    "Moved": {"request": day.REQUEST | {"load": {"booked": 1}}, "source": day.CHANGED, "target": day.CHANGED},
    "Loads": {
        "estimates": [_ESTIMATE],
        "uploaded_trips": 2000,
        "recorded_trips": 0,
        "applied": False,
        "notices": [],
    },
    "RiderToken": {"token": "mtr_…", "expires_at": "2027-03-02T12:35:00Z"},
    "Caller": {"key_id": "3fa85f64", "role": "viewer", "rider_id": None, "round_id": None, "vehicle": None},
    "DriverLink": {
        "token": "mtd_…",
        "url": "https://vans.example/driver/#mtd_…",
        "qr_code": "data:image/svg+xml;…",
        "expires_at": _at("11:00:00"),
    },
    **staff.REPLIES,
    "Revoked": {"revoked": 1},
    "VehicleRun": day.RUN,
    "Position": _POSITION,
    "Items_Position_": {"items": [_POSITION]},
    "Items_Reading_": {"items": [day.READING]},
    "Items_Odometer_": {"items": [_ODOMETER]},
    "MapStatus": {
        "map": {
            "name": "county.osm.pbf",
            "size_bytes": 31457280,
            "added_at": "2027-03-01T15:04:00Z",
            "added_by": "Front desk",
            "bounds": [-87.94, 41.64, -87.52, 42.02],
            "centre": {"lat": 41.85, "lon": -87.7},
            "streets": 2400,
            "addresses": 61000,
        },
        "adding": None,
        **dict.fromkeys(["roads", "addresses", "tiles"], "map"),
    },
    "Tile": {
        "paths": {"street": "M40 250 400 250"},
        "labels": [{"kind": "street", "text": "Elm Street", "x": 220, "y": 250, "angle": 0, "room": 360}],
    },
    "Health": {"status": "ok"},
    "Problem": {
        "type": "about:blank",
        "title": "Unprocessable Entity",
        "status": 422,
        "detail": "requests[0].load: mean is required where min is below max",
        "errors": [{"place": "requests[0].load", "cause": "mean is required where min is below max"}],
    },
}
