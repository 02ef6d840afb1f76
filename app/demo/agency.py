"""Sampleton's agency: its clock, vans, roster, riders and standing orders, entered through the API."""

import random
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import cycle, product
from typing import NamedTuple

import httpx

from app.demo import town
from app.demo.town import House
from app.platform.columns import Json
from app.platform.fields import WEEKDAYS

OPENS, CLOSES = "06:00", "21:00"
_BUSY_HOURS = range(8, 16)
_ORDERS_FROM_MIN, _ORDERS_UNTIL_MIN = 7 * 60, 19 * 60 + 30
_TEMPLATE = "Regular"
_PRICES = {"cost_per_min": 0, "cost_per_km": 0.45, "extra_ride_cost_per_min": 0.2, "move_cost": 5}
_RIDERS = 64
_FIRST_NAMES = ("Ada", "Ben", "Cleo", "Dev", "Eva", "Finn", "Gia", "Hugo", "Ida", "Jon", "Kim", "Leo", "Mia")
_LAST_NAMES = ("Sample", "Example", "Mockup", "Testcase", "Placeholder")
_DRIVERS = ("Nora", "Omar", "Pia", "Raj", "Sue", "Tom", "Uma", "Vic")
_SHIFTS = (
    # The van, its hours, and the window for the start of its break.
    ("1", "06:00", "12:30", "08:30", "10:00"),
    ("2", "06:00", "14:00", "09:30", "11:00"),
    ("3", "07:00", "15:00", "10:30", "12:00"),
    ("4", "09:00", "17:00", "12:00", "13:30"),
    ("5", "11:00", "19:00", "14:00", "15:30"),
    ("6", "12:30", "20:30", "15:30", "17:00"),
    ("1", "13:30", "21:00", "17:00", "18:30"),
)
VISITOR = "rider-1"
"""The rider as whom a visitor signs in."""
VISITORS_NAME = f"{_FIRST_NAMES[0]} {_LAST_NAMES[0]}"


class _Errand(NamedTuple):
    purpose: str
    funder: str
    to: House
    stay_min: int
    days_a_week: int
    has_appointment: bool


_ERRANDS = (
    _Errand("Shopping", "Sample County", town.MARKET, 75, 4, False),
    _Errand("Dialysis", "Sample Health Plan", town.DIALYSIS, 240, 3, True),
    _Errand("Work", "Sample County", town.WORKSHOP, 420, 5, True),
    _Errand("Medical", "Sample Health Plan", town.HOSPITAL, 90, 4, True),
    _Errand("Social", "Sample Senior Fund", town.SENIOR_CENTER, 180, 6, False),
)


def busy_zone(now: datetime) -> str:
    """The zone nearest to that of `now` in which the vans have been out for hours, and have hours to go."""
    own = (now.utcoffset() or timedelta()) / timedelta(hours=1)
    utc_hour = (now - timedelta(hours=own)).hour
    busy = (offset for offset in range(-12, 15) if (utc_hour + offset) % 24 in _BUSY_HOURS)
    return f"Etc/GMT{-min(busy, key=lambda offset: abs(offset - own)):+}"


def set_up(desk: httpx.Client, zone: str, first_day: date) -> None:
    """All but the calendar."""
    area = {"type": "Polygon", "coordinates": [town.OUTLINE]}
    desk.put("/v1/zones", json={"type": "Feature", "properties": {"name": town.NAME}, "geometry": area})
    taxi = {"name": "Sample Cabs", "phone": _phone(99), "base_fare": 4, "per_km": 2, "wheelchairs": 1}
    desk.put("/v1/providers", json={"providers": [taxi], "taxi_penalty": 1000})
    desk.put("/v1/messages/senders", json={"agency_name": f"{town.NAME} Rides", "office_phone": _phone(0)})
    for van in "1234567":
        cabin = {"seats": 6, "wheelchairs": 2, "start": town.DEPOT.place}
        desk.post("/v1/vehicles", json={"id": van, "name": f"Van {van}", **cabin})
    for number, name in enumerate(_DRIVERS, 90):
        desk.post("/v1/drivers", json={"id": name.lower(), "name": f"{name} Demo", "phone": _phone(number)})
    desk.put(f"/v1/templates/{_TEMPLATE}", json=_template(zone, first_day))
    for rider, order in _riders_and_orders():
        desk.post("/v1/riders", json=rider)
        desk.post("/v1/standing-orders", json=order)


