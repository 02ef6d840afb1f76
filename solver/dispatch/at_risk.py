"""The limits that the rest of the day breaks, or nearly does."""

import math

from solver.dispatch.revision import situate
from solver.documents.events import STOP_OF_EVENT
from solver.documents.plan import Plan, Result
from solver.documents.round import Round
from solver.schedule.margins import margins
from solver.schedule.publish import timetables
from solver.schedule.situation import planned_stops
from solver.schedule.timetable import Timetable
from solver.travel.sources import Roads


class AtRisk(Result):
    request: str | None
    vehicle: str
    rule: str
    slack_min: float | None
    """The delay that the limit can still take: negative where it is broken, and null for too large a load."""
    detail: str


def limits_at_risk(
    round_: Round, plan: Plan, *, margin_min: float = 5, roads: Roads | None = None
) -> list[AtRisk]:
    """Those with less than `margin_min` to spare, the worst first."""
    situation = situate(round_, plan, roads)
    reported = {situation.node(event.request, STOP_OF_EVENT[event.kind]) for event in round_.events}

    def behind(table: Timetable) -> int:
        over = (k for k, p in enumerate(table.passages, 1) if p.time < situation.now or p.node in reported)
        return max(over, default=0)

    found = [
        (margin, table.vehicle.name)
        for table in timetables(situation, situation.orders(planned_stops(plan)))
        if table.end >= situation.now
        for margin in margins(situation, table, below=margin_min, skip=behind(table))
    ]
    return [
        AtRisk(
            request=margin.request,
            vehicle=vehicle,
            rule=margin.rule,
            slack_min=round(margin.slack, 2) + 0.0 if math.isfinite(margin.slack) else None,
            detail=margin.detail,
        )
        for margin, vehicle in sorted(found, key=lambda pair: pair[0].slack)
    ]
