"""Who may call the service."""

from dataclasses import dataclass
from typing import Literal

StaffRole = Literal["admin", "dispatcher", "booker", "viewer"]
"""Each may do all that the next one may."""
Role = Literal[StaffRole, "rider_app"]
"""Of a key."""

DISPATCHERS = ("admin", "dispatcher")
BOOKERS = (*DISPATCHERS, "booker")
STAFF = (*BOOKERS, "viewer")


@dataclass(frozen=True)
class Caller:
    """A user, the holder of a key, or of a token that either minted: for a `rider`, or a run's `driver`."""

    key_id: str
    role: Literal[Role, "rider", "driver", "anonymous"]
    rider_id: str | None = None
    round_id: str | None = None
    vehicle: str | None = None
    name: str = ""
    """The user's or the key's, by which the log names them."""
    email: str | None = None
    """Only a user has one, and `key_id` is then their id."""

    @property
    def is_staff(self) -> bool:
        return self.role in STAFF

    @property
    def knows_riders(self) -> bool:
        """Names, phones and notes are for those who may read a rider's record."""
        return self.role in BOOKERS

    @property
    def dispatches(self) -> bool:
        return self.role in DISPATCHERS

    def reaches(self, rider_id: str | None) -> bool:
        return self.role != "rider" or self.rider_id == rider_id


ANONYMOUS = Caller("", "anonymous")
"""Whoever calls a route that needs no key."""
