"""Trips as a spreadsheet, from which a funder can be billed."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Literal

from fastapi import Depends, Response
from sqlalchemy import func, select

from app.platform.http.access import VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.reports.outcomes import Ending, read_endings
from app.reports.routes import MEDIA_TYPES, DistanceUnit, download_of
from app.trips.finding import TripFilter
from app.trips.routes import trip_filter
from solver.documents.clock import localize
from solver.documents.request import Request
from solver.documents.zones import Zone
from solver.errors import Fault, InputError
from solver.formats.exports.report import KM_IN, Unit
from solver.formats.exports.sheets import Cell, Row, Worksheet
from solver.formats.exports.spreadsheets import to_csv, to_xlsx
from solver.report.figures.trips import people

router = v1_router("trips")
MOST_TRIPS = 50_000
_HEADER = (
    *("trip", "date", "rider_id", "rider_name", "funder", "purpose", "fare", "state", "outcome", "reason"),
    *("pickup_label", "pickup_lat", "pickup_lon", "dropoff_label", "dropoff_lat", "dropoff_lon"),
    *("wanted_time", "promised_from", "promised_until", "appointment_time"),
    *("arrived_at", "pickup_time", "dropoff_time", "on_time", "passengers", "wheelchairs"),
    *("direct_{unit}", "ridden_{unit}", "vehicle", "van", "driver", "provider", "cost", "referral_result"),
    *("order_id", "notes"),
)
_SUMMARIES = {
    "csv": "A row for each trip that `/trips` lists. Its pickup and drop-off have times only if reported.",
    "xlsx": "The rows of `/trips.csv`, and the completed trips' totals for each funder.",
}


def _row(ending: Ending, unit: Unit, *, personal: bool) -> Row:
    trip, sums = ending.trip, ending.record.sums
    request, zone, done = Request.model_validate(trip.document), Zone(trip.timezone), "completed" in sums

    def local(time: datetime | None) -> datetime | None:
        return time and localize(time, zone).replace(microsecond=0)

    def distance(km: float | None) -> float | None:
        return None if km is None else round(km / KM_IN[unit], 2)

    # A rider who was collected from a broken-down van is billed from their own door.
    pickup, leg = (request.first_leg or request).pickup, request.first_leg
    boarded = (leg.time if leg else trip.pickup_time) if "boarded" in sums else None
    row: Row = {
        "trip": trip.id,
        **{name: getattr(trip, name) for name in ("date", "rider_id", "state", "reason", "order_id")},
        **{name: trip.details.get(name) for name in ("funder", "purpose", "fare")},
        **{name: trip.details.get(name) for name in ("provider", "cost", "referral_result")},
        **{f"pickup_{name}": getattr(pickup, name) for name in ("label", "lat", "lon")},
        **{f"dropoff_{name}": getattr(request.dropoff, name) for name in ("label", "lat", "lon")},
        **{name: local(getattr(trip, name)) for name in ("promised_from", "promised_until", "arrived_at")},
        "outcome": ending.outcome,
        "wanted_time": None if request.will_call else local(trip.time),
        "appointment_time": local(request.dropoff.latest),
        "pickup_time": local(boarded),
        "dropoff_time": local(trip.dropoff_time) if done else None,
        "on_time": "yes" if "pickups_on_time" in sums else "no" if "pickups_late" in sums else None,
        "passengers": people(request),
        "wheelchairs": request.wheelchairs,
        "direct_{unit}": distance(sums.get("direct_km", trip.details.get("referred_km"))),
        "ridden_{unit}": distance(sums.get("ridden_km")),
        "vehicle": ending.record.run,
        "van": ending.record.vehicle.name,
        "driver": ending.record.driver.name,
    }
    return row | ({"rider_name": ending.rider_name, "notes": trip.details.get("notes")} if personal else {})


def _totals(rows: Sequence[Row], unit: Unit) -> Worksheet:
    summed = ("passengers", "fare", "direct_{unit}", "ridden_{unit}", "cost")
    by_funder = defaultdict[str, list[Row]](list)
    for row in rows:
        if row["outcome"] == "completed":
            by_funder[str(row["funder"] or "").strip().casefold()].append(row)

    def total(own: Sequence[Row], name: str) -> Cell:
        return round(sum(value for row in own if isinstance(value := row[name], int | float)), 2)

    lines = [
        (own[0]["funder"], len(own), *(total(own, n) for n in summed)) for _, own in sorted(by_funder.items())
    ]
    return Worksheet(
        "Completed by funder", ("funder", "trips", *(n.format(unit=unit) for n in summed)), lines
    )


def _add_download(suffix: Literal["csv", "xlsx"]) -> None:
    @router.get(
        f"/trips.{suffix}",
        name=f"export_trips_{suffix}",
        description=_SUMMARIES[suffix],
        dependencies=[VIEWER],
        response_class=Response,
        responses={200: {"content": {MEDIA_TYPES[suffix]: {}}}},
    )
    def download(
        wanted: Annotated[TripFilter, Depends(trip_filter)], call: ThisCall, unit: DistanceUnit = None
    ) -> Response:
        query, unit = wanted.query(), unit or call.service.settings.distance_unit
        if call.session.scalar(select(func.count()).select_from(query.limit(MOST_TRIPS + 1).subquery())) == (
            MOST_TRIPS + 1
        ):
            raise InputError(Fault("from", f"a file holds at most {MOST_TRIPS:,} trips; choose fewer dates"))
        rows = [_row(each, unit, personal=call.caller.knows_riders) for each in read_endings(call, query)]
        header = tuple(name.format(unit=unit) for name in _HEADER)
        sheet = Worksheet("Trips", header, [tuple(map(row.get, _HEADER)) for row in rows])
        data = to_csv([sheet]) if suffix == "csv" else to_xlsx([sheet, _totals(rows, unit)])
        return download_of(data, "trips", filter(None, (wanted.first, wanted.last)), suffix)


for _suffix in MEDIA_TYPES:
    _add_download(_suffix)
