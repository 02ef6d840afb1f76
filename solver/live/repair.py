"""Keeps a plan valid after a dispatcher's change, until the next solve."""

from collections.abc import Iterable

from solver.live.outcome import Day
from solver.live.revision import Revision
from solver.planning.openings import Openings
from solver.schedule.margins import broken_ahead
from solver.schedule.situation import Orders, Situation


def repair(revision: Revision, situation: Situation, orders: Orders, changed: Iterable[str] = ()) -> Day:
    """Takes riders off each route until it breaks nothing new, and finds the displaced a place if it can.

    Riders whose bookings were `changed` are the first to go.
    """
    plan, changed = revision.plan, set(changed)
    excused = {(breach.rule, breach.request, breach.vehicle) for breach in plan.breaches} if plan else set()
    suspects = {situation.trip_of[request] for request in changed}
    kept = {}
    for name, order in orders.items():
        while any(node < situation.n for node in order):
            broken = broken_ahead(situation, situation.vehicles[name], order)
            harmed = {m.request for m in broken if (m.rule, m.request, name) not in excused}
            if not harmed:
                break
            waiting = [node for node in reversed(order) if node < situation.n]
            leaving = max(waiting, key=lambda trip: (trip in suspects, situation.request(trip).id in harmed))
            order = [node for node in order if node % situation.n != leaving]
        kept[name] = order
    served = {stop.request for route in plan.routes for stop in route.stops} if plan else set()
    if displaced := [trip for trip in situation.unserved(kept) if situation.request(trip).id in served]:
        openings = Openings(situation, kept)
        openings.fill(displaced)
        return revision.publish(situation, openings.orders, changed)
    return revision.publish(situation, kept, changed)
