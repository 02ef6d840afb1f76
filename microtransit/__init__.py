"""Plans shared van rides, and states each plan's gap and its risk of running out of seats.

These names are the whole Python interface. The `solver`, `app` and `worker` packages are internal.
"""

from solver.check import Violation, check
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.engine.options import Switches
from solver.errors import InputError, SolverError, TravelError
from solver.formats.rounds import read_round
from solver.report.risk import RiskReport, risk_report
from solver.solve import Progress, solve
from solver.travel.osrm import Osrm

__all__ = [
    "InputError",
    "Osrm",
    "Plan",
    "Progress",
    "RiskReport",
    "Round",
    "SolverError",
    "Switches",
    "TravelError",
    "Violation",
    "check",
    "read_round",
    "risk_report",
    "solve",
]
