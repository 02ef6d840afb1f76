"""Changes, moves, cancels and reinstates a trip by its id, whichever round has it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Self

from app.booking import commands, dates, offers, retiming
from app.booking.denials import Denials
from app.booking.schemas import Cancellation, TripChanged, TripChanges
from app.calendar.days import open_day
from app.directory import parties
from app.log import clashes
from app.log.changes import Author, Entry, add_change, history
from app.log.clashes import Seen
from app.platform.columns import Json
from app.platform.http.routing import Call
from app.rounds import rounds
from app.rounds.clock import clock_time
from app.rounds.commands import Refused, Situation
from app.rounds.context import RoundContext, local
from app.rounds.dependencies import rounds_of
from app.trips import finding
from app.trips.store import Filing, document_of
from app.trips.tables import TripRow
from solver.dispatch.bookings import patched
from solver.dispatch.on_demand import Refusal
from solver.dispatch.sequence import moved_request
from solver.documents.differences import differences, with_values
from solver.documents.plan import Message
from solver.documents.request import Request
from solver.documents.rider import WILL_CALL, new_id
from solver.documents.zones import Zone
from solver.errors import ConflictError, Fault
from solver.wording import Sentence, listed

_WAITING = ("booked", "will_call", "assigned")
_WHY_NOT = {
    "on_board": "The rider has been picked up.",
    "done": "The trip is over.",
    "no_show": "The rider was reported as a no-show. Take that report back, or book another trip.",
    "cancelled": "The trip is cancelled. Reinstate it first.",
    "denied": "The trip was denied. Reinstate it first.",
    "referred": "The trip has been referred to another provider.",
}


@dataclass
class LockedTrip:
    """A trip during one call, with its round if it has one."""

    call: Call
    seen: Seen
    trip: TripRow
    context: RoundContext | None

    @classmethod
    def open(cls, call: Call, seen: Seen, trip_id: str, changes: TripChanges | None = None) -> Self:
        """The round of the date that it may go to is locked too, so that the locks are taken in order."""
        session = call.session
        trip = finding.find_trip(session, trip_id)
        target = changes and changes.date and dates.round_of(session, _service_day(call, trip, changes))
        round_id = trip.round_id
        for name in sorted(filter(None, {round_id, target.id if target else None})):
            rounds.lock_round(session, round_id=name)
        if (trip := finding.find_trip(session, trip_id, lock=True)).round_id != round_id:
            return cls.open(call, seen, trip_id, changes)  # It was moved while this call waited.
        context = rounds_of(call).lock(session, round_id, Author.of(call.caller)) if round_id else None
        return cls(call, seen, trip, context)

    def cancel(self, order: Cancellation) -> TripChanged:
        if self.trip.state == "cancelled":
            return self._reply(notice=self._already_cancelled())
        self.seen.check("trip", self.trip.id, None, self.trip.round_id)
        context = self._waiting()
        along = self._later_legs(_WAITING) if order.later_legs else []
        command = commands.Cancel(self.trip.request_id, order.reason, [leg.request_id for leg in along])
        context.do(command, now=order.now)
        return self._reply(notice=self._legs_left_behind(context))

    def ready(self, now: datetime | None) -> TripChanged:
        """A second call leaves the first one's ride as it is."""
        self._waiting()
        if self.trip.state != "will_call":
            return self._reply(
                notice=Sentence("Nothing was changed: the trip has a time.", "not_a_will_call")
            )
        return self.change(TripChanges(will_call=False, now=now))

    def change(self, changes: TripChanges) -> TripChanged:
        moves = changes.date not in (None, self.trip.date)
        if self.trip.position is None:
            return self._change_details(changes)
        if moves:
            self._waiting()
        return self._rebook(changes, self._later_legs(_WAITING) if moves and changes.later_legs else [])

    def reinstate(self, changes: TripChanges) -> TripChanged:
        if self.trip.state == "no_show":
            raise self._conflict()
        if self.trip.position is not None:
            return self._reply(notice=Sentence("Nothing was changed: the trip is booked.", "already_booked"))
        if not self.trip.document["dropoff"].keys() & {"lat", "index"} and not changes.dropoff:
            raise ConflictError(Fault("", "This denial was stored without its places. Book a new trip."))
        return self._rebook(changes, self._later_legs(["cancelled"]) if changes.later_legs else [])

    def _rebook(self, changes: TripChanges, along: Sequence[TripRow]) -> TripChanged:
        """Checks the trip as changed, and the legs `along` with it. A refusal leaves all as they were."""
        trip, target = self.trip, self._target(changes)
        if isinstance(target, Refusal):
            return self._refusal(trip, target)
        legs, standing = [trip, *along], trip.position is not None
        old = Request.model_validate(trip.document)
        if target is self.context:
            requests = [old] if standing else _back_in_chain(target, legs)
        else:
            requests = _moved_to(target, legs)
        requests[0], soonest = self._changed(requests[0], changes, target)
        if standing:
            patch = differences(document_of(old.unpromised()), document_of(requests[0].unpromised()))
            sets = {path: new for path, (_, new) in patch.items()} | changes.details
            self.seen.check("trip", trip.id, sets, trip.round_id)
        settings = target.day.settings
        for leg, request in zip(legs, requests, strict=True):
            retimed = _times(request) != _times(Request.model_validate(leg.document))
            if retimed and not soonest and not dates.within_hours(request, settings):
                return self._refusal(leg, dates.outside_hours(settings))

        filings = {r.id: Filing(leg.id, decides=True) for leg, r in zip(legs, requests, strict=True)}
        details = {name: value for name, value in changes.details.items() if trip.details.get(name) != value}
        filings[requests[0].id] = Filing(trip.id, details, decides=True)
        if refused := self._carry_out(target, legs, commands.Rebook(requests, filings, soonest), changes.now):
            leg = next(leg for leg, r in zip(legs, requests, strict=True) if r.id == refused.request)
            others = [*requests, *target.day.requests.values()]
            return self._refusal(leg, dates.as_notice(refused.why), refused.request, others)
        Denials.of(target, changes.now).withdraw(requests)
        source, self.context = self.context, target
        if source is None or source is target or not standing:
            return self._reply()
        self.call.other_round_id, target.change = source.row.id, None  # A move is undone by moving back.
        return self._reply(notice=self._legs_left_behind(source))

    def _carry_out(
        self, target: RoundContext, legs: Sequence[TripRow], command: commands.Rebook, now: datetime | None
    ) -> Refused | None:
        if legs[0].position is None:
            in_round = (leg for leg in self._later_legs(None) if leg.round_id == target.row.id)
            following = next((leg.request_id for leg in in_round if leg.position is not None), None)
            linked = following if target is self.context else None
            return target.do(
                commands.Reinstate(command.requests, command.trips, command.soonest, linked), now=now
            )
        if target is self.context:
            return target.do(command, now=now)
        # A trip's row must leave one round before it enters another, so the outcome is worked out first.
        outcome = command.apply(Situation(target.day, target.time(now), target.roads, target.stale))
        if isinstance(outcome, Refused):
            return outcome
        source = self._waiting()
        source.do(commands.MoveOut(legs[0].request_id, along=[leg.request_id for leg in legs[1:]]), now=now)
        return target.do(commands.MoveInAs(outcome, command.trips), now=now)

    def _target(self, changes: TripChanges) -> RoundContext | Refusal:
        """The round that is to have the trip."""
        if self.context and changes.date in (None, self.trip.date):
            coming_back = self.trip.position is None
            return (coming_back and dates.closed(self.context)) or self.context
        opened = open_day(self.call, _service_day(self.call, self.trip, changes))
        stays = self.context and not isinstance(opened, Refusal) and opened.row.id == self.context.row.id
        return self.context if self.context and stays else opened

    def _changed(self, old: Request, changes: TripChanges, target: RoundContext) -> tuple[Request, bool]:
        """The request as the caller wants it, and whether that is as soon as possible."""
        settings, boarded = target.day.settings, self.trip.state in ("on_board", "done", "no_show")
        new = parties.changed_request(target.session, old, changes.of_request, settings, boarded=boarded)
        new = retiming.retimed(new, changes, settings, changes.date or self.trip.date)
        if soonest := retiming.calls_for_ride(old, new):
            now = local(target, target.time(changes.now) or clock_time())
            if now.date() < settings.start.date():
                cause = f"This will-call is for {self.trip.date}, so its rider cannot be ready yet."
                raise ConflictError(Fault("", Sentence(cause, "not_today", date=str(self.trip.date))))
            new = retiming.wanted_from(new, max(now, settings.start))
        if _times(new)[:2] != _times(old)[:2]:
            new = new.unpromised()
        return offers.with_promise(new, settings, changes.promised, exact=changes.exact), soonest

    def _change_details(self, changes: TripChanges) -> TripChanged:
        """Of a trip that no round plans, as when a late cancellation is charged for."""
        trip, session = self.trip, self.call.session
        self.seen.check("trip", trip.id, changes.details, trip.round_id)
        if changes.model_fields_set - changes.details.keys() - {"now"}:
            raise self._conflict()
        if (details := with_values(trip.details, changes.details)) != trip.details:
            entry = Entry.between("trip", trip.id, "changed", trip.details, details, trip.rider_id)
            add_change(session, Author.of(self.call.caller), "edit", [entry])
            trip.details = details
            session.flush()
        return self._reply()

    def _waiting(self) -> RoundContext:
        """The round of a trip whose rider has not been called for yet."""
        if self.context is None or self.trip.state not in _WAITING:
            raise self._conflict()
        return self.context

    def _conflict(self) -> ConflictError:
        state = self.trip.state
        return ConflictError(Fault("", Sentence(_WHY_NOT[state], "wrong_state", state=state)))

    def _later_legs(self, states: Sequence[str] | None) -> list[TripRow]:
        legs = finding.legs_of(self.call.session, self.trip)
        later = (leg for leg in legs[legs.index(self.trip) + 1 :] if leg.round_id == self.trip.round_id)
        return [leg for leg in later if states is None or leg.state in states]

    def _legs_left_behind(self, context: RoundContext) -> Sentence | None:
        legs = finding.legs_of(self.call.session, finding.find_trip(self.call.session, self.trip.id))
        left = [leg for leg in legs if leg.round_id == context.row.id and leg.state in _WAITING]
        if not left:
            return None
        times = [
            WILL_CALL if leg.state == "will_call" else f"{local(context, leg.time):%H:%M}" for leg in left
        ]
        named = listed(["the will-call" if time == WILL_CALL else f"the leg at {time}" for time in times])
        requests = [leg.request_id for leg in left]
        text = f"Still booked on {left[0].date}: {named}."
        return Sentence(text, "legs_still_booked", requests=requests, times=times, date=str(left[0].date))

    def _already_cancelled(self) -> Sentence:
        items = history(self.call.session, "trip", self.trip.id)
        first = next(item for item in reversed(items) if item.kind == "cancelled")
        at = first.at.astimezone(Zone(self.trip.timezone))
        text = f"Nothing was changed: {first.by} cancelled this trip at {at:%H:%M} on {at.date()}."
        return Sentence(text, "already_cancelled", by=first.by, time=f"{at:%H:%M}", date=str(at.date()))

    def _refusal(
        self, leg: TripRow, why: Refusal, request_id: str = "", others: Sequence[Request] = ()
    ) -> TripChanged:
        fields = {"accepted": False, "refused": leg.id} | offers.explained(why, request_id, others)
        return self._reply().model_copy(update=fields)

    def _reply(self, notice: Sentence | None = None) -> TripChanged:
        call, context = self.call, self.context
        trip = finding.shown_with_legs(
            call.session, finding.find_trip(call.session, self.trip.id), call.caller
        )
        clashes.mark(call, "trip", trip.id)
        notices = [*(context.notices if context else ()), *filter(None, [notice])]
        done: Json = {"notices": notices, "messages": list(map(Message.of, notices))}
        if context:
            call.round, plan = context.row, context.day.plan
            done |= {
                "change": context.change,
                "moves": context.moves,
                "breaches": plan.breaches if plan else [],
            }
        return TripChanged(**dict(trip), accepted=True, **done)


