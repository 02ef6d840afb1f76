"""How a vehicle under way can deliver those on board, and so which limits the past forces it to break."""

from itertools import permutations

from solver.model.day import Day
from solver.model.timetable import Order, Timetable
from solver.rules.cost import route_costs, total
from solver.rules.limits import overrun
from solver.rules.timing import timed

MOST_PERMUTED = 5
"""With more riders on board than this, only two orders are tried."""


def delivery(day: Day, past: Timetable, current: Order) -> Timetable:
    """The vehicle with nothing ahead but the drop-offs of those on board, and the way home."""
    direct = timed(day, past, [stop for stop in current if stop[0] in past.aboard])
    if not past.aboard or (past.vehicle.name not in day.out_of_service and not overrun(day, direct)):
        return direct
    return _least_harmful(day, past, direct.order)


def _least_harmful(day: Day, past: Timetable, dropoffs: Order) -> Timetable:
    def due(request: str) -> float:
        trip = day.trips[request]
        return min(trip.dropoff.deadline, past.aboard[request] + trip.max_ride)

    def harm(timetable: Timetable) -> tuple[float, ...]:
        return round(overrun(day, timetable), 4), total(route_costs(day, timetable))

    orders: list[Order] = [dropoffs, sorted(dropoffs, key=lambda stop: due(stop[0]))]
    if len(dropoffs) <= MOST_PERMUTED:
        orders = [*permutations(dropoffs)]
    return min((timed(day, past, order) for order in orders), key=harm)
