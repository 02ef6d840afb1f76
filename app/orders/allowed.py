"""Holds a standing order to the agency's zones and hours, once and for all of its trips."""

from collections import defaultdict
from datetime import date, timedelta

from app.directory.rider import Rider
from app.orders.order import StandingOrder
from app.orders.outings import legs_on
from app.rounds.clock import clock_time
from app.zones.area import ServiceArea
from app.zones.gate import broken_rules
from app.zones.hours import MIDNIGHT, moment
from solver import limits
from solver.dispatch.on_demand import Refusal
from solver.documents.zones import Zone

_DAYS_TRIED = 2 * 7 * limits.MAX_WEEKS_APART


def order_refusals(
    area: ServiceArea, old: StandingOrder | None, new: StandingOrder, rider: Rider
) -> list[Refusal]:
    """Those of the first weekday on which it can never run. A holiday alone refuses nothing."""
    if not area.services or (old and _rides(old) == _rides(new)):
        return []
    zone = Zone(area.agency.timezone or "UTC")  # Both the order and the hours go by the wall clock.
    first = max(clock_time().date(), new.first_day or clock_time().date())
    by_weekday = defaultdict(list)
    for day in filter(new.runs_on, (first + timedelta(days=count) for count in range(_DAYS_TRIED))):
        by_weekday[day.weekday()].append(day)

    def refusals(day: date) -> list[Refusal]:
        legs, start = legs_on(new, rider, zone, day, str).values(), moment(day, MIDNIGHT, zone)
        return [why for leg in legs for why in broken_rules(area, leg, None, zone, soonest=start)]

    return next((refusals(days[0]) for days in by_weekday.values() if all(map(refusals, days))), [])


def _rides(order: StandingOrder) -> tuple[object, ...]:
    return [(place.lat, place.lon) for place in order.places], order.stated_times(), order.weekdays
