"""Changes, moves and reinstates a trip by its id, each with the check that a new booking gets."""

from collections.abc import Sequence
from datetime import datetime

from app.booking import commands, dates, for_riders, offers, retiming
from app.booking.denials import Denials
from app.booking.locked_trip import WAITING, LockedTrip
from app.booking.schemas import TripChanged, TripChanges
from app.calendar.days import open_day
from app.directory import parties
from app.platform.columns import Json
from app.platform.fields import new_id
from app.rounds.commands import Refused, Situation
from app.rounds.context import RoundContext
from app.trips import finding
from app.trips.store import Filing, document_of
from app.trips.tables import TripRow
from app.zones.gate import Gate
from solver.dispatch.bookings import patched
from solver.dispatch.on_demand import Refusal
from solver.dispatch.sequence import moved_request
from solver.documents.differences import differences
from solver.documents.request import Request
from solver.errors import ConflictError, Fault
from solver.report.figures.trips import time_wanted
from solver.wording import Sentence


def change(trip: LockedTrip, changes: TripChanges) -> TripChanged:
    if not trip.is_standing:
        return _change_details(trip, changes)
    if moves := changes.date not in (None, trip.row.date):
        trip.require_waiting()
    carries_on = changes.later_legs and (moves or changes.of_party)
    return _rebook(trip, changes, trip.later_legs(WAITING) if carries_on else [])


def reinstate(trip: LockedTrip, changes: TripChanges) -> TripChanged:
    if trip.row.state == "no_show":
        raise trip.wrong_state()
    if trip.row.state == "referred":
        if not trip.call.caller.dispatches:
            raise trip.wrong_state()
        if trip.row.details.get("referral_result") == "done":
            raise ConflictError(Fault("", "The provider has made this trip. Take that result back first."))
        trip.check(None)
    if trip.is_standing:
        return trip.reply(Sentence("Nothing was changed: the trip is booked.", "already_booked"))
    if not trip.row.document["dropoff"].keys() & {"lat", "index"} and not changes.dropoff:
        raise ConflictError(Fault("", "This denial was stored without its places. Book a new trip."))
    return _rebook(trip, changes, trip.later_legs(["cancelled"]) if changes.later_legs else [])


def ready(trip: LockedTrip, now: datetime | None) -> TripChanged:
    """A second call leaves the first one's ride as it is."""
    trip.require_waiting()
    if trip.row.state != "will_call":
        return trip.reply(Sentence("Nothing was changed: the trip has a time.", "not_a_will_call"))
    return change(trip, TripChanges(will_call=False, now=now))


def call_off(trip: TripRow) -> Sentence:
    """For a referred trip that its provider is no longer to make."""
    name, phone = trip.details["provider"], trip.details.get("provider_phone")
    text = f"Tell {name}{f' on {phone}' if phone else ''} that this trip is no longer theirs."
    return Sentence(text, "call_off", provider=name, phone=phone or "")


def _change_details(trip: LockedTrip, changes: TripChanges) -> TripChanged:
    """Of a trip that no round plans, as when a late cancellation is charged for."""
    if changes.model_fields_set - changes.details.keys() - {"now"}:
        trip.check({})
        raise trip.wrong_state()
    trip.check(changes.details)
    trip.revise(trip.row, "changed", changes.details)
    return trip.reply()


def _rebook(trip: LockedTrip, changes: TripChanges, along: Sequence[TripRow]) -> TripChanged:
    """Checks the trip as changed, and the legs `along` with it. A refusal leaves all as they were."""
    target, legs = _target(trip, changes), [trip.row, *along]
    if isinstance(target, Refusal):
        return trip.refusal(trip.row, target)
    source, settings = trip.context, target.day.settings
    booked = [Request.model_validate(leg.document) for leg in legs]
    requests, next_leg = (
        ([*booked], None) if source is target and trip.is_standing else _brought_to(target, legs)
    )
    requests[0], soonest = _changed(trip, requests[0], changes, target)
    requests[1:] = (
        parties.changed_request(target.session, r, changes.of_party, settings) for r in requests[1:]
    )
    if trip.is_standing:
        trip.check(_differing(booked[0], requests[0]) | changes.details)
    for leg, old, new in zip(legs, booked, requests, strict=False):
        if retiming.windows(new) != retiming.windows(old) and not (
            soonest or dates.within_hours(new, settings)
        ):
            return trip.refusal(leg, dates.outside_hours(settings))

    by_request = {request.id: leg for request, leg in zip(requests, legs, strict=False)}
    gate, is_referred = Gate.of(trip.call), trip.row.state == "referred"
    held = booked if trip.is_standing else booked[:1] if is_referred else []
    before = {request.id: request for request in held} if source is target else {}
    # A will-call's rider is fetched whenever they are ready, so only its places and its day count.
    judged = [retiming.as_will_call(requests[0]), *requests[1:]] if soonest else requests
    if refused := gate.refused(target, judged, changes.now, before):
        return trip.refusal(by_request[refused.request], refused.why)
    filings = {name: Filing(leg.id, decides=True) for name, leg in by_request.items()}
    details = {name: value for name, value in changes.details.items() if trip.row.details.get(name) != value}
    filings[requests[0].id] = Filing(trip.row.id, details, decides=True)
    command = (commands.Rebook if trip.is_standing else commands.Reinstate)(
        requests, filings, soonest, next_leg, one_at_a_time=not trip.call.caller.is_staff
    )
    leaving = source if trip.is_standing and source is not target else None
    with for_riders.discreet(trip.call.caller, target):
        refused = (
            _move(leaving, target, legs, command, changes.now)
            if leaving
            else target.do(command, now=changes.now)
        )
    if refused:
        followers = (r for r in (*requests, *target.day.requests.values()) if r.return_of == refused.request)
        following = next(followers, target.day.requests.get(next_leg or ""))
        why = dates.as_notice(gate.offering(target, requests, refused, changes.now).why)
        if following and _is_out_of_order(next(r for r in requests if r.id == refused.request), following):
            detail = (
                "The rider's next trip would come first. Change that one first, or choose an earlier time."
            )
            why = why.model_copy(update={"reason": "after_next_leg", "detail": detail})
        return trip.refusal(by_request[refused.request], why, following)
    Denials.of(target, changes.now).withdraw(requests)
    trip.context = target
    target.notices += [call_off(trip.row)] if is_referred else []
    if leaving:
        trip.call.other_round_id, target.change = leaving.row.id, None  # It is undone by moving back.
    return trip.reply(trip.legs_left_in(leaving) if leaving else None)


