"""A round's current plan, which is a view of its Day, and its risk report."""

from sqlalchemy.orm import Session

from app.rounds import timetables
from app.rounds.solve_tables import CheckpointRow
from app.rounds.tables import PlanRow, RoundRow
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


def read_plan(session: Session, stored: PlanRow) -> Plan:
    plan = read_document(stored)
    plan.routes = timetables.read_routes(session, round_id=stored.round_id)
    return plan


def read_document(stored: PlanRow | CheckpointRow) -> Plan:
    """A checkpoint's whole plan. That of a round lacks its routes, which are with its timetables."""
    return Plan.model_validate_json(_in_known_format(stored).document)


def read_risk_report(stored: PlanRow | CheckpointRow) -> RiskReport | None:
    text = _in_known_format(stored).risk_report
    return RiskReport.model_validate_json(text) if text else None


def is_readable(stored: PlanRow | CheckpointRow) -> bool:
    return stored.format_version <= FORMAT_VERSION


def save_plan(
    session: Session, *, row: RoundRow, plan: Plan, stale: bool, provisional: bool, keeps_forecast: bool
) -> None:
    """All but its routes. Its risk report is dropped, so that whoever wants one simulates it."""
    stored = session.get(PlanRow, row.id) or PlanRow(round_id=row.id)
    stored.stale, stored.provisional, stored.format_version = stale, provisional, FORMAT_VERSION
    stored.document, stored.risk_report = plan.model_copy(update={"routes": []}).model_dump_json(), ""
    stored.objective, stored.bound, stored.gap = plan.objective, plan.bound, plan.gap
    stored.vehicles, stored.most_served = len(plan.routes), plan.most_served
    stored.served = sum(len(route.stops) for route in plan.routes) // 2
    if not keeps_forecast:
        stored.forecast = plan.expected_on_time
    session.add(stored)


def _in_known_format(stored: PlanRow | CheckpointRow) -> PlanRow | CheckpointRow:
    if not is_readable(stored):
        raise ConflictError(Fault("", "A newer microtransit stored this round's plan. Upgrade this server."))
    return stored
