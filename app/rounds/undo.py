"""The one way to undo: by the log."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import Select, select, update
from sqlalchemy.orm import Session

from app.log.changes import history
from app.log.tables import ChangeRow, EntryRow
from app.platform.columns import Json
from app.rounds import effects, solves
from app.rounds.commands import Command, Situation
from app.rounds.context import RoundContext
from app.trips.schemas import REFERRAL, Details
from app.trips.store import ENDING, Filing
from app.trips.tables import TripRow
from solver.dispatch.effects import Effect
from solver.dispatch.undo import Later, Restored, undo
from solver.dispatch.undo.facts import overtaken
from solver.errors import ConflictError, Fault, NotFoundError
from solver.model.day import Day
from solver.wording import Sentence, listed

_FOR_GOOD = {
    "create": "Erase the round instead.",
    "upgrade": "It is where this round's log begins.",
    "erase_rider": "What was erased is gone.",
    "move": "Move the trip back instead.",
    "follow": "Change the rider or the standing order back instead, which reaches all their days.",
    "hold": "A run waits until its van and driver are back. Give it others instead.",
    "referral": "Change the referral on its trip instead.",
    "position": "The vehicle's next position or report sets its times again.",
    "advance": "To turn the round's time back, correct it.",
}
_BOOKING = ("booked", "reinstated", "changed")
_REPLANNING = ("solve", "undo", "correct_time", "position")


@dataclass
class Undo(Command):
    kind = "undo"
    effect: Effect
    later: Sequence[Later] = ()
    of: int | None = None
    """The change's id, where the log has it."""
    was_stale: bool = True
    trips: Mapping[str, Filing] = field(default_factory=dict)
    outcome: Restored | None = None

    def apply(self, at: Situation) -> Day:
        self.outcome = undo(at.day, self.effect, self.later, now=at.now, roads=at.roads)
        return self.outcome.day

    def details(self) -> Json:
        return {"of": self.of, "not_restored": self.outcome.not_restored if self.outcome else []}

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return self.trips

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        return self.was_stale or not (self.outcome and self.outcome.exact)


def changes_of(context: RoundContext) -> Select[ChangeRow]:
    return select(ChangeRow).filter_by(round_id=context.row.id).execution_options(populate_existing=True)


def why_for_good(change: ChangeRow) -> str | None:
    """Why the change can never be undone, if so."""
    if change.undone_by:
        return "It has been undone already."
    if change.effect is None:
        return "A rider of this round has been erased since."
    if change.kind == "solve" and change.details.get("first"):
        return "The round had no plan before it."
    return _FOR_GOOD.get(change.kind)


def undo_change(context: RoundContext, change_id: int, *, now: datetime | None = None) -> list[str]:
    """Returns the requests that could not be given their old places."""
    session, ours = context.session, changes_of(context)
    found = session.scalars(ours.where(ChangeRow.id >= change_id).order_by(ChangeRow.id)).all()
    if not found or found[0].id != change_id:
        raise NotFoundError(Fault("", "The round has no such change."))
    change, *since = found
    if why := why_for_good(change):
        raise ConflictError(Fault("", Sentence(f"This change cannot be undone. {why}", "cannot_be_undone")))
    # What was done and undone since has left no trace.
    standing = [c for c in since if not c.undone_by and (c.details.get("of") or 0) <= change_id]
    consequences = set(_consequences(change, standing))
    later = [
        Later(
            _effect(c),
            "consequence" if c.id in consequences else "replanning" if c.kind in _REPLANNING else "other",
        )
        for c in standing
    ]
    before = session.scalar(ours.where(ChangeRow.id < change_id).order_by(ChangeRow.id.desc()).limit(1))
    others_stale = any(c.stale for c in standing if c.id not in consequences) and (
        context.stale or bool(consequences)
    )
    command = Undo(_effect(change), later, change_id, bool(before and before.stale) or others_stale)
    command.trips = dict(_filings(session, change))
    not_restored = undo_effect(context, command, now=now)
    undone = update(ChangeRow).where(ChangeRow.id.in_([change_id, *consequences]))
    session.execute(undone.values(undone_by=context.change))
    return not_restored


def undo_effect(context: RoundContext, command: Undo, *, now: datetime | None = None) -> list[str]:
    """A solve that the service had ordered goes too, since it would plan by what is no longer so."""
    solves.drop_automatic_solve(context.session, row=context.row)
    context.do(command, now=now)
    assert command.outcome is not None
    if left := command.outcome.not_restored:
        text = f"Not put back as before, since the day has moved on: {listed(left)}."
        context.notices.append(Sentence(text, "not_restored", requests=left))
    return left


def _consequences(change: ChangeRow, since: Sequence[ChangeRow]) -> Iterator[int]:
    """What the service did by itself, until the plan that the change had left stale no longer was."""
    stale = change.stale
    for each in since:
        if not stale:
            return
        if each.automatic and each.kind != "position":  # Where a van is does not follow from any change.
            yield each.id
        stale = each.stale


def _effect(change: ChangeRow) -> Effect:
    assert change.effect is not None
    return effects.unpack(change.effect)


def _filings(session: Session, change: ChangeRow) -> Iterator[tuple[str, Filing]]:
    """Each trip is the same trip again, with the details that it had."""
    query = select(EntryRow, TripRow).join(TripRow, TripRow.id == EntryRow.subject_id)
    query = query.where(EntryRow.change_id == change.id, EntryRow.subject == "trip")
    for entry, trip in session.execute(query.execution_options(populate_existing=True)):
        cancelled = entry.kind in ("cancelled", "referred")
        if entry.kind == "referred" and trip.position is None and trip.tally_kind != "referral":
            raise overtaken("changed_since", f"{trip.request_id} has been cancelled or has a result since")
        if cancelled and (trip.position is not None or trip.round_id != change.round_id):
            raise overtaken("booked_since", f"{trip.request_id} has been booked again since")
        if cancelled and any(i.cause == "follow" for i in history(session, "trip", trip.id, after=change.id)):
            cause = "The rider's details have changed since. Reinstate the trip, which takes the new ones."
            raise overtaken("rider_changed_since", cause)
        if entry.kind in _BOOKING and trip.position is not None and trip.round_id != change.round_id:
            raise overtaken("moved_since", f"{trip.request_id} has been moved to {trip.date} since")
        details = {
            name: entry.before[name] for name in (*Details.model_fields, *REFERRAL) if name in entry.before
        }
        if again := [name for name in details if trip.details.get(name) != entry.after[name]]:
            raise overtaken("changed_since", f"{again[0]} of {trip.request_id} has been changed again since")
        if cancelled or trip.position is not None:
            unsettled = {*(entry.after.get("decided") or ())} - {*(entry.before.get("decided") or ())}
            decided = [topic for topic in trip.decided if topic not in unsettled]
            ending = {name: entry.before.get(name) for name in ENDING} if entry.kind == "reinstated" else {}
            yield trip.request_id, Filing(trip.id, details, decided=decided, ending=ending)
