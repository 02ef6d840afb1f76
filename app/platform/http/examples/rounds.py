"""The synthetic examples that /docs shows."""

ROUND = {
    "name": "Morning",
    "timezone": "America/Chicago",
    "start": "2027-03-02T06:00:00-06:00",
    "end": "2027-03-02T09:00:00-06:00",
    "vehicles": [{"id": "van", "count": 2, "seats": 10, "start": {"lat": 41.8871, "lon": -87.7744}}],
    "requests": [
        {
            "id": "r1",
            "rider_id": "u-204",
            "pickup": {
                "lat": 41.902,
                "lon": -87.765,
                "earliest": "2027-03-02T06:30:00-06:00",
                "latest": "2027-03-02T06:40:00-06:00",
                "window": "soft",
            },
            "dropoff": {"lat": 41.872, "lon": -87.763, "latest": "2027-03-02T07:10:00-06:00"},
            "load": {"booked": 2, "mean": 2.3, "min": 1, "max": 4},
        }
    ],
}
