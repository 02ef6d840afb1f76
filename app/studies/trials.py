"""What a worker may do with a trial. As for solves, the database holds the state and a lease the claim."""

import uuid
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.platform.columns import Json, now
from app.solving import priority
from app.studies.method import StudyStep, Tried
from app.studies.store import add_trials, end_study
from app.studies.tables import StudyRow, TrialRow

_MOST_SENT = 64
"""At a time. A solve's message may wait behind these, though each is then dropped at once."""
_AFTER_GIVING_WAY = timedelta(seconds=1)
_WORKER_LOST = "Its workers stopped answering. Check that they have enough memory, then start it again."


@dataclass(frozen=True)
class Claim:
    trial_id: int
    study_id: str
    token: str
    kind: str
    question: Json
    trial: Json | None
    tried: list[Tried]
    """What the next step follows from, where `trial` is None."""


def send_due(session: Session, *, resend_s: float) -> list[int]:
    """Those to send now: new ones, and those whose message or worker may have been lost."""
    waiting = select(TrialRow.id).where(TrialRow.due_at.is_not(None)).order_by(TrialRow.id).limit(_MOST_SENT)
    query = select(TrialRow).where(TrialRow.id.in_(waiting), TrialRow.due_at <= now()).order_by(TrialRow.id)
    due = session.scalars(query.with_for_update(skip_locked=True)).all()
    for row in due:
        row.lease, row.due_at = None, now() + timedelta(seconds=resend_s)
    return [row.id for row in due]


def any_due(session: Session) -> bool:
    return session.scalar(select(TrialRow.id).where(TrialRow.due_at <= now()).limit(1)) is not None


def count_waiting(session: Session) -> int:
    unclaimed = select(func.count()).where(TrialRow.due_at.is_not(None), TrialRow.lease.is_(None))
    return session.scalar(unclaimed) or 0


def claim(session: Session, *, trial_id: int, lease_s: float, max_attempts: int) -> Claim | None:
    """Succeeds for one worker, and only while no solve waits."""
    locked = _lock(session, trial_id, None)
    if locked is None:
        return None
    study, row = locked
    if priority.first_waiting(session, urgent=False):
        row.due_at = now() + _AFTER_GIVING_WAY
        return None
    if row.attempts >= max_attempts:
        end_study(session, study, "failed", error=_WORKER_LOST)
        return None
    row.lease, row.attempts = uuid.uuid4().hex, row.attempts + 1
    row.due_at = now() + timedelta(seconds=lease_s)
    done = select(TrialRow.trial, TrialRow.outcome).filter_by(study_id=study.id).order_by(TrialRow.id)
    found = session.execute(done) if row.trial is None else ()
    tried = [Tried(trial, outcome) for trial, outcome in found if trial and outcome is not None]
    return Claim(row.id, study.id, row.lease, study.kind, study.question, row.trial, tried)


def keep_going(session: Session, claim: Claim, *, lease_s: float, stopping: bool) -> bool:
    """False where the study has ended, or the trial has been handed back so that a round need not wait."""
    locked = _lock(session, claim.trial_id, claim.token)
    if locked is None:
        return False
    _, row = locked
    if stopping or priority.first_waiting(session, urgent=True):
        row.lease, row.attempts, row.due_at = None, row.attempts - 1, now() + _AFTER_GIVING_WAY
        return False
    row.due_at = now() + timedelta(seconds=lease_s)
    return True


def finish(session: Session, claim: Claim, result: Json | StudyStep) -> None:
    locked = _lock(session, claim.trial_id, claim.token)
    if locked is None:
        return
    study, row = locked
    row.due_at = row.lease = None
    if not isinstance(result, StudyStep):
        row.outcome = result
        waiting = select(func.count()).where(TrialRow.study_id == study.id, TrialRow.due_at.is_not(None))
        left = session.scalar(waiting) or 0
        study.progress += (study.progress_after_step - study.progress) / (left + 1)
        if not left:
            add_trials(session, study, [None])
    elif result.trials:
        study.progress_after_step = result.progress
        add_trials(session, study, [*result.trials])
    else:
        study.findings, study.progress = result.findings, 1
        end_study(session, study, "done")


def fail(session: Session, claim: Claim, *, cause: str, retry_in_s: float | None, max_attempts: int) -> None:
    locked = _lock(session, claim.trial_id, claim.token)
    if locked is None:
        return
    study, row = locked
    if retry_in_s is None or row.attempts >= max_attempts:
        end_study(session, study, "failed", error=cause)
    else:
        row.lease, row.due_at = None, now() + timedelta(seconds=retry_in_s)


def _lock(session: Session, trial_id: int, token: str | None) -> tuple[StudyRow, TrialRow] | None:
    """An unfinished trial that has this lease, and its study, which is locked first."""
    study_id = select(TrialRow.study_id).filter_by(id=trial_id).scalar_subquery()
    study = session.scalar(select(StudyRow).where(StudyRow.id == study_id).with_for_update())
    unfinished = select(TrialRow).filter_by(id=trial_id, lease=token).where(TrialRow.due_at.is_not(None))
    row = session.scalar(unfinished.with_for_update())
    return (study, row) if study and row else None
