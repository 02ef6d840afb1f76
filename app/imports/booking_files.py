"""Reads a booking file against the trips that are stored: for one round, or for the calendar's dates."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar import making
from app.calendar.store import Agency, dates_between, read_agency
from app.calendar.tables import DayRow
from app.imports.known_trips import KnownTrips, Matches, find_known, id_of, match_rows, movable_ids, of_rider
from app.imports.outcomes import DayOutcome, KeptTrip
from app.imports.uploads import Upload
from app.rounds import rounds
from app.rounds.clock import clock_time
from app.rounds.tables import RoundRow
from solver.dispatch.sequence import moved_request
from solver.documents.request import Request
from solver.documents.round import Round
from solver.errors import CellFault, ConflictError, Fault, InputError
from solver.formats.bookings.calendar import RoundDates
from solver.formats.bookings.days import DayRows, rows_by_date, rows_of_the_day
from solver.formats.bookings.reader import Bookings
from solver.formats.tables.selection import row_list
from solver.formats.tables.table import Table

_BEYOND_THE_HORIZON = timedelta(days=92)
"""A date later than that is taken for a mistyped one."""


class _Target(NamedTuple):
    round_id: str | None
    """None where the date has no round yet."""
    round: Round
    rows: DayRows
    matches: Matches


@dataclass(frozen=True)
class DayFile:
    """What a file does to one round."""

    date: date
    round_id: str | None
    bookings: Bookings
    matches: Matches

    @property
    def arriving(self) -> list[Request]:
        """As the file leaves them."""
        arriving, read = self.matches.arriving, self.bookings.named
        return [r for r in self.bookings.kept if r.id in arriving and (r.id in read or r.return_of in read)]

    def outcome(self, moving: Collection[str]) -> DayOutcome:
        file = self.bookings
        return DayOutcome(
            date=self.date,
            round_id=self.round_id,
            added=[request.id for request in file.requests],
            changed=[name for name in file.changed if name not in self.matches.arriving],
            moved=[request.id for request in self.arriving],
            cancelled=[name for name in file.cancelled if name not in moving],
            kept=[KeptTrip(request=name, why=why) for name, why in file.held.items()],
        )


@dataclass
class BookingFile:
    ids: Collection[str]
    round_ids: Collection[str]
    known: KnownTrips
    """The trips that have those ids in those rounds, as they were when it was read."""
    days: list[DayFile] = field(default_factory=list)

    def outcomes(self) -> list[DayOutcome]:
        """A trip that is cancelled on one date and booked on another has moved."""
        moving = {request.id for day in self.days for request in day.arriving}
        return [day.outcome(moving) for day in self.days]

    def is_outdated(self, session: Session) -> bool:
        return find_known(session, self.ids, self.round_ids) != self.known


def read_for_round(upload: Upload, round_id: str, table: Table) -> BookingFile:
    """Ids often start again in each day's file, so it takes a trip from another date only if it says so."""
    with upload.database.read() as session:
        round_ = rounds.load_round(session, row=rounds.find_round(session, round_id=round_id))
    rows = rows_of_the_day(table, RoundDates(round_), {request.id for request in round_.requests})
    with upload.database.read() as session:
        coming = {*_coming_days(session).values()}
        file = _file(session, [rows], coming if round_id in coming else [round_id])
    meant = {id_of(row) for row in rows.live if row.modified or table.profile.source}
    matches = match_rows(rows, round_id, file.known, movable_ids([rows], file.known) & meant)
    file.days = [_read_day(upload, table, round_.start.date(), _Target(round_id, round_, rows, matches))]
    return file


def read_for_calendar(upload: Upload, table: Table) -> BookingFile:
    with upload.database.read() as session:
        agency = read_agency(session)
    if not agency.is_set:
        raise ConflictError(Fault("", "there is no calendar yet; set one, or upload the file to a round"))
    dated = rows_by_date(table, dates_between(agency.today, agency.last_day))
    with upload.database.read() as session:
        agency, coming = read_agency(session), _coming_days(session)
        file = _file(session, dated.values(), coming.values())
        movable = movable_ids(dated.values(), file.known)
        if not table.profile.source:
            movable -= _refuse_doubtful_moves(dated, coming, file.known, movable)
        targets = {
            day: _Target(
                coming.get(day),
                _round_on(session, agency, day, coming),
                rows,
                match_rows(rows, coming.get(day), file.known, movable),
            )
            for day, rows in _on_open_days(session, table, agency, coming, dated).items()
        }
    # Where a move is held back, the cancellation that is its other half must not go through.
    unmoved = {n for t in targets.values() for n, why in t.matches.withheld.items() if why == "rescheduled"}
    for target in targets.values():
        target.matches.standing |= unmoved
    faults, understood = list[Fault](), []
    for day, target in targets.items():
        try:
            file.days.append(_read_day(upload, table, day, target))
        except InputError as error:
            faults += error.faults
        understood += table.understood
        table.understood = []
    table.understood = sorted(understood, key=lambda item: item[0])
    _raise_together(table, faults, good_rows=len(file.days))
    _name_stray_cancellations(table, targets, file.known)
    table.notices[:] = dict.fromkeys(table.notices)
    return file


