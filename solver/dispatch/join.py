"""Extra passengers join a booked party, in the seats that were held back."""

from collections import Counter
from datetime import datetime

from solver import limits
from solver.dispatch.outcome import Day, Refusal
from solver.dispatch.revision import Revision, find_request
from solver.documents.load import Load, Party
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.errors import Fault, InputError, LimitError
from solver.rules.seats import fits
from solver.schedule.situation import Situation
from solver.schedule.timetable import Timetable, timetable
from solver.travel.sources import Roads
from solver.wording import counted


def join(
    round_: Round, plan: Plan, request_id: str, *, extra: int, now: datetime, roads: Roads | None = None
) -> Day | Refusal:
    """The party stays on its vehicle, at its times."""
    request = find_request(round_, request_id)
    if extra < 1:
        raise InputError(Fault("extra", "must be at least 1"))
    if request.load.booked + extra > limits.MAX_PEOPLE:
        raise LimitError(Fault("extra", f"a party has at most {limits.MAX_PEOPLE} people"))
    too_late = Refusal(
        reason="too_late", detail="The party's pickup is over. Book a new trip for the others."
    )
    if any(e.request == request_id and (e.kind != "picked_up" or e.party is not None) for e in round_.events):
        return too_late
    revision = Revision(round_, plan, now=now, roads=roads)
    if (course := revision.carrier(request_id)) is None:
        return Refusal(reason="not_served", detail="The party has no vehicle. Change its booking instead.")
    load = _joined(request.load, extra, keep_histogram=round_.risk.model == "histogram")
    requests = [r.model_copy(update={"load": load}) if r is request else r for r in round_.requests]
    situation, orders = revision.apply(requests=requests)
    name, trip = course.vehicle.name, situation.trip_of[request_id]
    table = timetable(situation, situation.vehicles[name], orders.get(name, ()))
    if situation.departure(dict(table.stops)[trip]) < situation.now:
        return too_late
    return _overflow(situation, table, trip, extra) or revision.publish(situation, orders)


def _joined(load: Load, extra: int, *, keep_histogram: bool) -> Load:
    party, size = load.party, load.booked + extra
    if party.max <= size:
        return Load(booked=size)
    if load.histogram is not None and keep_histogram:
        weights: Counter[int] = Counter()
        for people, weight in load.histogram.items():
            weights.update({max(people, size): weight})
        return Load(booked=size, histogram=dict(weights))
    mean = max(party.mean, size)
    stated = load.variance is not None or load.histogram is not None
    variance = min(party.variance, (mean - size) * (party.max - mean)) if stated else None
    return Load(booked=size, min=size, max=party.max, mean=mean, variance=variance)


def _overflow(situation: Situation, table: Timetable, trip: int, extra: int) -> Refusal | None:
    seats, risk = table.vehicle.vehicle_type.seats, situation.round.risk
    riding: dict[int, Party] = {}
    too_many = []
    for node, _ in table.stops:
        if node >= situation.n:
            del riding[node - situation.n]
            continue
        riding[node] = situation.trips[node].party
        if trip in riding and not fits(list(riding.values()), seats, risk):
            too_many.append(sum(party.booked for party in riding.values()))
    if not too_many:
        return None
    more, advice = counted(extra, "more seat"), "Book a separate trip for the others."
    if max(too_many) > seats:
        return Refusal(
            reason="no_seats", detail=f"The vehicle does not have {more} for the whole ride. {advice}"
        )
    limit = f"{risk.violation_probability * 100:g}%"
    return Refusal(
        reason="risk_limit", detail=f"Taking {more} would put the risk of overflow above {limit}. {advice}"
    )
