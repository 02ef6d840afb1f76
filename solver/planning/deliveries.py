"""How each vehicle under way can deliver those on board, and so which limits the past forces it to break."""

from collections.abc import Sequence
from itertools import permutations

from solver.schedule.margins import broken_ahead
from solver.schedule.publish import costs, total
from solver.schedule.situation import Orders, Situation, Vehicle
from solver.schedule.timetable import timetable

MOST_PERMUTED = 5
"""With more riders on board than this, only two orders are tried."""


def deliveries(situation: Situation, current: Orders) -> dict[str, list[int]]:
    return {
        name: _delivery(situation, vehicle, current[name])
        for name, vehicle in situation.vehicles.items()
        if vehicle.aboard
    }


def _delivery(situation: Situation, vehicle: Vehicle, current: Sequence[int]) -> list[int]:
    def broken(order: Sequence[int]) -> set[tuple[str, str | None]]:
        return {(margin.rule, margin.request) for margin in broken_ahead(situation, vehicle, order)}

    direct = [node for node in current if node - situation.n in vehicle.aboard]
    if vehicle.in_service and not broken(direct):
        return direct
    direct = _least_harmful(situation, vehicle, direct)
    forced = broken(direct)
    if broken(current) < forced:  # another stop can be a shortcut
        return list(current)
    # A limit that is lost either way is not worth a promise.
    promised = [node for node in current if node in direct or situation.request(node).promised]
    return promised if forced and len(promised) > len(direct) and broken(promised) <= forced else direct


def _least_harmful(situation: Situation, vehicle: Vehicle, dropoffs: Sequence[int]) -> list[int]:
    def due(node: int) -> float:
        trip = node - situation.n
        return min(situation.nodes[node].deadline, vehicle.aboard[trip] + situation.trips[trip].max_ride)

    def harm(order: Sequence[int]) -> tuple[float, ...]:
        broken = broken_ahead(situation, vehicle, order)
        cost = total(costs(situation, [timetable(situation, vehicle, order)]))
        return len(broken), -sum(margin.slack for margin in broken), cost

    few = len(dropoffs) <= MOST_PERMUTED
    orders: list[Sequence[int]] = [*permutations(dropoffs)] if few else [dropoffs, sorted(dropoffs, key=due)]
    return list(min(orders, key=harm))
