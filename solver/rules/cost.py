"""What a timetable costs."""

from collections.abc import Iterable
from itertools import pairwise

from solver.documents.plan import Costs
from solver.documents.request import Place
from solver.model.day import Day
from solver.model.timetable import Activity, Timetable

DIGITS = 6


def route_costs(day: Day, timetable: Timetable) -> Costs:
    lateness = (
        day.trips[a.request].stop(a.kind).late_cost * late_min(day, a)
        for a in timetable.activities
        if a.request and a.kind in ("pickup", "dropoff")
    )
    return Costs(
        travel=sum(drive_cost(day, *leg) for leg in legs(timetable)),
        lateness=sum(lateness),
        vehicles=timetable.vehicle.type.fixed_cost,
        unserved=0,
    )


def plan_costs(day: Day, routes: Iterable[Costs], unserved: Iterable[str]) -> Costs:
    parts = dict.fromkeys(Costs.model_fields, 0.0)
    for costs in routes:
        for part in parts:
            parts[part] += getattr(costs, part)
    parts["unserved"] += sum(day.trips[request].unserved_cost for request in unserved)
    return Costs(**{part: round(cost, DIGITS) for part, cost in parts.items()})


def total(costs: Costs) -> float:
    return float(sum(cost for _, cost in costs))


def drive_cost(day: Day, origin: Place, destination: Place) -> float:
    policy = day.settings.policy
    cost = policy.cost_per_min * day.minutes(origin, destination)
    return cost + policy.cost_per_km * day.travel.km(origin, destination) if policy.cost_per_km else cost


def late_min(day: Day, stop: Activity) -> float:
    assert stop.request
    return max(0.0, stop.time - day.trips[stop.request].stop(stop.kind).latest)


def legs(timetable: Timetable) -> Iterable[tuple[Place, Place]]:
    return pairwise([timetable.vehicle.depot, *(activity.place for activity in timetable.activities)])
