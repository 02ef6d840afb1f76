"""Takes a change back, with what the service did by itself because of it, as far as vans have not acted."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from solver.dispatch import apply_reports
from solver.dispatch.clock import local_time
from solver.dispatch.effects import Effect
from solver.dispatch.legs import holding_returns
from solver.dispatch.publish import publish
from solver.dispatch.repair import mend, publish_mended, stranded
from solver.dispatch.undo.facts import with_facts_restored
from solver.dispatch.undo.timetables import Later, Restoration
from solver.dispatch.undo.unlogged import effect_of_report, effect_of_time
from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.model.day import Day
from solver.report.limits import route_breaches
from solver.rules.promises import waiving_early_pickups
from solver.travel.sources import Roads

__all__ = ["Later", "Undone", "turn_back", "undo"]


class Restored(NamedTuple):
    day: Day
    not_restored: list[str]
    """The requests that do not have their old place, since a van has acted or another change needs it."""
    exact: bool
    """The Day is as it had been, so it needs a solve only if it did then."""


def undo(
    day: Day,
    change: Effect,
    later: Sequence[Later] = (),
    *,
    now: datetime | None = None,
    roads: Roads | None = None,
) -> Restored:
    """`later` are the changes since, in order. Raises ConflictError where one has built on this one."""
    kept = [each.effect for each in later if each.role != "consequence"]
    restored = with_facts_restored(day, change, kept, now=now, roads=roads)
    if (plan := restored.plan) is None:
        return Restored(restored, [], exact=True)
    restoration = Restoration(day, restored, change, later)
    restored = waiving_early_pickups(restoration.day, restoration.vehicles)
    # A vehicle whose return to service is undone may have been given riders since.
    withdrawn = [
        apply_reports.revised(restored, name, restored.timetable(name).activities)
        for name in restored.out_of_service
        if name not in day.out_of_service and name in restored.timetables and name not in restoration.vehicles
    ]
    restored = restored.with_timetables(withdrawn)

    # What a vehicle had to break before is no reason to take a rider off now.
    edited = {name for effect in kept for name in effect.requests}
    had = (b for name in restoration.as_they_were for b in route_breaches(restored, restored.timetable(name)))
    excused = [*plan.breaches, *(breach for breach in had if breach.request not in edited)]
    consequences = [each.effect for each in later if each.role == "consequence"]
    reasons = [entry for effect in (*reversed(consequences), change) for entry in effect.reasons]
    excusing = plan.model_copy(update={"breaches": excused, "unserved": [*plan.unserved, *reasons]})
    before = replace(day, carriers=restoration.owed_a_place)
    restored = replace(restored, plan=excusing)
    # Such as a promised rider whose no-show is taken back, and whose place no log remembers.
    newly_stranded = {*stranded(restored)} - {entry.request for entry in excusing.unserved}
    if kept or withdrawn or newly_stranded or restoration.as_they_were != restoration.vehicles:
        restored, held = holding_returns(day, restored)
        mended, late = mend(before, restored)
        undone = publish_mended(
            before, mended, (), {*restoration.vehicles, *late, *held, *restored.out_of_service}
        )
    else:
        undone = publish(before, restored, lambda *_: True, restored=True)
    assert undone.plan is not None

    not_restored = restoration.not_restored(undone)
    exact = not not_restored and restoration.as_they_were == restoration.vehicles
    cost = change.proven.get("objective")
    if exact and not kept and cost is not None and abs(cost - undone.plan.objective) < OPTIMALITY_TOLERANCE:
        undone = replace(undone, plan=undone.plan.model_copy(update=change.proven))
    return Restored(undone, not_restored, exact)


def turn_back(day: Day, now: datetime) -> Day:
    """For a Day whose time has been put too far ahead. What was reported after `now` is taken back."""
    now = local_time(day.settings, now, "now")
    if day.now is None or day.now <= now:
        return day
    for event in sorted(day.events.values(), key=lambda event: event.time, reverse=True):
        if event.time > now:
            day = undo(day, effect_of_report(day, event)).day
    return undo(day, effect_of_time(day, now)).day
