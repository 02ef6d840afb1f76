"""Stores anew, once, each round that a migration has set aside as documents."""

import json
from dataclasses import replace

from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from app.log.changes import Author
from app.platform.columns import Json, Row, now
from app.platform.settings import Settings
from app.reports import store as reports
from app.rounds import plans, rounds
from app.rounds.clock import present, runs_by_the_clock
from app.rounds.effects import image_of
from app.rounds.road_cache import roads_as_stored
from app.rounds.saving import Change, save_change
from app.rounds.tables import PlanRow, RoundRow
from solver.dispatch.effects import emptied
from solver.dispatch.reading import assembled_day, resume_day
from solver.documents.clock import localize
from solver.documents.events import Event
from solver.documents.plan import Plan, Route
from solver.documents.request import Request
from solver.documents.round import Round
from solver.errors import InputError, TravelError
from solver.model.day import Day
from solver.model.numbers import make_vehicles
from solver.report.figures.record import Record, record_day
from solver.travel.sources import Roads

_AUTHOR = Author("an earlier version", automatic=True)


class SetAsideRow(Row):
    __tablename__ = "rounds_to_upgrade"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    parts: Mapped[Json]
    """The fields that its document lacks. In place of `under_way`, it may have `timetables` and `routes`."""


def upgrade_next_round(session: Session, settings: Settings) -> bool:
    """False where none is left."""
    if (aside := session.scalar(select(SetAsideRow).order_by(SetAsideRow.round_id).limit(1))) is None:
        return False
    _store(session, settings, session.get_one(RoundRow, aside.round_id), aside.parts)
    session.delete(aside)
    return True


def _store(session: Session, settings: Settings, row: RoundRow, parts: Json) -> None:
    stored = session.get(PlanRow, row.id)
    plan, stale = plans.read_document(stored) if stored else None, bool(stored and stored.stale)
    if plan and "routes" in parts:
        plan.routes = list(map(Route.model_validate, parts["routes"]))
    try:
        day = _day(row, parts, plan, roads_as_stored(session, settings=settings, row=row))
    except (InputError, TravelError):  # Its drives were not kept, so they are estimated until it is solved.
        day, stale = (
            _day(row, parts, plan and plan.model_copy(update={"travel_source": "estimate"}), None),
            True,
        )
    if row.now or "timetables" in parts:
        day = replace(day, stated_now=row.stated_now and localize(row.stated_now, day.clock.zone))
    report, provisional = (stored.risk_report, stored.provisional) if stored else ("", False)
    change = Change(
        _AUTHOR, "upgrade", emptied(day), day, stale, provisional, is_edit=False, starts_afresh=True
    )
    save_change(session, row, change)
    if stored:
        stored.risk_report = report
    if not runs_by_the_clock(row):
        begun = day.now or (plan and row.start <= now())
        record = record_day(day, present(row), over=row.end < now()) if begun else Record()
        reports.save_record(session, row=row, record=record, at=now())


def _day(row: RoundRow, parts: Json, plan: Plan | None, roads: Roads | None) -> Day:
    document = row.document
    if roads is None and document.get("travel", {}).get("source") == "osrm":
        document = document | {"travel": document["travel"] | {"source": None}}
    if "timetables" not in parts:
        return resume_day(Round.model_validate(document | parts), plan, roads)
    settings = Round.model_validate(document)
    round_ = settings.model_copy(
        update={
            "requests": list(map(Request.model_validate, parts["requests"])),
            "events": list(map(Event.model_validate, parts["events"])),
            "now": rounds.time_of(row),
            "out_of_service": parts["out_of_service"],
        }
    )
    vehicles = make_vehicles(settings)
    timetables = [
        image_of(json.loads(text)).timetable(vehicles[name]) for name, text in parts["timetables"].items()
    ]
    return assembled_day(round_, timetables, plan, roads)
