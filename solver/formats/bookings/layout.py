"""The columns of a booking file."""

from solver.formats.addresses import address_stand_ins, place_columns
from solver.formats.bookings.billing import BILLING_COLUMNS
from solver.formats.tables.columns import TableKind

ENDS = ("pickup", "dropoff")
_RIDERS = ("member", "passenger", "client", "customer", "patient")
_OF_A_STOP = ("earliest", "latest", "window", "max_late_min", "service_min")

BOOKINGS = TableKind(
    columns={
        "id": ("request id", "booking id", "trip id"),
        "rider_id": ("customer id",),
        "rider_name": (*(f"{who} name" for who in _RIDERS), "full name", "name"),
        "first_name": (*(f"{who} first name" for who in ("rider", *_RIDERS)), "given name", "forename"),
        "last_name": (*(f"{who} last name" for who in ("rider", *_RIDERS)), "surname", "family name"),
        "rider_phone": (
            *(f"{who} phone{more}" for who in ("rider", *_RIDERS) for more in ("", " number", " no")),
            *("mobile", "mobile phone", "mobile number", "cell", "cell phone", "phone", "phone number"),
            *("phone no", "telephone", "tel", "home phone", "contact phone", "contact number"),
        ),
        **place_columns("pickup", "origin", "pu"),
        **place_columns("dropoff", "destination", "do"),
        **{f"{kind}_{field}": () for kind in ENDS for field in _OF_A_STOP},
        "pickup_earliest": ("earliest pickup time", "earliest pu time"),
        "pickup_latest": ("latest pickup time", "latest pu time"),
        "date": (
            *("trip date", "service date", "pickup date", "ride date", "travel date"),
            *("appointment date", "appt date", "date of service"),
        ),
        "pickup_time": ("requested pickup time", "pu time"),
        "appointment_time": ("requested dropoff time", "appt time"),
        "estimated_dropoff_time": ("do time",),
        "round_trip": (),
        "return_time": ("return pickup time",),
        "passengers": (
            "number of passengers",
            "party size",
            "total passengers",
            "passenger count",
            "no of passengers",
            "pax",
        ),
        "guest_count": ("guests", "number of guests", "companions"),
        "additional_passengers": ("number of additional passengers", "extra passengers", "additional riders"),
        "escort_count": ("escorts", "escort", "number of escorts"),
        "child_count": ("children", "number of children"),
        "ambulatory": ("ambulatory count", "ambulatory passengers"),
        "attendant_count": ("attendants", "number of attendants", "pca", "pca count"),
        "wheelchairs": (
            "wheelchair",
            "wheelchair accessible",
            "wheelchair count",
            "number of wheelchairs",
            "total wheelchairs",
            "wc",
        ),
        "large_wheelchairs": ("large wheelchair", "xl wheelchair", "xl wheelchair count"),
        "stretchers": ("stretcher", "stretcher count"),
        "mobility": ("mobility factors", "mobility aid", "mobility aids", "mobility type", "space type"),
        "load_mean": (),
        "load_min": (),
        "load_max": (),
        "max_ride_min": (),
        "needs": (),
        "vehicle": ("pinned vehicle", "vehicle id"),
        "private": ("private ride",),
        "return_of": ("previous leg", "previous trip id"),
        "will_call": (),
        **BILLING_COLUMNS,
    },
    required=("pickup_lat", "pickup_lon", "dropoff_lat", "dropoff_lon"),
    stand_ins=address_stand_ins(*ENDS),
    times=(
        "pickup_time",
        "appointment_time",
        "estimated_dropoff_time",
        "return_time",
        *(f"{kind}_{end}" for kind in ENDS for end in ("earliest", "latest")),
    ),
    dates=("date",),
    cancels=True,
    ranked=("rider_name", "first_name", "last_name", "rider_phone", *BILLING_COLUMNS),
    look_alikes={
        "return_time": r"\breturn.*\btime\b",
        "private": r"\balone\b|\bsolo\b|exclusive",
        "wheelchairs": r"wheel ?chair|\bw/?c\b|mobility|scooter|space type",
        "attendant_count": r"attendant|escort|\bpcas?\b",
        "guest_count": r"guest|companion",
        "passengers": r"^(?!.*\b(id|name|phone|notes?)\b).*(passenger|\b(pax|party|people|riders|seats)\b)",
        "appointment_time": r"^(?!.*\b(date|type|reason)\b).*(appointment|\bappt\b|drop.?off time)",
        "pickup_time": r"\b(pick ?up|pu|sch\w*|req\w*) time\b|^time$",
        "pickup_label": r"^(pick ?up|pu|from|origin)( (addr|street|location|place)\w*)?$",
        "dropoff_label": r"^(drop.?off|do|to|dest\w*)( (addr|street|location|place)\w*)?$",
    },
)
