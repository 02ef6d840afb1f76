"""Changes a round's name, hours, fleet and rules."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from solver.dispatch.clock import at_time, local_time
from solver.dispatch.reading import resume_day
from solver.dispatch.repair import repair
from solver.dispatch.runs import with_swaps_noted
from solver.documents.round import Round
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day
from solver.report.round import write_round
from solver.travel.sources import Roads

REPLACED, MERGED = ("name", "start", "end", "vehicles"), ("policy", "risk", "replanning", "travel")
_FIXED_TRAVEL = ("source", "minutes", "km")


def change_settings(
    day: Day, changes: Mapping[str, object], *, now: datetime | None = None, roads: Roads | None = None
) -> Day:
    """Riders keep their places where those still work. A null restores a field's default."""
    return apply_settings(day, changed_settings(day.settings, changes), now=now, roads=roads)


def apply_settings(
    day: Day, settings: Round, *, now: datetime | None, roads: Roads | None, since: datetime | None = None
) -> Day:
    """`since` is when a run's new van or driver took it over, if that was before now."""
    if settings == day.settings:
        return day
    before = at_time(day, now)
    since = since and local_time(day.settings, since, "since")
    if since and (present := before.now or now) and since > present:
        raise InputError(Fault("since", "is after now; make the swap when it happens"))
    day = with_settings(before, with_swaps_noted(before, settings, since or before.now), roads)
    return repair(before, day, upset=day.vehicles)


def changed_settings(settings: Round, changes: Mapping[str, object]) -> Round:
    if others := [name for name in changes if name not in (*REPLACED, *MERGED)]:
        cause = f"cannot be changed here; only {', '.join((*REPLACED, *MERGED))} can"
        raise InputError(*(Fault(name, cause) for name in others[:10]))
    fields = {
        name: dict(getattr(settings, name)) | value if name in MERGED and isinstance(value, dict) else value
        for name, value in changes.items()
    }
    changed = settings.replace(**fields)
    if fixed := [f for f in _FIXED_TRAVEL if getattr(changed.travel, f) != getattr(settings.travel, f)]:
        raise InputError(*(Fault(f"travel.{name}", "cannot be changed; make a new round") for name in fixed))
    return changed


def with_settings(day: Day, settings: Round, roads: Roads | None) -> Day:
    """Every vehicle keeps its order of stops, whatever that now breaks."""
    return replace(
        resume_day(_fitted(write_round(day), settings), day.plan, roads), stated_now=day.stated_now
    )


def _fitted(old: Round, settings: Round) -> Round:
    """Nothing in it names a vehicle that is gone."""
    names = {name for kind in settings.vehicles for name in kind.names}
    if gone := [journey.vehicle for journey in old.under_way if journey.vehicle not in names]:
        cause = "{} has left its depot, so it must stay in the fleet; take it out of service"
        raise ConflictError(*(Fault("vehicles", cause.format(name)) for name in gone))
    return settings.replace(
        requests=[
            request if request.vehicle in (None, *names) else request.model_copy(update={"vehicle": None})
            for request in old.requests
        ],
        now=old.now,
        events=old.events,
        under_way=old.under_way,
        out_of_service=[name for name in old.out_of_service if name in names],
    )
