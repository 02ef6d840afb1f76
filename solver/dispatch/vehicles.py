"""Taking a vehicle out of service, and bringing it back."""

from datetime import datetime

from solver.dispatch.outcome import Changed
from solver.dispatch.repair import repair
from solver.dispatch.revision import Revision, time_now
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.errors import Fault, NotFoundError
from solver.travel.sources import Roads


def take_out_of_service(
    round_: Round, plan: Plan | None, vehicle: str, *, now: datetime | None = None, roads: Roads | None = None
) -> Changed:
    """It delivers those on board and picks up nobody else. Its other riders move at once where they fit."""
    return _with_out_of_service(round_, plan, [*_others_out(round_, vehicle), vehicle], now, roads)


def return_to_service(
    round_: Round, plan: Plan | None, vehicle: str, *, now: datetime | None = None, roads: Roads | None = None
) -> Changed:
    return _with_out_of_service(round_, plan, _others_out(round_, vehicle), now, roads)


def _others_out(round_: Round, vehicle: str) -> list[str]:
    if not any(vehicle in kind.names for kind in round_.vehicles):
        raise NotFoundError(Fault("", f"the round has no vehicle {vehicle!r}"))
    return [name for name in round_.out_of_service if name != vehicle]


def _with_out_of_service(
    round_: Round, plan: Plan | None, out: list[str], now: datetime | None, roads: Roads | None
) -> Changed:
    if set(out) == set(round_.out_of_service):
        return round_, plan
    if plan is None:
        return round_.replace(out_of_service=out, now=time_now(round_, now)), None
    revision = Revision(round_, plan, now=now, roads=roads)
    return repair(revision, *revision.apply(out_of_service=out))
