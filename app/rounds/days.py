"""A stored round as a Day. Reading one again and saving it cost what has changed."""

import secrets
import threading
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from cachetools import TTLCache
from sqlalchemy import event
from sqlalchemy.orm import Session, SessionTransaction

from app.notices import outbox
from app.rounds import events as bookings
from app.rounds import plans, rounds, timetables
from app.rounds.tables import PlanRow, RoundRow
from solver.dispatch.reading import reaching, read_bookings, resume_day, travel_of
from solver.documents.clock import localize
from solver.model.day import Day
from solver.rules.promises import waiving_early_pickups
from solver.travel.matrices import Matrices
from solver.travel.sources import Roads

_KEPT_BYTES, _KEPT_S = 2**30, 600
_BYTES_A_REQUEST = 10_000
_SAVED, _WROTE = "saved days", "wrote"
_MOST_BEHIND = 32


class _Kept(NamedTuple):
    token: str
    """Drawn afresh for each version, since a rollback or a restore uses a version's number again."""
    version: int
    day: Day


class Days:
    """Keeps the Days that this process has lately read or saved."""

    def __init__(self) -> None:
        self._kept: TTLCache[str, _Kept] = TTLCache(_KEPT_BYTES, _KEPT_S, getsizeof=_size)
        self._lock = threading.Lock()

    def load(self, session: Session, *, row: RoundRow, roads: Roads | None) -> Day:
        with self._lock:
            kept = self._kept.get(row.id)
        if kept is None or kept.token not in _tokens(row):
            day = _read(session, row, roads)
        elif kept.token != _tokens(row)[-1]:
            day = _caught_up(session, row, kept.day, kept.version, roads)
        else:
            return kept.day
        if not (session.dirty or session.info.get(_WROTE)):
            self._keep(row.id, _Kept(_tokens(row)[-1], row.version, day))
        return day

    def save(self, session: Session, *, row: RoundRow, old: Day, new: Day, stale: bool) -> None:
        """Makes `new` the next version of the locked round, which `old` is now."""
        with outbox.telling_of_change(session, row=row, old=old, new=new):
            save_day(session, row=row, old=old, new=new, stale=stale)
        session.info.setdefault(_SAVED, []).append((self, row.id, _Kept(_tokens(row)[-1], row.version, new)))

    def forget(self, round_id: str) -> None:
        with self._lock:
            self._kept.pop(round_id, None)

    def _keep(self, round_id: str, kept: _Kept) -> None:
        with self._lock, suppress(ValueError):  # One that is too large is read afresh each time.
            self._kept[round_id] = kept


@event.listens_for(Session, "after_commit")
def _keep_saved(session: Session) -> None:
    for days, round_id, kept in session.info.pop(_SAVED, ()):
        days._keep(round_id, kept)


@event.listens_for(Session, "after_transaction_end")
def _drop_unsaved(session: Session, transaction: SessionTransaction) -> None:
    if transaction.parent is None:
        session.info.pop(_SAVED, None)
        session.info.pop(_WROTE, None)


@event.listens_for(Session, "after_flush")
def _note_write(session: Session, _: object) -> None:
    session.info[_WROTE] = True


def _tokens(row: RoundRow) -> list[str]:
    """Of the latest versions, from any of which a Day can catch up. The last is the present one's."""
    return (row.latest or {}).get("tokens") or [f"{row.stamp} {row.version}"]


def save_day(session: Session, *, row: RoundRow, old: Day, new: Day, stale: bool) -> None:
    tokens = _tokens(row)[-_MOST_BEHIND:]
    row.version += 1
    row.request_count = len(new.requests)
    changed = {name for name in new.vehicles if new.timetables.get(name) is not old.timetables.get(name)}
    changed |= {name for name in new.vehicles if new.histories.get(name) is not old.histories.get(name)}
    # A Day that was not read from the timetables may differ from them anywhere.
    if row.latest is None or new.settings is not old.settings or new.travel.source != row.latest["travel"]:
        rounds.save_settings(row, new.settings)
        timetables.erase_timetables(session, row=row)
        changed, tokens = {*new.timetables, *new.histories}, []
    row.now, row.told = new.now, new.told
    row.latest = {"out_of_service": list(new.out_of_service), "travel": new.travel.source}
    row.latest["tokens"] = [*tokens, secrets.token_hex(8)]
    bookings.save_requests(session, row=row, old=old.requests, new=new.requests)
    bookings.save_events(session, row=row, old=old.events, new=new.events)
    if old.plan and new.plan:
        changed |= plans.change_plan(session, row=row, old=old.plan, new=new.plan, stale=stale)
    timetables.save_timetables(session, row=row, day=new, vehicles=changed)


def _read(session: Session, row: RoundRow, roads: Roads | None) -> Day:
    round_, stored = rounds.load_round(session, row=row), session.get(PlanRow, row.id)
    plan = plans.read_plan(session, stored) if stored else None
    if row.latest is None:
        return _with_told(resume_day(round_, plan, roads), row)
    day = replace(read_bookings(round_, travel_of(round_, plan, roads)), plan=plan)
    day = _with_told(day, row).with_timetables(
        *timetables.read_timetables(session, row=row, vehicles=day.vehicles)
    )
    return waiving_early_pickups(day, day.timetables)


def _caught_up(session: Session, row: RoundRow, day: Day, since: int, roads: Roads | None) -> Day:
    """With what other processes have saved after version `since`."""
    assert row.latest is not None
    requests, cancelled = bookings.changed_requests(session, row=row, known=day.requests, since=since)
    changed, histories = timetables.read_timetables(session, row=row, vehicles=day.vehicles, since=since)
    day = reaching(day, requests, roads).with_requests(requests, without=cancelled)
    day, plan = day.with_timetables(changed, histories), day.plan
    if plan:
        routes = {route.vehicle: route for route in plan.routes}
        routes |= {
            route.vehicle: route for route in timetables.read_routes(session, round_id=row.id, since=since)
        }
        plan = plans.read_summary(plans.find_plan(session, row=row))
        plan.routes = [routes[name] for name in day.vehicles if name in day.timetables]
    day = replace(
        day,
        now=rounds.time_of(row),
        events=bookings.events_now(session, row=row, known=day.events, since=since),
        out_of_service=tuple(row.latest["out_of_service"]),
        plan=plan,
    )
    return waiving_early_pickups(_with_told(day, row), [timetable.vehicle.name for timetable in changed])


def _with_told(day: Day, row: RoundRow) -> Day:
    return (
        replace(day, told=row.told and localize(row.told, day.clock.zone)) if row.now or row.latest else day
    )


def _size(kept: _Kept) -> int:
    travel = kept.day.travel
    tables = 2 * travel.minutes_table.nbytes if isinstance(travel, Matrices) else 0
    return tables + _BYTES_A_REQUEST * (len(kept.day.requests) + len(kept.day.vehicles))
