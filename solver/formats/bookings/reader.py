"""Reads a booking file into a round: the requests that it books, changes and cancels."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import get_args

from solver.documents.party import UsualParty
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.formats.addresses import AddressBook
from solver.formats.bookings import updates
from solver.formats.bookings.billing import read_billing
from solver.formats.bookings.calendar import RoundDates
from solver.formats.bookings.days import DayRows, rows_of_the_day
from solver.formats.bookings.layout import BOOKINGS, ENDS
from solver.formats.bookings.links import link_bookings
from solver.formats.bookings.party import counts_riders_only
from solver.formats.bookings.places import depots_of, read_spots
from solver.formats.bookings.rows import (
    RequestDraft,
    as_request,
    read_contact,
    read_drafts,
    without_repeated_appointments,
)
from solver.formats.bookings.settled import Settled, Why
from solver.formats.tables import values
from solver.formats.tables.profile import Profile
from solver.formats.tables.selection import row_list
from solver.formats.tables.table import Table, TableRow
from solver.wording import Sentence, listed

FindRiders = Callable[[Collection[str]], Mapping[str, UsualParty]]
"""Gives the records of those riders that have one."""


@dataclass(frozen=True)
class Bookings:
    into: Round
    kept: list[Request]
    """The round's own requests that are not cancelled, with their changes."""
    requests: list[Request]
    """The new ones."""
    changed: dict[str, updates.Changes]
    cancelled: list[str]
    notices: list[str]
    named: set[str]
    """The ids in its sound rows."""
    held: dict[str, Why]
    """Those on which a person's decision stands against it."""
    details: dict[str, dict[str, str | float]]
    """The rider's name and phone, and the billing, in each request's row. A round has no place for them."""

    @cached_property
    def round(self) -> Round:
        """As the file leaves it. A day that is running is changed step by step instead."""
        events = [event for event in self.into.events if event.request not in self.cancelled]
        no_shows_gone = {"events": events} if len(events) < len(self.into.events) else {}
        return self.into.replace(requests=[*self.kept, *self.requests], **no_shows_gone)


def read_bookings(data: bytes, round_: Round, profile: Profile | None = None) -> Bookings:
    """The bookings in a CSV, TSV or xlsx file. Raises InputError with every problem, by row and column."""
    return bookings_in(Table(data, BOOKINGS, profile or Profile()), round_, None)


def bookings_in(
    table: Table, round_: Round, addresses: AddressBook | None, find_riders: FindRiders | None = None
) -> Bookings:
    rows = rows_of_the_day(table, RoundDates(round_), {request.id for request in round_.requests})
    bookings = bookings_of(table, rows, round_, addresses, find_riders, Settled())
    if bookings.details:
        bookings.notices.append("Names, phones and billing are left out: a round file has no place for them.")
    return bookings


def bookings_of(
    table: Table,
    day_rows: DayRows,
    round_: Round,
    addresses: AddressBook | None,
    find_riders: FindRiders | None,
    settled: Settled,
) -> Bookings:
    """Those in the rows of one day."""
    if round_.travel.source == "matrix":
        raise InputError(Fault("travel.source", "a round with its own matrix has no times for new places"))
    calendar, booked = RoundDates(round_), {request.id: request for request in round_.requests}
    rows, cancelling = day_rows
    drafts = _drafts(table, rows, round_, calendar, addresses, find_riders)
    held = {name: why for draft in drafts if (why := settled.withheld.get(name := draft.fields["id"]))}
    drafts = [_unlinked(draft, held) for draft in drafts if draft.fields["id"] not in held]
    backs = without_repeated_appointments(drafts, round_.requests)
    if backs:
        named = row_list([draft.row.number for draft in backs])
        table.notices.append(f"A ride home that repeats the appointment has no deadline: {named}.")
    cancelled = updates.cancelled_ids(cancelling, round_, {draft.fields["id"] for draft in drafts})
    read, changed = _requests(drafts, booked, round_, settled, held)
    table.raise_faults(good_rows=_sound(rows) + len(cancelled))
    cancelled += _dropped_returns(drafts, booked)
    held |= {name: "reinstated" for name in cancelled if name in settled.standing}
    cancelled = [name for name in cancelled if name not in settled.standing]
    touched = {*changed, *cancelled}
    others = [request for request in round_.requests if request.id not in touched]
    linked = link_bookings(table, read, others, round_, {draft.fields["id"] for draft in backs})
    numbers = {request.id: row.number for row, request in read}
    table.understood = [(numbers[request.id], request) for request in linked]
    table.raise_faults(good_rows=_sound(rows) + len(cancelled))
    requests = [request for request in linked if request.id not in booked]
    revised = {request.id: request for request in linked if request.id in booked}
    changes = {name: updates.difference(booked[name], request) for name, request in revised.items()}
    kept = list(_kept(booked | revised, set(cancelled), table.notices))
    table.notices += _double_bookings(kept, requests)
    if untimed := sum(not (request.will_call or _has_time(request)) for request in requests):
        table.notices.append(
            f"{untimed:,} of the bookings have no time, and may ride at any time in the round."
        )
    table.notices += _kept_decisions(held)
    sound = {draft.fields["id"] for draft in drafts if not draft.row.faulty}
    details = _details(table, [draft for draft in drafts if not draft.row.faulty])
    return Bookings(round_, kept, requests, changes, cancelled, table.notices, sound, held, details)


def _details(table: Table, drafts: Sequence[RequestDraft]) -> dict[str, dict[str, str | float]]:
    billing = read_billing(table, {draft.row.number: draft.row for draft in drafts}.values())
    given = {d.fields["id"]: read_contact(d.row) | billing.get(d.row.number, {}) for d in drafts}
    return {name: details for name, details in given.items() if details}


