"""Synthetic bodies for the OpenAPI document."""

from app.api.examples import ROUND

HOME = {"label": "1200 W Addison St", "lat": 41.9472, "lon": -87.6594}
CLINIC = {"label": "Dialysis center", "lat": 41.9365, "lon": -87.6516}
RIDER = {"name": "Example Rider", "phone": "312-555-0100", "home": HOME, "wheelchairs": 1}
OUTING = {"rider_id": "u-204", "dropoff": CLINIC, "appointment_time": "07:30", "return_time": "will_call"}
ORDER = OUTING | {"weekdays": ["mon", "wed", "fri"], "from": "2027-03-01", "except": ["2027-03-17"]}
TEMPLATE = {name: value for name, value in ROUND.items() if name != "requests"}