def open_calendar(desk: httpx.Client, *, horizon_days: int) -> None:
    desk.put(
        "/v1/calendar", json={"weekly": dict.fromkeys(WEEKDAYS, _TEMPLATE), "horizon_days": horizon_days}
    )


def take_calls(desk: httpx.Client, day: date) -> None:
    """A few riders book a single trip, and one of them calls it off."""
    draw, trips = random.Random(day.toordinal()), []
    for number in draw.sample(range(2, _RIDERS + 1), 3):
        time = _time_of_day(draw.randrange(_ORDERS_FROM_MIN, _ORDERS_UNTIL_MIN, 5))
        wanted = {"rider_id": f"rider-{number}", "dropoff": town.LIBRARY.place, "pickup_time": time}
        trips += desk.post("/v1/trips", json=wanted | {"date": str(day)}).json()["trips"]
    for trip in trips[:1]:
        desk.post(f"/v1/trips/{trip['id']}/cancel", json={"reason": "Unwell"})


def book_the_visitor(desk: httpx.Client, pickup: datetime) -> None:
    """A ride to follow, and a will-call home. As an order it is planned with the others, and so has room."""
    day = str(pickup.date())
    times = {"from": day, "until": day, "pickup_time": f"{pickup:%H:%M}", "return_time": "will_call"}
    order = {"rider_id": VISITOR, "weekdays": [WEEKDAYS[pickup.weekday()]], "dropoff": town.HOSPITAL.place}
    desk.post("/v1/standing-orders", json=order | times | {"purpose": "Medical"})


def _template(zone: str, day: date) -> Json:
    runs = [
        {"id": f"run-{number}", "vehicle": van, "driver": driver.lower(), "from": start, "until": until}
        | {"breaks": [{"earliest": earliest, "latest": latest}], "cost_per_shift_min": 0.5}
        for number, (driver, (van, start, until, earliest, latest)) in enumerate(
            zip(_DRIVERS, _SHIFTS, strict=False), 1
        )
    ]
    return {
        "name": f"{town.NAME} (synthetic)",
        "timezone": zone,
        "start": f"{day}T{OPENS}",
        "end": f"{day}T{CLOSES}",
        "runs": runs,
        "policy": _PRICES | {"service_min": 1.5, "wheelchair_service_min": 4},
        "replanning": {"time_limit_s": 1},
    }


def _riders_and_orders() -> Iterator[tuple[Json, Json]]:
    draw = random.Random(0)
    names = [f"{first} {last}" for last, first in product(_LAST_NAMES, _FIRST_NAMES)]
    people = zip(names, draw.sample(town.HOMES, _RIDERS), cycle(_ERRANDS), strict=False)
    for number, (name, home, errand) in enumerate(people, 1):
        rider: Json = {"id": f"rider-{number}", "name": name, "phone": _phone(number), "home": home.place}
        rider |= {"fare": 2.5, "funder": errand.funder}
        if number % 6 == 0:
            rider |= {"wheelchairs": 1, "notes": "Ramp at the side door"}
        elif number % 4 == 0:
            rider |= {"load": {"booked": 1, "min": 1, "max": 3, "mean": 1.4}, "notes": "May bring family"}
        start = draw.randrange(_ORDERS_FROM_MIN, _ORDERS_UNTIL_MIN - errand.stay_min, 5)
        if rider["id"] == VISITOR:  # In the evening, out of the way of what a visitor books.
            start = _ORDERS_UNTIL_MIN - errand.stay_min
        order = {
            "rider_id": rider["id"],
            "weekdays": [WEEKDAYS[(number + 2 * k) % 7] for k in range(errand.days_a_week)],
            "dropoff": errand.to.place,
            "appointment_time" if errand.has_appointment else "pickup_time": _time_of_day(start),
            "return_time": _time_of_day(start + errand.stay_min),
            "purpose": errand.purpose,
        }
        yield rider, order


def _phone(number: int) -> str:
    """555-0100 to 555-0199 are set aside for fiction."""
    return f"202-555-01{number:02}"


def _time_of_day(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"
