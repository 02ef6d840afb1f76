"""Gives a request the times that a caller names by the local clock."""

from datetime import UTC, date, datetime, time

from app.booking.schemas import TripChanges
from solver.dispatch.bookings import patched
from solver.dispatch.outings import days_of
from solver.documents.clock import localize
from solver.documents.request import APPOINTMENT_WINDOW, PICKUP_WINDOW, Request
from solver.documents.rider import WILL_CALL
from solver.documents.round import Round
from solver.errors import Fault, InputError

_OPEN = {"earliest": None, "latest": None}


def retimed(request: Request, changes: TripChanges, round_: Round, day: date) -> Request:
    """A time that is not named stays. The others are on that `day`, if the round holds them then."""
    given = changes.model_fields_set & {"pickup_time", "appointment_time"}
    if not given:
        return request
    if changes.pickup_time == WILL_CALL:
        return patched(request, {"will_call": True, "pickup": _OPEN, "dropoff": _OPEN})
    leaves, closes, due = request.pickup.earliest, request.pickup.latest, request.dropoff.latest
    if "pickup_time" in given:
        leaves = _moment(changes.pickup_time, round_, day)
        closes = leaves and (closes if leaves == request.pickup.earliest else leaves + PICKUP_WINDOW)
    if "appointment_time" in given:
        due = _moment(changes.appointment_time, round_, day)
    if not (leaves or closes or due):
        raise InputError(Fault(min(given), "cannot be null, since the trip would have no time left"))
    if leaves and due and due <= leaves:
        cause = f"puts the pickup at {leaves:%H:%M} and the appointment at {due:%H:%M}"
        raise InputError(Fault(max(given), f"{cause}; change both, or make one null"))
    opens = due - APPOINTMENT_WINDOW if due and not leaves else None
    windows = {
        "pickup": {"earliest": leaves, "latest": closes},
        "dropoff": {"earliest": opens, "latest": due},
    }
    return patched(request, windows | {"will_call": False})


def wanted_from(request: Request, now: datetime) -> Request:
    """A will-call whose rider is ready."""
    changes = {"pickup": {"earliest": now, "latest": None}, "dropoff": {"earliest": None}}
    return patched(request, changes | {"will_call": False})


def calls_for_ride(old: Request, new: Request) -> bool:
    """Does the change end a will-call without giving it a time?"""
    windows = ((r.pickup.earliest, r.pickup.latest, r.dropoff.latest) for r in (old, new))
    return old.will_call and not new.will_call and len(set(windows)) == 1 and not new.pickup.latest


def _moment(text: str | None, round_: Round, day: date) -> datetime | None:
    if text is None:
        return None
    zone = round_.clock.zone
    moments = [
        localize(datetime.combine(each, time.fromisoformat(text), zone).astimezone(UTC), zone)
        for each in (day, *days_of(round_))
    ]
    return next((moment for moment in moments if round_.start <= moment <= round_.end), moments[0])
