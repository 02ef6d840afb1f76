"""A round's current plan, with its risk report and an assignment for each request."""

from sqlalchemy import delete, insert, select
from sqlalchemy.orm import Session

from app.store.columns import Json
from app.store.tables import AssignmentRow, CheckpointRow, PlanRow, RoundRow, RunRow
from solver.documents.plan import Plan
from solver.errors import ConflictError, Fault
from solver.report.risk import RiskReport

FORMAT_VERSION = 1
"""Of the stored plan and risk report. Raise it with any change that the version before could not read."""
NO_PLAN = Fault("", "The round has no plan yet. Solve it, and wait for its status to be solved.")


def find_plan(session: Session, *, row: RoundRow) -> PlanRow:
    stored = session.get(PlanRow, row.id)
    if stored is None:
        raise ConflictError(NO_PLAN)
    return stored


def read_plan(stored: PlanRow | CheckpointRow) -> Plan:
    return Plan.model_validate_json(_in_known_format(stored).document)


def read_risk_report(stored: PlanRow | CheckpointRow) -> RiskReport | None:
    text = _in_known_format(stored).risk_report
    return RiskReport.model_validate_json(text) if text else None


def is_readable(stored: PlanRow | CheckpointRow) -> bool:
    return stored.format_version <= FORMAT_VERSION


def replace_plan(
    session: Session,
    *,
    row: RoundRow,
    plan: Plan,
    report: RiskReport | None,
    stale: bool = False,
    provisional: bool = False,
) -> None:
    """Makes `plan` the locked round's current one. It is `stale` if it still misses some edit.

    A change that a caller waits for leaves out the `report`, and whoever wants one simulates it.
    """
    stored = session.get(PlanRow, row.id) or PlanRow(round_id=row.id)
    assignments = _assignments(row.id, plan)
    stored.round_version = row.version - stale
    stored.provisional, stored.format_version = provisional, FORMAT_VERSION
    stored.objective, stored.bound, stored.gap = plan.objective, plan.bound, plan.gap
    stored.served = sum(assignment["vehicle"] is not None for assignment in assignments.values())
    stored.vehicles = len(plan.routes)
    stored.document, stored.risk_report = plan.model_dump_json(), report.model_dump_json() if report else ""
    session.add(stored)
    session.flush()
    _save_assignments(session, row.id, assignments)
    if not provisional:
        # A solve must not resume from a plan that this one has overtaken: it may lack a promised rider.
        its_runs = select(RunRow.id).where(RunRow.round_id == row.id)
        session.execute(delete(CheckpointRow).where(CheckpointRow.run_id.in_(its_runs)))


def _in_known_format(stored: PlanRow | CheckpointRow) -> PlanRow | CheckpointRow:
    if not is_readable(stored):
        raise ConflictError(Fault("", "A newer microtransit stored this round's plan. Upgrade this server."))
    return stored


def _assignments(round_id: str, plan: Plan) -> dict[str, Json]:
    def unassigned(request: str) -> Json:
        return {"round_id": round_id, "request_id": request} | dict.fromkeys(
            ("vehicle", "pickup_time", "dropoff_time")
        )

    assignments = {
        unserved.request: unassigned(unserved.request)
        for unserved in plan.unserved
        if unserved.reason != "pending"
    }
    for route in plan.routes:
        for stop in route.stops:
            assignment = assignments.setdefault(stop.request, unassigned(stop.request))
            assignment |= {"vehicle": route.vehicle, f"{stop.kind}_time": stop.time}
    return assignments


def _save_assignments(session: Session, round_id: str, assignments: dict[str, Json]) -> None:
    in_round = AssignmentRow.round_id == round_id
    connection = session.connection()
    stored = {
        old["request_id"]: dict(old)
        for old in connection.execute(select(AssignmentRow).where(in_round)).mappings()
    }
    if outdated := [request for request, old in stored.items() if old != assignments.get(request)]:
        connection.execute(delete(AssignmentRow).where(in_round, AssignmentRow.request_id.in_(outdated)))
    if added := [new for request, new in assignments.items() if new != stored.get(request)]:
        connection.execute(insert(AssignmentRow), added)
