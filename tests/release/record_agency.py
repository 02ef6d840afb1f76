"""What `record.py` has a synthetic agency do, so that a database holds some of all that a user can store."""

import json
import threading
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

PAST, COMING, NEXT = "2026-03-04", "2090-03-01", "2090-03-02"
"""A Wednesday that is over, and a Wednesday and a Thursday that no clock will reach."""
DEPOT = {"label": "Depot", "lat": 41.8871, "lon": -87.7744}
CLINIC = {"label": "Dialysis center", "lat": 41.8723, "lon": -87.7634}
MARKET = {"label": "Market", "lat": 41.918, "lon": -87.742}
RIDERS = {
    "u-1": {"name": "José Núñez", "phone": "312-555-0101", "notes": 'Ring twice; it\'s the "blue" door'},
    "u-2": {"name": "Example Two", "load": 0, "wheelchairs": 1, "needs": ["lift"]},
    "u-3": {"name": "Example Three", "load": {"booked": 1, "mean": 1.2, "min": 1, "max": 3}},
    "u-4": {"name": "Example Four", "load": 2},
    "u-5": {"name": "Example Five"},
    "u/6": {"name": "Example Six"},
}
ORDERS = {
    "a": {"rider_id": "u-1", "dropoff": CLINIC, "appointment_time": "07:00", "return_time": "will_call"},
    "b": {"rider_id": "u-2", "dropoff": CLINIC, "pickup_time": "06:30", "return_time": "will_call"},
    "c": {"rider_id": "u-3", "dropoff": MARKET, "pickup_time": "06:40", "from": "2026-01-01"},
    "d": {"rider_id": "u-4", "dropoff": MARKET, "pickup_time": "08:40", "return_time": "12:00"},
    "e": {"rider_id": "u-5", "dropoff": CLINIC, "pickup_time": "10:00", "until": "2095-12-31"},
    "f": {"rider_id": "u/6", "dropoff": MARKET, "pickup_time": "13:00", "except": [COMING]},
}
RIDERS_FILE = "Member,Called,Y,X\nu-7,Example Seven,41.89,-87.76\n"
BOOKINGS_FILE = "Ref,From Y,From X,To Y,To X,Ready\nfile-1,41.89,-87.76,41.9,-87.75,14:00\n"
UPLOADS = {
    RIDERS_FILE: ["id=Member", "name=Called", "lat=Y", "lon=X"],
    BOOKINGS_FILE: [
        *("id=Ref", "pickup_lat=From Y", "pickup_lon=From X"),
        *("dropoff_lat=To Y", "dropoff_lon=To X", "pickup_time=Ready"),
    ],
}