def _refuse_doubtful_moves(
    dated: Mapping[date, DayRows], coming: Mapping[date, str], known: KnownTrips, movable: Collection[str]
) -> set[str]:
    """Ids often start again in each file, so one that is silent on a date must say that a trip leaves it."""
    unnamed, refused = {round_id: day for day, round_id in coming.items() if day not in dated}, set()
    for row in (row for rows in dated.values() for row in rows.live):
        if id_of(row) in movable and not row.modified:
            trips = of_rider(row, known.get(id_of(row), ()))
            if day := next((unnamed[t.round_id] for t in trips if t.waiting and t.round_id in unnamed), None):
                refused.add(id_of(row))
                advice = (
                    "If that trip has moved, mark the row Modified. If not, upload it on its own day's page"
                )
                row.refuse("id", f"{id_of(row)!r} is already booked on {day}. {advice}")
    return refused


def _coming_days(session: Session) -> dict[date, str]:
    query = select(DayRow.date, DayRow.round_id).join(RoundRow).where(RoundRow.end > clock_time())
    return dict(session.execute(query).all())


def _file(session: Session, days: Collection[DayRows], round_ids: Collection[str]) -> BookingFile:
    ids = {id_of(row) for rows in days for row in (*rows.live, *rows.cancelling)} - {""}
    return BookingFile(ids, list(round_ids), find_known(session, ids, round_ids))


def _round_on(session: Session, agency: Agency, day: date, coming: Mapping[date, str]) -> Round:
    if day in coming:
        return rounds.load_round(session, row=rounds.find_round(session, round_id=coming[day]))
    return making.empty_round(session, agency.calendar.template_on(day) or "", day)


def _on_open_days(
    session: Session, table: Table, agency: Agency, coming: Collection[date], dated: Mapping[date, DayRows]
) -> dict[date, DayRows]:
    """A row that cannot be booked is refused, unless its day is over."""
    taken, last = {}, agency.last_day + _BEYOND_THE_HORIZON
    for day, rows in dated.items():
        made = session.get(DayRow, day)
        if day not in coming and (made or day < agency.today):
            numbers = row_list(sorted(row.number for row in (*rows.live, *rows.cancelling)))
            table.notices.append(f"Left out {numbers}, since {day} has passed.")
            continue
        cause = None
        if day > last:
            cause = f"{day} is too far ahead; a file can book until {last}"
        elif agency.calendar.template_on(day) is None:
            cause = f"there is no service on {day}; open that day, or tell the sender"
        elif rows.live or day in coming:
            taken[day] = rows
        for row in rows.live if cause else ():
            row.refuse("date" if "date" in row.cells else None, cause or "")
    return taken


def _read_day(upload: Upload, table: Table, day: date, target: _Target) -> DayFile:
    """A trip that comes from another date is read as if it were here already, and so is changed like any."""
    round_id, round_, rows, matches = target
    arrivals = []
    for trip in matches.arriving.values():
        request = Request.model_validate(trip.document)
        link = request.return_of if request.return_of in matches.arriving else None
        arrivals.append(moved_request(request, round_).model_copy(update={"return_of": link}))
    with_arrivals = round_.model_copy(update={"requests": [*round_.requests, *arrivals]})
    return DayFile(day, round_id, upload.bookings(table, rows, with_arrivals, matches.settled), matches)


def _raise_together(table: Table, faults: list[Fault], *, good_rows: int) -> None:
    """The faults of all days. A day without one good row is skipped like any bad row."""
    others = [fault for fault in faults if not isinstance(fault, CellFault)]
    for fault in faults:
        if isinstance(fault, CellFault) and fault not in table.questions:
            table.refuse(fault)
    if others:
        raise InputError(*others)
    table.raise_faults(good_rows=good_rows)


def _name_stray_cancellations(table: Table, targets: Mapping[date, _Target], known: KnownTrips) -> None:
    live = {id_of(row) for target in targets.values() for row in target.rows.live}
    numbers = [
        row.number
        for target in targets.values()
        for row in target.rows.cancelling
        if (rounds_ := {trip.round_id for trip in known.get(id_of(row), ()) if trip.in_round})
        and target.round_id not in rounds_
        and id_of(row) not in live
    ]
    if numbers:
        table.notices.append(f"Not cancelled, since the trip is booked on another date: {row_list(numbers)}.")
    cancelling = (row for target in targets.values() for row in target.rows.cancelling)
    if numbers := [
        r.number for r in cancelling if any(t.state == "referred" for t in known.get(id_of(r), ()))
    ]:
        table.notices.append(f"Not cancelled, since another provider has the trip: {row_list(numbers)}.")