def _unlinked(draft: RequestDraft, withheld: Collection[str]) -> RequestDraft:
    return (
        RequestDraft(draft.row, draft.fields | {"return_of": None})
        if draft.fields["return_of"] in withheld
        else draft
    )


def _kept_decisions(held: Mapping[str, Why]) -> Iterator[Sentence]:
    for why in dict.fromkeys(held.values()):
        ids = [name for name in held if held[name] == why]
        text = f"Kept as a dispatcher has {why} them, though the file says otherwise: {listed(ids)}."
        yield Sentence(text, "decision_kept", requests=ids, why=why)


def _drafts(
    table: Table,
    rows: list[TableRow],
    round_: Round,
    calendar: RoundDates,
    addresses: AddressBook | None,
    find_riders: FindRiders | None,
) -> list[RequestDraft]:
    spots = zip(*read_spots(table, rows, ENDS, depots_of(round_), addresses), strict=True)
    rider_ids = [values.unguarded(row.cells.get("rider_id", "")) for row in rows]
    records = find_riders(set(rider_ids) - {""}) if find_riders else {}
    booked = {request.id: request for request in round_.requests}
    if plus_companions := counts_riders_only(rows):
        table.notices.append("Passengers is too small to include companions, so they are added to it.")
    drafts: list[RequestDraft] = []
    for row, rider_id, places in zip(rows, rider_ids, spots, strict=True):
        request_id = row.read("id", values.text) if "id" in row.cells else str(row.position)
        old = booked.get(request_id or "")
        usual = updates.party_of(old) if old else records.get(rider_id)
        drafts += read_drafts(row, request_id, places, calendar, usual, plus_companions=plus_companions)
    _refuse_duplicates(drafts, booked)
    return drafts


def _requests(
    drafts: Sequence[RequestDraft],
    booked: Mapping[str, Request],
    round_: Round,
    settled: Settled,
    held: dict[str, Why],
) -> tuple[list[tuple[TableRow, Request]], set[str]]:
    """The requests that are new or changed, and the ids of the latter. A row sent again gives neither.

    `held` gains those of which it leaves something as a person has set it.
    """
    read, changed = [], set()
    for draft in drafts:
        row, request = draft.row, as_request(draft)
        if request and (old := booked.get(request.id)):
            wanted = updates.revised(old, request, row) if updates.is_same_rider(row, old) else old
            if (request := settled.allowed(old, wanted)) is not wanted:
                held[old.id] = "edited"
            if request == old:
                continue
            if not updates.may_change(row, old, request):
                cause = "is in the round already, with other details; to change it, mark the row modified"
                cause += ", or name another sender with --source"
                row.refuse("id", f"the id {old.id!r} {cause}")
            changed.add(old.id)
        if request and round_.risk.model == "histogram" and request.load.party.histogram is None:
            row.refuse("load_mean", "the histogram risk model needs a histogram, not a range")
        if request:
            read.append((row, request))
    read = [(row, request) for row, request in read if not row.faulty]
    return read, changed & {request.id for _, request in read}


def _dropped_returns(drafts: Sequence[RequestDraft], booked: Mapping[str, Request]) -> list[str]:
    """The rides back of round trips that are now one way."""
    ids = {draft.fields["id"] for draft in drafts}
    return [
        back
        for draft in drafts
        if draft.row.modified and not draft.row.faulty
        if draft.row.table.indexes.keys() & {"round_trip", "return_time"}
        for back in updates.own_return(draft.fields["id"], booked)
        if back not in ids
    ]


def _kept(
    requests: Mapping[str, Request], cancelled: Collection[str], notices: list[str]
) -> Iterator[Request]:
    for request in (request for request in requests.values() if request.id not in cancelled):
        if request.return_of and request.return_of in cancelled:
            notices.append(updates.return_still_booked(request.id, request.return_of))
            request = request.model_copy(update={"return_of": None})
        yield request


def _sound(rows: Sequence[TableRow]) -> int:
    return sum(not row.faulty for row in rows)


def _refuse_duplicates(drafts: Sequence[RequestDraft], booked: Collection[str]) -> None:
    """Only an id that the file gives may name a request that the round has."""
    holders: dict[str, str] = {}
    for draft in drafts:
        row, name = draft.row, draft.fields["id"]
        if name in booked and "id" not in row.cells:
            holders.setdefault(name, "a request already in the round")
        if name in holders:
            origin = "" if "id" in row.cells else ", taken from the row number for want of one,"
            row.refuse("id", f"the id {name!r}{origin} is a duplicate of {holders[name]}")
        elif name is not None:
            holders[name] = f"row {row.number}"


def _double_bookings(old: list[Request], new: list[Request]) -> Iterator[str]:
    """Where one rider's pickup windows, or else drop-off windows, overlap."""
    new_ids, named = {request.id for request in new}, set()
    for kind in get_args(StopKind):
        windows = sorted(
            (request.rider_id, stop.earliest, stop.latest, request.id)
            for request in [*old, *new]
            if request.rider_id and (stop := request.stop(kind)).earliest and stop.latest
        )
        for (rider, _, closes, first), (other, opens, _, second) in pairwise(windows):
            pair = frozenset([first, second])
            if rider == other and opens < closes and pair & new_ids and pair not in named:
                named.add(pair)
                yield f"The bookings {first} and {second} are for one rider at the same time."


def _has_time(request: Request) -> bool:
    return any(stop.earliest or stop.latest for stop in (request.pickup, request.dropoff))