class Agency:
    def __init__(self, client):
        self.client = client
        self.rounds, self.drivers = {}, {}

    def call(self, method, path, body=None, *, key=None, once=None, **query):
        headers = {"Authorization": key and f"Bearer {key}", "Idempotency-Key": once}
        reply = self.client.request(
            method,
            path,
            content=body if body is None or isinstance(body, str) else json.dumps(body),
            params=query or None,
            headers={name: value for name, value in headers.items() if value}
            | {"Content-Type": "text/csv" if isinstance(body, str) else "application/json"},
        )
        assert reply.is_success, (path, reply.text)
        return reply.json() if reply.content else None

    def post(self, path, body=None, **options):
        return self.call("POST", path, body, **options)

    def keep_records(self):
        for number, (rider_id, rider) in enumerate(RIDERS.items()):
            home = {
                "label": f"{number + 1}0 Elm St",
                "lat": 41.9 + number / 500,
                "lon": -87.78 + number / 300,
            }
            self.post("/v1/riders", {"id": rider_id, "home": home} | rider)
        for order_id, order in ORDERS.items():
            self.post("/v1/standing-orders", {"id": order_id, "weekdays": ["wed", "thu"]} | order)
        rest = {"earliest": f"{PAST}T07:15", "latest": f"{PAST}T08:15", "duration_min": 10}
        van = {"id": "van", "count": 3, "seats": 6, "wheelchairs": 1, "features": ["lift"], "start": DEPOT}
        hours = {"timezone": "America/Chicago", "start": f"{PAST}T05:00", "end": f"{PAST}T20:00"}
        fleet = {"vehicles": [van | {"fixed_cost": 30, "breaks": [rest]}], "policy": {"move_cost": 2}}
        self.call("PUT", "/v1/templates/weekday", hours | fleet)
        self.post("/v1/riders/import", RIDERS_FILE, column=UPLOADS[RIDERS_FILE], remember=True)
        self.call("PUT", "/v1/places", {"label": "Senior center", "lat": 41.881, "lon": -87.771})
        self.call("PUT", "/v1/places", {"label": "Work", "lat": 41.882, "lon": -87.752, "rider_id": "u-5"})

    def make_round(self, name, date):
        made = self.post("/v1/templates/weekday/rounds", {"date": date})
        return self.rounds.setdefault(name, f"/v1/rounds/{made['id']}")

    def solve(self, path, **query):
        self.post(f"{path}/solve", time_limit_s=3, **query)
        while self.call("GET", f"{path}/status")["state"] != "solved":
            time.sleep(0.05)

    def pickup(self, path, request):
        return self.call("GET", f"{path}/requests/{request}/pickup")

    def run_a_morning(self, name, date):
        """Until 08:50, by the times that it states."""
        path = self.make_round(name, date)
        self.post(f"{path}/requests", BOOKINGS_FILE, column=UPLOADS[BOOKINGS_FILE], remember=True)
        self.solve(path)
        self.post(f"{path}/confirm")
        trip = {"rider_id": "u-7", "dropoff": CLINIC, "appointment_time": "11:00", "return_time": "will_call"}
        offer = self.post(f"{path}/trips", trip | {"now": f"{date}T05:00"})
        assert offer["accepted"], offer
        vans = [] if date == PAST else ["van-1", "van-2", "van-3"]  # A round that is over gives no token.
        tokens = {van: self.post(f"{path}/vehicles/{van}/tokens")["token"] for van in vans}
        self.drivers[path] = tokens
        first = self.pickup(path, "order-a")["vehicle"]

        def tell(what, body, van=first):
            return self.post(f"{path}/vehicles/{van}/{what}", body, key=tokens.get(van))

        def report(request, kind, time, **more):
            key = tokens.get(self.pickup(path, request)["vehicle"])
            self.post(f"{path}/requests/{request}/events", {"kind": kind, "time": time} | more, key=key)

        tell("odometer", {"km": 1200.5, "time": f"{date}T06:00"})
        stops = [stop for route in self.call("GET", f"{path}/schedule")["routes"] for stop in route["stops"]]
        for stop in sorted(stops, key=lambda stop: stop["time"]):
            request, late = stop["request"], str(datetime.fromisoformat(stop["time"]) + timedelta(seconds=40))
            if request in ("order-a", "order-b") and stop["kind"] == "pickup":
                report(request, "arrived", stop["time"])
                report(request, "picked_up", late, party=2 if request == "order-a" else None)
            elif request in ("order-a", "order-b"):
                report(request, "dropped_off", late)
            elif (request, stop["kind"]) == ("order-c", "pickup"):
                report(request, "no_show", late)
        tell("breaks", {"time": f"{date}T07:30", "until": f"{date}T07:42"})
        tell("odometer", {"km": 1216, "time": f"{date}T07:43"})
        tell("position", {"lat": 41.8725, "lon": -87.7636, "time": f"{date}T07:44"})
        now = f"{date}T07:45"
        self.call("DELETE", f"{path}/requests/order-e", now=now)
        self.post(f"{path}/denials", {"time": f"{date}T09:30", "offered": True})
        crowd = {
            "id": "crowd",
            "pickup": MARKET | {"earliest": f"{date}T10:00"},
            "dropoff": CLINIC,
            "load": 9,
        }
        assert not self.post(f"{path}/on-demand", {"request": crowd, "now": now})["accepted"]
        broken = self.pickup(path, "order-d")["vehicle"]
        self.post(f"{path}/vehicles/{broken}/out-of-service", now=now, lat=41.8725, lon=-87.7636)
        self.solve(path, now=now)
        ready = {"will_call": False, "pickup": {"earliest": f"{date}T09:30", "latest": f"{date}T10:00"}}
        self.call("PATCH", f"{path}/requests/return-a", ready, now=now)
        report("order-d", "picked_up", f"{date}T08:50")
        report("order-d", "dropped_off", f"{date}T09:05")
        self.call("DELETE", f"{path}/requests/order-d/events/dropped_off")

    def edit_a_draft(self):
        """A dispatcher changes it, and so do its orders."""
        path = self.make_round("next", NEXT)
        self.call("DELETE", f"{path}/requests/order-c")
        self.call("PATCH", f"{path}/requests/order-e", {"load": 3})
        self.call("PATCH", "/v1/standing-orders/e", {"pickup_time": "10:30"})
        self.call("PATCH", "/v1/standing-orders/c", {"pickup_time": "06:50"})

    def run_by_the_clock(self):
        """One rider is on board, and no stop is due in the next minutes."""
        now = datetime.now(UTC).replace(microsecond=0)

        def after(minutes):
            return (now + timedelta(minutes=minutes)).isoformat()

        far = {"label": "Far campus", "lat": 42.05, "lon": -87.68}
        trips = [
            {"id": "aboard", "rider_id": "u-4", "pickup": DEPOT | {"latest": after(10)}, "dropoff": far},
            {
                "id": "later",
                "rider_id": "u-1",
                "pickup": MARKET | {"earliest": after(120)},
                "dropoff": CLINIC,
            },
        ]
        hours = {"name": "today", "timezone": "America/Chicago", "start": after(-30), "end": after(240)}
        document = hours | {"vehicles": [{"id": "van", "seats": 4, "start": DEPOT}], "requests": trips}
        path = self.rounds["today"] = f"/v1/rounds/{self.post('/v1/rounds', document, solve=False)['id']}"
        self.solve(path)
        self.post(f"{path}/confirm")
        van = self.pickup(path, "aboard")["vehicle"]
        self.drivers[path] = {van: (token := self.post(f"{path}/vehicles/{van}/tokens")["token"])}
        self.post(f"{path}/requests/aboard/events", {"kind": "picked_up"}, key=token, once="tap")
        self.post(f"{path}/vehicles/{van}/position", {"lat": 41.888, "lon": -87.774}, key=token)
        self.call("PATCH", path, {"replanning": {"overdue_min": 10}})

    def paths(self):
        yield from ["/v1/rounds", "/v1/riders", "/v1/riders?q=nunez", "/v1/riders?q=0101", "/v1/templates"]
        yield from ["/v1/templates/weekday", "/v1/standing-orders", "/v1/standing-orders?rider_id=u-2"]
        yield from (f"/v1/places?q={words}" for words in ("elm", "dialysis", "senior", "work", "market"))
        yield from (f"/v1/standing-orders/{order}{read}" for order in ORDERS for read in ("", "/rounds"))
        for rider in [*RIDERS, "u-7"]:
            yield from (
                f"/v1/riders/{rider.replace('/', '%2F')}{read}" for read in ("", "/places", "/pickups")
            )
        for path in self.rounds.values():
            reads = ["/document", "/status", "/progress", "/schedule", "/at-risk", "/riders", "/positions"]
            yield from (path + read for read in [*reads, "/manifests.csv", "/report"])
            routes = self.call("GET", f"{path}/schedule")["routes"] if path in self.drivers else ()
            yield from (f"{path}/vehicles/{route['vehicle']}/run" for route in routes)
            for request in self.call("GET", path)["requests"]:
                yield f"{path}/requests/{request['id']}/pickup"
        yield f"/v1/report?from={PAST}&until={PAST}"