def _is_out_of_order(leg: Request, following: Request) -> bool:
    first, second = time_wanted(leg), time_wanted(following)
    return bool(first and second and second <= first)


def _target(trip: LockedTrip, changes: TripChanges) -> RoundContext | Refusal:
    """The round that is to have the trip. Where that is its own, it is `trip.context`."""
    if trip.context and changes.date in (None, trip.row.date):
        trip.context = dates.with_plan(trip.call, trip.context)
        return (None if trip.is_standing else dates.closed(trip.context)) or trip.context
    opened = open_day(trip.call, trip.service_day(changes))
    if isinstance(opened, RoundContext) and opened.row.id == trip.row.round_id:
        trip.context = opened
    return opened


def _changed(
    trip: LockedTrip, old: Request, changes: TripChanges, target: RoundContext
) -> tuple[Request, bool]:
    """The request as the caller wants it, and whether that is as soon as possible."""
    settings, boarded = target.day.settings, trip.is_standing and trip.row.state not in WAITING
    new = parties.changed_request(target.session, old, changes.of_request, settings, boarded=boarded)
    new = retiming.on_local_clock(new, settings.clock.zone)
    new = retiming.retimed(new, changes, settings, changes.date or trip.row.date)
    if soonest := retiming.calls_for_ride(old, new):
        new = retiming.wanted_at_once(new, target, changes.now)
    if (new.pickup.earliest, new.pickup.latest) != (old.pickup.earliest, old.pickup.latest):
        new = new.unpromised()
    return offers.with_promise(new, settings, changes.promised, exact=changes.exact), soonest


def _differing(old: Request, new: Request) -> Json:
    found = differences(document_of(old.unpromised()), document_of(new.unpromised()))
    return {path: value for path, (_, value) in found.items()}


def _brought_to(target: RoundContext, legs: Sequence[TripRow]) -> tuple[list[Request], str | None]:
    """The legs as requests that come into the round in a chain, and the request that follows them."""
    requests = [Request.model_validate(leg.document).unpromised() for leg in legs]
    before = after = None
    if legs[0].round_id != target.row.id:
        requests = [_moved(request, leg, target) for request, leg in zip(requests, legs, strict=True)]
    elif taken := next((request.id for request in requests if request.id in target.day.requests), None):
        raise ConflictError(Fault("", f"{taken} has been booked again since, as another trip."))
    else:
        before, after = finding.standing_neighbours(target.session, legs[0])
    earlier = [before, *(request.id for request in requests)]
    return [r.model_copy(update={"return_of": leg}) for r, leg in zip(requests, earlier, strict=False)], after


def _moved(request: Request, trip: TripRow, target: RoundContext) -> Request:
    """A standing order's requests have the same ids on every date, so one that is moved gets another."""
    request = moved_request(request, target.day.settings)
    if request.pickup.lat is not None:  # Rows of a matrix mean nothing in another round.
        request = patched(request, {"pickup": {"index": None}, "dropoff": {"index": None}})
    taken = trip.order_id or request.id in target.day.requests
    return request.model_copy(update={"id": new_id()}) if taken else request


def _move(
    source: RoundContext,
    target: RoundContext,
    legs: Sequence[TripRow],
    command: commands.Rebook,
    now: datetime | None,
) -> Refused | None:
    """A trip must leave one round before it enters another, so the outcome is worked out first."""
    outcome = command.apply(Situation(target.day, target.time(now), target.roads, target.stale))
    if isinstance(outcome, Refused):
        return outcome
    source.do(commands.MoveOut(legs[0].request_id, along=[leg.request_id for leg in legs[1:]]), now=now)
    return target.do(commands.MoveInAs(outcome, command.trips), now=now)
