"""What a broker's file says of the bookings that a round has already."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, get_args

from solver.documents.party import UsualParty
from solver.documents.request import Place, Request, StopKind
from solver.documents.round import Round
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.bookings.rows import return_id
from solver.formats.tables import values
from solver.formats.tables.table import TableRow
from solver.rules.promises import promise_is_void
from solver.wording import Sentence

Changes = dict[str, Any]
"""The fields of a request that differ, each of them whole."""

_PARTY = ("load", "wheelchairs", "needs")
_IF_GIVEN = ("rider_id", "max_ride_min", "vehicle", "private", "return_of")


def cancelled_ids(rows: Iterable[TableRow], round_: Round, live: Collection[str]) -> list[str]:
    """The round's requests that these cancelled rows name, each with the ride back that its row booked."""
    booked = {request.id: request for request in round_.requests}
    ridden = {event.request for event in round_.events if event.kind != "no_show"}
    ids = []
    for row in rows:
        if not (old := booked.get(row.read("id", values.text) or "")):
            continue
        if old.id in live:
            row.refuse("id", f"cancels {old.id!r}, which another row books; keep one of the two")
        elif old.id in ridden:
            row.refuse("id", f"cancels {old.id!r}, whose rider has been picked up")
        elif is_same_rider(row, old):
            ids += [old.id, *own_return(old.id, booked)]
    return list(dict.fromkeys(ids))


def is_same_rider(row: TableRow, old: Request) -> bool:
    """Two brokers may use one id. Refuses a row that would change or cancel somebody else's ride."""
    rider = row.read("rider_id", values.text)
    if not rider or old.rider_id in (None, rider):
        return True
    cause = f"the round's {old.id!r} is a ride of {old.rider_id!r}, and not of this rider"
    row.refuse("rider_id", f"{cause}; name another sender with --source")
    return False


def may_change(row: TableRow, old: Request, new: Request) -> bool:
    """Is a row that differs from the booking with its id a later word on the same ride?"""
    if row.modified or row.new:
        return row.modified
    if row.table.profile.source or (old.rider_id and "rider_id" in row.cells):
        return True
    return all(_point(old.stop(kind)) == _point(new.stop(kind)) for kind in get_args(StopKind))


def _point(stop: Place) -> tuple[float | None, float | None]:
    return stop.lat, stop.lon


def own_return(request_id: str, booked: Mapping[str, Request]) -> list[str]:
    back = booked.get(return_id(request_id))
    return [back.id] if back and back.return_of == request_id else []


def return_still_booked(back: str, out: str) -> Sentence:
    text = f"{back}, the return of {out}, is still booked. Cancel it if it is not needed."
    return Sentence(text, "return_still_booked", requests=[back])


def party_of(old: Request) -> UsualParty:
    """A booking's party as a record, which fills in what a row leaves unsaid."""
    return UsualParty.model_construct(load=old.load, wheelchairs=old.wheelchairs, needs=old.needs)


def revised(old: Request, new: Request, row: TableRow) -> Request:
    """What the row does not speak of stays as it is, such as a dispatcher's pin."""
    timed = not row.table.indexes.keys().isdisjoint([*BOOKINGS.times, "will_call"])
    names = [*_PARTY, *(name for name in _IF_GIVEN if name in row.cells), *(["will_call"] if timed else [])]
    stated = {name: getattr(new, name) for name in names if getattr(new, name) != getattr(old, name)}
    for kind in get_args(StopKind):
        stop, given = old.stop(kind), new.stop(kind).model_dump(exclude_unset=True)
        moved = (stop.lat, stop.lon) != (given["lat"], given["lon"])
        cleared = [*(["label", "index"] if moved else []), *(["earliest", "latest"] if timed else [])]
        stated[kind] = stop.model_copy(update=dict.fromkeys(cleared) | given)
    request = old.model_copy(update=stated)
    void = promise_is_void(old, request) or request.will_call > old.will_call
    return request.unpromised() if void else request


def difference(old: Request, new: Request) -> Changes:
    before = old.model_dump()
    return {name: value for name, value in new.model_dump().items() if value != before[name]}