@contextmanager
def endpoint_that_is_down():
    """Its URL, and the messages that it has refused, by their ids."""
    refused = {}

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            refused[self.headers["webhook-id"]] = json.loads(
                self.rfile.read(int(self.headers["Content-Length"]))
            )
            self.send_error(500)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/hooks", refused
        server.shutdown()


def use(client, command, read):
    """`command` runs one of the release's, and `read` gives its answers to some paths."""
    agency = Agency(client)
    keys = {
        role: command("keys", "create", "--role", role, "--name", role) for role in ("viewer", "rider_app")
    }
    command("keys", "revoke", revoked := command("keys", "create", "--role", "dispatcher"))
    with endpoint_that_is_down() as (url, refused):
        secret = command("webhooks", "add", url, "--moved-min", "4", "--ahead-min", "20")
        agency.keep_records()
        agency.run_a_morning("past", PAST)
        agency.run_a_morning("coming", COMING)
        agency.edit_a_draft()
        agency.run_by_the_clock()
        keys["rider"] = agency.post("/v1/riders/u-1/tokens", key=keys["rider_app"], lifetime_s=86400)["token"]
        previews = {
            "/v1/riders/preview": RIDERS_FILE,
            f"{agency.rounds['next']}/requests/preview": BOOKINGS_FILE,
        }
        return {
            "time": datetime.now(UTC).isoformat(),
            "key": client.headers["Authorization"].split()[1],
            "keys": keys,
            "revoked": revoked,
            "drivers": agency.drivers,
            "rounds": agency.rounds,
            "previews": {path: [text, agency.post(path, text)["profile"]] for path, text in previews.items()},
            **read(client, list(agency.paths())),
            "keys list": command("keys", "list"),
            "webhooks list": command("webhooks", "list"),
            "webhooks": {"secret": secret, "refused": dict(refused)},
        }
