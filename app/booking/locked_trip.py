"""A trip that a call is about to change, and the answer that the call gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from app.booking import dates, offers
from app.booking.schemas import TripChanged, TripChanges
from app.log import clashes
from app.log.changes import Author, Entry, add_change
from app.log.clashes import Precondition
from app.orders.order import WILL_CALL
from app.platform.columns import Json
from app.platform.http.routing import Call
from app.rounds import rounds
from app.rounds.context import RoundContext, local
from app.rounds.dependencies import rounds_of
from app.rounds.timetables import read_vans
from app.trips import finding
from app.trips.store import STATE
from app.trips.tables import TripRow, TripState
from solver.dispatch.on_demand import Refusal
from solver.documents.differences import with_values
from solver.documents.plan import Message
from solver.documents.request import Request
from solver.documents.zones import Zone
from solver.errors import ConflictError, Fault
from solver.wording import Sentence, listed

WAITING: tuple[TripState, ...] = ("booked", "will_call", "assigned")
_WHY_NOT = {
    "on_board": "The rider has been picked up.",
    "done": "The trip is over.",
    "no_show": "The rider was reported as a no-show. Take that report back, or book another trip.",
    "cancelled": "The trip is cancelled. Reinstate it first.",
    "denied": "The trip was denied. Reinstate it first.",
    "referred": "The trip is with another provider. A dispatcher can take it back.",
}


@dataclass
class LockedTrip:
    call: Call
    seen: Precondition
    row: TripRow
    context: RoundContext | None
    """Its round, if it has one."""

    @classmethod
    def open(
        cls,
        call: Call,
        seen: Precondition,
        trip_id: str,
        rider_id: str | None,
        changes: TripChanges | None = None,
    ) -> Self:
        """The round that the changes may move it to is locked too, so that the locks are taken in order."""
        session = call.session
        trip = cls(call, seen, finding.find_trip(session, trip_id, rider_id=rider_id), None)
        round_id = trip.row.round_id
        target = dates.round_of(session, trip.service_day(changes)) if changes and changes.date else None
        for name in sorted(filter(None, {round_id, target.id if target else None})):
            rounds.lock_round(session, round_id=name)
        if finding.find_trip(session, trip_id, rider_id=rider_id, lock=True).round_id != round_id:
            return cls.open(call, seen, trip_id, rider_id, changes)  # It was moved while this call waited.
        if round_id:
            trip.context = rounds_of(call).lock(session, round_id, Author.of(call.caller))
        return trip

    @property
    def is_standing(self) -> bool:
        """It is among its round's requests, as a cancelled or denied trip is not."""
        return self.row.position is not None

    def service_day(self, changes: TripChanges) -> date:
        """The date whose round would have the trip as changed."""
        time = changes.pickup_time or changes.appointment_time
        if time in (None, WILL_CALL):
            time = f"{self.row.time.astimezone(Zone(self.row.timezone)):%H:%M}"
        return dates.service_day(self.call.session, changes.date or self.row.date, time)

    def check(self, patch: Json | None) -> None:
        """412 where a colleague has set one of these fields since the caller read it. None is all of them."""
        self.seen.check("trip", self.row.id, patch, self.row.round_id)

    def require_waiting(self) -> RoundContext:
        """409 unless its rider is still to be picked up."""
        if self.context is None or self.row.state not in WAITING:
            raise self.wrong_state()
        return self.context

    def wrong_state(self) -> ConflictError:
        state = self.row.state
        return ConflictError(Fault("", Sentence(_WHY_NOT[state], "wrong_state", state=state)))

    def revise(self, leg: TripRow, kind: str, details: Json, ending: Json | None = None) -> None:
        """Changes a leg that no round plans. With an `ending`, which sets columns, it is about a referral."""
        columns = (ending or {}) | ({"decided": sorted({*leg.decided, STATE})} if ending else {})
        old = leg.details | {name: getattr(leg, name) for name in ("state", "reason")}
        for name, value in (columns | {"details": with_values(leg.details, details)}).items():
            setattr(leg, name, value)
        self.call.session.flush()
        new = leg.details | {name: getattr(leg, name) for name in ("state", "reason")}
        entry = Entry.between("trip", leg.id, kind, old, new, leg.rider_id)
        if entry.after and ending and self.context:
            if overrode := self.context.overrides.pop(leg.request_id, None):
                entry.after["overrode"] = overrode
            self.context.note("referral", entry)
        elif entry.after:
            add_change(self.call.session, Author.of(self.call.caller), "edit", [entry])

    def later_legs(self, states: Sequence[TripState]) -> list[TripRow]:
        """Those of the same round."""
        legs = finding.legs_known_to(self.call.caller, self.call.session, self.row)
        later = legs[legs.index(self.row) + 1 :]
        return [leg for leg in later if leg.round_id == self.row.round_id and leg.state in states]

    def legs_left_in(self, context: RoundContext) -> Sentence | None:
        """For a trip that has just left that round."""
        legs = finding.legs_known_to(self.call.caller, self.call.session, self._fresh())
        if not (left := [leg for leg in legs if leg.round_id == context.row.id and leg.state in WAITING]):
            return None
        times = [
            WILL_CALL if leg.state == "will_call" else f"{local(context, leg.time):%H:%M}" for leg in left
        ]
        named = listed(["the will-call" if time == WILL_CALL else f"the leg at {time}" for time in times])
        requests, day = [leg.request_id for leg in left], str(left[0].date)
        text = f"Still booked on {day}: {named}."
        return Sentence(text, "legs_still_booked", requests=requests, times=times, date=day)

    def reply(self, notice: Sentence | None = None) -> TripChanged:
        call, context = self.call, self.context
        trip = finding.shown_with_legs(call.session, self._fresh(), call.caller)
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
        return TripChanged(**dict(trip), accepted=True, vans=read_vans(call.session, trip.legs), **done)

    def refusal(self, leg: TripRow, why: Refusal, next_leg: Request | None = None) -> TripChanged:
        fields = {"accepted": False, "refused": leg.id} | offers.explained(why, next_leg)
        return self.reply().model_copy(update=fields)

    def _fresh(self) -> TripRow:
        return finding.find_trip(self.call.session, self.row.id)
