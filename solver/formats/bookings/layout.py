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
        "passengers": ("number of passengers", "party size"),
        "guest_count": (),
        "attendant_count": (),
        "wheelchairs": ("wheelchair", "wheelchair accessible"),
        "load_mean": (),
        "load_min": (),
        "load_max": (),
        "max_ride_min": (),
    },
    required=("pickup_lat", "pickup_lon", "dropoff_lat", "dropoff_lon"),
)
