"""Turns what a rider wants, by the local clock, into the requests of one round."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from solver.documents.clock import localize
from solver.documents.request import APPOINTMENT_WINDOW, PICKUP_WINDOW, Request
from solver.documents.rider import WILL_CALL, Location, Outing, Rider, StandingOrder
from solver.documents.round import Round
from solver.documents.vehicle import spelled_as_in
from solver.errors import Fault, InputError


def days_of(round_: Round) -> list[date]:
    first, last = round_.start.date(), (round_.end - timedelta(seconds=1)).date()
    return [first + timedelta(days=count) for count in range((last - first).days + 1)]


def starting_place(outing: Outing, rider: Rider) -> Location:
    if (place := outing.pickup or rider.home) is None:
        raise InputError(Fault("pickup", "is needed, since no home is stored for this rider"))
    return place


def outing_requests(
    outing: Outing, rider: Rider, round_: Round, day: date, ids: tuple[str, str]
) -> tuple[Request | None, Request | None]:
    """The trip out and the return on that day, each where the round's hours hold it.

    A will-call goes with its trip out.
    """
    start, end = _fields(starting_place(outing, rider)), _fields(outing.dropoff)
    needs = spelled_as_in(round_.vehicles, rider.needs)
    party = {"rider_id": rider.id, "load": rider.load, "wheelchairs": rider.wheelchairs, "needs": needs}
    leaves, due = _moment(round_, day, outing.pickup_time), _moment(round_, day, outing.appointment_time)
    out = back = None
    if (leaves and round_.start <= leaves < round_.end) or (
        due and not leaves and round_.start < due <= round_.end
    ):
        # With a pickup time as well, an opening of the drop-off could only make the rider wait on board.
        arrival = {"latest": due, "earliest": due - APPOINTMENT_WINDOW if due and not leaves else None}
        stops = {"pickup": start | _pickup_window(leaves), "dropoff": end | arrival}
        out = Request.model_validate({"id": ids[0], **stops, **party})
    will_call = outing.return_time == WILL_CALL
    returns = None if will_call else _moment(round_, day, outing.return_time)
    if (will_call and out) or (returns and round_.start <= returns < round_.end):
        stops = {"pickup": end | _pickup_window(returns), "dropoff": start}
        links = {"return_of": out and out.id, "will_call": will_call}
        back = Request.model_validate({"id": ids[1], **stops, **party, **links})
    return out, back


def order_requests(order: StandingOrder, rider: Rider, round_: Round) -> Iterator[Request]:
    """Their ids stay the same when the order changes."""
    for count, day in enumerate(days_of(round_)):
        if order.holds_on(day):
            later = f"+{count}" if count else ""
            ids = f"order{later}-{order.id}", f"return{later}-{order.id}"
            yield from filter(None, outing_requests(order, rider, round_, day, ids))


def _fields(place: Location) -> dict[str, Any]:
    return {"lat": place.lat, "lon": place.lon, "label": place.label}


def _pickup_window(opens: datetime | None) -> dict[str, Any]:
    return {"earliest": opens, "latest": opens + PICKUP_WINDOW} if opens else {}


def _moment(round_: Round, day: date, time_of_day: str | None) -> datetime | None:
    """Where the clocks change, a repeated time is the first, and a skipped one comes an hour later."""
    if time_of_day is None:
        return None
    zone = round_.clock.zone
    wall = datetime.combine(day, time.fromisoformat(time_of_day), zone)
    return localize(datetime.fromtimestamp(wall.timestamp(), zone), zone)
