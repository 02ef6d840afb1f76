"""What one rider may know."""

from typing import Literal

from pydantic import AwareDatetime

from solver.live.revision import find_request
from solver.past import EventKind
from solver.plan import Plan, Result
from solver.planning.moves import rides
from solver.planning.reasons import PENDING
from solver.round import Round

State = Literal["pending", "assigned", "unserved", "on_board", "done", "no_show"]
_STATE_AFTER: dict[EventKind, State] = {"no_show": "no_show", "dropped_off": "done", "picked_up": "on_board"}


class Pickup(Result):
    request: str
    state: State
    """`on_board`, `done` and `no_show` come from events alone."""
    vehicle: str | None
    pickup_time: AwareDatetime | None
    dropoff_time: AwareDatetime | None
    promised_from: AwareDatetime | None
    promised_until: AwareDatetime | None


def pickup(round_: Round, plan: Plan | None, request_id: str) -> Pickup:
    request = find_request(round_, request_id)
    ride = rides(plan).get(request_id) if plan else None
    turned_down = plan and any(e.request == request_id and e.reason != PENDING for e in plan.unserved)
    planned: State = "assigned" if ride else "unserved" if turned_down else "pending"
    reported = {event.kind for event in round_.events if event.request == request_id}
    return Pickup(
        request=request_id,
        state=next((state for kind, state in _STATE_AFTER.items() if kind in reported), planned),
        vehicle=ride.vehicle if ride else None,
        pickup_time=ride.pickup if ride else None,
        dropoff_time=ride.dropoff if ride else None,
        promised_from=request.promised_from,
        promised_until=request.promised_until,
    )
