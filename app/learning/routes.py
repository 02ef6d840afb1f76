"""What the service has learnt of driving and boarding times, and how well that holds."""

from typing import Annotated

from fastapi import Body
from pydantic import AwareDatetime

from app.fleet.learned import FIT, LEARNING, Learning, TemplateFit
from app.learning import fitting
from app.learning.following import DayBehind, Learner, days_behind
from app.log.changes import Author
from app.log.clashes import ThisSeen
from app.platform.columns import Json
from app.platform.http.access import DISPATCHER, VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import Call, v1_router
from app.rounds.dependencies import rounds_of
from app.trips.schemas import shown_with
from solver.documents.plan import Result

router = v1_router("driving times")
_TIMES: Json = {
    "hourly": [0.9] * 7 + [1.2] * 3 + [1.0] * 14,
    "correction": {"of": "estimate", "by_length": [2.1, 1.9, 1.6, 1.3, 1.1, 0.9, 0.8]},
    "spread": {"drive": 0.28, "day": 0.06, "stop": 0.45},
    "service_min": 1.6,
}
_ACCURACY = {"drives": 1840, "left_out": 35, "error_before": 0.37, "error": 0.2, "beyond_90th": 0.1}
_FIT: Json = {
    "template": "weekday",
    "accuracy": {"verdict": "learned"} | _ACCURACY,
    "boarding": {"boardings": 910, "service_min": 1.6, "wheelchair_boardings": 4, "spread": 0.45},
    "weekday": _TIMES,
    "weekend": _TIMES,
}


class DrivingTimes(Result):
    model_config = shown_with(
        {
            "enabled": True,
            "fitted_at": "2027-03-02T02:00:30Z",
            "days": 12,
            "templates": [_FIT],
            "days_behind": [{"date": "2027-03-02", "reason": "confirmed"}],
        }
    )

    enabled: bool
    fitted_at: AwareDatetime | None
    days: int
    """On which the drives were timed."""
    templates: list[TemplateFit]
    days_behind: list[DayBehind]
    """The coming days that keep earlier times."""


@router.get("/driving-times", dependencies=[VIEWER])
def read_driving_times(call: ThisCall) -> DrivingTimes:
    """Each template's learnt times, with their error on drives that the fit did not see."""
    return _shown(call)


@router.put("/driving-times", dependencies=[DISPATCHER])
def save_learning(
    learning: Annotated[Learning, Body(examples=[{"enabled": False}])], call: ThisCall, seen: ThisSeen
) -> DrivingTimes:
    """Says whether days take the learnt times. Those that are not confirmed follow within a minute."""
    LEARNING.save(call, learning, seen)
    return _shown(call)


@router.post("/driving-times/fit", dependencies=[DISPATCHER])
def fit_driving_times(call: ThisCall) -> DrivingTimes:
    """Learns from the reports now, today's too. The service does so by itself when a day has ended."""
    database, opener = call.service.database, rounds_of(call)

    def fit_and_follow() -> None:
        fitting.fit_again(database, opener.settings, Author.of(call.caller))
        Learner(database, opener).follow()

    call.outside_transaction(fit_and_follow)
    return _shown(call)


def _shown(call: Call) -> DrivingTimes:
    fit = FIT.read(call.session)
    return DrivingTimes(
        enabled=LEARNING.show(call).enabled,
        fitted_at=fit.at,
        days=fit.days,
        templates=fit.templates,
        days_behind=days_behind(call.session),
    )
