"""Carries out a booking file: all of it or nothing."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from datetime import datetime

from sqlalchemy import select

from app.booking.denials import Denials
from app.calendar.days import make_day
from app.calendar.store import lock_agency
from app.calendar.tables import DayRow
from app.directory import parties
from app.imports.booking_files import BookingFile, DayFile
from app.imports.commands import Import, ImportMoving
from app.imports.uploads import Upload
from app.log.changes import Author, history
from app.log.clashes import Precondition
from app.platform.columns import Json
from app.platform.http.routing import Call
from app.rounds.context import RoundContext
from app.rounds.dependencies import rounds_of
from app.trips.store import Filing
from app.trips.tables import IN_ROUND, TripRow
from app.zones.gate import Gate
from solver.errors import ConflictError, Fault
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.bookings.updates import return_still_booked
from solver.formats.tables.table import Table
from solver.report.moves import moves

Contexts = Mapping[str, RoundContext]
_MOST_READINGS = 3


def read_and_lock(
    upload: Upload, reader: Callable[[Table], BookingFile]
) -> tuple[BookingFile, Contexts, list[str]]:
    """With its rounds and notices. It is read with nothing held, and again if its trips have changed."""
    for _ in range(_MOST_READINGS):
        file, notices = upload.read(BOOKINGS, reader)
        file = replace(file, days=[*file.days])
        contexts = _lock_rounds(upload, file)
        if contexts is not None and not file.is_outdated(upload.call.session):
            return file, contexts, [*notices]
        upload.readings.clear()
    raise ConflictError(Fault("", "the file's trips changed again and again while it was read; try again"))


def lock_as_seen(call: Call, seen: Precondition, round_id: str) -> RoundContext:
    """What `ThisRound` gives, for a route that must read its file first."""
    context = rounds_of(call).lock(call.session, round_id, Author.of(call.caller))
    seen.require_version(round_id, context.row.version)
    call.round = context.row
    return context


def apply_file(file: BookingFile, contexts: Contexts, gate: Gate, *, now: datetime | None) -> None:
    """The trips that change their date leave first, since two rounds may swap some."""
    before = {name: context.day for name, context in contexts.items()}
    leaving = defaultdict[str, dict[str, Filing]](dict)
    for day in file.days:
        for request in day.arriving:
            leaving[day.matches.arriving[request.id].round_id][request.id] = Filing(moves_on=True)
        for name in day.matches.arriving.keys() & day.bookings.cancelled:  # A ride back that is dropped.
            contexts[day.matches.arriving[name].round_id].do(Import(cancelled=[name]), now=now)
    for round_id, trips in leaving.items():
        source = contexts[round_id]
        backs = ((source.day.returns.get(name), name) for name in trips)
        source.notices += [
            return_still_booked(back, out) for back, out in backs if back and back not in trips
        ]
        source.do(ImportMoving(cancelled=list(trips), trips=trips), now=now)
    for day in file.days:
        _apply_day(contexts[day.round_id or ""], day, leaving.get(day.round_id or "", ()), gate, now)
    for name, context in contexts.items():
        old, new = before[name].plan, context.day.plan
        if old and new and context.change:  # Only the whole file's effect counts.
            context.moves = moves(old, new)


def _lock_rounds(upload: Upload, file: BookingFile) -> Contexts | None:
    """It makes those of dates that have none. None where the calendar has changed since the file was read."""
    session, opener, author = upload.call.session, rounds_of(upload.call), Author.of(upload.call.caller)
    missing = [day for day in file.days if day.round_id is None]
    agency = lock_agency(session) if missing else None
    names = {day.round_id for day in file.days if day.round_id}
    names |= {trip.round_id for day in file.days for trip in day.matches.arriving.values()}
    contexts = {name: opener.lock(session, name, author) for name in sorted(names)}
    for day in missing:
        made = session.get(DayRow, day.date)
        if made or not (agency and agency.calendar.template_on(day.date)):
            return None
        make_day(session, opener, agency, day.date)
        round_id = session.get_one(DayRow, day.date).round_id
        contexts[round_id] = opener.lock(session, round_id, author)
        file.days[file.days.index(day)] = replace(day, round_id=round_id)
    return contexts


def _apply_day(
    context: RoundContext, day: DayFile, left: Collection[str], gate: Gate, now: datetime | None
) -> None:
    session, old, file, matches = context.session, context.day, day.bookings, day.matches
    elsewhere = {*left, *matches.arriving}
    added = parties.filled_requests(session, file.requests, old.settings)
    changed = [
        parties.changed_request(
            session, old.request(name), changes, old.settings, boarded=bool(old.reports(name))
        )
        for name, changes in file.changed.items()
        if name not in elsewhere
    ]
    cancelled = [name for name in file.cancelled if name not in elsewhere]
    coming = [*day.arriving, *added]
    filings = {name: Filing(trip.id, decided=[]) for name, trip in matches.revived.items()}
    filings |= {name: Filing(trip.id) for name, trip in matches.arriving.items()}
    trips = {request.id: filings[request.id] for request in coming if request.id in filings}
    # Whoever sends the file took these bookings earlier, so no notice is asked.
    gate.require(context, [*coming, *changed], now, old.requests, with_notice=False)
    for name, details in _new_details(context, file.details, {request.id for request in coming}).items():
        trips[name] = replace(trips.get(name, Filing()), details=trips.get(name, Filing()).details | details)
    command = ImportMoving if day.arriving else Import
    context.do(command(coming, changed, cancelled, trips), now=now)
    Denials.of(context, now).withdraw(coming)


def _new_details(
    context: RoundContext, given: Mapping[str, Json], coming: Collection[str]
) -> dict[str, Json]:
    """Those that tell something new, so that a file that is sent again changes nothing."""
    query = select(TripRow.request_id, TripRow.id, TripRow.details).filter_by(round_id=context.row.id)
    found = {name: details for name, details in given.items() if name in coming}
    for name, trip_id, stored in context.session.execute(query.where(IN_ROUND)).all() if given else ():
        said = given.get(name, {})
        if differing := {field for field, value in said.items() if stored.get(field) != value}:
            found[name] = {field: said[field] for field in differing - _set_by_hand(context, trip_id)}
    return {name: details for name, details in found.items() if details}


def _set_by_hand(context: RoundContext, trip_id: str) -> set[str]:
    changes = history(context.session, "trip", trip_id)
    return {field for each in changes if each.cause == "edit" and not each.undone for field in each.after}
