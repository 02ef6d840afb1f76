"""A date's own runs: how they differ from its roster, and how a dispatcher changes them."""

from collections.abc import Mapping
from typing import Literal

from pydantic import AwareDatetime, ValidationError

from app.accounts import keys
from app.calendar import rosters
from app.driving import sheets
from app.driving.store import erase_position
from app.fleet.records import OF_THE_VAN, Fleet
from app.fleet.roster import Run
from app.platform.columns import Json
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from app.rounds.saving import Change
from solver.dispatch.clock import at_time
from solver.documents.crew import PARTS, Crew, EarlierCrew
from solver.documents.plan import Result
from solver.documents.round import Round
from solver.documents.vehicle import VehicleType
from solver.errors import Fault, InputError
from solver.model.day import Day
from solver.wording import Sentence

RunState = Literal["planned", "under_way", "over", "out_of_service"]


class DayRun(Result):
    run: Run
    crew: Crew
    earlier_crews: list[EarlierCrew]
    driver_phone: str | None = None
    """A viewer is not shown it."""
    state: RunState
    held_until: AwareDatetime | None = None
    """It cannot start sooner, since its van or driver is late back from another run."""
    trips: int


def runs_of(settings: Round) -> dict[str, Run]:
    return {kind.id: Run.of(kind, settings) for kind in settings.vehicles if kind.crew and kind.count}


def listed_runs(settings: Round, day: Day | None, phones: Mapping[str, str | None]) -> list[DayRun]:
    """In the order in which they start. A date that has no round yet has no `day`."""
    day = day and at_time(day, clock_time())
    kinds = sorted(settings.vehicles, key=lambda kind: kind.available_from or settings.start)
    return [
        DayRun(
            run=Run.of(kind, settings),
            crew=kind.crew,
            earlier_crews=kind.earlier_crews,
            driver_phone=phones.get(kind.crew.driver or ""),
            state=_state(day, kind) if day else "planned",
            held_until=kind.held_until,
            trips=len(day.timetable(kind.id).riders) if day else 0,
        )
        for kind in kinds
        if kind.crew and kind.count
    ]


def with_run_changes(settings: Round, changes: Mapping[str, Json | None], fleet: Fleet) -> Round:
    """Each run named gets the fields given, is added if it is new, or is taken off for a null.

    The runs are not yet held against each other, since that depends on when a swap takes effect.
    """
    kinds, runs = {kind.id: kind for kind in settings.vehicles}, runs_of(settings)
    for name, fields in changes.items():
        if name in kinds and not kinds[name].crew:
            raise InputError(Fault(name, "is the id of a vehicle type; give the run another"))
        if fields is None:
            if kinds.pop(name, None) is None:
                raise InputError(Fault(name, "is not a run of this date"))
            continue
        run = _changed(name, runs.get(name), fields, fleet)
        kept = dict(kinds[name]) if name in runs else {}
        if name not in runs or run.vehicle != runs[name].vehicle:
            kept |= dict.fromkeys(OF_THE_VAN) | fleet.van_fields(run.vehicle)
        crew = fleet.crew(run.vehicle, run.driver)
        kinds[name] = VehicleType.model_validate(kept | run.shift_in(settings) | {"crew": crew})
    return settings.model_copy(update={"vehicles": [*kinds.values()]})


def after_new_settings(context: RoundContext, change: Change) -> None:
    """What follows from any change to a round's runs, even by an undo or a PATCH of the round."""
    old, new = change.old.settings, change.new.settings
    if not change.details.get("by_calendar") and list(old.stints()) != list(new.stints()):
        rosters.refuse_two_places(context.session)  # The calendar asks this once it has changed all its days.
    for kind in new.vehicles:
        was = old.crew_of(kind.id)
        if kind.crew and (was is None or was.driver not in (None, kind.crew.driver)):
            _end_link(context, kind.id, was)


def _end_link(context: RoundContext, run: str, was: Crew | None) -> None:
    """Whoever no longer drives a run must not see its riders, report for it, or stand for it on the map."""
    sheets.forget_phone(context, run)
    erase_position(context.session, round_id=context.row.id, vehicle=run)
    if keys.revoke_driver_tokens(context.session, round_id=context.row.id, vehicle=run):
        name = (was and was.name_of("driver")) or "The last driver"
        text = f"{name}'s link to {run} no longer works. Send the new driver one."
        context.notices.append(Sentence(text, "link_ended", name=name, run=run))


def _changed(name: str, old: Run | None, fields: Json, fleet: Fleet) -> Run:
    if fields.get("id", name) != name:
        raise InputError(Fault(f"{name}.id", "cannot be changed"))
    try:
        run = Run.model_validate((old.model_dump() if old else {}) | fields | {"id": name})
    except ValidationError as error:
        faults = InputError.from_validation(error).faults
        raise InputError(*(Fault(f"{name}.{f.place}".rstrip("."), f.cause) for f in faults)) from error
    for part in PARTS:
        if (named := getattr(run, part)) != getattr(old, part, None) and (
            cause := fleet.why_not(part, named)
        ):
            raise InputError(Fault(f"{name}.{part}", cause))
    return run


def _state(day: Day, kind: VehicleType) -> RunState:
    if kind.id in day.out_of_service:
        return "out_of_service"
    back = day.clock.moment(day.timetables[kind.id].end) if kind.id in day.timetables else day.settings.start
    if clock_time() >= max(back, kind.available_until or day.settings.end):
        return "over"
    return "under_way" if clock_time() > (kind.available_from or day.settings.start) else "planned"
