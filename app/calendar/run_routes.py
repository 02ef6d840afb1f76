"""A date's own runs."""

import datetime as dt
from typing import Annotated, Any

from fastapi import Body, Query

from app.calendar import day_runs, days, rosters, store, telling
from app.calendar.commands import ChangeRuns
from app.calendar.day_runs import DayRun
from app.calendar.pattern import MOST_DAYS
from app.calendar.tables import DayRow
from app.calendar.telling import ToTell
from app.fleet.records import DRIVERS, Fleet
from app.fleet.roster import Run, faults_of_runs
from app.log.changes import Author
from app.log.clashes import ThisSeen
from app.platform.columns import Json
from app.platform.fields import Date
from app.platform.http.access import DISPATCHER, VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.examples import agency as examples
from app.platform.http.examples import day as day_examples
from app.platform.http.patches import changes_to
from app.platform.http.routing import Call, v1_router
from app.rounds import rounds
from app.rounds.clock import clock_in
from app.rounds.dependencies import DRY_RUN, Now, QueryTime, rounds_of
from app.rounds.replies import Changed
from app.trips.schemas import shown_with
from solver import limits
from solver.documents.differences import differences, keyed_by_id
from solver.documents.plan import Result
from solver.documents.round import Round
from solver.errors import ConflictError, Fault, InputError

router = v1_router("calendar")
_EXTRA: Json = {"vehicle": "14", "driver": "d-4", "from": "06:30", "until": "09:00"}
_RUNS: Json = {
    "template": "weekday",
    "round_id": day_examples.CHANGED["id"],
    "items": [examples.DAY_RUN],
    "roster": [examples.RUN | {"driver": "d-4"}],
}


class DayRuns(Result):
    model_config = shown_with(_RUNS)

    template: str | None
    """Null where the date is closed."""
    round_id: str | None
    items: list[DayRun]
    roster: list[Run]
    """What its kind of day gave it. Where `items` differ, a person changed that."""


class ChangedRuns(Changed):
    model_config = shown_with(day_examples.CHANGED | {"runs": [examples.DAY_RUN], "to_tell": []})

    runs: list[DayRun]
    to_tell: list[ToTell]
    """The riders whom it left without a vehicle."""


@router.get("/days/{date}/runs", dependencies=[VIEWER])
def list_day_runs(date: Date, call: ThisCall) -> DayRuns:
    """Who drives which van on the date, beside the roster of its kind of day."""
    session, agency = call.session, store.read_agency(call.session)
    if day := session.get(DayRow, date):
        row = call.round = rounds.find_round(session, round_id=day.round_id)
        if not row.closed:
            view = rounds_of(call).open(session, row, Author.of(call.caller))
            items = day_runs.listed_runs(view.day.settings, view.day, _phones(call))
            roster = day_runs.runs_of(Round.model_validate(day.given))
            return DayRuns(template=day.template, round_id=row.id, items=items, roster=[*roster.values()])
    elif date >= agency.today and (name := agency.calendar.template_on(date)):
        items = day_runs.listed_runs(days.settings_for(session, name, date), None, _phones(call))
        return DayRuns(template=name, round_id=None, items=items, roster=[item.run for item in items])
    return DayRuns(template=None, round_id=None, items=[], roster=[])


@router.patch("/days/{date}/runs", dependencies=[DISPATCHER, DRY_RUN])
def change_day_runs(
    date: Date,
    changes: Annotated[
        dict[str, Annotated[dict[str, Any], changes_to(Run, "RunPatch")] | None],
        Body(max_length=limits.MAX_VEHICLES, examples=[{"extra": _EXTRA}]),
    ],
    call: ThisCall,
    seen: ThisSeen,
    now: Now = None,
    since: Annotated[
        QueryTime, Query(description="When the new van or driver took over, if that was before now.")
    ] = None,
) -> ChangedRuns:
    """By each run's id: the fields to change, a whole new run, or null to take it off. Riders keep their
    places where the van can carry them. It holds for this date alone, whatever becomes of the template.
    """
    session = call.session
    context = rounds_of(call).lock(session, _day_to_change(call, date).round_id, Author.of(call.caller))
    row = call.round = context.row
    if row.closed or clock_in(row) is None:
        raise ConflictError(Fault("date", "is closed" if row.closed else "is over, and keeps who drove"))
    old, before = context.day.settings, telling.Before.read(session, row.id)
    new = day_runs.with_run_changes(old, changes, Fleet.read(session))
    seen.check("round", row.id, _set_fields(old, new), row.id)
    with faults_of_runs([kind.id if kind.crew else None for kind in new.vehicles]):
        context.do(ChangeRuns(new, since), now=now)
    rosters.refuse_two_places(session)
    to_tell = telling.news_since(session, row.id, before, opened=False)
    call.keep_reply = not to_tell  # It would outlast the erasure of a rider whom it names.
    runs = day_runs.listed_runs(context.day.settings, context.day, _phones(call))
    return ChangedRuns.after(context, runs=runs, to_tell=to_tell)


def _day_to_change(call: Call, date: dt.date) -> DayRow:
    """A date beyond the horizon gets its round now, so that leave can be entered when it is granted."""
    session, agency = call.session, store.lock_agency(call.session)
    if day := session.get(DayRow, date):
        return day
    if not 0 <= (date - agency.today).days <= MOST_DAYS:
        raise InputError(Fault("date", f"must lie between today and {MOST_DAYS} days ahead"))
    if agency.calendar.template_on(date) is None:
        raise ConflictError(Fault("date", "is closed; open it in the calendar first"))
    return days.make_day(session, rounds_of(call), agency, date)[0]


def _set_fields(old: Round, new: Round) -> Json:
    before, after = (keyed_by_id(rounds.settings_document(each)) for each in (old, new))
    return {path: value for path, (_, value) in differences(before, after).items()}


def _phones(call: Call) -> dict[str, str | None]:
    drivers = DRIVERS.read_all(call.session) if call.caller.knows_riders else {}
    return {name: driver.phone for name, driver in drivers.items()}
