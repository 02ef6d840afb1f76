"""A round's current plan and its risk report."""

from app.platform.http.access import VIEWER
from app.platform.http.dependencies import Transaction
from app.platform.http.routing import v1_router
from app.rounds import plans, rounds
from app.rounds import service as services
from app.rounds.dependencies import FoundRound
from app.rounds.tables import PlanRow
from solver.documents.plan import Plan, Result
from solver.report.risk import RiskReport, risk_report

router = v1_router("plans")


class Staleness(Result):
    stale: bool
    """The round has changed since this was made. Solve it again."""
    provisional: bool
    """The best so far of the round's first solve, which is still running."""
    format_version: int


class Schedule(Plan, Staleness):
    pass


class ScheduleRisk(RiskReport, Staleness):
    pass


@router.get("/rounds/{round_id}/schedule", dependencies=[VIEWER])
def read_schedule(row: FoundRound, session: Transaction) -> Schedule:
    """The current plan; 409 until there is one."""
    stored = plans.find_plan(session, row=row)
    return Schedule(
        **dict(services.read_schedule(session, row=row, stored=stored)), **dict(_staleness(stored))
    )


@router.get("/rounds/{round_id}/risk", dependencies=[VIEWER])
def read_risk(row: FoundRound, session: Transaction) -> ScheduleRisk:
    """How likely the current plan is to run out of seats, or to be late; 409 until there is one."""
    stored = plans.find_plan(session, row=row)
    report = plans.read_risk_report(stored)
    if report is None:
        report = risk_report(rounds.load_round(session, row=row), plans.read_plan(session, stored))
    return ScheduleRisk(**dict(report), **dict(_staleness(stored)))


def _staleness(stored: PlanRow) -> Staleness:
    return Staleness(stale=stored.stale, provisional=stored.provisional, format_version=stored.format_version)
