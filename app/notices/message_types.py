"""What a webhook's message can be about."""

from enum import StrEnum


class MessageType(StrEnum):
    SOLVED = "round.solved"
    FAILED = "round.failed"
    PROMISED = "pickup.promised"
    CHANGED = "pickup.changed"
    APPROACHING = "pickup.approaching"
    ARRIVED = "pickup.arrived"
    CANCELLED = "pickup.cancelled"