def _service_day(call: Call, trip: TripRow, changes: TripChanges) -> date:
    named = changes.pickup_time or changes.appointment_time
    time = named if named and named != WILL_CALL else f"{trip.time.astimezone(Zone(trip.timezone)):%H:%M}"
    return dates.service_day(call.session, changes.date or trip.date, time)


def _times(request: Request) -> tuple[datetime | None, ...]:
    return request.pickup.earliest, request.pickup.latest, request.dropoff.earliest, request.dropoff.latest


def _chained(requests: Sequence[Request], after: str | None) -> list[Request]:
    before = [after, *(request.id for request in requests)]
    return [r.model_copy(update={"return_of": leg}) for r, leg in zip(requests, before, strict=False)]


def _back_in_chain(context: RoundContext, legs: Sequence[TripRow]) -> list[Request]:
    """Cancelled legs, after the nearest earlier one that the round still has."""
    if taken := next((leg for leg in legs if leg.request_id in context.day.requests), None):
        raise ConflictError(Fault("", f"{taken.request_id} has been booked again since, as another trip."))
    journey = finding.legs_of(context.session, legs[0])
    earlier = (leg for leg in reversed(journey[: journey.index(legs[0])]) if leg.round_id == context.row.id)
    after = next((leg.request_id for leg in earlier if leg.position is not None), None)
    return _chained([Request.model_validate(leg.document).unpromised() for leg in legs], after)


def _moved_to(context: RoundContext, legs: Sequence[TripRow]) -> list[Request]:
    """A standing order's requests have the same ids on every date, so one that is moved gets another."""
    moved = []
    for leg in legs:
        request = moved_request(Request.model_validate(leg.document), context.day.settings)
        if request.pickup.lat is not None:
            request = patched(request, {"pickup": {"index": None}, "dropoff": {"index": None}})
        taken = leg.order_id or request.id in context.day.requests
        moved.append(request.model_copy(update={"id": new_id()}) if taken else request)
    return _chained(moved, None)
