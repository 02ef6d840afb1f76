"""Gives a request the times that a caller names by the local clock."""

from datetime import UTC, date, datetime, time

from app.booking.schemas import TripChanges
from app.orders.order import WILL_CALL
from app.orders.outings import days_of
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext, local
from solver.dispatch.bookings import patched
from solver.dispatch.clock import local_moment
from solver.documents.clock import localize
from solver.documents.request import APPOINTMENT_WINDOW, PICKUP_WINDOW, Request, Stop, StopKind
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.errors import ConflictError, Fault, InputError
from solver.wording import Sentence

_OPEN = {"earliest": None, "latest": None}


def retimed(request: Request, changes: TripChanges, round_: Round, day: date) -> Request:
    """A time that is not named stays. The others are on that `day`, if the round holds them then."""
    given = changes.model_fields_set & {"pickup_time", "appointment_time"}
    if not given:
        return request
    if changes.pickup_time not in (None, WILL_CALL) and changes.will_call:
        raise InputError(Fault("will_call", "cannot be true with a pickup_time"))
    if changes.pickup_time == WILL_CALL:
        return as_will_call(request)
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


def as_will_call(request: Request) -> Request:
    return patched(request, {"will_call": True, "pickup": _OPEN, "dropoff": _OPEN})


def on_local_clock(request: Request, zone: Zone) -> Request:
    """A caller may have given its windows without an offset."""

    def stop(kind: StopKind) -> Stop:
        times = {end: time for end in _OPEN if (time := getattr(request.stop(kind), end))}
        local_times = {end: local_moment(time, zone, f"{kind}.{end}") for end, time in times.items()}
        return request.stop(kind).model_copy(update=local_times)

    return request.model_copy(update={"pickup": stop("pickup"), "dropoff": stop("dropoff")})


def wanted_at_once(request: Request, context: RoundContext, now: datetime | None) -> Request:
    """A will-call whose rider is ready."""
    start, now = context.day.settings.start, local(context, context.time(now) or clock_time())
    if now.date() < start.date():
        cause = f"This will-call is for {start.date()}, so its rider cannot be ready yet."
        raise ConflictError(Fault("", Sentence(cause, "not_today", date=str(start.date()))))
    changes = {"pickup": {"earliest": max(now, start), "latest": None}, "dropoff": {"earliest": None}}
    return patched(request, changes | {"will_call": False})


def calls_for_ride(old: Request, new: Request) -> bool:
    """Does the change end a will-call without giving it a time?"""
    return old.will_call and not new.will_call and windows(old) == windows(new)


def windows(request: Request) -> tuple[datetime | None, ...]:
    return request.pickup.earliest, request.pickup.latest, request.dropoff.earliest, request.dropoff.latest


def _moment(text: str | None, round_: Round, day: date) -> datetime | None:
    if text is None:
        return None
    zone = round_.clock.zone
    moments = [
        localize(datetime.combine(each, time.fromisoformat(text), zone).astimezone(UTC), zone)
        for each in (day, *days_of(round_))
    ]
    return next((moment for moment in moments if round_.start <= moment <= round_.end), moments[0])
