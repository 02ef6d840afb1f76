"""Extra passengers join a booked party, in the seats that were held back."""

from collections import Counter
from datetime import datetime

from solver import limits
from solver.dispatch import apply_reports
from solver.dispatch.clock import at_time
from solver.dispatch.on_demand import Refusal
from solver.dispatch.publish import publish
from solver.documents.load import Load
from solver.errors import Fault, InputError, LimitError
from solver.model.day import Day
from solver.model.timetable import Timetable
from solver.rules.limits import margins
from solver.wording import counted


def join(day: Day, request_id: str, *, extra: int, now: datetime) -> Day | Refusal:
    """The party stays on its vehicle, at its times."""
    request = day.request(request_id)
    if extra < 1:
        raise InputError(Fault("extra", "must be at least 1"))
    if request.load.booked + extra > limits.MAX_PEOPLE:
        raise LimitError(Fault("extra", f"a party has at most {limits.MAX_PEOPLE} people"))
    too_late = Refusal(
        reason="too_late", detail="The party's pickup is over. Book a new trip for the others."
    )
    if any(event.kind != "picked_up" or event.party is not None for event in day.reports(request_id)):
        return too_late
    if (vehicle := day.carriers.get(request_id)) is None:
        return Refusal(reason="not_served", detail="The party has no vehicle. Change its booking instead.")
    before = at_time(day, now)
    activities = before.timetable(vehicle).activities
    if next(activity for activity in activities if activity.request == request_id).departure < before.minute:
        return too_late
    load = _joined(request.load, extra, keep_histogram=day.settings.risk.model == "histogram")
    day = before.with_requests([request.model_copy(update={"load": load})])
    timetable = apply_reports.revised(day, vehicle, activities)
    return _overflow(day, timetable, request_id, extra) or publish(before, day.with_timetables([timetable]))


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


def _overflow(day: Day, timetable: Timetable, request: str, extra: int) -> Refusal | None:
    rules = {margin.rule for margin in margins(day, timetable) if request in margin.aboard}
    if not rules & {"seats", "risk"}:
        return None
    more, advice = counted(extra, "more seat"), "Book a separate trip for the others."
    if "seats" in rules:
        return Refusal(
            reason="no_seats", detail=f"The vehicle does not have {more} for the whole ride. {advice}"
        )
    limit = f"{day.settings.risk.violation_probability * 100:g}%"
    return Refusal(
        reason="risk_limit", detail=f"Taking {more} would put the risk of overflow above {limit}. {advice}"
    )
