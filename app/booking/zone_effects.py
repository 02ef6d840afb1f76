"""What looks wrong in new zones and hours, and the trips and orders that they would refuse."""

from collections.abc import Iterator
from datetime import timedelta

from pydantic import AwareDatetime
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.booking.locked_trip import WAITING
from app.calendar.store import read_agency
from app.directory.riders import read_riders
from app.fleet import templates
from app.orders import store as orders
from app.orders.allowed import order_refusals
from app.rounds.clock import clock_time
from app.trips.tables import TripRow
from app.zones.area import ServiceArea
from app.zones.gate import broken_rules
from solver.documents.clock import localize
from solver.documents.plan import Result
from solver.documents.request import Request
from solver.documents.zones import Zone
from solver.wording import listed

_FAR_KM = 50


class TripOutside(Result):
    trip_id: str
    rider_name: str | None
    time: AwareDatetime
    reason: str
    detail: str


class OrderOutside(Result):
    order_id: str
    rider_name: str
    reason: str
    detail: str


def doubts(session: Session, area: ServiceArea) -> Iterator[str]:
    agency, depots = read_agency(session), templates.read_depots(session)
    if ended := [service for service in area.services if service.days.last < agency.today]:
        last, names = (
            max(service.days.last for service in ended),
            listed(sorted({each.name for each in ended})),
        )
        if len(ended) == len(area.services):
            yield f"Every service has ended, the last on {last}, so no ride can be booked: {names}."
        else:
            yield f"{len(ended)} of {len(area.services)} services have ended, the last on {last}: {names}."
    served = {name for service in area.services for name in (*service.origins, *service.destinations)}
    if unserved := [zone.name for zone in area.features if zone.id not in served]:
        yield f"No service goes to or from {listed(unserved)}."
    if agency.is_set and area.agency.timezone not in (None, agency.timezone):
        yield f"The hours are in {area.agency.timezone} time, but the calendar is in {agency.timezone}."
    km = min((zone.nearest(*depot).km for zone in area.features for depot in depots), default=0)
    if km > _FAR_KM:
        yield f"The nearest zone is {km:,.0f} km from any depot. Check that longitude comes before latitude."


def trips_outside(session: Session, area: ServiceArea) -> Iterator[TripOutside]:
    coming = TripRow.state.in_(WAITING), TripRow.date >= clock_time().date() - timedelta(days=1)
    trips = (
        session.scalars(select(TripRow).where(*coming).order_by(TripRow.time)).all() if area.services else []
    )
    names = {
        name: rider.name for name, rider in read_riders(session, {t.rider_id or "" for t in trips}).items()
    }
    for trip in trips:
        zone, booking = Zone(trip.timezone), Request.model_validate(trip.document)
        if trip.time < clock_time() and not booking.will_call:
            continue
        if why := next(broken_rules(area, booking, None, zone, soonest=trip.time), None):
            yield TripOutside(
                trip_id=trip.id,
                rider_name=names.get(trip.rider_id or ""),
                time=localize(trip.time, zone).replace(microsecond=0),
                reason=why.reason,
                detail=why.detail,
            )


def orders_outside(session: Session, area: ServiceArea) -> Iterator[OrderOutside]:
    """Also those whose next trips lie beyond the horizon, and so are not booked yet."""
    for order, rider in orders.lasting_orders(session, clock_time().date()) if area.services else []:
        for why in order_refusals(area, None, order, rider)[:1]:
            yield OrderOutside(order_id=order.id, rider_name=rider.name, reason=why.reason, detail=why.detail)
