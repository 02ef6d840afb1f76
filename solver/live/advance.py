"""Time passes."""

from datetime import datetime

from solver.live.outcome import Day
from solver.live.revision import Revision, time_now
from solver.plan import Plan
from solver.round import Round
from solver.travel.sources import Roads


def advance(round_: Round, plan: Plan, now: datetime, *, roads: Roads | None = None) -> Day:
    """Writes what the plan does before `now` into the round, so that a later solve leaves it alone."""
    if time_now(round_, now) == round_.now:
        return Day(round_, plan)
    revision = Revision(round_, plan, now=now, roads=roads)
    return revision.publish(*revision.apply())
