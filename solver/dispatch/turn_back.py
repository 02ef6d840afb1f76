"""Turns a Day's time back, so that stops which were only assumed are still to be made."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime

from solver.dispatch import course
from solver.dispatch.repair import repair
from solver.model.day import Day


def turn_back(before: Day, day: Day, now: datetime | None, changed: Collection[str]) -> Day:
    """`day` is `before` without the reports that lie after `now`, which were of the `changed` vehicles."""
    day = replace(day, now=now)
    vehicles = [name for name, t in day.timetables.items() if name in changed or t.now > day.minute]
    day = day.with_timetables(
        [course.revised(day, name, day.timetables[name].activities) for name in vehicles]
    )
    # Those for whom it had become too late are owed a place, as if they had only now lost it.
    lost = replace(before, carriers=dict.fromkeys(day.unserved, "") | dict(before.carriers))
    return repair(lost, day, upset=vehicles)
