"""Finds the stored trip that a row's id names, which may be cancelled or on another date."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.platform.batches import batches
from app.platform.columns import Json
from app.rounds.tables import RoundRow
from app.trips.store import STATE
from app.trips.tables import TripRow
from solver.documents.differences import clashes, with_values
from solver.formats.bookings.days import DayRows
from solver.formats.bookings.rows import return_id
from solver.formats.bookings.settled import TIMES, Settled, Why
from solver.formats.tables.table import TableRow
from solver.formats.tables.values import unguarded

_WAITING = ("booked", "will_call", "assigned")
_UNPROMISED = {"promised_from": None, "promised_until": None}


class KnownTrip(NamedTuple):
    """All of a trip that decides what its row does."""

    id: str
    round_id: str
    in_round: bool
    state: str
    decided: list[str]
    document: Json

    @property
    def waiting(self) -> bool:
        return self.state in _WAITING


KnownTrips = dict[str, list[KnownTrip]]
"""By their requests' ids."""


@dataclass
class Matches:
    """Of one round's rows."""

    topics: dict[str, list[str]] = field(default_factory=dict)
    standing: set[str] = field(default_factory=set)
    withheld: dict[str, Why] = field(default_factory=dict)
    arriving: dict[str, KnownTrip] = field(default_factory=dict)
    """From other rounds."""
    revived: dict[str, KnownTrip] = field(default_factory=dict)
    """No person has cancelled them."""

    @property
    def settled(self) -> Settled:
        return Settled(self.topics, self.standing, self.withheld)


def id_of(row: TableRow) -> str:
    return unguarded(row.cells.get("id", ""))


def find_known(session: Session, ids: Collection[str], round_ids: Collection[str]) -> KnownTrips:
    """With their rides back. Closing a day decides nothing about a trip but its date."""
    query = select(TripRow.request_id, TripRow.id, TripRow.round_id, TripRow.position, TripRow.state)
    query = query.add_columns(TripRow.decided, TripRow.document, RoundRow.closed).join_from(TripRow, RoundRow)
    query = query.where(TripRow.round_id.in_(round_ids), TripRow.state != "denied").order_by(TripRow.id)
    found, wanted = defaultdict(list), {*ids, *map(return_id, ids)}
    for batch in batches(sorted(wanted)):
        for trip in session.execute(query.where(TripRow.request_id.in_(batch))):
            decided = [topic for topic in trip.decided if topic != STATE or not trip.closed]
            in_round, document = trip.position is not None, with_values(trip.document, _UNPROMISED)
            found[trip.request_id].append(
                KnownTrip(trip.id, trip.round_id, in_round, trip.state, decided, document)
            )
    return dict(found)


def match_rows(rows: DayRows, round_id: str | None, known: KnownTrips, movable: Collection[str]) -> Matches:
    """Only the ids that are `movable` may name a trip of another round."""
    matches = Matches()
    for row in (*rows.live, *rows.cancelling):
        for name in (id_of(row), return_id(id_of(row))):
            here = next((t for t in known.get(name, ()) if t.in_round and t.round_id == round_id), None)
            if here:
                # Once a rider has boarded, the party is the driver's to tell.
                matches.topics[name] = here.decided if here.waiting else [*here.decided, "load"]
                matches.standing.update([name, return_id(name)] if STATE in here.decided else [])
    for row in rows.live:
        for name in (n for n in (id_of(row), return_id(id_of(row))) if n not in matches.topics):
            trips = (t for t in known.get(name, ()) if t.round_id == round_id or id_of(row) in movable)
            _match_absent(matches, name, list(of_rider(row, trips)))
        if (back := return_id(id_of(row))) in matches.arriving and id_of(row) in matches.withheld:
            del matches.arriving[back]
            matches.withheld[back] = matches.withheld[id_of(row)]
    return matches


def movable_ids(rows: Iterable[DayRows], known: Mapping[str, list[KnownTrip]]) -> set[str]:
    """An id that rides on several dates, in the file or in the service, names no one trip."""
    counts = Counter(id_of(row) for day in rows for row in day.live)
    return {
        name
        for name, count in counts.items()
        if count == 1 and sum(trip.in_round for trip in known.get(name, ())) <= 1
    }


def _match_absent(matches: Matches, name: str, trips: list[KnownTrip]) -> None:
    cancelled = [trip for trip in trips if not trip.in_round]
    if elsewhere := next((trip for trip in trips if trip.waiting), None):
        if clashes(elsewhere.decided, [STATE, *TIMES]):
            matches.withheld[name] = "rescheduled"
        else:
            matches.arriving[name], matches.topics[name] = elsewhere, elsewhere.decided
    elif any(trip.state == "referred" for trip in trips):
        matches.withheld[name] = "referred"
    elif any(STATE in trip.decided for trip in cancelled):
        matches.withheld[name] = "cancelled"
    elif cancelled:
        matches.revived[name] = cancelled[0]


def of_rider(row: TableRow, trips: Iterable[KnownTrip]) -> Iterable[KnownTrip]:
    """Another rider's trip is another trip, whatever its id."""
    rider = unguarded(row.cells.get("rider_id", ""))
    return (trip for trip in trips if not rider or trip.document.get("rider_id") in (None, rider))
