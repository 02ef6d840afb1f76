"""What each limit on being late would cost on one day's trips, as a study."""

import datetime as dt
from collections.abc import Sequence
from typing import Annotated

from fastapi import Body, Response
from pydantic import ConfigDict
from sqlalchemy.orm import Session

from app.calendar import days
from app.fleet import templates
from app.log.changes import Author
from app.platform.columns import Json
from app.platform.fields import Date
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.studies import store
from app.studies.method import Method, Sources, StudyStep, Tried
from app.studies.rosters import wanted_on
from app.studies.routes import add_study_routes
from app.studies.store import Study
from solver.documents.fields import Document, Name
from solver.documents.plan import Result
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.rosters.demand import within_hours
from solver.solve import solve

KIND = "punctuality"
router = v1_router("studies")
LIMITS = (1, 0.2, 0.1, 0.05, 0.02)
_AT_ONCE = 2
_WORK_LIMIT, _WORK_A_TRIP = 10, 0.04
_ASKED: Json = {"template": "weekday", "date": "2027-03-02"}


class PunctualityRequest(Document):
    template: Name
    """The kind of day whose hours, fleet and rules are planned with."""
    date: Date
    """Its trips are the demand, without their promises."""


class PunctualityQuestion(Result):
    template: str
    date: dt.date


class Level(Result):
    late_probability: float
    """1 is no limit."""
    paid_hours: float
    """As planned, from each vehicle's leaving its depot to its return."""
    cost: float
    """Of the driving, the hours and the vehicles."""
    vehicles: int
    unserved: int
    expected_on_time: float | None
    worst_late_risk: float


class PunctualityFindings(Result):
    trips: int
    levels: list[Level]


class PunctualityStudy(Study[PunctualityQuestion, PunctualityFindings]):
    model_config = ConfigDict(json_schema_extra={"examples": [store.EXAMPLE | {"question": _ASKED}]})


@router.post(f"/studies/{KIND}", status_code=202, dependencies=[DISPATCHER])
def start_punctuality_study(
    asked: Annotated[PunctualityRequest, Body(examples=[_ASKED])], call: ThisCall, response: Response
) -> PunctualityStudy:
    """Has the workers plan a day's trips under each limit on being late. No round waits for it."""
    if not templates.has_template(call.session, name=asked.template):
        raise InputError(Fault("template", "is no kind of day"))
    _round_of(call.session, PunctualityQuestion(**dict(asked)))
    study = store.start_study(call.session, KIND, asked.model_dump(mode="json"), Author.of(call.caller))
    response.headers["Location"] = f"/v1/studies/{KIND}/{study.id}"
    return PunctualityStudy.of(study)


add_study_routes(router, KIND, PunctualityStudy)


def _round_of(session: Session, question: PunctualityQuestion) -> Round:
    settings = days.settings_for(session, question.template, question.date)
    if requests := within_hours(wanted_on(session, question.date, settings), settings):
        return settings.replace(requests=requests)
    raise InputError(Fault("date", "has no trips within the hours of that kind of day"))


def _next_step(_: Json, tried: Sequence[Tried]) -> StudyStep:
    if left := LIMITS[len(tried) :][:_AT_ONCE]:
        return StudyStep([{"limit": limit} for limit in left], (len(tried) + len(left)) / len(LIMITS))
    levels = [Level.model_validate(each.outcome) for each in tried]
    return StudyStep(
        findings=PunctualityFindings(trips=tried[0].outcome["trips"], levels=levels).model_dump()
    )


def _run(asked: Json, trial: Json, sources: Sources) -> Json:
    with sources.database.read() as session:
        round_ = _round_of(session, PunctualityQuestion.model_validate(asked))
    round_ = round_.replace(risk=dict(round_.risk) | {"late_probability": trial["limit"]})
    work = min(_WORK_LIMIT, _WORK_A_TRIP * len(round_.requests))
    plan = solve(round_, roads=sources.roads, method="heuristic", threads=1, work_limit=work)
    level = Level(
        late_probability=trial["limit"],
        paid_hours=round(sum((r.end_time - r.start_time).total_seconds() for r in plan.routes) / 3600, 2),
        cost=round(plan.costs.travel + plan.costs.duty + plan.costs.vehicles, 2),
        vehicles=len(plan.routes),
        unserved=len(plan.unserved),
        expected_on_time=plan.expected_on_time,
        worst_late_risk=max((s.late_risk or 0 for route in plan.routes for s in route.stops), default=0),
    )
    return level.model_dump() | {"trips": len(round_.requests)}


METHOD = Method(_next_step, _run)
