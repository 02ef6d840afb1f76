"""An office with vans, drivers and a roster. Van 12 does the morning and the evening run."""

from tests.service.agency import MONDAY, ok, template
from tests.service.documents import DEPOT
from tests.service.trip_office import TripOffice

CABIN = {"seats": 6, "wheelchairs": 1, "features": ["lift"], "start": DEPOT}
VANS = [
    {"id": "12", "name": "White Ford 12"} | CABIN,
    {"id": "14"} | CABIN,
    {"id": "car", "seats": 3, "start": DEPOT | {"lat": DEPOT["lat"] + 0.01}},
]
DRIVERS = {"ann": "Ann Ruiz", "bo": "Bo Clark", "cy": "Cy Young"}
AM = {"id": "am", "vehicle": "12", "driver": "ann", "from": "06:00", "until": "12:00"}
PM = {"id": "pm", "vehicle": "12", "driver": "bo", "from": "12:00", "until": "20:00"}


class RosterOffice(TripOffice):
    def __init__(self, api, monkeypatch):
        super().__init__(api, monkeypatch)
        for van in VANS:
            ok(self.desk.post("/v1/vehicles", json=van))
        for driver, name in DRIVERS.items():
            ok(self.desk.post("/v1/drivers", json={"id": driver, "name": name, "phone": "555-0170"}))
        ok(self.roster(AM, PM))

    def roster(self, *runs, name="weekday", **fields):
        return self.desk.put(f"/v1/templates/{name}", json=template(vehicles=None, runs=runs, **fields))

    def set_runs(self, date=MONDAY, params=None, headers=None, **changes):
        return self.desk.patch(f"/v1/days/{date}/runs", json=changes, params=params, headers=headers)

    def crews(self, date=MONDAY):
        runs = (item["run"] for item in self.items(f"/v1/days/{date}/runs"))
        return {run["id"]: (run["vehicle"], run["driver"]) for run in runs}

    def kind(self, run, date=MONDAY):
        """The run as a vehicle of the date's round."""
        return next(kind for kind in ok(self.desk.get(self.path(date)))["vehicles"] if kind["id"] == run)


def codes(reply):
    """Of a refusal's causes, or of a change's notices."""
    body = reply.json()
    return [each.get("code") for each in body["messages" if reply.is_success else "errors"]]
