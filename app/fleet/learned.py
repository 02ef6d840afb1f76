"""The driving and boarding times that have been learnt for each kind of day, and how a round takes them."""

from datetime import date

from pydantic import AwareDatetime
from sqlalchemy.orm import Session

from app.agency.settings import Setting
from app.platform.columns import Json
from app.rounds.rounds import settings_document
from solver.documents.differences import with_values
from solver.documents.fields import Document
from solver.documents.plan import Result
from solver.documents.policy import Spread, TimeCorrection
from solver.documents.round import Round
from solver.formats.rounds import validate_round
from solver.history.drives import WEEKEND, kinds_of
from solver.history.learning import BoardingTimes, day_of
from solver.history.speeds import Accuracy

PATHS = (
    "travel.hourly",
    "travel.correction",
    "travel.spread",
    "policy.service_min",
    "policy.wheelchair_service_min",
)
"""The fields of a round that can be learnt."""


class Learning(Document):
    enabled: bool = True
    """Coming days take the learnt times, in place of their templates'."""


class Times(Result):
    """Fields of a round's `travel` and `policy`. One that is null has not been learnt."""

    hourly: list[float] | None = None
    correction: TimeCorrection | None = None
    spread: Spread | None = None
    service_min: float | None = None
    wheelchair_service_min: float | None = None


class TemplateFit(Result):
    template: str
    accuracy: Accuracy
    boarding: BoardingTimes
    weekday: Times
    weekend: Times

    def on(self, day: date) -> Times:
        return self.weekend if WEEKEND in kinds_of(day) else self.weekday


class Fit(Document):
    at: AwareDatetime | None = None
    basis: str = ""
    """A digest of what it was made from."""
    days: int = 0
    templates: list[TemplateFit] = []  # noqa: RUF012


LEARNING, FIT = Setting("learning", Learning), Setting("learned_times", Fit)


def with_learned_times(session: Session, name: str, round_: Round, held: Json | None = None) -> Round:
    """The template's round for a date. With `held` settings, what has been learnt keeps their values."""
    fit = next((each for each in FIT.read(session).templates if each.template == name), None)
    if fit is None or not LEARNING.read(session).enabled:
        return round_
    times = fit.on(day_of(round_)).model_dump(mode="json", exclude_none=True)
    learned = {path: times[field] for path in PATHS if (field := path.partition(".")[2]) in times}
    if held is not None:
        learned = {path: value for path, value in times_in(held).items() if path in learned}
    return validate_round(with_values(settings_document(round_), learned)) if learned else round_


def times_in(settings: Json) -> Json:
    """The fields that can be learnt, by their paths."""
    steps = (path.split(".") for path in PATHS)
    return {f"{part}.{name}": settings.get(part, {}).get(name) for part, name in steps}
