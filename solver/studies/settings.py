"""What a study can be asked. This module is quick to import, for the command line's sake."""

from dataclasses import dataclass
from typing import Literal

from solver.documents.policy import RiskModel

StudyName = Literal["services", "flexibility", "risk-level", "demand-models", "price-of-robustness"]
RISK_LEVELS = (0.01, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5)
"""The paper's eleven values of ψ."""


@dataclass(frozen=True, kw_only=True)
class StudySettings:
    seed: int = 0
    workers: int = 2
    time_limit: float | None = None
    """For each solve. By default the solves share a few minutes."""
    stress: bool = False
    """Simulate by the paper's stress test, and not from the round's own loads."""
    scenarios: int | None = None
    risk_model: RiskModel | None = None
    """What "robust" means. By default the round's own model, or the paper's where that is deterministic."""
    spread: int = 0
    """Treat each certain load as booked ± this many seats."""
    draws: int = 10
    """How many random choices of flexible requests each level of flexibility gets."""
    car_seats: int = 4
