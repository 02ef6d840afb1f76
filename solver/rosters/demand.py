"""Past days' trips as they were asked for, moved to one date, and made more or fewer."""

import random
from collections.abc import Callable, Iterable, Sequence
from datetime import date, timedelta

from solver import limits
from solver.documents.request import Request, Stop
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.rosters.shifts import noon_of

PastDays = Callable[[int], Sequence[Request]]
"""Gives the trips of the day with this number, on the date of the round that the roster is sized in."""
_COPIES_APART_MIN = 45
"""A copy at its original's very time would share its ride for nothing."""
_OF_THE_DAY = dict.fromkeys(("vehicle", "first_leg", "promised_from", "promised_until", "rider_id"))


def as_asked(requests: Iterable[Request], day: date, zone: Zone, round_: Round) -> list[Request]:
    """Those of a day in `zone`, at the same local times in `round_`, without what dispatch made of them.

    A will-call that was never called has no time, and is left out.
    """
    apart = noon_of(round_.start.date(), round_.clock.zone) - noon_of(day, zone)
    return [_later(_first_asked(request), apart) for request in requests if not request.will_call]


def scaled(days: PastDays, day: int, count: int, scale: float) -> list[Request]:
    """Fewer are a sample of the day's own. More are drawn from the next day's, at somewhat other times."""
    own, draws = list(days(day)), random.Random(day)
    wanted = min(round(scale * len(own)), limits.MAX_REQUESTS)
    if wanted <= len(own):
        kept = set(draws.sample(range(len(own)), len(own))[:wanted])
        return [request for number, request in enumerate(own) if number in kept]
    others = days((day + 1) % count) or own
    copies = []
    for number in range(wanted - len(own)):
        apart = timedelta(minutes=draws.randint(-_COPIES_APART_MIN, _COPIES_APART_MIN))
        copy = _later(draws.choice(others), apart)
        copies.append(copy.model_copy(update={"id": f"added trip {number} of {wanted}", "return_of": None}))
    return own + copies


def within_hours(requests: Iterable[Request], round_: Round) -> list[Request]:
    """Those that the round can hold. A leg whose leg before is not among them stands alone."""

    def fits(stop: Stop) -> bool:
        return (stop.earliest or round_.start) <= round_.end and (stop.latest or round_.end) >= round_.start

    held = {request.id: request for request in requests if fits(request.pickup) and fits(request.dropoff)}

    def follows(request: Request) -> bool:
        before = held.get(request.return_of or "")
        due, ready = before and before.dropoff.latest, request.pickup.earliest
        return before is not None and not (due and ready and ready < due)

    return [r if follows(r) else r.model_copy(update={"return_of": None}) for r in held.values()]


def _first_asked(request: Request) -> Request:
    """A rider who was collected from a broken-down van had asked for a ride from their own door."""
    pickup = request.first_leg.pickup if request.first_leg else request.pickup
    return request.model_copy(update=_OF_THE_DAY | {"pickup": pickup})


def _later(request: Request, apart: timedelta) -> Request:
    def moved(stop: Stop) -> Stop:
        times = {"earliest": stop.earliest, "latest": stop.latest}
        return stop.model_copy(update={name: at and at + apart for name, at in times.items()})

    return request.model_copy(update={"pickup": moved(request.pickup), "dropoff": moved(request.dropoff)})
