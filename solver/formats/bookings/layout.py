"""The columns of a booking file."""

from solver.formats.tables.columns import Layout

_ENDS = {"pickup": ("pickup", "origin"), "dropoff": ("dropoff", "destination")}
_STOP_COLUMNS = {
    "lat": ("lat", "latitude"),
    "lon": ("lon", "lng", "long", "longitude"),
    "label": ("label", "address"),
    "earliest": (),
    "latest": (),
    "window": (),
    "max_late_min": (),
    "service_min": (),
}

BOOKINGS = Layout(
    columns={
        "id": ("request id", "booking id", "trip id"),
        "rider_id": ("customer id",),
        **{
            f"{kind}_{field}": [f"{end} {word}" for end in ends for word in words]
            for kind, ends in _ENDS.items()
            for field, words in _STOP_COLUMNS.items()
        },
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
    times=(
        "pickup_time",
        "appointment_time",
        *(f"{kind}_{end}" for kind in _ENDS for end in ("earliest", "latest")),
    ),
    look_alikes={
        "wheelchairs": r"wheel ?chair|\bw/?c\b|mobility|scooter|space type",
        "attendant_count": r"attendant|escort|\bpcas?\b",
        "guest_count": r"guest|companion",
        "passengers": r"^(?!.*\b(id|name|phone|notes?)\b).*(passenger|\b(pax|party|people|riders|seats)\b)",
        "appointment_time": r"appointment|\bappt\b",
        "pickup_time": r"\b(pick ?up|pu|sch\w*|req\w*) time\b|^time$",
    },
)
