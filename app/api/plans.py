"""A round's current plan and its risk report."""

from app.api.access import VIEWER
from app.api.dependencies import FoundRound, Transaction
from app.api.routing import v1_router
from app.store import plans, rounds
from app.store.tables import PlanRow, RoundRow
from solver.plan import Plan, Result
from solver.risk.report import RiskReport, risk_report

router = v1_router("plans")


class Currency(Result):
    stale: bool
    """The round has changed since this was made. Solve it again."""
    provisional: bool
    """The best so far of the round's first solve, which is still running."""
    format_version: int


class Schedule(Plan, Currency):
    pass


class ScheduleRisk(RiskReport, Currency):
    pass


@router.get("/rounds/{round_id}/schedule", dependencies=[VIEWER])
def read_schedule(row: FoundRound, session: Transaction) -> Schedule:
    """The current plan; 409 until there is one."""
    stored = plans.find_plan(session, row=row)
    return Schedule(**dict(plans.read_plan(stored)), **dict(_currency(row, stored)))


@router.get("/rounds/{round_id}/risk", dependencies=[VIEWER])
def read_risk(row: FoundRound, session: Transaction) -> ScheduleRisk:
    """How likely the current plan is to run out of seats; 409 until there is one."""
    stored = plans.find_plan(session, row=row)
    report = plans.read_risk_report(stored)
    if report is None:
        report = risk_report(rounds.load_round(session, row=row), plans.read_plan(stored))
    return ScheduleRisk(**dict(report), **dict(_currency(row, stored)))


def _currency(row: RoundRow, stored: PlanRow) -> Currency:
    stale = stored.round_version != row.version
    return Currency(stale=stale, provisional=stored.provisional, format_version=stored.format_version)
