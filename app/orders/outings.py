"""Turns what a rider wants, by the local clock, into requests: for a date, or for one round."""

from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta
from functools import partial
from itertools import pairwise
from typing import Any

from app.directory.rider import Rider
from app.orders.order import LegName, Outing, StandingOrder
from solver.documents.clock import localize
from solver.documents.location import Location
from solver.documents.request import APPOINTMENT_WINDOW, PICKUP_WINDOW, Request
from solver.documents.round import Round
from solver.documents.vehicle import spelled_as_in
from solver.documents.zones import Zone
from solver.errors import Fault, InputError

Legs = dict[LegName, Request]
"""An outing's requests in their order."""

_CLOCK_CHANGE = timedelta(hours=1)


def legs_on(outing: Outing, rider: Rider, zone: Zone, day: date, id_of: Callable[[LegName], str]) -> Legs:
    """Every leg of the outing that starts on that date. `id_of` makes a request's id from its leg's name."""
    start = starting_place(outing, rider)
    route = [start, outing.dropoff, *(leg.dropoff for leg in outing.onward), start]
    party = rider.party_with(outing.load, outing.wheelchairs, outing.needs)
    pickups, appointments = _moments(outing, zone, day)
    legs: Legs = {}
    before = None
    for name, (origin, destination) in zip(outing.leg_names, pairwise(route), strict=False):
        leaves, due = pickups.get(name), appointments.get(name)
        # With a pickup time as well, an opening of the drop-off could only make the rider wait on board.
        opens = due - APPOINTMENT_WINDOW if due and not leaves else None
        fields = {
            "id": id_of(name),
            "rider_id": rider.id,
            "pickup": _stop(origin, leaves, leaves and leaves + PICKUP_WINDOW),
            "dropoff": _stop(destination, opens, due),
            "return_of": before,
            "will_call": not (leaves or due),
        }
        legs[name] = Request.model_validate(fields | party)
        before = legs[name].id
    return legs


def held_by(round_: Round, legs: Legs) -> Legs:
    """Those that lie within the round's hours. A will-call goes with the leg before it."""
    held: Legs = {}
    for name, request in legs.items():
        follows = any(request.return_of == earlier.id for earlier in held.values())
        if follows if request.will_call else _within_hours(request, round_):
            needs = spelled_as_in(round_.vehicles, request.needs)
            link = request.return_of if follows else None
            held[name] = request.model_copy(update={"needs": needs, "return_of": link})
    return held


def order_legs(order: StandingOrder, rider: Rider, round_: Round) -> dict[date, Legs]:
    """For each of `order_days` on which it runs and its rider may ride, the legs that the round holds.

    Their ids stay the same when the order changes.
    """
    found = {}
    for day in filter(rider.is_eligible, filter(order.runs_on, order_days(round_))):
        id_of = partial(_request_id, order, (day - round_.start.date()).days)
        found[day] = held_by(round_, legs_on(order, rider, round_.clock.zone, day, id_of))
    return found


def days_of(round_: Round) -> list[date]:
    first, last = round_.start.date(), (round_.end - timedelta(seconds=1)).date()
    return [first + timedelta(days=count) for count in range((last - first).days + 1)]


def order_days(round_: Round) -> list[date]:
    """The dates whose orders may reach into the round: its own, and the eve for a leg after midnight."""
    return [round_.start.date() - timedelta(days=1), *days_of(round_)]


def starting_place(outing: Outing, rider: Rider) -> Location:
    if (place := outing.pickup or rider.home) is None:
        raise InputError(Fault("pickup", "is needed, since no home is stored for this rider"))
    return place


def _request_id(order: StandingOrder, days_later: int, leg: str) -> str:
    suffix = "+eve" if days_later < 0 else f"+{days_later}" if days_later else ""
    return f"{'order' if leg == 'out' else leg}{suffix}-{order.id}"


def _within_hours(request: Request, round_: Round) -> bool:
    if leaves := request.pickup.earliest:
        return round_.start <= leaves < round_.end
    due = request.dropoff.latest
    return due is not None and round_.start < due <= round_.end


def _stop(place: Location, earliest: datetime | None, latest: datetime | None) -> dict[str, Any]:
    return {"lat": place.lat, "lon": place.lon, "label": place.label, "earliest": earliest, "latest": latest}


def _moments(outing: Outing, zone: Zone, day: date) -> tuple[dict[str, datetime], dict[str, datetime]]:
    """The pickups and the appointments, each by its leg's name.

    Where the clocks change, a repeated time is the first, and a skipped one comes an hour later. Two times
    then stay as far apart as on other days, up to an hour. The later gives way, but for a first appointment.
    """
    times, midnight = outing.stated_times(), datetime.combine(day, time(), zone)
    moments = [(midnight + stated.since_midnight).astimezone(UTC) for stated in times]
    for i, (one, other) in enumerate(pairwise(times)):
        apart = min(other.after(one), _CLOCK_CHANGE)
        if other.leg == "out":
            moments[i] = min(moments[i], moments[i + 1] - apart)
        else:
            moments[i + 1] = max(moments[i + 1], moments[i] + apart)
    pickups: dict[str, datetime] = {}
    appointments: dict[str, datetime] = {}
    for stated, moment in zip(times, moments, strict=True):
        kind = appointments if stated.field.endswith("appointment_time") else pickups
        kind[stated.leg] = localize(moment, zone)
    return pickups, appointments
