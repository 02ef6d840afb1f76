"""What a timetable costs."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from solver.documents.plan import Costs
from solver.model.day import Day
from solver.model.drives import Site
from solver.model.timetable import Activity, Timetable

DIGITS = 6


def route_costs(day: Day, timetable: Timetable) -> Costs:
    lateness = (
        day.trips[a.request].stop(a.kind).late_cost * late_min(day, a)
        for a in timetable.activities
        if a.request and a.kind in ("pickup", "dropoff")
    )
    kind, ride_rate = timetable.vehicle.type, day.settings.policy.extra_ride_cost_per_min
    return Costs(
        travel=sum(drive_cost(day, *leg) for leg in legs(day, timetable)),
        lateness=sum(lateness),
        vehicles=kind.fixed_cost,
        unserved=0,
        moves=day.settings.policy.move_cost * _moved(day, timetable),
        duty=kind.duty_cost * (timetable.end - timetable.start),
        extra_ride=ride_rate and ride_rate * extra_ride_min(day, timetable.activities)[0],
    )


def _moved(day: Day, timetable: Timetable) -> int:
    name = timetable.vehicle.name
    boarding = (a.request for a in timetable.activities if a.request and a.kind == "pickup")
    return sum(day.former_vehicles.get(request, name) != name for request in boarding)


def extra_ride_min(day: Day, activities: Sequence[Activity]) -> tuple[float, float]:
    """The minutes on board, waiting aside, beyond the direct times: of the rides that end among these
    activities, and of those that do not, were each driven straight to its drop-off.
    """
    busy, ended, due = 0.0, 0.0, dict[str, float]()
    drives, sites = day.drives, [day.site(activity) for activity in activities]
    for k, activity in enumerate(activities):
        if due:
            busy += activities[k - 1].service + drives.minutes(sites[k - 1], sites[k])
        if (name := activity.request) and activity.kind == "pickup":
            due[name] = busy + activity.service + drives.direct(day.requests[name])
        elif name and activity.kind == "dropoff":
            ended += busy - due.pop(name)
    onward = (drives.minutes(sites[-1], drives.sites(day.requests[name])[1]) for name in due)
    straight = (activities[-1].service + minutes for minutes in onward)
    return ended, sum(straight) + len(due) * busy - sum(due.values())


def least_cost(day: Day) -> float:
    """No plan costs less. Extra riding is negative where a detour is quicker than the direct road."""
    return -math.inf if day.settings.policy.extra_ride_cost_per_min and not day.drives.metric else 0.0


def plan_costs(day: Day, routes: Iterable[Costs], unserved: Iterable[str]) -> Costs:
    parts = dict.fromkeys(Costs.model_fields, 0.0)
    for costs in routes:
        for part in parts:
            parts[part] += getattr(costs, part)
    parts["unserved"] += sum(day.trips[request].unserved_cost for request in unserved)
    return Costs(**{part: round(cost, DIGITS) for part, cost in parts.items()})


def total(costs: Costs) -> float:
    return float(sum(cost for _, cost in costs))


def drive_cost(day: Day, origin: Site, destination: Site) -> float:
    policy = day.settings.policy
    cost = policy.cost_per_min * day.drives.minutes(origin, destination)
    return cost + (policy.cost_per_km and policy.cost_per_km * day.travel.km(origin.place, destination.place))


def late_min(day: Day, stop: Activity) -> float:
    assert stop.request
    return max(0.0, stop.time - day.trips[stop.request].stop(stop.kind).latest)


def legs(day: Day, timetable: Timetable) -> Iterable[tuple[Site, Site]]:
    sites = (day.site(activity) for activity in timetable.activities if activity.kind != "break")
    return pairwise([Site(timetable.vehicle.depot), *sites])
