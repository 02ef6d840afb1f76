"""Cancels a trip by its id."""

from app.booking import commands
from app.booking.locked_trip import WAITING, LockedTrip
from app.booking.schemas import Cancellation, TripChanged
from app.trips.finding import history_of
from solver.wording import Sentence


def cancel(trip: LockedTrip, order: Cancellation) -> TripChanged:
    if trip.row.state == "cancelled":
        return trip.reply(_already_cancelled(trip))
    trip.check(None)
    context = trip.require_waiting()
    along = [leg.request_id for leg in trip.later_legs(WAITING)] if order.later_legs else []
    context.do(commands.Cancel(trip.row.request_id, order.reason, along), now=order.now)
    return trip.reply(trip.legs_left_in(context))


def _already_cancelled(trip: LockedTrip) -> Sentence:
    items = history_of(trip.call.session, trip.row, trip.call.caller)
    first = next(item for item in reversed(items) if item.kind == "cancelled")
    time, day = f"{first.at:%H:%M}", str(first.at.date())
    text = f"Nothing was changed: {first.by} cancelled this trip at {time} on {day}."
    return Sentence(text, "already_cancelled", by=first.by, time=time, date=day)
