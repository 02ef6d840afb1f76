"""A round's current plan, with its risk report and an assignment for each request."""

from collections.abc import Iterable

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.platform.batches import insert_new, insert_rows
from app.platform.columns import Json
from app.rounds import rounds, timetables
from app.rounds.solve_tables import CheckpointRow, SolveRow
from app.rounds.tables import AssignmentRow, FormerVehicleRow, PlanRow, RequestRow, RoundRow
from solver.documents.plan import Plan, Route, Unserved
from solver.errors import ConflictError, Fault
from solver.report.plan import PENDING
from solver.report.risk import RiskReport

FORMAT_VERSION = 1
"""Of the stored plan and risk report. Raise it with any change that the version before could not read."""
NO_PLAN = Fault("", "The round has no plan yet. Solve it, and wait for its status to be solved.")


def find_plan(session: Session, *, row: RoundRow) -> PlanRow:
    stored = session.get(PlanRow, row.id)
    if stored is None:
        raise ConflictError(NO_PLAN)
    return stored


def read_plan(session: Session, stored: PlanRow | CheckpointRow) -> Plan:
    plan = read_summary(stored)
    if isinstance(stored, PlanRow) and not plan.routes:
        plan.routes = timetables.read_routes(session, round_id=stored.round_id)
    return plan


def read_summary(stored: PlanRow | CheckpointRow) -> Plan:
    """The plan, without any routes that are stored with the timetables."""
    return Plan.model_validate_json(_in_known_format(stored).document)


def read_risk_report(stored: PlanRow | CheckpointRow) -> RiskReport | None:
    text = _in_known_format(stored).risk_report
    return RiskReport.model_validate_json(text) if text else None


def is_readable(stored: PlanRow | CheckpointRow) -> bool:
    return stored.format_version <= FORMAT_VERSION


def replace_plan(
    session: Session, *, row: RoundRow, plan: Plan, report: RiskReport | None, provisional: bool = False
) -> None:
    """Makes the result of a solve the locked round's plan."""
    rounds.drop_timetables(session, row=row)
    stored = session.get(PlanRow, row.id) or PlanRow(round_id=row.id)
    stored.round_version, stored.provisional = row.version, provisional
    stored.document, stored.risk_report = plan.model_dump_json(), report.model_dump_json() if report else ""
    _save_figures(session, stored, plan)
    found = session.connection().execute(select(AssignmentRow).filter_by(round_id=row.id)).mappings()
    before = {old["request_id"]: dict(old) for old in found}
    _save_assignments(session, row, before, _assignments(row, plan.routes, plan.unserved))


def change_plan(session: Session, *, row: RoundRow, old: Plan, new: Plan, stale: bool) -> set[str]:
    """Stores all but the routes, and returns the vehicles whose routes have changed.

    The plan is `stale` if it still misses some edit. Whoever wants its risk report simulates one.
    """
    stored = find_plan(session, row=row)
    stored.round_version, stored.provisional = row.version - stale, False
    stored.document, stored.risk_report = new.model_copy(update={"routes": []}).model_dump_json(), ""
    _save_figures(session, stored, new)
    before, after = ({route.vehicle: route for route in plan.routes} for plan in (old, new))
    pairs = ((name, before.get(name), after.get(name)) for name in before | after)
    changed = {name for name, was, now in pairs if was is not now and was != now}
    was, now = (
        _assignments(row, (route for route in plan.routes if route.vehicle in changed), plan.unserved)
        for plan in (old, new)
    )
    _save_assignments(session, row, was, now)
    return changed


def former_vehicles(session: Session, *, row: RoundRow, request_id: str) -> set[str]:
    query = select(FormerVehicleRow.vehicle).filter_by(round_id=row.id, request_id=request_id)
    return set(session.scalars(query))


def _in_known_format(stored: PlanRow | CheckpointRow) -> PlanRow | CheckpointRow:
    if not is_readable(stored):
        raise ConflictError(Fault("", "A newer microtransit stored this round's plan. Upgrade this server."))
    return stored


def _save_figures(session: Session, stored: PlanRow, plan: Plan) -> None:
    stored.format_version, stored.objective, stored.bound = FORMAT_VERSION, plan.objective, plan.bound
    stored.gap, stored.vehicles, stored.most_served = plan.gap, len(plan.routes), plan.most_served
    stored.served = sum(len(route.stops) for route in plan.routes) // 2
    session.add(stored)
    if not stored.provisional:
        # A solve must not resume from a plan that this one has overtaken: it may lack a promised rider.
        its_runs = select(SolveRow.id).where(SolveRow.round_id == stored.round_id)
        session.connection().execute(delete(CheckpointRow).where(CheckpointRow.run_id.in_(its_runs)))


def _assignments(row: RoundRow, routes: Iterable[Route], unserved: Iterable[Unserved]) -> dict[str, Json]:
    def unassigned(request: str) -> Json:
        blank = dict.fromkeys(("vehicle", "pickup_time", "dropoff_time"))
        return {"round_id": row.id, "request_id": request} | blank

    assignments = {entry.request: unassigned(entry.request) for entry in unserved if entry.reason != PENDING}
    for route in routes:
        for stop in route.stops:
            assignment = assignments.setdefault(stop.request, unassigned(stop.request))
            assignment |= {"vehicle": route.vehicle, f"{stop.kind}_time": stop.time}
    return assignments


def _save_assignments(session: Session, row: RoundRow, old: dict[str, Json], new: dict[str, Json]) -> None:
    connection, ours = session.connection(), delete(AssignmentRow).filter_by(round_id=row.id)
    if outdated := [request for request, was in old.items() if was != new.get(request)]:
        connection.execute(ours.where(AssignmentRow.request_id.in_(outdated)))
    insert_rows(session, AssignmentRow, [now for request, now in new.items() if now != old.get(request)])
    left = {r: was["vehicle"] for r, was in old.items() if was["vehicle"] != new.get(r, {}).get("vehicle")}
    if left := {request: vehicle for request, vehicle in left.items() if vehicle}:
        booked = select(RequestRow.id).filter_by(round_id=row.id).where(RequestRow.id.in_(left))
        for request in session.scalars(booked).all():
            former = {"round_id": row.id, "request_id": request, "vehicle": left[request]}
            insert_new(session, FormerVehicleRow, former)
