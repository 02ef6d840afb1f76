"""How a vehicle under way can deliver those on board, and so which limits the past forces it to break."""

from itertools import permutations

from solver.model.day import Day
from solver.model.timetable import Order, Timetable
from solver.rules.cost import route_costs, total
from solver.rules.limits import broken_ahead
from solver.rules.timing import timed

MOST_PERMUTED = 5
"""With more riders on board than this, only two orders are tried."""


def delivery(day: Day, past: Timetable, current: Order) -> Timetable:
    """The least that the vehicle must still do of its `current` order."""

    def broken(timetable: Timetable) -> set[tuple[str, str | None]]:
        return {(margin.rule, margin.request) for margin in broken_ahead(day, timetable)}

    if not past.aboard:
        return past
    direct = timed(day, past, [stop for stop in current if stop[0] in past.aboard])
    if past.vehicle.name not in day.out_of_service and not broken(direct):
        return direct
    direct = _least_harmful(day, past, direct.order)
    forced = broken(direct)
    if broken(whole := timed(day, past, current)) < forced:  # another stop can be a shortcut
        return whole
    # A limit that is lost either way is not worth a promise.
    order = [(name, kind) for name, kind in current if name in past.aboard or day.requests[name].promised]
    if forced and len(order) > len(direct.order) and broken(promised := timed(day, past, order)) <= forced:
        return promised
    return direct


def _least_harmful(day: Day, past: Timetable, dropoffs: Order) -> Timetable:
    def due(request: str) -> float:
        trip = day.trips[request]
        return min(trip.dropoff.deadline, past.aboard[request] + trip.max_ride)

    def harm(timetable: Timetable) -> tuple[float, ...]:
        broken = broken_ahead(day, timetable)
        return len(broken), -sum(margin.slack for margin in broken), total(route_costs(day, timetable))

    orders: list[Order] = [dropoffs, sorted(dropoffs, key=lambda stop: due(stop[0]))]
    if len(dropoffs) <= MOST_PERMUTED:
        orders = [*permutations(dropoffs)]
    return min((timed(day, past, order) for order in orders), key=harm)
