"""Keeps a plan valid after a dispatcher's change, until the next solve."""

from collections.abc import Collection, Iterable, Sequence

from solver.dispatch.outcome import Day
from solver.dispatch.revision import Revision
from solver.planning.moves import rides
from solver.planning.openings import Openings
from solver.schedule.margins import broken_ahead
from solver.schedule.situation import Orders, Situation


def repair(revision: Revision, situation: Situation, orders: Orders, changed: Iterable[str] = ()) -> Day:
    """Takes riders off each route until it breaks nothing new, and finds the displaced a place if it can.

    Riders whose bookings were `changed` are the first to go. Those without a promise give way to one with.
    """
    changed = set(changed)
    mending = _Mending(revision, situation, changed)
    mended = mending.mend(orders)
    if mending.lost_promises(mended):
        promises_first = mending.mend(_promised_only(situation, orders))
        mended = min(mended, promises_first, key=mending.lost_promises)
    return revision.publish(situation, mended, changed)


class _Mending:
    def __init__(self, revision: Revision, situation: Situation, changed: Collection[str]) -> None:
        plan, self._situation = revision.plan, situation
        self._excused = {(b.rule, b.request, b.vehicle) for b in plan.breaches} if plan else set()
        self._suspects = {situation.trip_of[request] for request in changed}
        served = rides(plan).keys() & situation.trip_of.keys() if plan else set()
        self._owed = {situation.trip_of[request] for request in served} | situation.promised

    def mend(self, orders: Orders) -> Orders:
        kept = {name: self._trimmed(name, order) for name, order in orders.items()}
        displaced = [trip for trip in self._situation.unserved(kept) if trip in self._owed]
        if not displaced:
            return kept
        openings = Openings(self._situation, kept)
        openings.fill(displaced)
        return openings.orders

    def lost_promises(self, orders: Orders) -> int:
        return len(self._situation.promised.intersection(self._situation.unserved(orders)))

    def _trimmed(self, name: str, order: Sequence[int]) -> Sequence[int]:
        situation = self._situation
        while waiting := [node for node in reversed(order) if node < situation.n]:
            broken = broken_ahead(situation, situation.vehicles[name], order)
            harmed = {m.request for m in broken if (m.rule, m.request, name) not in self._excused}
            if not harmed:
                break
            leaving = max(
                waiting, key=lambda trip: (trip in self._suspects, situation.request(trip).id in harmed)
            )
            order = [node for node in order if node % situation.n != leaving]
        return order


def _promised_only(situation: Situation, orders: Orders) -> Orders:
    """Riders on board stay too."""
    leaving = {trip for trip in situation.open_trips if not situation.request(trip).promised}
    return {name: [n for n in order if n % situation.n not in leaving] for name, order in orders.items()}
