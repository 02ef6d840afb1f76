"""What a change to a round answers."""

from typing import Self

from pydantic import ConfigDict

from app.platform.callers import Caller
from app.platform.http.examples import day as examples
from app.rounds.context import RoundContext
from app.rounds.status import Status, read_status
from solver.documents.plan import Breach, Message, Move


class Changed(Status):
    """The round's status after a change, and what the change did to its plan."""

    model_config = ConfigDict(json_schema_extra={"examples": [examples.CHANGED]})

    change: int | None
    """Its id in the round's log, by which it can be undone. Null where the call changed nothing."""
    moves: list[Move]
    """The riders whose vehicle or times it changed."""
    breaches: list[Breach]
    """Every rule and promise that the plan now has to break."""
    notices: list[str]
    """What else the change did, and what a file held that was ignored or assumed."""
    messages: list[Message]
    """The notices, with their codes."""

    @classmethod
    def after(cls, context: RoundContext, **more: object) -> Self:
        status, plan = read_status(context.session, round_id=context.row.id), context.day.plan
        breaches = plan.breaches if plan else []
        told = {"notices": context.notices, "messages": list(map(Message.of, context.notices))}
        return cls(
            **dict(status), change=context.change, moves=context.moves, breaches=breaches, **told, **more
        )

    def shown_to(self, caller: Caller) -> Self:
        """A driver is told of no other vehicle's riders, and of no costs."""
        if caller.role != "driver":
            return self
        own = {
            "moves": [move for move in self.moves if move.from_vehicle == move.to_vehicle == caller.vehicle],
            "breaches": [breach for breach in self.breaches if breach.vehicle == caller.vehicle],
            "notices": [],
            "messages": [],
        }
        return self.model_copy(update=own | dict.fromkeys(["error", "objective", "bound", "gap"]))
