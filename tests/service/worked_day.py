"""A synthetic morning on the street, and its figures as worked out by hand.

A house is a minute and half a kilometre from the next, and minute 0 is 06:00.

    van-1   a  10 → 20   came 19, on 21 as a party of 3, off 32   on time by its arrival; appointment kept
            b  12 → 22   on 24 as a party of 2, off 34            late twice; 5 riders on 4 seats
            c  25 → 30   came 40, no-show 46                      then lunch from 60 to 80
            d  30 → 35   on 99, off 104                           early
    bus-1   e   5 → 15   on 31 in a wheelchair, off 70            39 minutes, where 30 are allowed
            f  15 → 20   nothing reported
            g  20 → 25   on 110, and no drop-off reported
            h  25 → 28   no pickup reported, off 133
"""

from tests.service.dispatching import Desk, document, iso
from tests.solver.street import HOUSES, at, ride, street, van

FIGURES = {
    "rounds": 1,
    "expected_on_time": None,
    "booked": 9,
    "completed": 5,
    "no_shows": 1,
    "missed_trips": 0,
    "unserved": 1,
    "cancellations": 2,
    "late_cancellations": 1,
    "denials": 1,
    "denials_without_offer": 1,
    **dict.fromkeys(
        ("referred", "referred_completed", "referred_no_shows", "referred_missed", "referred_cost"), 0
    ),
    "unreported": 3,
    "unreported_stops": 4,
    "boardings": 3 + 2 + 1 + 1 + 1 + 1,
    "pickups_on_time": 4,
    "pickups_late": 1,
    "pickups_early": 1,
    "pickups_unreported": 2,
    "on_time_share": 0.8,
    "appointments_on_time": 1,
    "appointments_late": 1,
    "appointment_on_time_share": 0.5,
    "long_rides": 1,
    "longest_ride_min": 39,
    "mean_ride_min": (11 + 10 + 5 + 39) / 4,
    "revenue_hours": ((46 - 19) + (104 - 99) + (133 - 31)) / 60,
    "deadhead_hours": (10 + 35 + 5 + 28) / 60,
    "peak_vehicles": 2,
    "trips_per_revenue_hour": 5 / (134 / 60),
    "boardings_per_revenue_hour": 9 / (134 / 60),
    # The van's odometer ran 40 km. The bus has no reading: 2.5 out, 11.5 in service and 14 back.
    "vehicle_km": 40 + 28,
    "vehicle_km_source": "mixed",
    "deadhead_km": 22.5 + 16.5,
    "deadhead_km_source": "plan",
    "revenue_km": 15 + 11.5,
    "revenue_km_source": "mixed",
    "break_km": 2.5,
    "break_km_source": "plan",
    "doubtful_odometers": 0,
    "passenger_km": 3 * 5 + 2 * 5 + 2.5 + 5 + 1.5,
    "passenger_km_source": "plan",
    "seat_checks": 5,
    "overflows": 1,
    "overflow_share": 0.2,
    "promised_overflows": 0.04,
    "promised_risk": 0.04 / 5,
    "risk_limit": 0.05,
    "van_cost": None,
    "cost_per_trip": None,
}
HOURS = {
    "hour": [6, 7, 8, 9],
    "completed": [3, 1, 1, 0],
    "no_shows": [1, 0, 0, 0],
    "unreported": [0, 2, 1, 0],
    "denials": [0, 1, 0, 0],
    "cancellations": [0, 0, 1, 1],
    "late_cancellations": [0, 0, 1, 0],
    "peak_vehicles": [2, 2, 1, 0],
    "on_time_share": [2 / 3, 1, None, None],
    "revenue_hours": [(27 + 29) / 60, (5 + 60) / 60, 13 / 60, 0],
}
_REPORTS = [
    ("a", "arrived", 19, None),
    ("a", "picked_up", 21, 3),
    ("b", "picked_up", 24, 2),
    ("e", "picked_up", 31, None),
    ("a", "dropped_off", 32, None),
    ("b", "dropped_off", 34, None),
    ("c", "arrived", 40, None),
    ("c", "no_show", 46, None),
    ("e", "dropped_off", 70, None),
    ("d", "picked_up", 99, None),
    ("d", "dropped_off", 104, None),
    ("g", "picked_up", 110, None),
    ("h", "dropped_off", 133, None),
]


def measured_street(*requests, **fields):
    """The street, with distances."""
    round_ = street(*requests, **fields)
    km = [[abs(i - j) / 2 for j in HOUSES] for i in HOUSES]
    return round_.replace(travel=dict(round_.travel) | {"km": km})


def read_odometer(desk, km, minute):
    desk.do("POST", "/vehicles/van-1/odometer", {"km": km, "time": iso(minute)})


def run_the_day(api):
    in_van, in_bus = {"vehicle": "van-1"}, {"vehicle": "bus-1"}
    lunch = {"earliest": at(60), "latest": at(60), "duration_min": 20}
    round_ = measured_street(
        ride("a", 10, 20, (10, 20), due=(0, 40), load={"booked": 1, "histogram": {1: 96, 3: 4}}, **in_van),
        ride("b", 12, 22, (12, 22), due=(0, 28), load=2, **in_van),
        ride("c", 25, 30, (40, 45), **in_van),
        ride("d", 30, 35, (100, 105), **in_van),
        ride("e", 5, 15, (30, 35), load=0, wheelchairs=1, **in_bus),
        ride("f", 15, 20, (80, 85), **in_bus),
        ride("g", 20, 25, (110, 115), **in_bus),
        ride("h", 25, 28, (130, 135), **in_bus),
        ride("crowd", 5, 9, (30, 40), load=9),
        ride("in-time", 5, 9, (200, 210), **in_bus),
        ride("too-late", 28, 20, (150, 160), **in_bus),
        vehicles=[van(breaks=[lunch]), van(id="bus", wheelchairs=1)],
        risk={"model": "histogram"},
    )
    desk = Desk.planned(api, round_)
    read_odometer(desk, 1000, 0)
    desk.do("DELETE", "/requests/in-time")
    for dry_run in (True, False, False):
        refused = ride("big", 5, 9, (60, 70), load=9)
        order = {"request": document(refused), "now": iso(0)}
        once = {"Idempotency-Key": f"big-{desk.id}"}
        assert not desk.do("POST", "/on-demand", order, params={"dry_run": dry_run}, headers=once)["accepted"]
    for name, kind, minute, party in _REPORTS:
        desk.report(name, kind, minute, party=party, vehicle="van-1" if name < "e" else "bus-1")
        if kind == "no_show":
            desk.do("DELETE", "/requests/too-late", now=50)
    read_odometer(desk, 1040, 140)
    return desk
