"""Holds an edit of a round or of a booking against what colleagues have changed since the caller read it."""

from dataclasses import replace

from sqlalchemy import select

from app.log.clashes import Precondition
from app.platform.columns import Json
from app.rounds.context import RoundContext
from app.trips.tables import TripRow
from solver.dispatch.effects import settings_from, settings_of
from solver.dispatch.settings import changed_settings


def merged_settings(seen: Precondition, context: RoundContext, changes: Json) -> Json:
    """Only what the caller changed of what they saw. The fleet is merged by its types' ids."""
    round_id, stored = context.row.id, settings_of(context.day)
    if (read := seen.as_read("round", round_id, stored, round_id)) == stored:
        return changes
    changed = changed_settings(settings_from(read, context.day), changes)
    sent = settings_of(replace(context.day, settings=changed))
    merged = seen.merged("round", round_id, stored, sent, round_id)
    # A rule that has been taken away needs its null.
    return {
        name: dict.fromkeys(stored[name]) | merged[name] if isinstance(merged[name], dict) else merged[name]
        for name in changes
    }


def check_booking(seen: Precondition, context: RoundContext, request_id: str, changes: Json | None) -> None:
    """A booking that has been cancelled since is found too, so that the caller is told who did it."""
    if seen.marks is not None:
        trips = select(TripRow.id).filter_by(round_id=context.row.id, request_id=request_id)
        for trip_id in context.session.scalars(trips).all():
            seen.check("trip", trip_id, changes, context.row.id)
