"""One past day, planned with one fleet."""

from collections import Counter
from typing import Literal

from solver.documents.plan import Plan, Result
from solver.documents.policy import Spread
from solver.documents.request import Request
from solver.documents.vehicle import VehicleType
from solver.rosters.demand import PastDays, scaled, within_hours
from solver.rosters.shifts import SLOT_MIN, Roster, SizingContext
from solver.solve import solve
from solver.travel.sources import Roads

_QUICK_WORK_A_TRIP, _THOROUGH_WORK_A_TRIP = 0.001, 0.004
_LEAST_WORK = 0.005


class Trial(Result):
    day: int = 0
    fleet: Literal["free", "tireless", "roster", "present"]
    """Duties made to fit the day; so many `vans` all day; the shifts of `roster`; the round's own."""
    vans: int = 0
    kind: int = 0
    """Of those vans. They get only the trips that count as that kind's."""
    roster: Roster = ()
    demand: float = 1
    """Times that which the roster is sized for."""
    thorough: bool = False
    """For the findings: a longer solve, and the share on time."""


class Outcome(Result):
    trips: int
    cost: float
    """The plan's, taxis included. Fixed shifts are paid apart from it."""
    taxi_trips: int
    taxi_slots: list[dict[int, int]]
    """For each kind of vehicle, how many of those fall in each half hour of the day."""
    on_time: float | None
    duty_hours: float
    vans: int
    """The most on duty at one moment."""


def run_trial(
    setting: SizingContext, trial: Trial, days: PastDays, count: int, roads: Roads | None
) -> Outcome:
    """`count` is the number of past days. Trips outside the round's hours go to taxis."""
    wanted = scaled(days, trial.day, count, trial.demand * setting.terms.demand)
    wanted = [r for r in wanted if trial.fleet != "tireless" or setting.kind_for(r) == trial.kind]
    requests = within_hours(wanted, setting.round)
    round_ = setting.with_fleet(_fleet(setting, trial, len(requests)))
    spread = round_.travel.spread or (Spread() if trial.thorough else None)
    round_ = round_.replace(requests=requests, travel=round_.travel.model_copy(update={"spread": spread}))
    work = len(requests) * (_THOROUGH_WORK_A_TRIP if trial.thorough else _QUICK_WORK_A_TRIP)
    plan = solve(
        round_,
        work_limit=max(work, _LEAST_WORK),
        threads=1,
        seed=int(trial.thorough),
        method="heuristic",
        roads=roads,
    )
    by_id, outside = {request.id: request for request in requests}, len(wanted) - len(requests)
    taxi_slots: list[dict[int, int]] = [Counter() for _ in setting.kinds]
    for each in plan.unserved:
        request = by_id[each.request]
        taxi_slots[setting.kind_for(request)][_slot(setting, request, each.direct_min)] += 1
    return Outcome(
        trips=len(wanted),
        cost=plan.objective + outside * setting.terms.taxi_cost,
        taxi_trips=len(plan.unserved) + outside,
        taxi_slots=taxi_slots,
        on_time=plan.expected_on_time,
        duty_hours=sum((route.end_time - route.start_time).total_seconds() for route in plan.routes) / 3600,
        vans=_most_on_duty(plan),
    )


def _fleet(setting: SizingContext, trial: Trial, trips: int) -> list[VehicleType]:
    match trial.fleet:
        case "free":
            return setting.free_fleet(trips)
        case "tireless":
            return setting.tireless_fleet(trial.kind, trial.vans)
        case "roster":
            return setting.fixed_fleet(trial.roster)
        case "present":
            unpaid = {"fixed_cost": 0, "cost_per_duty_min": 0}
            return [vehicle.model_copy(update=unpaid) for vehicle in setting.round.vehicles]


def _slot(setting: SizingContext, request: Request, direct_min: float | None) -> int:
    """That of the middle of its ride."""
    pickup, dropoff, minute = request.pickup, request.dropoff, setting.clock.minute
    half_ride = min(direct_min or 0, 2 * SLOT_MIN) / 2
    opens, closes = pickup.earliest or pickup.latest, dropoff.latest or dropoff.earliest
    if opens:
        middle = minute(opens) + half_ride + SLOT_MIN / 4
    elif closes:
        middle = minute(closes) - half_ride - SLOT_MIN / 4
    else:
        middle = minute(setting.round.start + (setting.round.end - setting.round.start) / 2)
    return min(max(int(middle // SLOT_MIN), setting.slots[0]), setting.slots[-1])


def _most_on_duty(plan: Plan) -> int:
    spans = [(route.start_time, route.end_time) for route in plan.routes]
    return max((sum(start <= time < end for start, end in spans) for time, _ in spans), default=0)
