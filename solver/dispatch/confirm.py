"""Promising pickup times."""

from datetime import datetime, timedelta

from solver.dispatch.outcome import Day
from solver.documents.plan import Plan
from solver.documents.request import Request
from solver.documents.round import Round
from solver.planning.moves import rides

_BEFORE, _AFTER = timedelta(minutes=5), timedelta(minutes=10)
_ROUNDING = timedelta(seconds=1)


def confirm(round_: Round, plan: Plan) -> Day:
    """Promises every served request its pickup. A promise already made stays as it is."""
    planned = rides(plan)
    requests = [
        promise(round_, request, planned[request.id].pickup)
        if request.id in planned and not (request.promised_from and request.promised_until)
        else request
        for request in round_.requests
    ]
    return Day(round_.replace(requests=requests), plan)


def promise(round_: Round, request: Request, time: datetime) -> Request:
    """A pickup that events have pushed outside its own limits gets no promise."""
    stop, end = request.pickup, round_.end
    latest = stop.latest or end
    if stop.window == "soft":
        latest = end if stop.max_late_min is None else min(latest, end) + timedelta(minutes=stop.max_late_min)
    opens = max(time - _BEFORE, stop.earliest or round_.start, request.promised_from or time - _BEFORE)
    closes = min(max(time + _AFTER, round_.start), latest, end, request.promised_until or end)
    if not opens - _ROUNDING <= time <= closes + _ROUNDING:
        return request
    return request.model_copy(update={"promised_from": min(opens, closes), "promised_until": closes})
