"""Reads a stored round as a Day. A process keeps those that it has used, and catches up from the log."""

import threading
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from cachetools import TTLCache
from sqlalchemy import event, select
from sqlalchemy.orm import Session, SessionTransaction

from app.log.tables import ChangeRow
from app.rounds import effects, events, plans, rounds, timetables
from app.rounds.tables import PlanRow, RoundRow
from app.trips import store as trips
from solver.dispatch.effects import replayed
from solver.dispatch.publish import as_published
from solver.dispatch.reading import assembled_day
from solver.documents.clock import localize
from solver.documents.events import Event
from solver.documents.request import Request
from solver.model.day import Day
from solver.model.numbers import make_vehicles
from solver.rules.promises import waiving_early_pickups
from solver.travel.matrices import Matrices
from solver.travel.sources import Roads

_KEPT_BYTES, _KEPT_S = 2**31, 600
_BYTES_A_REQUEST = 10_000
_MOST_BEHIND, _REQUESTS_READ_A_CHANGE = 64, 25
"""Replaying a change takes about as long as reading so many requests afresh."""
_MOST_TO_CHECK_ANEW = 1_000
_UNCOMMITTED = "uncommitted days"


class _Kept(NamedTuple):
    change_id: int
    token: str
    day: Day


class Days:
    """A process's cache of Days.

    It keeps only what has been committed, under the token that identifies it.
    """

    def __init__(self) -> None:
        self._kept: TTLCache[str, _Kept] = TTLCache(_KEPT_BYTES, _KEPT_S, getsizeof=_size)
        self._lock = threading.Lock()

    def load(self, session: Session, *, row: RoundRow, roads: Roads | None) -> Day:
        _, own = session.info.get(_UNCOMMITTED, {}).get(row.id, (None, None))
        with self._lock:
            kept = own or self._kept.get(row.id)
        if kept and kept.token == row.token:
            return kept.day
        day = (kept and _caught_up(session, row, kept, roads)) or read_day(session, row, roads)
        day = as_published(day) if len(day.requests) > _MOST_TO_CHECK_ANEW else day
        if own is None:
            self._keep(row.id, _Kept(row.last_change, row.token, day))
        return day

    def keep_once_committed(self, session: Session, *, row: RoundRow, day: Day) -> None:
        session.info.setdefault(_UNCOMMITTED, {})[row.id] = self, _Kept(row.last_change, row.token, day)

    def forget(self, round_id: str) -> None:
        with self._lock:
            self._kept.pop(round_id, None)

    def _keep(self, round_id: str, kept: _Kept) -> None:
        with self._lock, suppress(ValueError):  # One that is too large is read afresh each time.
            self._kept[round_id] = kept


@event.listens_for(Session, "after_commit")
def _keep_committed(session: Session) -> None:
    if not session.in_nested_transaction():
        for round_id, (days, kept) in session.info.pop(_UNCOMMITTED, {}).items():
            days._keep(round_id, kept)


@event.listens_for(Session, "after_transaction_end")
def _drop_uncommitted(session: Session, transaction: SessionTransaction) -> None:
    if transaction.parent is None:
        session.info.pop(_UNCOMMITTED, None)


def read_day(session: Session, row: RoundRow, roads: Roads | None, *, estimated: bool = False) -> Day:
    """For a round whose road server has been given up, the drives can be `estimated` instead."""
    settings, stored = rounds.load_settings(row), session.get(PlanRow, row.id)
    plan = plans.read_plan(session, stored) if stored else None
    round_ = settings.model_copy(
        update={
            "requests": list(map(Request.model_validate, trips.read_documents(session, round_id=row.id))),
            "events": list(map(Event.model_validate, events.read_documents(session, row=row))),
            "now": rounds.time_of(row),
            "out_of_service": row.out_of_service,
        }
    )
    stored_timetables = timetables.read_timetables(session, row=row, vehicles=make_vehicles(settings))
    day = assembled_day(round_, stored_timetables, plan, roads, estimated=estimated)
    return replace(day, stated_now=row.stated_now and localize(row.stated_now, day.clock.zone))


def _caught_up(session: Session, row: RoundRow, kept: _Kept, roads: Roads | None) -> Day | None:
    """With the changes that other processes have made since. None where reading it afresh is needed."""
    since = select(ChangeRow.token, ChangeRow.effect).where(
        ChangeRow.round_id == row.id, ChangeRow.id >= kept.change_id
    )
    most = max(_MOST_BEHIND, row.request_count // _REQUESTS_READ_A_CHANGE)
    found = session.execute(since.order_by(ChangeRow.id).limit(most)).all()
    if not found or (found[0].token, found[-1].token) != (kept.token, row.token):
        return None
    if not all(change.effect for change in found):
        return None
    day, stored = kept.day, session.get(PlanRow, row.id)
    plan = plans.read_document(stored) if stored else None
    later = [effects.unpack(change.effect) for change in found[1:]]
    if any(effect.settings for effect in later) or (
        plan and (not day.plan or plan.travel_source != day.travel.source)
    ):
        return None
    for effect in later:
        day = replayed(day, effect, roads)
    if plan and day.plan:
        routes = [*day.plan.routes, *timetables.read_routes(session, round_id=row.id, after=kept.change_id)]
        latest = {route.vehicle: route for route in routes}
        plan.routes = [latest[name] for name in day.vehicles if name in day.timetables]
    changed = [name for name in day.vehicles if day.timetables.get(name) is not kept.day.timetables.get(name)]
    return waiving_early_pickups(replace(day, plan=plan), changed)


def _size(kept: _Kept) -> int:
    travel = kept.day.travel
    tables = 2 * travel.minutes_table.nbytes if isinstance(travel, Matrices) else 0
    return tables + _BYTES_A_REQUEST * (len(kept.day.requests) + len(kept.day.vehicles))
