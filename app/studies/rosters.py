"""Sizes a roster from the stored trips, as a study."""

from collections.abc import Sequence
from datetime import date
from itertools import islice
from statistics import fmean
from typing import Annotated

from fastapi import Body, Response
from pydantic import ConfigDict, Field, TypeAdapter
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar import days
from app.fleet import templates
from app.fleet.providers import PROVIDERS
from app.log.changes import Author
from app.platform.columns import Json
from app.platform.fields import Date
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.studies import store
from app.studies.method import Method, Sources, StudyStep, Tried
from app.studies.routes import add_study_routes
from app.studies.store import Study
from app.trips.tables import IN_ROUND, TripRow
from solver.documents.fields import Name
from solver.documents.plan import Result
from solver.documents.request import Request
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.errors import Fault, InputError
from solver.rosters.demand import as_asked
from solver.rosters.findings import RosterFindings
from solver.rosters.search import MOST_DAYS, Answer, RosterSearch, Task, do_task
from solver.rosters.shifts import SizingContext
from solver.rosters.terms import SettledTerms, Terms, settled
from solver.travel.sources import estimate

KIND = "rosters"
router = v1_router("studies")
_TASK: TypeAdapter[Task] = TypeAdapter(Task)
_ANSWER: TypeAdapter[Answer] = TypeAdapter(Answer)
_WANTED = IN_ROUND | (TripRow.state == "referred") | (TripRow.tally_kind == "denial_without_offer")
"""A caller who was offered another time may have taken it, and would count twice."""
_WITH_PLACES = TripRow.document["pickup"]["lat"].as_float().is_not(None)
_SAMPLE = 500
_ASKED: Json = {"template": "weekday", "dates": ["2027-03-02", "2027-03-03"], "own_share": 0.97}


class RosterRequest(Terms):
    template: Name
    """The kind of day whose hours, kinds of van and rules the roster has."""
    dates: Annotated[list[Date], Field(min_length=1, max_length=MOST_DAYS)]
    """Their trips are the demand, with those that were referred or denied outright."""


class RosterQuestion(Result):
    template: str
    dates: list[date]
    """Those that have trips."""
    terms: SettledTerms
    round: Round
    """With an option's `vehicles` in place of its own, this is a template."""

    @property
    def setting(self) -> SizingContext:
        return SizingContext(self.round, self.terms)


class RosterStudy(Study[RosterQuestion, RosterFindings]):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                store.EXAMPLE
                | {
                    "question": {
                        "template": "weekday",
                        "dates": _ASKED["dates"],
                        "terms": {"hourly_cost": 60, "taxi_cost": 45, "longest_hours": 10}
                        | {"break_after_hours": 5, "break_min": 30},
                        "round": {"start": "2027-03-02T05:00", "end": "2027-03-02T20:00", "vehicles": []},
                    }
                }
            ]
        }
    )


@router.post(f"/studies/{KIND}", status_code=202, dependencies=[DISPATCHER])
def start_rosters_study(
    asked: Annotated[RosterRequest, Body(examples=[_ASKED])], call: ThisCall, response: Response
) -> RosterStudy:
    """Has the workers propose shifts for a kind of day. It takes minutes, and no round waits for it.

    Where the agency has providers, `taxi_cost` is by default their mean fare for these trips.
    """
    if not templates.has_template(call.session, name=asked.template):
        raise InputError(Fault("template", "is no kind of day"))
    round_ = days.with_defaults(templates.template_round(call.session, name=asked.template))
    given = asked.model_dump(include=set(Terms.model_fields), exclude_none=True)
    terms = settled(Terms(**{"taxi_cost": _mean_fare(call.session, asked.dates, round_)} | given), round_)
    wanted = select(TripRow.date).where(TripRow.date.in_(asked.dates), _WANTED, _WITH_PLACES)
    dates = sorted(call.session.scalars(wanted.distinct()))
    if not dates:
        raise InputError(Fault("dates", "those days have no trips to size a roster from"))
    unmanned = [vehicle.model_copy(update={"crew": None}) for vehicle in round_.vehicles]
    # This becomes a template, so it keeps its own rules. At a taxi's price, real days would drop riders.
    base = round_.replace(vehicles=unmanned)
    question = RosterQuestion(template=asked.template, dates=dates, terms=terms, round=base)
    study = store.start_study(call.session, KIND, question.model_dump(mode="json"), Author.of(call.caller))
    response.headers["Location"] = f"/v1/studies/{KIND}/{study.id}"
    return RosterStudy.of(study)


add_study_routes(router, KIND, RosterStudy)


def _mean_fare(session: Session, dates: Sequence[date], round_: Round) -> float | None:
    """Of the cheapest provider for each of a sample of the trips, by the round's estimate of its drive."""
    providers, travel, fares = PROVIDERS.read(session).providers, estimate(round_), []
    sample = select(TripRow.document).where(TripRow.date.in_(dates), _WANTED, _WITH_PLACES)
    for request in map(Request.model_validate, session.scalars(sample.order_by(TripRow.id).limit(_SAMPLE))):
        ends = request.pickup, request.dropoff
        drive = {"km": travel.km(*ends), "minutes": travel.minutes(*ends)}
        if able := [provider for provider in providers if not provider.lack(request)]:
            fares.append(min(provider.fare(request, **drive) for provider in able))
    return round(fmean(fares), 2) if fares else None


def _next_step(asked: Json, tried: Sequence[Tried]) -> StudyStep:
    """Replays the search up to the first batch that has no answers yet."""
    question = RosterQuestion.model_validate(asked)
    steps = RosterSearch(question.setting, len(question.dates)).steps()
    answers = (_ANSWER.validate_python(each.outcome) for each in tried)
    try:
        batch = next(steps)
        while known := list(islice(answers, len(batch.tasks))):
            batch = steps.send(known)
    except StopIteration as end:
        return StudyStep(findings=end.value.model_dump(mode="json"))
    return StudyStep([task.model_dump(mode="json") for task in batch.tasks], batch.progress)


def _run(asked: Json, task: Json, sources: Sources) -> Json:
    question = RosterQuestion.model_validate(asked)

    def trips_of(day: int) -> list[Request]:
        with sources.database.read() as session:
            return wanted_on(session, question.dates[day], question.round)

    count = len(question.dates)
    return do_task(question.setting, _TASK.validate_python(task), trips_of, count, sources.roads).model_dump(
        mode="json"
    )


def wanted_on(session: Session, day: date, round_: Round) -> list[Request]:
    """Each is named by its trip, since two rounds of one date may use the same ids."""
    query = (
        select(TripRow).where(TripRow.date == day, _WANTED, _WITH_PLACES).order_by(TripRow.time, TripRow.id)
    )
    trips = session.scalars(query).all()
    renamed = (
        Request.model_validate(trip.document | {"id": trip.id, "return_of": trip.previous_leg})
        for trip in trips
    )
    return as_asked(renamed, day, Zone(trips[0].timezone), round_) if trips else []


METHOD = Method(_next_step, _run)
