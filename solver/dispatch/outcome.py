"""What a change to the day comes to."""

from typing import NamedTuple

from pydantic import AwareDatetime

from solver.documents.plan import Plan, Result
from solver.documents.round import Round

Changed = tuple[Round, Plan | None]
"""Like a Day, for the changes that a round may have before it is solved."""


class Day(NamedTuple):
    """A round, and a plan for it that has passed the check."""

    round: Round
    plan: Plan


class Refusal(Result):
    """Nothing was changed. It says nothing about any other rider."""

    reason: str
    detail: str
    nearest_pickup_time: AwareDatetime | None = None
