"""Makes the Day from its documents."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from solver.documents.events import STOP_OF_EVENT, Journey
from solver.documents.plan import OPTIMALITY_TOLERANCE, Plan
from solver.documents.request import Place, Request, Stop
from solver.documents.round import Round
from solver.errors import ConflictError, Fault
from solver.model.day import Day
from solver.model.drives import Site
from solver.model.numbers import make_vehicles
from solver.model.timetable import Activity, Order, Timetable, break_at
from solver.report.moves import rides
from solver.report.round import write_journey, write_round
from solver.rules.cost import DIGITS, route_costs
from solver.rules.legs import Handovers, links
from solver.rules.promises import earlier_than_promised, waiving_early_pickups
from solver.rules.timing import timed, with_boarding, with_legs_in_order
from solver.travel.road_legs import RoadLegs
from solver.travel.road_table import RoadMatrices
from solver.travel.sources import Roads, TravelTimes, estimate, prepare_paths, travel_times


def read_day(round_: Round, travel: TravelTimes) -> Day:
    """The round with its past, and nothing planned."""
    day = read_bookings(round_, travel)
    return day.with_timetables([_driven(day, journey) for journey in round_.under_way])


def resume_day(round_: Round, plan: Plan | None, roads: Roads | None = None) -> Day:
    """The round with its plan, timed as it was published."""
    day = read_day(round_, travel_of(round_, plan, roads))
    if plan is None:
        return day
    pickups = {request: day.clock.minute(ride.pickup) for request, ride in rides(plan).items()}
    early = (r for r in pickups.keys() & day.requests.keys() if earlier_than_promised(day, r, pickups[r]))
    day = replace(day, plan=plan).waiving(early)
    timetables, orders, handovers = [], planned_orders(day, plan), planned_handovers(day, plan)
    for name, order in orders.items():
        timetable = timed(day, day.timetable(name), order, handovers)
        if (cut := replace(timetable, now=math.nan).at(day.minute)).past != timetable.past:
            timetable = timed(day, cut, still_to_come(day, cut, cut.order), handovers)
        timetables.append(timetable)
    day = with_legs_in_order(day, day.with_timetables(timetables), orders, handovers)
    return replace(day, plan=_repriced(day, plan)) if day.drives.hours else day


def _repriced(day: Day, plan: Plan) -> Plan:
    """A vehicle's last waypoint may have become a stop there, whose hours the drive to it then takes."""
    travel = sum(route_costs(day, timetable).travel for timetable in day.timetables.values())
    if abs(more := round(travel - plan.costs.travel, DIGITS)) < OPTIMALITY_TOLERANCE:
        return plan
    costs = plan.costs.model_copy(update={"travel": plan.costs.travel + more})
    unproven = {"status": "feasible", "bound": None, "gap": None}
    return plan.model_copy(update={"costs": costs, "objective": plan.objective + more, **unproven})


def assembled_day(
    round_: Round,
    timetables: Sequence[Timetable],
    plan: Plan | None,
    roads: Roads | None,
    *,
    estimated: bool = False,
) -> Day:
    """The Day with its timetables exactly as they were. They stand in for the round's `under_way`."""
    if plan and round_.travel.source != "matrix" and not estimated:
        journeys = [
            write_journey(round_.clock, replace(t, past=_waypoints(t))) for t in timetables if _waypoints(t)
        ]
        travel = travel_of(round_.model_copy(update={"under_way": journeys}), plan, roads)
    else:
        travel = travel_of(round_.model_copy(update={"under_way": []}), None, None)
    prepare_paths(travel, ((a.place for a in timetable.activities) for timetable in timetables))
    day = replace(read_bookings(round_, travel), plan=plan).with_timetables(timetables)
    return waiving_early_pickups(day, day.timetables)


def _waypoints(timetable: Timetable) -> tuple[Activity, ...]:
    return tuple(activity for activity in timetable.activities if activity.kind == "waypoint")


def read_bookings(round_: Round, travel: TravelTimes) -> Day:
    """The round without any timetable."""
    blank: dict[str, object] = {
        "requests": [],
        "now": None,
        "events": [],
        "under_way": [],
        "out_of_service": [],
    }
    return Day(
        round_.model_copy(update=blank),
        round_.clock,
        travel,
        make_vehicles(round_),
        now=round_.now,
        stated_now=stated_time(round_),
        events={event.key: event for event in round_.events},
        out_of_service=tuple(round_.out_of_service),
    ).with_requests(round_.requests)


def stated_time(round_: Round) -> datetime | None:
    """The round's `now`, unless a report has set it."""
    return None if any(event.time == round_.now for event in round_.events) else round_.now


