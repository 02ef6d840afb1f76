"""Changes a booking, or brings one back, with the check that a new booking gets."""

from dataclasses import replace
from datetime import datetime

from solver.dispatch.bookings import confirm, edit_request, require_room, with_changed_requests
from solver.dispatch.clock import at_time
from solver.dispatch.on_demand import Refusal, fit_in
from solver.dispatch.publish import publish
from solver.dispatch.reasons import Reasons
from solver.documents.request import Request
from solver.model.day import Day
from solver.report.moves import moves
from solver.rules.legs import picked_up_at
from solver.travel.sources import Roads

_WHENEVER_IT_IS_READY = ("no_feature", "party_too_large", "no_wheelchair_place", "no_road")
"""The reasons for which a will-call can be refused before its time is known."""


def rebook(
    day: Day,
    request: Request,
    *,
    now: datetime | None,
    roads: Roads | None = None,
    next_leg: str | None = None,
    soonest: bool = False,
) -> Day | Refusal:
    """The Day with this request in place of the one of its id, if any, and promised. Nobody else suffers.

    A promise that the booking had is kept where it can be. Any other that it states is kept, or refused.
    One that comes back into its chain goes before `next_leg`. A round without a plan checks nothing.
    """
    old = day.requests.get(request.id)
    if old is None:
        waiting = _added_as_will_call(at_time(day, now), request, next_leg, roads)
    else:
        if request.will_call or day.plan is None or not is_retimed(old, request) or day.reports(old.id):
            edited = edit_request(day, request, now=now, roads=roads)
            if request.will_call and edited is not day:
                return _unless_impossible(edited, old.id)
            if day.plan is None or _is_under_way(at_time(day, now), old, request):
                return edited
            if _harms_nobody(day, edited):
                kept = confirm(edited, [old.id]) if old.promised else edited
                return kept if edited is day else _unless_impossible(kept, old.id)
        waiting = at_time(edit_request(day, _as_will_call(old), now=now, roads=roads), now)

    if request.will_call or day.plan is None:
        added = publish(waiting, with_changed_requests(waiting, [request], roads))
        return _unless_impossible(added, request.id)
    outcome = _fitted(waiting, request, roads, soonest)
    if isinstance(outcome, Refusal):
        if not (old and old.promised and _promise(old) == _promise(request)):
            return outcome
        outcome = _fitted(waiting, request.unpromised(), roads, soonest)
    if isinstance(outcome, Refusal) or outcome.plan is None:
        return outcome
    return replace(outcome, plan=outcome.plan.model_copy(update={"moves": moves(day.plan, outcome.plan)}))


def _fitted(waiting: Day, request: Request, roads: Roads | None, soonest: bool) -> Day | Refusal:
    day = with_changed_requests(waiting, [request], roads)
    if (following := day.leg_after(request.id)) and day.boarded(following):
        detail = "The next leg of this journey has begun. Change that one first, or book another trip."
        return Refusal(reason="rider_busy", detail=detail)
    return fit_in(waiting, day, request.id, soonest=soonest)


def _as_will_call(request: Request) -> Request:
    """So it is on no vehicle, but keeps its place in its chain."""
    return request.unpromised().model_copy(update={"will_call": True, "vehicle": None})


def _added_as_will_call(day: Day, request: Request, next_leg: str | None, roads: Roads | None) -> Day:
    later = [day.requests[next_leg].model_copy(update={"return_of": request.id})] if next_leg else []
    require_room(day, 1)
    return with_changed_requests(day, [_as_will_call(request), *later], roads)


def _unless_impossible(day: Day, request: str) -> Day | Refusal:
    own = Reasons(day, [request]).of_its_own(request) if day.plan else None
    return Refusal(reason=own[0], detail=own[1]) if own and own[0] in _WHENEVER_IT_IS_READY else day


def is_retimed(old: Request, new: Request) -> bool:
    def times(request: Request) -> object:
        pickup = request.pickup
        return pickup.earliest, pickup.latest, request.dropoff.latest, request.will_call, _promise(request)

    return times(old) != times(new)


def _promise(request: Request) -> tuple[datetime | None, datetime | None]:
    return request.promised_from, request.promised_until


def _is_under_way(day: Day, old: Request, new: Request) -> bool:
    """A rider who is on board cannot be refused, wherever they now want to go."""
    same_boarding = new.model_copy(update={"dropoff": old.dropoff}) == old
    return bool(day.reports(old.id)) or (same_boarding and picked_up_at(day, old.id) <= day.minute)


def _harms_nobody(before: Day, after: Day) -> bool:
    assert before.plan is not None and after.plan is not None
    broken = {breach.key for breach in after.plan.breaches} - {breach.key for breach in before.plan.breaches}
    return not broken and before.carriers.keys() <= after.carriers.keys()
