"""Writes stop orders out as a plan."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from solver.check import find_violations
from solver.documents.plan import OPTIMALITY_TOLERANCE, Breach, Costs, Plan, PlannedStop, Route, Unserved
from solver.errors import SolverError
from solver.rules.seats import stop_risk
from solver.schedule.margins import breaches
from solver.schedule.situation import Orders, Situation
from solver.schedule.timetable import Timetable, timetable

_DIGITS = 6


def publish(
    situation: Situation, orders: Orders, unserved: Sequence[Unserved], bound: float | None = None
) -> Plan:
    """The checked plan. Raises SolverError where it fails the check."""
    round_, tables = situation.round, timetables(situation, orders)
    left_out = [situation.trip_of[entry.request] for entry in unserved]
    parts = costs(situation, tables, left_out)
    objective = round(total(parts), _DIGITS)
    # A bound well above the objective is a fault, and is left for the check to find.
    if bound is not None and bound <= objective + OPTIMALITY_TOLERANCE:
        bound = min(max(bound, 0.0), objective)
    plan = Plan(
        status="optimal" if bound is not None and bound >= objective - OPTIMALITY_TOLERANCE else "feasible",
        objective=objective,
        bound=bound,
        gap=gap(objective, bound),
        costs=parts,
        routes=[_route(situation, table) for table in tables],
        unserved=list(unserved),
        breaches=_breaches(situation, tables, left_out),
        no_shows=[situation.request(trip).id for trip in sorted(situation.no_shows)],
        travel_source=situation.matrices.source,
    )
    if violations := find_violations(round_, plan, situation.matrices):
        # The details name riders, and this message reaches logs.
        rules = ", ".join(sorted({violation.rule for violation in violations}))
        raise SolverError(f"The plan failed its check ({rules}). This is a fault in microtransit.")
    return plan


def timetables(situation: Situation, orders: Orders) -> list[Timetable]:
    return [
        timetable(situation, vehicle, orders.get(name, ()))
        for name, vehicle in situation.vehicles.items()
        if vehicle.past or orders.get(name)
    ]


def costs(situation: Situation, tables: Sequence[Timetable], unserved: Iterable[int] = ()) -> Costs:
    problem, nodes = situation.problem, situation.nodes
    driving = sum(problem.cost_table.item(leg) for table in tables for leg in _legs(table))
    lateness = sum(
        nodes[node].late_cost * max(0.0, passage.time - nodes[node].latest)
        for table in tables
        for node, passage in table.stops
    )
    return Costs(
        travel=round(problem.cost_scale * driving, _DIGITS),
        lateness=round(lateness, _DIGITS),
        vehicles=sum(table.vehicle.vehicle_type.fixed_cost for table in tables),
        unserved=sum(situation.trips[trip].unserved_cost for trip in unserved),
    )


def total(parts: Costs) -> float:
    return parts.travel + parts.lateness + parts.vehicles + parts.unserved


def gap(objective: float, bound: float | None) -> float | None:
    if bound is None:
        return None
    return (objective - bound) / objective if objective else 0.0


def _legs(table: Timetable) -> Iterable[tuple[int, int]]:
    vehicle_type = table.vehicle.vehicle_type
    return pairwise([vehicle_type.start, *(passage.place for passage in table.passages), vehicle_type.end])


def _breaches(situation: Situation, tables: Sequence[Timetable], unserved: Sequence[int]) -> list[Breach]:
    round_ = situation.round
    if round_.now is None and not any(request.promised for request in round_.requests):
        return []
    return [breach for table in tables for breach in breaches(situation, table)] + [
        Breach(request=request.id, rule="promise", detail=f"{request.id} has a promise, but no vehicle.")
        for request in map(situation.request, unserved)
        if request.promised
    ]


def _route(situation: Situation, table: Timetable) -> Route:
    moment, matrices, vehicle = situation.clock.moment, situation.matrices, table.vehicle
    riding, stops = {}, []
    for node, passage in table.stops:
        if node < situation.n:
            riding[node] = situation.trips[node].party
        else:
            del riding[node - situation.n]
        parties, time = list(riding.values()), moment(passage.time)
        stops.append(
            PlannedStop(
                request=situation.request(node).id,
                kind=situation.kind(node),
                arrival=time if passage.arrival == passage.time else moment(passage.arrival),
                time=time,
                late_min=round(max(0.0, passage.time - situation.nodes[node].latest), 4),
                on_board=sum(party.booked for party in parties),
                risk=stop_risk(parties, vehicle.vehicle_type.seats, situation.round.risk),
            )
        )
    if matrices.km_table is None:
        km = matrices.km_per_min * sum(map(matrices.minutes_table.item, _legs(table)))
    else:
        km = sum(map(matrices.km_table.item, _legs(table)))
    return Route(
        vehicle=vehicle.name,
        vehicle_type=vehicle.type_id,
        start_time=moment(table.start),
        end_time=moment(table.end),
        km=round(km, _DIGITS),
        stops=stops,
    )
