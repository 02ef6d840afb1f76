"""Where a round stands: one query over the round, its latest run and its plan."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal

from pydantic import AwareDatetime
from sqlalchemy import bindparam, func, select, tuple_
from sqlalchemy.orm import Session, aliased

from app.platform.fast_reads import FastReads, Record
from app.rounds.rounds import NO_SUCH_ROUND
from app.rounds.solve_tables import ACTIVE_STATES, ProgressRow, SolveRow, SolveState
from app.rounds.tables import PlanRow, RoundRow
from solver.documents.clock import localize
from solver.documents.plan import Result
from solver.documents.zones import Zone
from solver.errors import NotFoundError

RoundState = Literal["draft", SolveState]
_FIGURES = ("objective", "bound", "gap", "served")


class Status(Result):
    """While a solve runs, `objective`, `bound`, `gap` and `served` are its best so far; else the plan's."""

    id: str
    name: str
    state: RoundState
    stale: bool
    """The round has changed since its plan was made."""
    error: str | None
    """Why the solve failed, and what to do."""
    objective: float | None
    bound: float | None
    gap: float | None
    served: int | None
    most_served: int | None
    """No plan serves more requests. Null unless it is proven that some must go unserved."""
    request_count: int
    vehicles_used: int | None
    has_plan: bool
    seconds: float | None
    """How long the latest solve has run."""
    time_limit_s: float | None
    attempts: int
    assistants: int = 0
    """The other workers that are solving parts of it."""
    run: int | None
    """The latest solve's id, as the logs give it."""
    version: int
    """Rises with every edit."""
    last_change: int
    """The id of the latest change in the round's log, which a solve or the clock may have made too."""
    closed: bool = False
    """The calendar has closed its date, so it takes no trips."""
    timezone: str
    start: AwareDatetime
    end: AwareDatetime
    created_at: AwareDatetime

    @property
    def is_idle(self) -> bool:
        return self.state not in ACTIVE_STATES


class ProgressPoint(Result):
    seconds: float
    objective: float
    bound: float | None


_any_run = aliased(SolveRow)
_latest_run = select(func.max(_any_run.id)).where(_any_run.round_id == RoundRow.id).scalar_subquery()
_STATUSES = (
    select(
        RoundRow.id,
        RoundRow.name,
        RoundRow.version,
        RoundRow.last_change,
        RoundRow.request_count,
        RoundRow.timezone,
    )
    .add_columns(RoundRow.start, RoundRow.end, RoundRow.created_at, RoundRow.closed)
    .add_columns(SolveRow.id.label("run"), SolveRow.state, SolveRow.error, SolveRow.attempts)
    .add_columns(SolveRow.seconds, SolveRow.time_limit_s, SolveRow.assistants)
    .add_columns(PlanRow.stale, PlanRow.vehicles.label("vehicles_used"))
    .add_columns(PlanRow.most_served, *(getattr(PlanRow, figure) for figure in _FIGURES))
    .add_columns(*(getattr(SolveRow, figure).label(f"run_{figure}") for figure in _FIGURES))
    .select_from(RoundRow)
    .outerjoin(SolveRow, SolveRow.id == _latest_run)
    .outerjoin(PlanRow, PlanRow.round_id == RoundRow.id)
)
_ONE_STATUS = _STATUSES.where(RoundRow.id == bindparam("round_id"))
_STARTING = _STATUSES.where(RoundRow.start.between(bindparam("first"), bindparam("last")))
_STARTING = _STARTING.order_by(RoundRow.start, RoundRow.id)


def read_status(session: Session, *, round_id: str) -> Status:
    session.flush()
    return _only_status(session.connection().execute(_ONE_STATUS, {"round_id": round_id}).mappings().all())


async def fast_status(fast_reads: FastReads, *, round_id: str) -> Status:
    return _only_status(await fast_reads.read(_ONE_STATUS, round_id=round_id))


async def fast_statuses_starting(fast_reads: FastReads, *, first: datetime, last: datetime) -> list[Status]:
    return [_status(found) for found in await fast_reads.read(_STARTING, first=first, last=last)]


def list_statuses(session: Session, *, after: tuple[datetime, str] | None, limit: int) -> list[Status]:
    """Newest first. `after` is the `created_at` and `id` of the last one already seen."""
    query = _STATUSES.order_by(RoundRow.created_at.desc(), RoundRow.id.desc()).limit(limit)
    if after:
        query = query.where(tuple_(RoundRow.created_at, RoundRow.id) < after)
    return [_status(found) for found in session.execute(query).mappings()]


def read_statuses(session: Session, *, round_ids: Sequence[str]) -> dict[str, Status]:
    found = session.execute(_STATUSES.where(RoundRow.id.in_(round_ids))).mappings()
    return {each["id"]: _status(each) for each in found}


def read_progress(session: Session, *, status: Status) -> list[ProgressPoint]:
    """A point for each change in the latest solve, and one for where it stands."""
    query = select(ProgressRow).where(ProgressRow.run_id == status.run).order_by(ProgressRow.seconds)
    points = [ProgressPoint.model_validate(point, from_attributes=True) for point in session.scalars(query)]
    if points and status.seconds and status.seconds > points[-1].seconds:
        points.append(points[-1].model_copy(update={"seconds": status.seconds}))
    return points


def _only_status(found: Sequence[Record]) -> Status:
    if not found:
        raise NotFoundError(NO_SUCH_ROUND)
    return _status(found[0])


def _status(found: Record) -> Status:
    fields = dict(found)
    zone = Zone(found["timezone"])
    has_plan = found["stale"] is not None
    if found["state"] == "solving" and found["run_objective"] is not None:
        fields |= {figure: found[f"run_{figure}"] for figure in _FIGURES}
    stale = bool(found["stale"])
    fields |= {name: localize(found[name], zone) for name in ("start", "end", "created_at")}
    fields |= {
        "state": found["state"] or ("solved" if has_plan else "draft"),
        "stale": stale,
        "most_served": None if stale or found["state"] == "solving" else found["most_served"],
        "has_plan": has_plan,
        "attempts": found["attempts"] or 0,
        "assistants": found["assistants"] or 0,
    }
    return Status.model_validate(fields)
