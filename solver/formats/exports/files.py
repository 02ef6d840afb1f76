"""The files that a plan is exported as."""

import json
from enum import StrEnum

from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.formats.exports.geojson import plan_geojson
from solver.formats.exports.sheets import Contacts, manifest_sheets, schedule_sheet
from solver.formats.exports.spreadsheets import to_csv, to_xlsx
from solver.report.plan import pending
from solver.travel.sources import Roads


class Export(StrEnum):
    SCHEDULE_CSV = "schedule.csv"
    SCHEDULE_XLSX = "schedule.xlsx"
    MANIFESTS_CSV = "manifests.csv"
    MANIFESTS_XLSX = "manifests.xlsx"
    ROUTES_GEOJSON = "routes.geojson"


def export_plan(
    file: Export,
    round_: Round,
    plan: Plan,
    *,
    vehicle: str | None = None,
    roads: Roads | None = None,
    contacts: Contacts | None = None,
) -> bytes:
    """With `vehicle`, the file holds nothing about any other vehicle's riders.

    `contacts` puts the riders' names, phones and notes into a table.
    """
    plan = _matched(round_, plan)
    if vehicle is not None:
        routes = [route for route in plan.routes if route.vehicle == vehicle]
        if not routes:
            raise InputError(Fault("vehicle", f"{vehicle[:200]!r} has no route in this plan"))
        called_for = {event.request for event in round_.events if event.vehicle == vehicle}
        missed = [name for name in plan.no_shows if name in called_for and contacts is not None]
        plan = plan.model_copy(update={"routes": routes, "unserved": [], "no_shows": missed, "will_call": []})
    if file is Export.ROUTES_GEOJSON:
        return json.dumps(plan_geojson(round_, plan, roads), separators=(",", ":")).encode()
    if file.startswith("schedule"):
        sheets = [schedule_sheet(round_, plan, contacts)]
    else:
        sheets = manifest_sheets(round_, plan, contacts)
    return to_csv(sheets) if file.endswith("csv") else to_xlsx(sheets)


def _matched(round_: Round, plan: Plan) -> Plan:
    """Requests that were booked, or called for, after the plan was made are pending."""
    requests = {visit.request for route in plan.routes for visit in route.stops}
    requests |= {unserved.request for unserved in plan.unserved} | {*plan.no_shows, *plan.will_call}
    types = {route.vehicle_type for route in plan.routes}
    strangers = [
        *(f"request {name!r}" for name in sorted(requests - {request.id for request in round_.requests})),
        *(f"vehicle type {name!r}" for name in sorted(types - {vehicle.id for vehicle in round_.vehicles})),
    ]
    if strangers:
        raise InputError(Fault("plan", f"is for another round: this one has no {strangers[0]}"))
    waiting = [request.id for request in round_.requests if request.will_call]
    known = requests.difference(plan.will_call).union(waiting)
    later = [pending(request.id) for request in round_.requests if request.id not in known]
    will_call = [name for name in waiting if name in plan.will_call or name not in requests]
    return plan.model_copy(update={"unserved": [*plan.unserved, *later], "will_call": will_call})
