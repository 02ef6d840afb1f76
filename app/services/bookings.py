"""A dispatcher adds, changes, cancels and moves bookings."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import partial

from app.services import parties, tallies
from app.services.editing import Edit
from app.store.slow_work import slow_work
from solver.dispatch import bookings
from solver.dispatch.sequence import moved_request
from solver.documents.request import Request
from solver.errors import ConflictError, Fault, InputError
from solver.formats.bookings.updates import return_still_booked
from solver.formats.requests import parse_requests

Changes = Mapping[str, object]
_QUICK_JSON = 16 * 2**10


def read_requests(edit: Edit, data: bytes) -> list[Request]:
    """From JSON."""
    parse = partial(parse_requests, data)
    return parse() if len(data) <= _QUICK_JSON else slow_work(edit.session, "requests", parse)


def add_requests(edit: Edit, requests: Sequence[Request], *, now: datetime | None) -> None:
    requests = parties.filled_requests(edit.session, requests, edit.day.settings)
    larger = bookings.add_requests(edit.day, requests, now=edit.time(now), roads=edit.roads)
    edit.save(larger, needs_solve=True)
    tallies.withdraw_denials(edit, requests, now=now)


def edit_request(edit: Edit, request_id: str, changes: Changes, *, now: datetime | None) -> Request:
    old, boarded = edit.day.request(request_id), bool(edit.day.reports(request_id))
    request = parties.changed_request(edit.session, old, changes, edit.day.settings, boarded=boarded)
    if request.id != request_id:
        raise InputError(Fault("id", "cannot be changed; cancel the booking and add another"))
    edit.save(
        bookings.edit_request(edit.day, request, now=edit.time(now), roads=edit.roads), needs_solve=True
    )
    return edit.day.request(request_id)


def change_loads(edit: Edit, requests: Sequence[Request], *, now: datetime | None) -> None:
    edit.save(bookings.change_loads(edit.day, requests, now=edit.time(now)), needs_solve=True)


def cancel_request(edit: Edit, request_id: str, *, now: datetime | None) -> None:
    day = edit.day
    _remove_request(edit, request_id, now=now)
    tallies.count_cancellations(edit, day, [request_id], now=now)


def _remove_request(edit: Edit, request_id: str, *, now: datetime | None) -> None:
    if back := edit.day.returns.get(request_id):
        edit.notices.append(return_still_booked(back, request_id))
    edit.save(bookings.cancel_request(edit.day, request_id, now=edit.time(now)), needs_solve=True)


def move_request(
    source: Edit, target: Edit, request_id: str, changes: Changes, *, now: datetime | None
) -> Request:
    if source.row is target.row:
        raise ConflictError(Fault("to_round", "the request is already in this round"))
    request = moved_request(source.day.request(request_id), target.day.settings)
    if source.day.settings.travel.minutes != target.day.settings.travel.minutes:
        request = bookings.patched(request, {"pickup": {"index": None}, "dropoff": {"index": None}})
    request = parties.changed_request(target.session, request, changes, target.day.settings)
    _remove_request(source, request_id, now=now)
    add_requests(target, [request], now=now)
    return target.day.request(request.id)
