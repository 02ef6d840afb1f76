"""A dispatcher adds, changes, cancels and moves bookings."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from app.booking import retiming
from app.booking.commands import Book, Cancel, Edit, MoveIn, MoveOut, Rebook
from app.booking.denials import Denials
from app.directory import parties
from app.rounds.context import RoundContext
from app.trips.store import Filing, find_in_round
from app.zones.gate import Gate
from solver.dispatch import bookings
from solver.dispatch.sequence import moved_request
from solver.documents.request import Request
from solver.errors import ConflictError, Fault, InputError
from solver.formats.bookings.updates import return_still_booked

Changes = Mapping[str, object]


def add_requests(
    context: RoundContext, requests: Sequence[Request], gate: Gate, *, now: datetime | None
) -> None:
    requests = parties.filled_requests(context.session, requests, context.day.settings)
    gate.require(context, requests, now)
    context.do(Book(requests), now=now)
    Denials.of(context, now).withdraw(requests)


def edit_request(
    context: RoundContext, request_id: str, changes: Changes, gate: Gate, *, now: datetime | None
) -> Request:
    old, boarded = context.day.request(request_id), bool(context.day.reports(request_id))
    request = parties.changed_request(context.session, old, changes, context.day.settings, boarded=boarded)
    if request.id != request_id:
        raise InputError(Fault("id", "cannot be changed; cancel the booking and add another"))
    gate.require(context, [request], now, {request_id: old})
    if not _fetched_at_once(context, old, request, now):
        context.do(Edit(request), now=now)
    return context.day.request(request_id)


def _fetched_at_once(context: RoundContext, old: Request, new: Request, now: datetime | None) -> bool:
    """On the day, a will-call that ends without a window gets the earliest ride, if a vehicle is free."""
    running = context.stored_plan and (time := context.time(now)) and time >= context.row.start
    if not (running and retiming.calls_for_ride(old, new)) or any(retiming.windows(new)[:2]):
        return False
    ready = retiming.wanted_at_once(new, context, now)
    return not context.do(Rebook([ready], {new.id: Filing(decides=True)}, soonest=True), now=now)


def cancel_request(
    context: RoundContext, request_id: str, *, now: datetime | None, reason: str | None = None
) -> None:
    _warn_of_return(context, request_id)
    context.do(Cancel(request_id, reason), now=now)


def _warn_of_return(context: RoundContext, request_id: str) -> None:
    if back := context.day.returns.get(request_id):
        context.notices.append(return_still_booked(back, request_id))


def move_request(
    source: RoundContext,
    target: RoundContext,
    request_id: str,
    changes: Changes,
    gate: Gate,
    *,
    now: datetime | None,
) -> Request:
    if source.row is target.row:
        raise ConflictError(Fault("to_round", "the request is already in this round"))
    request = moved_request(source.day.request(request_id), target.day.settings)
    if source.day.settings.travel.minutes != target.day.settings.travel.minutes:
        request = bookings.patched(request, {"pickup": {"index": None}, "dropoff": {"index": None}})
    request = parties.changed_request(target.session, request, changes, target.day.settings)
    [request] = parties.filled_requests(target.session, [request], target.day.settings)
    gate.require(target, [request], now)
    trip = find_in_round(source.session, round_id=source.row.id, request_id=request_id)
    _warn_of_return(source, request_id)
    source.do(MoveOut(request_id), now=now)
    target.do(MoveIn([request], {request.id: Filing(trip.id, decides=True)}), now=now)
    Denials.of(target, now).withdraw([request])
    return target.day.request(request.id)
