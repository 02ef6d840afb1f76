"""Numbers the versions of each run. One is stored when it is first read, so a change pays nothing for it."""

import secrets
from collections.abc import Sequence

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.driving.outlines import Outline, RunChange, changes_since, outline_of
from app.driving.runs import VehicleRun, read_run
from app.driving.tables import RunSaltRow, RunVersionRow, SeenRunRow
from app.platform.batches import insert_missing
from app.platform.columns import Json
from app.platform.database import BRIEF_WAIT_S
from app.platform.http.routing import Call
from app.rounds.clock import present
from app.rounds.context import RoundContext
from app.rounds.dependencies import rounds_of
from solver.errors import Fault, NotFoundError

_KEPT = 30
"""Of each run's versions, beside the one that its phone has shown."""
_NUMBERED_AT_ONCE = 25
"""Runs, so that drivers' reports need not wait for the manifests of a whole large fleet."""


class Versions:
    """Of one run, as it stands."""

    def __init__(self, context: RoundContext, run: VehicleRun) -> None:
        self._context, self._session, self._run = context, context.session, run
        self._key = {"round_id": context.row.id, "vehicle": run.vehicle}
        self._riders = {stop.rider_id or "" for stop in run.stops}
        self._stands = self._outline()

    def changes_since(self, stored: Json) -> list[RunChange]:
        now = present(self._context.row)
        return changes_since(Outline.model_validate(stored), self._run, self._stands, now)

    def in_force(self) -> int | None:
        """None where the run has changed since it was last numbered."""
        latest = self._stored(1)
        return latest[0].number if latest and not self.changes_since(latest[0].outline) else None

    def number(self) -> int:
        """Under the round's lock. A run that is as it once was gets that version again."""
        stored = self._stored()
        turn = stored[0].turn + 1 if stored else 0
        if same := next((row for row in stored if not self.changes_since(row.outline)), None):
            same.turn = turn
            return same.number
        number = max((row.number for row in stored), default=0) + 1
        self._session.add(RunVersionRow(**self._key, number=number, turn=turn, outline=self.storable()))
        seen = self._session.get(SeenRunRow, self._key)
        for row in stored[_KEPT:]:
            if not seen or row.number != seen.version:
                self._session.delete(row)
        return number

    def storable(self) -> Json:
        """The outline, once each of its riders has a salt."""
        round_id = self._context.row.id
        salts = [{"round_id": round_id, "rider_id": r, "salt": secrets.token_bytes(16)} for r in self._riders]
        insert_missing(self._session, RunSaltRow, salts)
        return self._outline().document()

    def _stored(self, limit: int | None = None) -> Sequence[RunVersionRow]:
        query = select(RunVersionRow).filter_by(**self._key).order_by(RunVersionRow.turn.desc())
        return self._session.scalars(query.limit(limit)).all()

    def _outline(self) -> Outline:
        query = select(RunSaltRow.rider_id, RunSaltRow.salt).filter_by(round_id=self._context.row.id)
        salts = self._session.execute(query.where(RunSaltRow.rider_id.in_(self._riders))).all()
        return outline_of(self._run, {rider: salt for rider, salt in salts})  # noqa: C416


def versioned_runs(call: Call, view: RoundContext, runs: list[VehicleRun]) -> list[VehicleRun]:
    """For a GET. Where one has changed, it ends the snapshot, and reads that one again under the lock."""
    for run in runs:
        run.version = Versions(view, run).in_force()
    if changed := [k for k, run in enumerate(runs) if run.version is None]:
        view.session.close()
    for first in range(0, len(changed), _NUMBERED_AT_ONCE):
        with call.service.database.write(lock_wait_s=BRIEF_WAIT_S) as session:
            context = rounds_of(call).lock(session, view.row.id, view.author)
            for k in changed[first : first + _NUMBERED_AT_ONCE]:
                runs[k] = _numbered(context, runs[k].vehicle)
    return runs


def _numbered(context: RoundContext, vehicle: str) -> VehicleRun:
    run = read_run(context, vehicle)
    run.version = Versions(context, run).number()
    return run


def find_version(context: RoundContext, vehicle: str, number: int) -> RunVersionRow:
    if row := context.session.get(RunVersionRow, (context.row.id, vehicle, number)):
        return row
    raise NotFoundError(Fault("version", f"{vehicle} has no version {number}; read its run again"))


def forget_rider(session: Session, *, rider_id: str) -> None:
    session.execute(delete(RunSaltRow).filter_by(rider_id=rider_id))
