"""An agency's riders, standing orders, calendar, bookings and taxis, through the API."""

from datetime import timedelta
from pathlib import Path
from typing import Any

from benchmarks.features.service import LocalService, local_service
from benchmarks.features.stopwatch import Stopwatch
from benchmarks.features.town import COMING, Town, as_csv
from solver.documents.round import Round
from solver.solve import solve

_CLINIC = {"label": "Clinic", "lat": 41.88, "lon": -87.72}
_CALLS = 5


def measure(watch: Stopwatch, town: Town, folder: Path) -> None:
    with local_service(watch, folder) as api:
        open_agency(api, town)
        _search(api, town)
        _book(api, town)
        _change(api, town)


def open_agency(api: LocalService, town: Town) -> None:
    """With two coming days, of which the first is planned."""
    api.time("Import the riders", "POST /riders/import", as_csv(town.riders()))
    api.time("Import the standing orders", "POST /standing-orders/import", as_csv(town.orders()))
    api.call("PUT /templates/weekday", town.fleet())
    weekly = {f"{COMING + timedelta(k):%a}".lower(): "weekday" for k in range(2)}
    api.time("Open two days in the calendar", "PUT /calendar", {"weekly": weekly, "horizon_days": 6})
    round_id = api.call(f"GET /days/{COMING}")["round_id"]
    round_ = Round.model_validate(api.call(f"GET /rounds/{round_id}/document"))
    api.plan(round_id, solve(round_, work_limit=0.001, threads=1, method="heuristic"))


def _search(api: LocalService, town: Town) -> None:
    riders: list[Any] = town.riders()[-_CALLS:]
    for _, name, phone, address, *_ in riders:
        api.time("Find a rider by three letters", "GET /riders", q=name[:3])
        api.time("Find a rider by phone", "GET /riders", q=phone)
        api.time("Find a place", "GET /places", q=address[:8])
    api.time("List the standing orders", "GET /standing-orders")
    api.time("List the days", "GET /days")
    api.time("List the open dates", "GET /open-dates")
    api.time("List a day's trips", "GET /trips", **{"from": COMING, "until": COMING})


def _book(api: LocalService, town: Town) -> None:
    api.time("Add a taxi firm", "PUT /providers", {"providers": [{"name": "Cab", "base_fare": 45}]})
    for k in range(town.count(100), town.count(100) + _CALLS):
        outing = {"rider_id": f"u{k}", "date": str(COMING), "dropoff": _CLINIC}
        outing |= {"appointment_time": "11:00", "return_time": "14:00"}
        api.time("Offer an outing", "POST /trips", outing, dry_run=True)
        out, back = (trip["id"] for trip in api.time("Book an outing", "POST /trips", outing)["trips"])
        api.time("Change a trip's time", f"PATCH /trips/{back}", {"pickup_time": "15:00"})
        api.time("Read a trip's history", f"GET /trips/{out}/history")
        api.time("Cancel a trip", f"POST /trips/{back}/cancel", {})
        api.time("Quote taxis", f"GET /trips/{out}/quotes")
        api.time("Send a trip by taxi", f"POST /trips/{out}/refer", {"provider": "Cab"})


def _change(api: LocalService, town: Town) -> None:
    order = {
        "rider_id": "u0",
        "weekdays": [f"{COMING:%a}".lower()],
        "dropoff": _CLINIC,
        "pickup_time": "06:30",
    }
    order_id = api.time("Add a standing order", "POST /standing-orders", order, override=True)["id"]
    api.time(
        "Change a standing order",
        f"PATCH /standing-orders/{order_id}",
        {"pickup_time": "06:40"},
        override=True,
    )
    api.time(
        "Move a rider's home", "PATCH /riders/u1", {"home": _CLINIC | {"lat": 41.9, "label": "1 New St"}}
    )
    api.time("Import the riders again", "POST /riders/import", as_csv(town.riders()))
    api.time("Import a broker's trips", "POST /trips/import", as_csv(town.bookings(100)), override=True)
    template = town.fleet() | {"policy": {"ride_extra_min": 20}}
    api.time("Change the days' template", "PUT /templates/weekday", template)
    api.time("Erase a rider", "DELETE /riders/u2")
    calendar = api.call("GET /calendar") | {"dates": {str(COMING + timedelta(1)): None}}
    api.time("Close a day", "PUT /calendar", calendar)
