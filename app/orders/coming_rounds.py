"""Carries a change to a standing order into the rounds that were made before it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy.orm import Session

from app.fleet import templates
from app.orders import store as orders
from app.platform.columns import Json
from app.rounds import rounds
from app.rounds.clock import clock_time
from app.rounds.commands import Command, Situation
from app.rounds.context import RoundContext
from app.rounds.tables import RoundRow
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.dispatch.outings import order_requests
from solver.documents.plan import Result
from solver.documents.request import Request
from solver.documents.rider import Rider, StandingOrder
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day
from solver.report.figures.tallies import cancellation
from solver.travel.sources import Roads

OpenRound = Callable[[RoundRow], RoundContext]


class ComingRound(Result):
    """A round that has not begun, and that holds the order or should."""

    round_id: str
    name: str
    date: date
    change: Literal["add", "change", "cancel"] | None
    """What would bring it in line with the order. Null if it is."""
    refused: str | None = None
    """Why that could not be done. The round is then as it was."""


@dataclass(frozen=True)
class _FollowOrder(Command):
    kind, needs_solve = "order", True
    made: Json
    wanted: Json

    def apply(self, at: Situation) -> Day:
        return _updated(at.day, self.made, self.wanted, at.roads)

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        gone = (name for name in self.made.keys() - self.wanted.keys() if name in at.day.requests)
        return {name: Filing(tally=cancellation(at.day, name, clock_time())) for name in gone}


def coming_rounds(session: Session, order: StandingOrder, rider: Rider) -> list[ComingRound]:
    return [entry for entry, _, _ in _compared(session, order, rider, ended=False)]


def update_rounds(
    session: Session, order: StandingOrder, rider: Rider, open_round: OpenRound, *, ended: bool = False
) -> list[ComingRound]:
    """The caller holds the rider's lock."""
    found = list(_compared(session, order, rider, ended=ended))
    # In the order in which a move between rounds locks them.
    for entry, made, wanted in sorted(found, key=lambda item: item[0].round_id):
        if entry.change:
            context = open_round(rounds.lock_round(session, round_id=entry.round_id))
            try:
                context.do(_FollowOrder(made, wanted))
            except InputError as error:
                entry.refused = "; ".join(map(str, error.faults))
            else:
                orders.save_trips(session, round_id=entry.round_id, trips={order.id: wanted})
    return [entry for entry, _, _ in found]


def cancel_trips(session: Session, order: StandingOrder, rider: Rider, open_round: OpenRound) -> None:
    """In every coming round, or in none."""
    refusals = [
        entry for entry in update_rounds(session, order, rider, open_round, ended=True) if entry.refused
    ]
    if refusals:
        raise ConflictError(*(Fault(entry.name, entry.refused or "") for entry in refusals))


def _compared(
    session: Session, order: StandingOrder, rider: Rider, *, ended: bool
) -> Iterator[tuple[ComingRound, Json, Json]]:
    """Each coming round, with the requests that the order gave it and those that it would give it now."""
    for row in templates.rounds_after(session, moment=clock_time()):
        settings = rounds.load_settings(row)
        made = orders.read_trips(session, round_id=row.id, order_id=order.id)
        wanted = {} if ended else orders.as_trips(order_requests(order, rider, settings))
        if made or wanted:
            change = None if made == wanted else "add" if not made else "change" if wanted else "cancel"
            entry = {"round_id": row.id, "name": row.name, "date": settings.start.date(), "change": change}
            yield ComingRound.model_validate(entry), made, wanted


def _updated(day: Day, made: Json, wanted: Json, roads: Roads | None) -> Day:
    """A dispatcher's cancellation stays, and so does their edit unless the order changes the same thing."""
    # A return is set free first, so that neither trip's new times are held against the other's old ones.
    for name in made:
        if name in day.requests and day.requests[name].return_of:
            day = bookings.edit_request(day, bookings.patched(day.requests[name], {"return_of": None}))
    for name in made.keys() - wanted.keys():
        if name in day.requests:
            day = bookings.cancel_request(day, name)
    for name, fields in wanted.items():
        link = {"return_of": out if (out := fields.get("return_of")) in day.requests else None}
        if name in made and name in day.requests:
            request = bookings.patched(day.requests[name], _differences(made[name], fields) | link)
            day = bookings.edit_request(day, request, roads=roads)
        elif name not in made and link["return_of"] == out:
            day = bookings.add_requests(day, [Request.model_validate(fields)], roads=roads)
    return day


def _differences(old: Json, new: Json) -> Json:
    """As a patch of a request. A place, a window and a party each change as a whole."""
    changes = _changed(old, new, ("load", "wheelchairs"), ("needs",), ("will_call",))
    for kind in ("pickup", "dropoff"):
        changes[kind] = _changed(old[kind], new[kind], ("lat", "lon", "label"), ("earliest", "latest"))
    return changes


def _changed(old: Json, new: Json, *groups: tuple[str, ...]) -> Json:
    differing = [group for group in groups if any(old.get(name) != new.get(name) for name in group)]
    return {name: new.get(name) for group in differing for name in group}
