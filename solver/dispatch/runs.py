"""Runs on the day: another van or driver takes one over, or it waits for one that is late back."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from solver.documents.crew import PARTS, EarlierCrew, Part
from solver.documents.round import Round
from solver.documents.vehicle import VehicleType
from solver.errors import ConflictError, Fault
from solver.model.day import Day
from solver.model.numbers import make_vehicles
from solver.model.timetable import SAME_TIME_MIN
from solver.rules.carriers import barriers
from solver.rules.seats import overloads
from solver.wording import Sentence, listed

_HOLD_STEP = timedelta(minutes=5)
"""A hold moves in these steps, so that not every report moves the next run's riders."""


class _LateRun(NamedTuple):
    kind: VehicleType
    start: datetime
    back: datetime


def with_swaps_noted(day: Day, settings: Round, since: datetime | None) -> Round:
    """The new settings, in which each run that has begun keeps who had it until `since`.

    Raises ConflictError where the new van or driver cannot take it over.
    """
    old = {kind.id: kind for kind in day.settings.vehicles if kind.crew}
    swaps = {kind.id: parts for kind in settings.vehicles if (parts := _swapped(old.get(kind.id), kind))}
    if since is None or not swaps:
        return settings
    kinds = [_taken_over(day, old[k.id], k, since) if k.id in swaps else k for k in settings.vehicles]
    settings = settings.replace(vehicles=kinds)
    if faults := [fault for run, parts in swaps.items() for fault in _obstacles(day, settings, run, parts)]:
        raise ConflictError(*faults)
    return settings


def with_holds(day: Day, earlier: Iterable[Day], *, may_shorten: bool) -> Round:
    """The Day's settings, with each run that is still at its depot held until its van and driver are back.

    They may be out on a run of this Day, or of an `earlier` one, as after a night shift.
    """
    runs = [kind for kind in day.settings.vehicles if kind.crew and kind.count]
    late = [run for each in (day, *earlier) for run in _late_runs(each)]
    in_doubt = (kind for kind in runs if late or kind.held_until)
    holds = {kind.id: _hold(day, kind, late) for kind in in_doubt if not day.timetable(kind.id).past}
    for kind in (kind for kind in runs if kind.held_until and kind.id in holds and not may_shorten):
        holds[kind.id] = max(filter(None, (kind.held_until, holds[kind.id])))
    if all(holds.get(kind.id, kind.held_until) == kind.held_until for kind in runs):
        return day.settings
    return day.settings.replace(
        vehicles=[
            kind.model_copy(update={"held_until": holds[kind.id]}) if kind.id in holds else kind
            for kind in day.settings.vehicles
        ]
    )


def _swapped(old: VehicleType | None, new: VehicleType) -> list[Part]:
    if not (old and old.crew and new.crew):
        return []
    return [part for part in PARTS if old.crew.id_of(part) != new.crew.id_of(part)]


def _taken_over(day: Day, old: VehicleType, new: VehicleType, since: datetime) -> VehicleType:
    begins, ends = old.available_from or day.settings.start, old.available_until or day.settings.end
    if since >= ends and _back_at(day, old.id) <= day.clock.minute(since):
        cause = f"{old.id} ended at {ends:%H:%M}. To correct who had it, say since when."
        raise ConflictError(Fault("since", Sentence(cause, "run_over", run=old.id, time=f"{ends:%H:%M}")))
    earlier = [crew for crew in old.earlier_crews if crew.until < since]
    if since > begins and (relieved := old.crew_at(since - timedelta.resolution)):
        earlier.append(EarlierCrew(**dict(relieved) | {"until": since}))
    changes: dict[str, object] = {"earlier_crews": earlier}
    if (
        old.count and day.timetable(old.id).past and new.start != old.start
    ):  # Its past began at the old depot.
        changes |= {"start": old.start, "end": new.end or new.start}
    return new.model_copy(update=changes)


def _obstacles(day: Day, settings: Round, run: str, parts: list[Part]) -> Iterator[Fault]:
    """A run that has not set off can wait for its crew, and has nobody on board."""
    crew, van = settings.crew_of(run), make_vehicles(settings).get(run)
    if not (crew and van and run in day.vehicles and (timetable := day.timetable(run)).past):
        return
    aboard = [name for name in timetable.aboard if timetable.stops[name, "pickup"].time <= day.minute]
    lacking = any(barriers(day.requests[name], van) for name in aboard)
    if "vehicle" in parts and (lacking or overloads([day.trips[r] for r in aboard], van.type, settings.risk)):
        name = crew.name_of("vehicle") or ""
        cause = (
            f"{name} cannot carry those on board of {run}: {listed(aboard)}. Swap once they are dropped off, "
            f"or take {run} out of service and say where it stands, so that other runs collect them."
        )
        yield Fault("", Sentence(cause, "cannot_carry_aboard", name=name, run=run, requests=aboard))
    kinds = {kind.id: kind for kind in settings.vehicles}
    for other in kinds.keys() & day.timetables.keys() - {run}:
        if day.timetable(other).past and (back := _back_at(day, other)) > day.minute:
            for part in {*parts} & {*_shared(kinds[run], kinds[other])}:
                name, time = crew.name_of(part) or "", f"{day.clock.moment(back):%H:%M}"
                cause = f"{name} is still out on {other}, until {time}."
                yield Fault("", Sentence(cause, "still_out", name=name, run=other, time=time))


def _back_at(day: Day, run: str) -> float:
    """A run that is out of service frees its crew as soon as it is empty."""
    if run not in day.timetables or (run in day.out_of_service and not day.timetable(run).order):
        return -math.inf
    return day.timetables[run].end


def _late_runs(day: Day) -> Iterator[_LateRun]:
    for kind in (kind for kind in day.settings.vehicles if kind.crew and kind.count):
        if (back := _back_at(day, kind.id)) > day.vehicles[kind.id].type.latest + SAME_TIME_MIN:
            yield _LateRun(kind, kind.available_from or day.settings.start, day.clock.moment(back))


def _hold(day: Day, kind: VehicleType, late: Sequence[_LateRun]) -> datetime | None:
    start = kind.available_from or day.settings.start
    back = max((run.back for run in late if run.start < start and _shared(run.kind, kind)), default=start)
    if back <= start:
        return None
    steps = math.ceil((back - start) / _HOLD_STEP)
    hold = min(start + steps * _HOLD_STEP, kind.available_until or day.settings.end)
    return kind.held_until if kind.held_until == hold + _HOLD_STEP else hold


def _shared(one: VehicleType, other: VehicleType) -> list[Part]:
    if not (one.crew and other.crew):
        return []
    return [part for part in PARTS if one.crew.id_of(part) == other.crew.id_of(part) is not None]
