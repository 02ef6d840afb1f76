"""What is kept with each trip of a round, as a report's groups need it."""

from collections.abc import Iterator

from sqlalchemy import bindparam, func, null, select
from sqlalchemy.orm import Session

from app.directory.tables import RiderRow
from app.platform.callers import Caller
from app.trips.tables import TripRow
from solver.report.figures.groups import FiledTrip, GroupBy
from solver.report.figures.record import Label

_DETAILS = TripRow.details
_TRIPS = (
    select(TripRow.request_id, TripRow.position, TripRow.state, TripRow.tally_kind)
    .add_columns(_DETAILS["fare"].as_float(), _DETAILS["cost"].as_float())
    .where(TripRow.round_id == bindparam("round"))
    .order_by(TripRow.date, TripRow.time, TripRow.id)
)
_NAME = func.coalesce(RiderRow.document["name"].as_string(), _DETAILS["rider_name"].as_string())
_LABELLED = {
    "funder": _TRIPS.add_columns(_DETAILS["funder"].as_string(), null()),
    "purpose": _TRIPS.add_columns(_DETAILS["purpose"].as_string(), null()),
    "rider": _TRIPS.add_columns(TripRow.rider_id, _NAME).outerjoin(RiderRow, RiderRow.id == TripRow.rider_id),
}
_UNLABELLED = _TRIPS.add_columns(null().label("key"), null().label("name"))


def read_filed_trips(session: Session, round_id: str, by: GroupBy, caller: Caller) -> Iterator[FiledTrip]:
    rows = session.connection().execute(_LABELLED.get(by, _UNLABELLED), {"round": round_id}).all()
    named = caller.knows_riders
    for request, position, state, tally, fare, cost, key, name in rows:
        label = Label(key, name if named and key else None)
        referred_cost = (cost or 0) if state == "referred" else 0
        yield FiledTrip(None if position is None else request, tally, label, fare or 0, referred_cost)
