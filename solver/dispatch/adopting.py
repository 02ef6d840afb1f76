"""Makes the result of a solve the plan of the Day that it was solved for."""

from dataclasses import replace

from solver.dispatch.reading import resume_day
from solver.documents.plan import Plan, Route
from solver.model.day import Day
from solver.report.round import write_round
from solver.travel.sources import Roads

_BY_THE_TIME = {"stops": {"__all__": {"state", "overdue"}}}


def adopted(day: Day, plan: Plan, roads: Roads | None) -> Day:
    """It shares with the Day all that the plan leaves alone, so that storing it costs what has changed."""
    solved = resume_day(write_round(day), plan, roads)
    old = {route.vehicle: route for route in day.plan.routes} if day.plan else {}
    # A wait that is over is a breach no longer, though the route is the same.
    was, now = ({breach.key for breach in each.breaches} if each else set() for each in (day.plan, plan))
    reassessed = {vehicle for *_, vehicle in was ^ now}
    same = [
        day.timetables[route.vehicle]
        for route in (plan.routes if solved.travel.source == day.travel.source else ())
        if route.vehicle in old and route.vehicle not in reassessed and _are_alike(route, old[route.vehicle])
    ]
    return replace(
        solved.with_timetables(same), settings=day.settings, stated_now=day.stated_now, events=day.events
    )


def _are_alike(one: Route, other: Route) -> bool:
    return one == other or one.model_dump(exclude=_BY_THE_TIME) == other.model_dump(exclude=_BY_THE_TIME)
