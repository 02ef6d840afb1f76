"""Stores a change of a Day: in the log, and in each row that it touched."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sqlalchemy.orm import Session

from app.log import changes
from app.log.changes import Author, Entry
from app.platform.columns import Json
from app.rounds import effects, events, plans, rounds, timetables
from app.rounds.tables import RoundRow
from app.trips.store import Filing, TripWriter
from solver.dispatch.effects import Effect, baseline, effect_of
from solver.model.day import Day


@dataclass(frozen=True)
class Change:
    """A command's outcome, ready to be stored."""

    author: Author
    kind: str
    old: Day
    new: Day
    stale: bool = False
    provisional: bool = False
    details: Json = field(default_factory=dict)
    filings: Mapping[str, Filing] = field(default_factory=dict)
    entries: Sequence[Entry] = ()
    """What it did to trips that the Day does not hold."""
    is_edit: bool = True
    """It raises the round's version."""
    starts_afresh: bool = False
    """The log's effect is the whole Day, so that it needs none of the effects before it."""


def save_change(session: Session, row: RoundRow, change: Change) -> Effect:
    """The caller holds the round's lock."""
    old, new = change.old, change.new
    effect = effect_of(old, new)
    writer = TripWriter(session, row.id, old, new, effect, change.filings)
    writer.write(logs_moves=change.is_edit or new.now is not None)
    entries = [*writer.entries, *change.entries]
    if effect.settings:
        rounds.save_settings(row, new.settings)
        entries.append(Entry.between("round", row.id, "changed", *effect.settings))
    row.version += change.is_edit
    row.token, row.request_count = secrets.token_hex(8), len(new.requests)
    row.now, row.stated_now, row.out_of_service = new.now, new.stated_now, list(new.out_of_service)
    row.last_change = changes.add_change(
        session,
        change.author,
        change.kind,
        entries,
        details=change.details,
        round_id=row.id,
        version=row.version,
        token=row.token,
        stale=change.stale,
        effect=effects.pack(baseline(new) if change.starts_afresh else effect),
    )
    events.save_events(session, row=row, effect=effect)
    timetables.save_timetables(session, row=row, day=new, vehicles=_vehicles_to_write(old, new, effect))
    timetables.save_former_vehicles(session, row=row, vehicles=writer.left_vehicles)
    if new.plan:
        # A round that was first planned after it had begun has the forecast of that plan.
        settled = bool(new.events or (new.now and old.plan and old.plan.expected_on_time is not None))
        plans.save_plan(
            session,
            row=row,
            plan=new.plan,
            stale=change.stale,
            provisional=change.provisional,
            keeps_forecast=settled,
        )
    return effect


def _vehicles_to_write(old: Day, new: Day, effect: Effect) -> set[str]:
    if effect.settings:  # Their positions may have changed.
        return {*old.timetables, *new.timetables}
    before, after = (
        {route.vehicle: route for route in day.plan.routes} if day.plan else {} for day in (old, new)
    )
    routes = ((name, before.get(name), after.get(name)) for name in before | after)
    return {*effect.timetables, *(name for name, was, now in routes if was is not now and was != now)}
