"""Who may call the service."""

from dataclasses import dataclass
from typing import Literal

Role = Literal["dispatcher", "rider_app", "viewer"]


@dataclass(frozen=True)
class Caller:
    """The holder of a key, or of a token that the key minted: for one `rider`, or the `driver` of one run."""

    key_id: str
    role: Role | Literal["rider", "driver"]
    rider_id: str | None = None
    round_id: str | None = None
    vehicle: str | None = None
    name: str = ""
    """The key's, by which the log names its holder."""

    def reaches(self, rider_id: str | None) -> bool:
        return self.role != "rider" or self.rider_id == rider_id
