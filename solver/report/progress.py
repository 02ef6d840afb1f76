"""Tells the stops that were reported from those that are only assumed."""

from collections.abc import Collection
from datetime import datetime, timedelta

from solver.documents.events import STOP_OF_EVENT, EventKind
from solver.documents.plan import Plan, Route

_OVERDUE = timedelta(minutes=5)
_EVENT_OF_STOP = {stop: kind for kind, stop in STOP_OF_EVENT.items()}


def mark_progress(plan: Plan, events: Collection[tuple[str, EventKind]], now: datetime | None) -> None:
    """Sets each stop's `state` and `overdue`, which change with the time while the plan does not."""
    if now is not None:
        for route in plan.routes:
            mark_route(route, events, now)


def mark_route(route: Route, events: Collection[tuple[str, EventKind]], now: datetime) -> None:
    heard_since = False
    for stop in reversed(route.stops):
        heard = (stop.request, _EVENT_OF_STOP[stop.kind]) in events
        stop.state = "reported" if heard else "assumed" if heard_since or stop.time < now else "planned"
        heard_since |= heard or (stop.kind == "pickup" and (stop.request, "arrived") in events)
        stop.overdue = not heard_since and stop.time < now - _OVERDUE
