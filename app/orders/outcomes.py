"""What a change to a rider or an order has done to each trip, as the reply tells it."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, Field

from app.orders.order import LegName
from app.orders.steps import Action, KeptBecause, OrderStep, Part, parts_of
from app.trips.schemas import EXAMPLE, shown_with
from solver.documents.plan import Result
from solver.documents.request import Request
from solver.model.day import Day

_CANCELLED = {name: EXAMPLE[name] for name in ("round_id", "rider_id", "date", "time")}
_CANCELLED |= {"trip": EXAMPLE["id"], "request": "order-o1", "order_id": "o1", "action": "cancel"}


class PartChange(Result):
    part: Part
    before: dict[str, Any]
    after: dict[str, Any]
    """The part's fields, by their dotted paths."""


class TripOutcome(Result):
    trip: str | None
    """Its id. Null for another rider's trip that the change has disturbed."""
    round_id: str
    request: str
    rider_id: str | None
    order_id: str | None = None
    leg: LegName | None = None
    date: dt.date
    time: AwareDatetime | None
    """When the pickup is wanted, or else the drop-off. A will-call has none."""
    action: Action | Literal["disturb"]
    changes: list[PartChange] = []  # noqa: RUF012
    kept: list[Part] = []  # noqa: RUF012
    """The parts that would have changed, and stay."""
    kept_because: KeptBecause | None = None
    """A person has `edited`, `cancelled`, `referred` or `placed` it; it is `under_way` or `too_late`."""
    refused: str | None = None
    """Why its round could not take the change. The trip is then as it was."""
    no_vehicle: bool = False
    """Its round has a plan, in which it found no place."""
    promised_from: AwareDatetime | None = None
    promised_until: AwareDatetime | None = None
    promise_changed: bool = False
    """The rider had been promised another pickup, and must be told."""


class Outcome(Result):
    """What a dry run of a deletion would do."""

    model_config = shown_with({"trips": [_CANCELLED]})

    trips: list[TripOutcome]


Outcomes = Annotated[
    list[TripOutcome],
    Field(default=[], exclude_if=lambda trips: not trips, description="The coming trips that it concerns."),
]


def outcomes(
    steps: Sequence[OrderStep], before: Mapping[str, Day], after: Mapping[str, Day]
) -> list[TripOutcome]:
    """In the order of their dates. The Days are those of the rounds that were to change."""
    left = {step.trip_id: step.old for step in steps if step.moves_on}
    arrived = {step.trip_id for step in steps if step.new and not step.refused}
    told = [step for step in steps if not (step.moves_on and step.trip_id in arrived)]
    found = [_outcome(step, step.old or left.get(step.trip_id), after.get(step.round_id)) for step in told]
    own = {(step.round_id, step.request.id) for step in steps if step.action != "keep"}
    for name, day in after.items():
        found += (each for each in _disturbed(name, before[name], day) if (name, each.request) not in own)
    return sorted(found, key=lambda each: each.date)


def _outcome(step: OrderStep, old: Request | None, day: Day | None) -> TripOutcome:
    request = old if old and step.refused else step.request
    stands = day.requests.get(request.id) if day and step.new else None
    request = stands or request
    was, now = (parts_of(old), parts_of(step.new)) if old and step.new else ({}, {})
    time = _time(request)
    return TripOutcome(
        trip=step.trip_id,
        round_id=step.round_id,
        request=request.id,
        rider_id=request.rider_id,
        order_id=step.order_id,
        leg=step.leg,
        date=time.date() if time else step.order_date or step.round_.settings.start.date(),
        time=time,
        action="change" if old and step.action == "reinstate" else step.action,
        changes=[PartChange(part=p, before=was[p], after=now[p]) for p in was if was[p] != now[p]],
        kept=step.kept,
        kept_because=step.kept_because,
        refused=step.refused,
        no_vehicle=bool(
            stands and day and day.plan and not stands.will_call and stands.id not in day.carriers
        ),
        promised_from=request.promised_from,
        promised_until=request.promised_until,
        promise_changed=bool(old and old.promised and stands and _promise(old) != _promise(stands)),
    )


def _disturbed(round_id: str, before: Day, after: Day) -> Iterator[TripOutcome]:
    for name in before.carriers:
        if (request := after.requests.get(name)) and not request.will_call and name not in after.carriers:
            time = _time(request)
            yield TripOutcome(
                trip=None,
                round_id=round_id,
                request=name,
                rider_id=request.rider_id,
                date=(time or after.settings.start).date(),
                time=time,
                action="disturb",
                no_vehicle=True,
                promised_from=request.promised_from,
                promised_until=request.promised_until,
            )


def _time(request: Request) -> dt.datetime | None:
    return (
        request.pickup.earliest
        if request.pickup.latest
        else request.dropoff.latest or request.pickup.earliest
    )


def _promise(request: Request) -> object:
    return request.promised_from, request.promised_until
