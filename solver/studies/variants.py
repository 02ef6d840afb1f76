"""The versions of a round that the studies compare."""

import random
from collections.abc import Collection, Sequence

from solver import limits
from solver.documents.load import Load
from solver.documents.policy import Risk
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.model.load_laws import chances, stated_law

StopKey = tuple[str, StopKind]
_KINDS: tuple[StopKind, ...] = ("pickup", "dropoff")


def from_scratch(round_: Round) -> Round:
    """The bookings alone, without what has happened or been promised, and without the will-calls."""
    requests = among([request.unpromised() for request in round_.requests if not request.will_call])
    return round_.replace(requests=requests, now=None, events=[], under_way=[], out_of_service=[])


def among(requests: Sequence[Request]) -> list[Request]:
    """Some of a round's requests. A return whose trip out is not among them stands alone."""
    ids = {None, *(request.id for request in requests)}
    return [r if r.return_of in ids else r.model_copy(update={"return_of": None}) for r in requests]


def with_risk(round_: Round, risk: Risk, **changes: object) -> Round:
    """Under `histogram`, a load that has none gets the law that the simulation draws it from."""
    risk = risk.model_copy(update=changes)
    requests = [_with_histogram(r) for r in round_.requests] if risk.model == "histogram" else round_.requests
    return round_.model_copy(update={"risk": risk, "requests": requests})


def with_spread(round_: Round, spread: int) -> Round:
    def widened(request: Request) -> Request:
        party = request.load.party
        if party.min < party.max:
            return request
        low, high = max(party.booked - spread, 0), min(party.booked + spread, limits.MAX_PEOPLE)
        load = Load(booked=party.booked, mean=party.booked, min=low, max=high)
        return request.model_copy(update={"load": load})

    return round_.model_copy(update={"requests": [widened(request) for request in round_.requests]})


def soft_stops(round_: Round) -> set[StopKey]:
    return {(r.id, kind) for r in round_.requests for kind in _KINDS if r.stop(kind).window == "soft"}


def draw_stops(round_: Round, share: float, seed: int, draw: int = 0) -> set[StopKey]:
    """Both stops of a random share of the requests. In one draw, a larger share holds every smaller one."""
    names = [request.id for request in round_.requests]
    random.Random(f"{seed} {draw}").shuffle(names)
    return {(name, kind) for name in names[: round(share * len(names))] for kind in _KINDS}


def with_soft_stops(round_: Round, soft: Collection[StopKey]) -> Round:
    """Every other stop becomes hard."""

    def changed(request: Request) -> Request:
        windows = {kind: "soft" if (request.id, kind) in soft else "hard" for kind in _KINDS}
        stops = {
            str(kind): request.stop(kind).model_copy(update={"window": windows[kind]}) for kind in _KINDS
        }
        return request.model_copy(update=stops)

    return round_.model_copy(update={"requests": [changed(request) for request in round_.requests]})


def _with_histogram(request: Request) -> Request:
    party = request.load.party
    if party.histogram is not None:
        return request
    law = {size: chance for size, chance in enumerate(chances(stated_law(party))) if chance}
    # A small variance can leave the booked size no chance.
    booked = min(max(party.booked, min(law)), max(law))
    return request.model_copy(update={"load": Load(booked=booked, histogram=law)})
