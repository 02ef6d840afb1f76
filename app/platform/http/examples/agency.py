"""Synthetic bodies and replies for the OpenAPI document."""

from app.platform.http.examples import day
from app.platform.http.examples.rounds import ROUND

HOME = {"label": "1200 W Addison St", "lat": 41.9472, "lon": -87.6594}
CLINIC = {"label": "Dialysis center", "lat": 41.9365, "lon": -87.6516}
RIDER = {"name": "Example Rider", "phone": "312-555-0100", "home": HOME, "wheelchairs": 1}
OUTING = {"rider_id": "u-204", "dropoff": CLINIC, "appointment_time": "07:30", "return_time": "will_call"}
ORDER = OUTING | {"weekdays": ["mon", "wed", "fri"], "from": "2027-03-01", "except": ["2027-03-17"]}
TEMPLATE = {name: value for name, value in ROUND.items() if name != "requests"}
VEHICLE = {
    "id": "12",
    "name": "White Ford 12",
    "seats": 6,
    "wheelchairs": 1,
    "start": CLINIC | {"label": "Depot"},
}
DRIVER = {"id": "d-7", "name": "Example Driver", "phone": "312-555-0170"}
RUN = {"id": "am", "vehicle": "12", "driver": "d-7", "from": "06:00", "until": "13:00"}
DAY_RUN = {
    "run": RUN,
    "crew": {
        "vehicle": "12",
        "vehicle_name": VEHICLE["name"],
        "driver": "d-7",
        "driver_name": DRIVER["name"],
    },
    "earlier_crews": [],
    "driver_phone": DRIVER["phone"],
    "state": "planned",
    "held_until": None,
    "trips": 14,
}

_RIDER = {"id": "u-204"} | RIDER
_ORDER = {"id": "5be0c7a9d1"} | ORDER
_COMING = {"round_id": day.CHANGED["id"], "name": "weekday", "date": "2027-03-03", "change": "add"}
_HOURS = {name: day.CHANGED[name] for name in ("timezone", "start", "end")}
_COLUMN = {"header": "Appt", "read_as": "appointment_time", "guessed": True, "samples": ["7:30"]}

REPLIES: dict[str, object] = {
    "Rider-Output": _RIDER,
    "SavedRider": _RIDER,
    "Items_Rider_": {"items": [_RIDER]},
    "Page_FoundRider_": {"items": [_RIDER | {"usual": [CLINIC]}], "next": None},
    "StandingOrder-Output": _ORDER,
    "SavedOrder": _ORDER | {"notices": ["This order ends where it begins. Check its drop-off."]},
    "Page_ListedOrder_": {"items": [_ORDER | {"rider_name": RIDER["name"]}], "next": None},
    "StoredTemplate": TEMPLATE,
    "Vehicle": VEHICLE,
    "Items_Vehicle_": {"items": [VEHICLE]},
    "Driver": DRIVER,
    "Items_Driver_": {"items": [DRIVER]},
    "Items_ComingRound_": {"items": [_COMING]},
    "Items_ListedTemplate_": {"items": [{"name": "weekday", "vehicles": 3} | _HOURS]},
    "FoundPlaces": {"items": [CLINIC | {"precision": "address", "source": "used"}], "notice": None},
    "Items_Location_": {"items": [HOME]},
    "Corrected": {"riders": 1, "standing_orders": 2},
    "Offer": {"accepted": True, "pickups": [day.PICKUP]},
    "Loaded": {"added": ["u-204"], "updated": [], "notices": []},
    "Preview": {
        "profile": {"columns": {"appointment_time": "Appt"}},
        "origin": "guessed",
        "sheets": [],
        "fields": [{"name": "appointment_time", "label": "Appointment time", "required": False}],
        "columns": [_COLUMN | {"ignored": False, "values": None}],
        "total_rows": 120,
        "kept_rows": 120,
        "ready": True,
    },
}
