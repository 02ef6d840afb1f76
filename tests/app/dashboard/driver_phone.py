"""The driver's page in a browser of a phone's size, on a synthetic round that is running by the clock."""

import uuid
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.service.documents import booking, small_round

PHONE = {"viewport": {"width": 375, "height": 667}, "is_mobile": True, "has_touch": True}
HERE = {"geolocation": {"latitude": 41.89, "longitude": -87.77}, "permissions": ["geolocation"]}
NOTES = "<b>Side door</b>, ring twice"
DETAILS = ("Test Rider", "555-0100", "ring twice", "1 Test Street", "wheels")
AS_ON_IOS_13 = """
for (const [owner, names] of [
  [Array.prototype, "at findLast findLastIndex toSorted toReversed toSpliced with"],
  [String.prototype, "at replaceAll"],
  [Object, "hasOwn groupBy"],
  [Promise, "any withResolvers"],
  [AbortSignal, "timeout any"],
  [Crypto.prototype, "randomUUID"],
  [Element.prototype, "replaceChildren"],
  [Navigator.prototype, "wakeLock vibrate"],
  [window, "structuredClone WeakRef ResizeObserver BroadcastChannel Iterator"],
]) for (const name of names.split(" ")) delete owner[name];
"""


def soon(minutes):
    return (datetime.now(UTC).replace(microsecond=0) + timedelta(minutes=minutes)).isoformat()


def trip(number, opens, **fields):
    request = booking(number, **fields)
    request["pickup"] |= {
        "earliest": soon(opens),
        "latest": soon(opens + 10),
        "label": f"{number} Test Street",
    }
    return request


class Phone:
    """van-1 takes r1 and r2 together; then its driver has a break, and takes r3."""

    def __init__(self, tab, vans=1):
        self.tab, self.page, self.service = tab, tab.page, tab.service
        self.rider_id = f"wheels-{uuid.uuid4().hex}"
        rider = {"id": self.rider_id, "name": "Test Rider", "phone": "555-0100", "notes": NOTES}
        self.service.dispatcher.post("/v1/riders", json=rider)
        requests = [trip(1, 5, rider_id=self.rider_id, load=1, wheelchairs=1), trip(2, 16), trip(3, 90)]
        requests[0]["dropoff"]["earliest"] = soon(25)
        document = small_round(start=soon(-90), end=soon(180), requests=requests)
        lunch = {"earliest": soon(45), "latest": soon(50), "duration_min": 20}
        document["vehicles"][0] |= {"count": vans, "wheelchairs": 1, "breaks": [lunch]}
        self.path = self.service.solved(document)
        self.tokens = f"{self.path}/vehicles/van-1/tokens"
        self.next, self.later = (self.page.get_by_role("region", name=name) for name in ("Next", "Later"))
        self.signal = self.page.get_by_role("banner").get_by_role("status")
        self.changes = self.page.get_by_role("region", name="Your run has changed")
        self.refusals = self.page.get_by_role("region", name="Not recorded")

    def open(self):
        self.link = self.service.dispatcher.post(self.tokens).json()
        self.page.goto(self.link["url"])
        expect(self.signal).to_have_text("Up to date")

    def tap(self, *names):
        for name in names:
            self.tab.button(name).tap()

    def read_odometer(self, label, value):
        self.page.get_by_label(label).fill(value)
        self.tap("Save")

    def set_offline(self, offline):
        self.page.context.set_offline(offline)

    def dispatch(self, method, route, body=None, **query):
        reply = self.service.dispatcher.request(method, self.path + route, json=body, params=query)
        assert reply.is_success, reply.text
        return reply.json()

    def give_away(self, request):
        self.dispatch("PATCH", f"/requests/{request}", {"vehicle": "van-2"})
        self.dispatch("POST", "/solve")
        self.service.ended(self.path)
        assert request not in self.riders()

    def riders(self):
        return {stop["request"] for stop in self.read("/vehicles/van-1/run")["stops"]}

    def details_kept(self):
        kept = self.page.evaluate("JSON.stringify(localStorage) + document.body.textContent")
        return [detail for detail in DETAILS if detail in kept]

    def catch_up(self):
        """As when the screen is switched on."""
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

    def read(self, part=""):
        return self.service.viewer.get(self.path + part).json()

    def events(self):
        expect(self.signal).to_have_text("Up to date")
        return {(event["request"], event["kind"]): event for event in self.read().get("events", [])}
