"""Lists the rules that a plan breaks.

It reads the round document itself and shares no logic with the kernel or the timetable, so that a fault in
either cannot hide itself.
"""

from collections.abc import Mapping

from solver.check.plan import find_violations
from solver.check.stated import StatedPlan, stated_plan
from solver.check.violation import Violation
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.travel.sources import Roads, travel_times

__all__ = ["Violation", "check", "find_violations"]


def check(
    round_: Round, plan: Plan | StatedPlan | Mapping[str, object], *, roads: Roads | None = None
) -> list[Violation]:
    """Every rule that the plan breaks, other than those that events forced and that it lists as breaches.

    A plan given as a mapping needs only each route's vehicle and stops. Missing times are taken to be the
    earliest that the rules allow. Raises InputError where it is not a plan.
    """
    stated = plan if isinstance(plan, Plan | StatedPlan) else stated_plan(plan, round_)
    if stated.travel_source == "osrm" and round_.travel.source is None and roads is None:
        cause = (
            "the plan was made on roads, so it needs a road server; add a map, or set MICROTRANSIT_OSRM_URL"
        )
        raise InputError(Fault("travel_source", cause))
    return find_violations(round_, stated, travel_times(round_, roads))
