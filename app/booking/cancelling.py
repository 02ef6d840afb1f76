"""Cancels a trip by its id."""

from datetime import timedelta

from app.booking import commands
from app.booking.locked_trip import WAITING, LockedTrip
from app.booking.schemas import Cancellation, TripChanged
from app.booking.trip_changes import call_off
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from app.trips.finding import history_of
from app.trips.tables import TripRow
from solver.wording import Sentence


def cancel(trip: LockedTrip, order: Cancellation) -> TripChanged:
    if trip.row.state == "cancelled":
        return trip.reply(_already_cancelled(trip))
    trip.check(None)
    context = trip.context if _is_with_provider(trip.row) and trip.context else trip.require_waiting()
    legs = [trip.row, *(trip.later_legs((*WAITING, "referred")) if order.later_legs else ())]
    for leg in filter(_is_with_provider, legs):
        _cancel_referred(trip, context, leg, order)
    if planned := [leg.request_id for leg in legs if leg.state in WAITING]:
        context.do(commands.Cancel(planned[0], order.reason, planned[1:]), now=order.now)
    return trip.reply(trip.legs_left_in(context))


def _is_with_provider(trip: TripRow) -> bool:
    return trip.state == "referred" and "referral_result" not in trip.details


def _cancel_referred(trip: LockedTrip, context: RoundContext, leg: TripRow, order: Cancellation) -> None:
    """It keeps its provider, whose list then shows it as cancelled."""
    notice = leg.time - (context.time(order.now) or clock_time())
    late = notice < timedelta(minutes=context.day.settings.policy.late_cancel_min)
    kind = "late_cancellation" if late and not leg.document.get("will_call") else "cancellation"
    context.notices.append(call_off(leg))
    trip.revise(
        leg, "cancelled", {"cost": None}, {"state": "cancelled", "reason": order.reason, "tally_kind": kind}
    )


def _already_cancelled(trip: LockedTrip) -> Sentence:
    items = history_of(trip.call.session, trip.row, trip.call.caller)
    first = next(item for item in reversed(items) if item.kind == "cancelled")
    time, day = f"{first.at:%H:%M}", str(first.at.date())
    text = f"Nothing was changed: {first.by} cancelled this trip at {time} on {day}."
    return Sentence(text, "already_cancelled", by=first.by, time=time, date=day)
