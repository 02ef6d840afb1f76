"""One round through the API: posted, read, exported, and changed while it runs."""

from datetime import datetime, time, timedelta
from pathlib import Path

from benchmarks.features.service import LocalService, local_service
from benchmarks.features.stopwatch import Stopwatch
from benchmarks.features.town import COMING, Town, as_csv, as_xlsx

_READ = {
    "Poll the status": "status",
    "Read the round": "document",
    "Read the schedule": "schedule",
    "Read the risks": "risk",
    "List the runs": "runs",
    "List what is at risk": "at-risk",
    "List the sheets": "sheets",
    "Read a driver's run": "vehicles/van-1/run",
    "Export the schedule as CSV": "schedule.csv",
    "Export the schedule as xlsx": "schedule.xlsx",
    "Export the manifests as xlsx": "manifests.xlsx",
    "Export the routes as GeoJSON": "routes.geojson",
}
_CALLS = 5


def measure(watch: Stopwatch, town: Town, folder: Path) -> None:
    with local_service(watch, folder) as api:
        draft = api.time("Post a round", "POST /rounds", town.document(), solve=False)["id"]
        api.time("Delete a round", f"DELETE /rounds/{draft}")
        path = f"/rounds/{api.call('POST /rounds', town.fleet(), solve=False)['id']}"
        api.time("Preview a workbook", f"POST {path}/requests/preview", as_xlsx(town.bookings()))
        api.time("Upload bookings", f"POST {path}/requests", as_csv(town.bookings()))
        api.time("Upload them again", f"POST {path}/requests", as_csv(town.bookings()))
        api.call(f"DELETE {path}")
        path = api.store(*town.planned())
        api.time("Read a round that is not in memory", f"GET {path}/at-risk")
        api.time("Promise all pickups", f"POST {path}/confirm")
        for feature, part in _READ.items():
            api.time(feature, f"GET {path}/{part}")
        _run_the_day(api, town, path)
        api.time("Report on the running day", f"GET {path}/report")
        api.time("List the changes", f"GET {path}/changes")


def _run_the_day(api: LocalService, town: Town, path: str) -> None:
    now = datetime.combine(COMING, time(8)).isoformat()
    api.time("Move the clock by two hours", f"PUT {path}/now", {"now": now})
    stops = [
        (s, route["vehicle"]) for route in api.call(f"GET {path}/schedule")["routes"] for s in route["stops"]
    ]
    due = sorted(
        (s["time"], s["request"], van) for s, van in stops if s["kind"] == "pickup" and s["time"] > now
    )
    requests = {request["id"]: request for request in town.document()["requests"]}
    for _, name, _ in due[-_CALLS:]:
        api.time("Look up a pickup", f"GET {path}/requests/{name}/pickup")
        moved = {"dropoff": {"lat": requests[name]["dropoff"]["lat"] + 0.002}}
        api.time("Edit a booking", f"PATCH {path}/requests/{name}", moved, now=now)
        api.time("Cancel a booking", f"DELETE {path}/requests/{name}", now=now)
        ride = {"request": requests[name] | {"id": f"new-{name}"}, "now": now}
        api.time("Book a ride on demand", f"POST {path}/on-demand", ride)
    last = api.call(f"GET {path}/changes")["items"][0]["id"]
    api.time("Undo a change", f"POST {path}/changes/{last}/undo", now=now)
    for planned, name, van in due[:_CALLS]:
        now = (datetime.fromisoformat(planned) + timedelta(seconds=20)).isoformat()
        report = {"kind": "picked_up", "time": now}
        api.time("Report a pickup", f"POST {path}/requests/{name}/events", report)
        position = {end: requests[name]["pickup"][end] for end in ("lat", "lon")} | {"time": now}
        api.time("Report a position", f"POST {path}/vehicles/{van}/position", position)
    api.time("Take a van out of service", f"POST {path}/vehicles/{due[0][2]}/out-of-service", now=now)
    api.time("Change the day's policy", f"PATCH {path}", {"policy": {"ride_extra_min": 20}}, now=now)
