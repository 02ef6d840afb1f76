"""A Day written out as a plan."""

from collections.abc import Collection, Iterator, Sequence

from solver.documents.load import Party
from solver.documents.plan import OPTIMALITY_TOLERANCE, Plan, PlannedBreak, PlannedStop, Route, Unserved
from solver.model.cabin import seats_beside
from solver.model.day import Day, Published
from solver.model.timetable import Timetable
from solver.report.lateness import expected_on_time, late_risks
from solver.report.limits import order_breaches, route_breaches, unserved_breaches
from solver.rules.cost import DIGITS, late_min, least_cost, legs, plan_costs, route_costs, total
from solver.rules.seats import stop_risk

PENDING = "pending"


def pending(request: str) -> Unserved:
    detail = "It has not been planned yet. Solve the round again."
    return Unserved(request=request, reason=PENDING, detail=detail)


def write_plan(
    day: Day, routes: Collection[Published], unserved: Sequence[Unserved], bound: float | None = None
) -> Plan:
    left_out, no_shows = [entry.request for entry in unserved], day.no_shows
    costs = plan_costs(day, (entry.costs for entry in routes), left_out)
    objective = round(total(costs), DIGITS)
    # A bound well above the objective is a fault, and is left for the check to find.
    if bound is not None and bound <= objective + OPTIMALITY_TOLERANCE:
        bound = min(max(bound, least_cost(day)), objective)
    return Plan(
        status="optimal" if bound is not None and bound >= objective - OPTIMALITY_TOLERANCE else "feasible",
        objective=objective,
        bound=bound,
        gap=gap(objective, bound),
        expected_on_time=day.settings.travel.spread and expected_on_time(entry.route for entry in routes),
        costs=costs,
        routes=[entry.route for entry in routes],
        unserved=list(unserved),
        breaches=[
            *(breach for entry in routes for breach in entry.breaches),
            *order_breaches(day),
            *unserved_breaches(day, left_out),
        ],
        no_shows=list(filter(no_shows.__contains__, day.requests)) if no_shows else [],
        will_call=day.will_calls,
        travel_source=day.travel.source,
    )


def gap(objective: float, bound: float | None) -> float | None:
    if bound is None:
        return None
    return (objective - bound) / objective if objective else 0.0


def write_route(day: Day, timetable: Timetable) -> Published:
    moment, vehicle = day.clock.moment, timetable.vehicle
    route = Route(
        vehicle=vehicle.name,
        vehicle_type=vehicle.type_id,
        start_time=moment(timetable.start),
        end_time=moment(timetable.end),
        km=round(sum(day.travel.km(a.place, b.place) for a, b in legs(day, timetable)), DIGITS),
        stops=list(_stops(day, timetable)),
        breaks=[
            PlannedBreak(start_time=moment(a.time), end_time=moment(a.departure), reported=a.reported)
            for a in timetable.activities
            if a.kind == "break"
        ],
    )
    return Published(timetable, route, route_costs(day, timetable), route_breaches(day, timetable))


def _stops(day: Day, timetable: Timetable) -> Iterator[PlannedStop]:
    """An empty vehicle that is early waits nearby, and comes to the door just in time."""
    aboard, wheelchairs, idle, free_from = dict[str, Party](), 0, 0.0, timetable.start
    risks = late_risks(day, timetable, spread) if (spread := day.settings.travel.spread) else {}
    for activity in timetable.activities:
        if empty := not aboard:
            idle += activity.sets_off - free_from + activity.time - activity.arrival
        free_from = activity.departure
        if not activity.request or activity.kind not in ("pickup", "dropoff"):
            continue
        trip = day.trips[activity.request]
        if activity.kind == "pickup":
            aboard[activity.request], wheelchairs = trip.party, wheelchairs + trip.wheelchairs
        else:
            del aboard[activity.request]
            wheelchairs -= trip.wheelchairs
        parties, time = list(aboard.values()), day.clock.moment(activity.time)
        yield PlannedStop(
            request=activity.request,
            kind=activity.kind,
            arrival=time
            if empty or activity.arrival == activity.time
            else day.clock.moment(activity.arrival),
            time=time,
            idle_min=round(max(idle, 0.0), 2),
            late_min=round(late_min(day, activity), 4),
            on_board=sum(party.booked for party in parties),
            risk=stop_risk(parties, seats_beside(wheelchairs, timetable.vehicle.type), day.settings.risk),
            late_risk=risks.get(activity.key),
        )
        idle = 0.0
