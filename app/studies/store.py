"""Starts, reads and ends studies."""

from datetime import datetime
from typing import Generic, Self, TypeVar

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.log.changes import Author
from app.platform.columns import Json, now
from app.platform.database import QUEUED
from app.platform.fields import new_id
from app.studies.tables import StudyRow, StudyState, TrialRow
from solver.documents.plan import Result
from solver.errors import ConflictError, Fault, NotFoundError

Question = TypeVar("Question")
Findings = TypeVar("Findings")
MOST_RUNNING, MOST_KEPT = 3, 10
EXAMPLE: Json = {"id": "5e0c21b7aa", "by": "Dispatch", "created_at": "2027-03-04T15:00:00Z"}
EXAMPLE |= {"state": "running", "progress": 0.35, "findings": None, "error": None}


class Study(Result, Generic[Question, Findings]):
    id: str
    by: str
    created_at: datetime
    question: Question
    state: StudyState
    progress: float
    """From 0 to 1."""
    findings: Findings | None
    """Once it is done."""
    error: str | None
    """Why it failed."""

    @classmethod
    def of(cls, row: StudyRow) -> Self:
        return cls.model_validate(row, from_attributes=True)


def start_study(session: Session, kind: str, question: Json, author: Author) -> StudyRow:
    """The oldest ended study of its kind makes room for it."""
    running = session.scalar(select(func.count()).where(StudyRow.state == "running")) or 0
    if running >= MOST_RUNNING:
        raise ConflictError(Fault("", f"{running} studies are running. Wait for one, or cancel it."))
    for old in list_studies(session, kind)[MOST_KEPT - 1 :]:
        if old.state != "running":
            session.delete(old)
    study = StudyRow(id=new_id(), kind=kind, by=author.name, question=question, state="running")
    study.progress = study.progress_after_step = 0
    session.add(study)
    session.flush()
    add_trials(session, study, [None])
    return study


def add_trials(session: Session, study: StudyRow, trials: list[Json | None]) -> None:
    session.add_all(TrialRow(study_id=study.id, trial=trial, due_at=now()) for trial in trials)
    session.info[QUEUED] = True


def list_studies(session: Session, kind: str) -> list[StudyRow]:
    """The latest first."""
    return list(session.scalars(select(StudyRow).filter_by(kind=kind).order_by(StudyRow.created_at.desc())))


def find_study(session: Session, kind: str, study_id: str, *, lock: bool = False) -> StudyRow:
    study = session.get(StudyRow, study_id, with_for_update=lock)
    if study is None or study.kind != kind:
        raise NotFoundError(Fault("", "There is no such study."))
    return study


def cancel_study(session: Session, kind: str, study_id: str) -> StudyRow:
    """One that has ended stays as it is."""
    study = find_study(session, kind, study_id, lock=True)
    if study.state == "running":
        end_study(session, study, "cancelled")
    return study


def end_study(session: Session, study: StudyRow, state: StudyState, *, error: str | None = None) -> None:
    """The caller holds its lock. Workers drop the trials that they no longer find."""
    study.state, study.error = state, error
    session.execute(delete(TrialRow).filter_by(study_id=study.id))
