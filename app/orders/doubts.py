"""What looks wrong in a rider's record or a standing order, though it is stored all the same."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from itertools import islice
from typing import Annotated

from pydantic import Field
from sqlalchemy.orm import Session

from app.directory import riders
from app.directory.places import same_point
from app.fleet import templates
from app.orders import store as orders
from app.orders.order import StandingOrder
from app.rounds.clock import clock_time
from solver.dispatch.own_reasons import slip_in
from solver.documents.location import Point

_MOST_FOR_A_FILE = 20


def about_places(session: Session, places: Mapping[str, Point | None]) -> list[str]:
    """`places` are by what a notice calls them."""
    depots = templates.read_depots(session)
    slips = {name: slip_in(place.lat, place.lon, depots) for name, place in places.items() if place}
    return [f"The {name} {slip}" for name, slip in slips.items() if slip]


def about_order(session: Session, order: StandingOrder) -> list[str]:
    further = {f"drop-off of leg {number}": leg.dropoff for number, leg in enumerate(order.onward, 2)}
    slips = about_places(session, {"pickup": order.pickup, "drop-off": order.dropoff} | further)
    if not (rider := riders.find_rider(session, rider_id=order.rider_id)).active:
        slips.append("The rider is not active, so this order books no trips.")
    if rider.suspended_until and rider.suspended_until >= max(
        clock_time().date(), order.first_day or date.min
    ):
        slips.append(
            f"The rider is suspended, so this order books no trips until after {rider.suspended_until}."
        )
    if rider.eligible_until and rider.eligible_until < (order.last_day or date.max):
        slips.append(
            f"The rider's eligibility ends on {rider.eligible_until}, and this order's trips with it."
        )
    return slips + [
        f"This order {doubt}"
        for doubt in _doubts(order, orders.orders_of(session, [order.rider_id]), by_id=False)
    ]


def about_loaded_orders(session: Session, loaded: Sequence[StandingOrder]) -> list[str]:
    """The reader has refused their misplaced ends already."""
    by_rider = defaultdict(list)
    for order in orders.orders_of(session, {order.rider_id for order in loaded}):
        by_rider[order.rider_id].append(order)
    notices = (
        f"The order {order.id} of rider {order.rider_id} {doubt}"
        for order in loaded
        for doubt in _doubts(order, by_rider[order.rider_id], by_id=True)
    )
    return list(islice(notices, _MOST_FOR_A_FILE))


def _doubts(order: StandingOrder, same_riders: Sequence[StandingOrder], *, by_id: bool) -> Iterator[str]:
    """An id helps whoever holds a file, but no screen shows one."""
    if same_point(order.pickup, order.dropoff):
        yield "ends where it begins. Check its drop-off."
    for other in same_riders:
        if other.id != order.id and (days := _common_days(order, other)):
            same_time = _time_out(order) == _time_out(other)
            if same_time or same_point(order.dropoff, other.dropoff):
                alike = "at the same time" if same_time else "to the same place"
                which = f"the rider's order {other.id}" if by_id else "another order of this rider"
                yield f"goes {alike} as {which}, on {days}. Both will be booked."
                return


def _common_days(one: StandingOrder, other: StandingOrder) -> str:
    first = max(order.first_day or date.min for order in (one, other))
    last = min(order.last_day or date.max for order in (one, other))
    weeks = (first + timedelta(weeks=count) for count in range(one.every_weeks * other.every_weeks))
    meet = any(week <= last and one.runs_in_week_of(week) and other.runs_in_week_of(week) for week in weeks)
    return ", ".join(day.title() for day in one.weekdays if day in other.weekdays and meet)


def _time_out(order: StandingOrder) -> str | None:
    return order.pickup_time or order.appointment_time


Notices = Annotated[
    list[str],
    Field(default=[], exclude_if=lambda notices: not notices, description="What looks wrong, if anything."),
]
