"""The calendar: which kind of day each date is."""

from typing import Annotated

from fastapi import Body
from pydantic import ConfigDict

from app.calendar import pattern, store, telling
from app.calendar.pattern import Calendar
from app.calendar.service import DayChange, Update
from app.calendar.telling import ToTell
from app.log import clashes
from app.log.changes import Author, Entry, add_change
from app.log.clashes import ThisSeen
from app.platform.columns import Json
from app.platform.http.access import DISPATCHER, VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import Call, v1_router
from app.rounds.dependencies import DRY_RUN, rounds_of

router = v1_router("calendar")
_SUBJECT_ID = "calendar"
_CLOSED = {"date": "2027-03-03", "change": "closed", "template": None, "trips": 0}
UPDATE_EXAMPLE: Json = {
    "days": [_CLOSED | {"moved": 0, "kept": [], "notices": []}],
    "to_tell": [telling.EXAMPLE],
}


class SavedCalendar(Calendar):
    model_config = ConfigDict(json_schema_extra={"examples": [pattern.EXAMPLE | UPDATE_EXAMPLE]})

    days: list[DayChange]
    """What it did to each day that it reached."""
    to_tell: list[ToTell]


@router.get("/calendar", dependencies=[VIEWER])
def read_calendar(call: ThisCall) -> Calendar:
    """The calendar, as a PUT takes it. Until one is set, every day is closed."""
    clashes.mark(call, "calendar", _SUBJECT_ID)
    return store.read_agency(call.session).calendar


@router.put("/calendar", dependencies=[DISPATCHER, DRY_RUN])
def save_calendar(
    calendar: Annotated[Calendar, Body(examples=[pattern.EXAMPLE])], call: ThisCall, seen: ThisSeen
) -> SavedCalendar:
    """Makes, closes, opens and changes the coming days to match, and lists the riders who must be told."""
    before, update = store.lock_agency(call.session), update_for(call)
    stored = before.calendar.as_logged()
    calendar = Calendar.from_log(seen.merged("calendar", _SUBJECT_ID, stored, calendar.as_logged()))
    if calendar.as_logged() != stored:
        entry = Entry.between("calendar", _SUBJECT_ID, "changed", stored, calendar.as_logged())
        add_change(call.session, update.author, "calendar", [entry])
    update.set_calendar(calendar, before)
    clashes.mark(call, "calendar", _SUBJECT_ID)
    call.keep_reply = not update.to_tell  # It would outlast the erasure of a rider whom it names.
    return SavedCalendar(**dict(calendar), days=update.days, to_tell=update.to_tell)


def update_for(call: Call) -> Update:
    return Update(call.session, rounds_of(call), Author.of(call.caller))
