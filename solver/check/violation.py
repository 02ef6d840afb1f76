"""A rule that a plan breaks."""

from typing import Literal

from solver.documents.plan import Result

Limit = Literal[
    "early", "late", "promise", "ride_time", "wait", "seats", "risk", "wheelchairs", "private",
    "needs", "pin", "return", "order", "shift", "duration", "break", "work",
]  # fmt: skip
"""The rules that events can force a plan to break."""

Rule = Literal[
    Limit,
    "unknown_request",
    "missing_request",
    "duplicate_request",
    "unknown_vehicle",
    "too_many_vehicles",
    "out_of_service",
    "will_call",
    "stop_order",
    "break_place",
    "travel_time",
    "late_risk",
    "past",
    "wrong_figure",
    "costs",
    "objective",
    "bound",
    "status",
]

CLOCK_SLACK_MIN = 2 / 60
"""Published times are whole seconds, so the difference of two can be a second out."""


class Violation(Result):
    rule: Rule
    request: str | None = None
    vehicle: str | None = None
    detail: str
