"""What breaks no rule in a plan, but a dispatcher should look at."""

from collections.abc import Collection

from solver.documents.plan import Notice
from solver.model.day import Day
from solver.report.double_bookings import double_bookings
from solver.report.lateness import over_the_limit


def plan_notices(day: Day, requests: Collection[str]) -> list[Notice]:
    """Those about these requests and their riders."""
    return [
        *double_bookings(day, requests),
        *filter(None, (_off_plan(day, r) for r in dict.fromkeys(requests))),
        *over_the_limit(day, requests),
    ]


def _off_plan(day: Day, request: str) -> Notice | None:
    if (event := next((event for event in day.reports_and_arrival(request) if event.off_plan), None)) is None:
        return None
    if event.after_cancellation:
        detail = f"{event.vehicle} has carried {request}, which had been cancelled. See to the way back."
        return Notice(kind="rode_after_cancellation", requests=[request], detail=detail)
    planned = event.planned_vehicle or "no vehicle"
    detail = f"{event.vehicle} has called for {request}, whom the plan had on {planned}."
    return Notice(kind="other_vehicle", requests=[request], detail=detail)
