"""The columns of a booking file."""

from solver.formats.addresses import address_stand_ins, place_columns
from solver.formats.tables.columns import Layout

ENDS = ("pickup", "dropoff")
_OF_A_STOP = ("earliest", "latest", "window", "max_late_min", "service_min")

BOOKINGS = Layout(
    columns={
        "id": ("request id", "booking id", "trip id"),
        "rider_id": ("customer id",),
        **place_columns("pickup", "origin"),
        **place_columns("dropoff", "destination"),
        **{f"{kind}_{field}": () for kind in ENDS for field in _OF_A_STOP},
        "date": ("trip date", "service date", "pickup date"),
        "pickup_time": ("requested pickup time",),
        "appointment_time": ("requested dropoff time",),
        "passengers": (
            "number of passengers",
            "party size",
            "total passengers",
            "passenger count",
            "no of passengers",
            "pax",
        ),
        "guest_count": ("guests", "number of guests", "companions"),
        "attendant_count": ("attendants", "number of attendants", "pca", "pca count"),
        "wheelchairs": (
            "wheelchair",
            "wheelchair accessible",
            "wheelchair count",
            "number of wheelchairs",
            "total wheelchairs",
            "wc",
        ),
        "load_mean": (),
        "load_min": (),
        "load_max": (),
        "max_ride_min": (),
        "needs": (),
        "vehicle": ("pinned vehicle",),
        "private": ("private ride",),
        "return_of": (),
        "will_call": (),
    },
    required=("pickup_lat", "pickup_lon", "dropoff_lat", "dropoff_lon"),
    stand_ins=address_stand_ins(*ENDS),
    times=(
        "pickup_time",
        "appointment_time",
        *(f"{kind}_{end}" for kind in ENDS for end in ("earliest", "latest")),
    ),
    look_alikes={
        "wheelchairs": r"wheel ?chair|\bw/?c\b|mobility|scooter|space type",
        "attendant_count": r"attendant|escort|\bpcas?\b",
        "guest_count": r"guest|companion",
        "passengers": r"^(?!.*\b(id|name|phone|notes?)\b).*(passenger|\b(pax|party|people|riders|seats)\b)",
        "appointment_time": r"appointment|\bappt\b",
        "pickup_time": r"\b(pick ?up|pu|sch\w*|req\w*) time\b|^time$",
        "pickup_label": r"^(pick ?up|pu|from|origin)( (addr|street|location|place)\w*)?$",
        "dropoff_label": r"^(drop.?off|do|to|dest\w*)( (addr|street|location|place)\w*)?$",
    },
)
