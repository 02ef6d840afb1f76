"""How a large solve and the workers that assist it exchange parts.

Parts hold riders' places, so they pass through the database, where erasure finds them, and not the broker.
"""

from collections.abc import Collection, Mapping, Sequence
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, delete, func, select, update
from sqlalchemy.orm import Session

from app.platform.columns import now
from app.rounds.solve_tables import AssistantRow, PartRow, SolveRow
from app.solving.leases import Lease

_SILENCE = timedelta(seconds=3)
"""After which an assistant counts as lost. That costs only its parts, so it can be far less than a lease."""


class Exchange(NamedTuple):
    """What a solve finds when it looks."""

    assistants: int
    threads: int
    ended: Mapping[int, bytes | None]
    """The outcome of each part that has ended. None where it is lost."""


def _is_present() -> ColumnElement[bool]:
    return AssistantRow.seen_at > now() - _SILENCE


def _takes_assistants() -> ColumnElement[bool]:
    return SolveRow.shares_parts & (SolveRow.state == "solving") & SolveRow.cancelled_at.is_(None)


def _lock_run(session: Session, *conditions: ColumnElement[bool]) -> SolveRow | None:
    return session.scalar(select(SolveRow).where(*conditions).with_for_update())


def runs_to_assist(session: Session) -> list[int]:
    """Those with the fewest assistants first."""
    query = select(SolveRow.id).where(_takes_assistants())
    return list(session.scalars(query.order_by(SolveRow.assistants, SolveRow.id)))


# The solve's side


def look(session: Session, *, lease: Lease, awaited: Collection[int]) -> Exchange:
    present = select(AssistantRow.id, AssistantRow.threads).filter_by(run_id=lease.run_id)
    threads = {row.id: row.threads for row in session.execute(present.where(_is_present()))}
    query = select(PartRow.id, PartRow.assistant_id, PartRow.outcome).where(PartRow.id.in_(awaited))
    ended: dict[int, bytes | None] = dict.fromkeys(awaited)
    for part_id, assistant_id, outcome in session.execute(query) if awaited else ():
        if outcome is not None:
            ended[part_id] = outcome
        elif assistant_id in threads or (assistant_id is None and threads):
            del ended[part_id]
    return Exchange(len(threads), sum(threads.values()), ended)


def settle(
    session: Session, *, lease: Lease, found: Exchange, given_up: Collection[int], new: Sequence[bytes]
) -> list[int] | None:
    """Drops the parts that are over, and returns the ids of the `new`. None if it may share no more."""
    run = _lock_run(session, SolveRow.id == lease.run_id, SolveRow.lease == lease.token)
    if run is None or run.shares_parts is False:
        return None
    solved = sum(outcome is not None for outcome in found.ended.values())
    run.shares_parts, run.assistants = True, found.assistants
    run.parts_solved += solved
    run.parts_lost += len(found.ended) - solved
    if over := [*found.ended, *given_up]:
        session.execute(delete(PartRow).where(PartRow.id.in_(over)))
    session.add_all(rows := [PartRow(run_id=run.id, packed=packed) for packed in new])
    session.flush()
    return [row.id for row in rows]


# An assistant's side


def join(session: Session, *, run_id: int, threads: int) -> int | None:
    """The new assistant's id, if the run takes any."""
    if _lock_run(session, SolveRow.id == run_id, _takes_assistants()) is None:
        return None
    session.add(row := AssistantRow(run_id=run_id, threads=threads, seen_at=now()))
    session.flush()
    return row.id


def stay(session: Session, *, assistant_id: int, run_id: int) -> bool:
    """False once the run has no more use for it."""
    wanted = select(SolveRow.id).where(SolveRow.id == run_id, _takes_assistants()).exists()
    own = update(AssistantRow).where(AssistantRow.id == assistant_id, wanted)
    return bool(session.connection().execute(own.values(seen_at=now())).rowcount)


def leave(session: Session, *, assistant_id: int) -> None:
    session.execute(delete(AssistantRow).filter_by(id=assistant_id))


def later_assistants(session: Session, *, assistant_id: int) -> int:
    """Of any run."""
    return session.scalar(select(func.count()).where(AssistantRow.id > assistant_id, _is_present())) or 0


def take_part(session: Session, *, assistant_id: int, run_id: int) -> tuple[int, bytes] | None:
    """The one that has waited longest."""
    waiting = select(PartRow).filter_by(run_id=run_id, assistant_id=None).order_by(PartRow.id).limit(1)
    if (row := session.scalar(waiting.with_for_update(skip_locked=True))) is None:
        return None
    packed, row.packed, row.assistant_id = row.packed, b"", assistant_id
    return row.id, packed


def hand_in(session: Session, *, part_id: int, outcome: bytes) -> None:
    """Nothing is kept of a part that has been given up meanwhile."""
    session.execute(update(PartRow).filter_by(id=part_id).values(outcome=outcome))
