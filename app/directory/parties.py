"""A rider's record fills in what a booking leaves unsaid of its party: `load`, `wheelchairs` and `needs`."""

from collections.abc import Collection, Mapping, Sequence

from sqlalchemy.orm import Session

from app.directory import riders
from app.directory.rider import Rider
from solver.dispatch.bookings import patched
from solver.documents.request import Request
from solver.documents.round import Round
from solver.documents.vehicle import spelled_as_in

_PARTY = frozenset({"load", "wheelchairs", "needs"})
_ON_FOOT = Rider(name="without a record")


def filled_requests(session: Session, requests: Sequence[Request], round_: Round) -> list[Request]:
    """New requests for the round. A field is unsaid where it was left out or null."""
    incomplete = {r.rider_id for r in requests if r.rider_id and _PARTY - r.model_fields_set}
    records = riders.read_riders(session, incomplete)
    return [_filled(r, records.get(r.rider_id or ""), _PARTY - r.model_fields_set, round_) for r in requests]


def filled_round(session: Session, round_: Round) -> Round:
    """A party that a vehicle has already called for stays as the document has it."""
    called_for = {event.request for event in round_.events}
    called_for |= {call.request for journey in round_.under_way for call in journey.calls if call.request}
    waiting = [request for request in round_.requests if request.id not in called_for]
    filled = filled_requests(session, waiting, round_)
    if filled == waiting:
        return round_
    by_id = {request.id: request for request in filled}
    return round_.replace(requests=[by_id.get(request.id, request) for request in round_.requests])


def changed_request(
    session: Session, old: Request, changes: Mapping[str, object], round_: Round, *, boarded: bool = False
) -> Request:
    """A null restores the record's value. Until the party has `boarded`, a new rider brings their own."""
    request = patched(old, changes)
    unsaid = {field for field in _PARTY & changes.keys() if changes[field] is None}
    given_away = request.rider_id != old.rider_id and not boarded
    if request.rider_id is None or not (unsaid or given_away):
        return request
    records = riders.read_riders(session, [request.rider_id, old.rider_id or ""])
    rider = records.get(request.rider_id)
    if rider and given_away:
        former = records.get(old.rider_id or "", _ON_FOOT)
        unsaid |= _usual_fields(old, former, rider) - changes.keys()
        if "needs" not in changes:
            usual = {need.casefold() for need in (*former.needs, *rider.needs)}
            further = [need for need in old.needs if need.casefold() not in usual]
            request = patched(request, {"needs": [*spelled_as_in(round_.vehicles, rider.needs), *further]})
    return _filled(request, rider, unsaid, round_)


def _usual_fields(request: Request, *records: Rider) -> set[str]:
    """A booking for more seats or wheelchairs than the records hold was made so on purpose."""
    usual = {
        "load": any(request.load.party.max <= rider.load.party.max for rider in records),
        "wheelchairs": any(request.wheelchairs <= rider.wheelchairs for rider in records),
    }
    return {field for field in usual if usual[field]}


def _filled(request: Request, rider: Rider | None, unsaid: Collection[str], round_: Round) -> Request:
    if rider is None or not unsaid:
        return request
    party = rider.party_with(**{field: getattr(request, field) for field in _PARTY if field not in unsaid})
    return request.model_copy(update=party | {"needs": spelled_as_in(round_.vehicles, party["needs"])})
