"""Time passes."""

from datetime import datetime

from solver.dispatch.outcome import Changed
from solver.dispatch.revision import Revision, time_now
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.travel.sources import Roads


def advance(round_: Round, plan: Plan | None, now: datetime | None, *, roads: Roads | None = None) -> Changed:
    """Writes what the plan does before `now` into the round, so that a later solve leaves it alone."""
    if time_now(round_, now) == round_.now:
        return round_, plan
    if plan is None:
        return round_.replace(now=time_now(round_, now)), None
    if roads is None and plan.travel_source == "osrm":  # the solve that follows has no roads either
        plan = plan.model_copy(update={"travel_source": "estimate"})
    revision = Revision(round_, plan, now=now, roads=roads)
    return revision.publish(*revision.apply())
