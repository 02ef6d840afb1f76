"""A synthetic agency for the service's tests. Its people and addresses are made up."""

from tests.service.documents import DEPOT

HOME = {"label": "12 Elm St", "lat": 41.9012, "lon": -87.7653}
CLINIC = {"label": "Dialysis Center", "lat": 41.8723, "lon": -87.7634}
MARKET = {"label": "Corner Market", "lat": 41.88, "lon": -87.75}
# The dates lie far ahead, because only rounds that have not begun follow their orders.
MONDAY, TUESDAY, WEDNESDAY = "2077-03-01", "2077-03-02", "2077-03-03"
VAN = {"id": "van", "count": 2, "seats": 6, "wheelchairs": 1, "features": ["lift"], "start": DEPOT}


def template(opens="06:00", closes="20:00", **fields):
    hours = {"start": f"2027-01-04T{opens}", "end": f"2027-01-04T{closes}"}
    return {"timezone": "America/Chicago", "vehicles": [VAN]} | hours | fields


def ok(reply):
    assert reply.is_success, reply.text
    return reply.json() if reply.content else None


def faults(reply):
    assert reply.status_code == 422, reply.text
    return [f"{error['place']}: {error['cause']}" for error in reply.json()["errors"]]


class Office:
    def __init__(self, api):
        self.api, self.desk = api, api.dispatcher

    def rider(self, rider_id="u1", name="Mary Johnson", **fields):
        return ok(self.desk.post("/v1/riders", json={"id": rider_id, "name": name, "home": HOME} | fields))

    def order(self, order_id="o1", **fields):
        order = {"id": order_id, "rider_id": "u1", "weekdays": ["mon", "wed"], "dropoff": CLINIC}
        times = {} if "pickup_time" in fields else {"appointment_time": "09:00"}
        return ok(self.desk.post("/v1/standing-orders", json=order | times | fields))

    def round(self, date=MONDAY, name="weekday", **fields):
        """Returns its path."""
        ok(self.desk.put(f"/v1/templates/{name}", json=template(**fields)))
        return f"/v1/rounds/{ok(self.desk.post(f'/v1/templates/{name}/rounds', json={'date': date}))['id']}"

    def solve(self, path):
        ok(self.desk.post(f"{path}/solve"))
        self.api.work()
        return ok(self.desk.get(f"{path}/schedule"))

    def requests(self, path):
        return {request["id"]: request for request in ok(self.desk.get(path))["requests"]}

    def items(self, path, **params):
        return ok(self.desk.get(path, params=params))["items"]

    def labels(self, text, **params):
        return [place["label"] for place in self.items("/v1/places", q=text, **params)]


def window(stop):
    return tuple(stop[end][11:16] if stop.get(end) else None for end in ("earliest", "latest"))