def travel_of(round_: Round, plan: Plan | None, roads: Roads | None) -> TravelTimes:
    """Only a solve changes a plan's travel source. A round without a plan needs no roads yet."""
    if plan is None and round_.travel.source != "matrix":
        return estimate(round_)
    if plan is None or round_.travel.source is not None:
        return travel_times(round_, roads)
    if plan.travel_source == "osrm" and roads is None:
        cause = "the plan was made on roads; add a map, set MICROTRANSIT_OSRM_URL, or solve the round again"
        raise ConflictError(Fault("", cause))
    return travel_times(round_, roads if plan.travel_source == "osrm" else None)


def reaching(day: Day, newcomers: Sequence[Request], roads: Roads | None) -> Day:
    """The Day with travel times that cover these requests too."""
    if day.travel.covers(stop for request in newcomers for stop in (request.pickup, request.dropoff)):
        return day
    everyone = write_round(day).model_copy(update={"requests": [*day.requests.values(), *newcomers]})
    if roads and isinstance(day.travel, RoadMatrices | RoadLegs):
        return replace(day, travel=roads.matrices(everyone, day.travel))
    return replace(day, travel=travel_times(everyone, roads))


def reaching_places(day: Day, places: Iterable[Place], roads: Roads | None) -> Day:
    stops = [Stop(**dict(place)) for place in places if not day.travel.covers([place])]
    return reaching(day, [Request(id="place", pickup=stop, dropoff=stop) for stop in stops], roads)


def planned_orders(day: Day, plan: Plan | None) -> Mapping[str, Order]:
    """What each vehicle has still to do of a plan, which may be for an earlier version of the round."""
    routes = {route.vehicle: route.stops for route in plan.routes} if plan else {}
    waiting, orders = set(day.waiting), {}
    for name in day.vehicles:
        timetable = day.timetable(name)
        stops = []
        for stop in routes.get(name, ()):
            if stop.kind == "dropoff" or stop.request in waiting:
                waiting.discard(stop.request)
                stops.append((stop.request, stop.kind))
        if (order := still_to_come(day, timetable, stops)) or timetable.past:
            orders[name] = order
    return orders


def planned_handovers(day: Day, plan: Plan) -> Handovers:
    planned = rides(plan) if day.returns else {}
    return {back: day.clock.minute(planned[back].pickup) for _, back in links(day) if back in planned}


def still_to_come(day: Day, timetable: Timetable, stops: Order) -> Order:
    """Those of the stops that the vehicle can still make, and the drop-off of everyone aboard."""
    in_service = timetable.vehicle.name not in day.out_of_service
    called_for = {activity.request for activity in timetable.past}
    riding, order = dict.fromkeys(timetable.aboard), []
    for request, kind in stops:
        if kind == "pickup" and in_service and request not in called_for:
            riding[request] = None
        elif kind == "dropoff" and request in riding:
            del riding[request]
        else:
            continue
        order.append((request, kind))
    return [*order, *((request, "dropoff") for request in riding)]


def _driven(day: Day, journey: Journey) -> Timetable:
    vehicle = day.vehicles[journey.vehicle]
    return Timetable(vehicle, with_boarding(day, vehicle, _activities(day, journey)), now=day.minute)


def _activities(day: Day, journey: Journey) -> Iterator[Activity]:
    minute, before = day.clock.minute, Site(day.vehicles[journey.vehicle].depot)
    for k, stop in enumerate(journey.calls):
        if stop.until:
            yield break_at(before.place, minute(stop.time), minute(stop.until), reported=bool(stop.reported))
            continue
        place, service, reported = stop.place, 0.0, False
        if stop.request:
            place = day.requests[stop.request].stop("dropoff" if stop.kind == "dropoff" else "pickup")
            service = 0.0 if stop.kind == "no_show" else day.trips[stop.request].stop(stop.kind).service
            reported = any(STOP_OF_EVENT[event.kind] == stop.kind for event in day.reports(stop.request))
            if stop.kind == "pickup" and (arrived := day.events.get((stop.request, "arrived"))):
                reported |= arrived.vehicle == journey.vehicle
        assert place is not None
        time = minute(stop.time)
        arrival = min(minute(stop.arrival, time), time)
        activity = Activity(stop.kind, stop.request, place, arrival, arrival, time, service, reported)
        drive = day.drives.minutes(before, before := day.site(activity))
        stated = stop.sets_off if k else journey.start_time
        yield activity._replace(sets_off=minute(stated, arrival - drive))
