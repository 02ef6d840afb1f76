"""The legs of a rider's day, and their order."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.check.itinerary import Itinerary
from solver.check.violation import CLOCK_SLACK_MIN, Violation
from solver.documents.round import Round
from solver.wording import clock_time


def chains(round_: Round) -> Iterator[list[str]]:
    """Each trip that has a return, with the legs that follow it."""
    booked = {request.id for request in round_.requests}
    after = {request.return_of: request.id for request in round_.requests if request.return_of in booked}
    returns = set(after.values())
    for first in after:
        if first and first not in returns:
            chain = [first]
            while chain[-1] in after:
                chain.append(after[chain[-1]])
            yield chain


class LegOrder:
    """Of the legs that these routes serve, each route with its vehicle's name."""

    def __init__(self, round_: Round, ways: Sequence[tuple[str, Itinerary]]) -> None:
        self._clock, self._ways = round_.clock, ways
        points = ((name, point) for name, way in ways for point in way.points)
        self._stops = {(p.stop.request, p.stop.kind): (name, p) for name, p in points if p.stop}
        absent = round_.no_shows | {request.id for request in round_.requests if request.will_call}
        links = (link for chain in chains(round_) for link in pairwise(x for x in chain if x not in absent))
        self._before = {back: out for out, back in links if (out, "dropoff") in self._stops}

    def fill_in_times(self) -> None:
        """Waiting can pass along every link once. Any more, and some legs wait for each other."""
        for _ in self._before:
            arrivals = self._arrivals()
            if not sum(way.wait_for(arrivals) for _, way in self._ways):
                return

    def violations(self) -> Iterator[Violation]:
        for back, arrival in self._arrivals().items():
            vehicle, pickup = self._stops.get((back, "pickup"), (None, None))
            if pickup and pickup.time < arrival - CLOCK_SLACK_MIN:
                begins, ends = (clock_time(self._clock.moment(time)) for time in (pickup.time, arrival))
                detail = (
                    f"The pickup of {back} at {begins} is before the drop-off of {self._before[back]}, "
                    f"the leg before it, has ended at {ends}."
                )
                yield Violation(rule="order", request=back, vehicle=vehicle, detail=detail)

    def _arrivals(self) -> dict[str, float]:
        dropoffs = {back: self._stops[out, "dropoff"][1] for back, out in self._before.items()}
        return {back: point.time + point.service for back, point in dropoffs.items()}
