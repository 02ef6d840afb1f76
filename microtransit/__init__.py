"""Plans shared van rides, and states each plan's gap and its risk of running out of seats.

These names are the whole Python interface. The `solver`, `app` and `worker` packages are internal.
"""

from solver.check import Violation, check
from solver.documents.crew import Crew, EarlierCrew
from solver.documents.events import Event, Journey, PastStop
from solver.documents.load import Load
from solver.documents.plan import (
    Breach,
    Costs,
    Move,
    Notice,
    Plan,
    PlannedBreak,
    PlannedStop,
    Route,
    Stats,
    Unserved,
)
from solver.documents.policy import Policy, Replanning, Risk, SlowArea, Spread, TimeCorrection, Travel
from solver.documents.request import FirstLeg, Place, Request, Stop
from solver.documents.round import Round
from solver.documents.taxi import Taxi
from solver.documents.vehicle import Break, Layout, VehicleType
from solver.engine.options import Switches
from solver.errors import Fault, InputError, SolverError, TravelError
from solver.formats.numeric import build_round
from solver.formats.rounds import read_round
from solver.report.risk import RiskReport, RouteRisk, StopRisk, risk_report
from solver.solve import Progress, solve
from solver.travel.osrm import Osrm

__all__ = [
    "Breach",
    "Break",
    "Costs",
    "Crew",
    "EarlierCrew",
    "Event",
    "Fault",
    "FirstLeg",
    "InputError",
    "Journey",
    "Layout",
    "Load",
    "Move",
    "Notice",
    "Osrm",
    "PastStop",
    "Place",
    "Plan",
    "PlannedBreak",
    "PlannedStop",
    "Policy",
    "Progress",
    "Replanning",
    "Request",
    "Risk",
    "RiskReport",
    "Round",
    "Route",
    "RouteRisk",
    "SlowArea",
    "SolverError",
    "Spread",
    "Stats",
    "Stop",
    "StopRisk",
    "Switches",
    "Taxi",
    "TimeCorrection",
    "Travel",
    "TravelError",
    "Unserved",
    "VehicleType",
    "Violation",
    "build_round",
    "check",
    "read_round",
    "risk_report",
    "solve",
]
