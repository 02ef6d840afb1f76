"""What a kind of study provides. Its functions run in a worker's solving process, and change nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.platform.columns import Json
from app.platform.database import Database
from solver.travel.sources import Roads


class Tried(NamedTuple):
    trial: Json
    outcome: Json


@dataclass(frozen=True)
class StudyStep:
    """Either more trials, which may run side by side, or the findings."""

    trials: Sequence[Json] = ()
    progress: float = 1
    """The share of the study that is done after them."""
    findings: Json | None = None


@dataclass(frozen=True)
class Sources:
    database: Database
    roads: Roads | None


@dataclass(frozen=True)
class Method:
    """Both functions take the question first. An InputError from either ends the study with its message."""

    next_step: Callable[[Json, Sequence[Tried]], StudyStep]
    run: Callable[[Json, Json, Sources], Json]
    """Gives a trial's outcome. It should take seconds, since it starts again whenever a round needs its
    worker."""
