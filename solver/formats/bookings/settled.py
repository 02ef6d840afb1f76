"""What people have decided about bookings, which a file does not change."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

from pydantic import ValidationError

from solver.documents.differences import clashes, differences, with_values
from solver.documents.request import Request

Why = Literal["cancelled", "referred", "reinstated", "rescheduled", "edited"]
"""What a person has done to a booking."""
TIMES = ("pickup.earliest", "dropoff.earliest", "will_call")
"""They make sense only together."""
_PARTY = ("load", "wheelchairs")
_PROMISE = ("promised_from", "promised_until")


@dataclass(frozen=True)
class Settled:
    """All by the requests' ids."""

    topics: Mapping[str, Collection[str]] = field(default_factory=dict)
    """Of the round's requests, the fields that stay as they are."""
    standing: Collection[str] = ()
    """Those that are not to be cancelled."""
    withheld: Mapping[str, Why] = field(default_factory=dict)
    """Those that are not to be booked into the round."""

    def allowed(self, old: Request, new: Request) -> Request:
        """`new`, with the settled fields as they are in `old`."""
        if not (topics := {*self.topics.get(old.id, ())}):
            return new
        topics.update(*(group for group in (TIMES, _PARTY) if clashes(group, topics)))
        before, after = (request.model_dump(mode="json", exclude_none=True) for request in (old, new))
        changed = differences(before, after)
        if not (held := clashes(changed, topics)):
            return new
        # A promise that the other changes void is dropped when they are made.
        document = with_values(
            after, {path: changed[path][0] for path in (*held, *_PROMISE) if path in changed}
        )
        try:
            return old if document == before else Request.model_validate(document)
        except ValidationError:
            return old
