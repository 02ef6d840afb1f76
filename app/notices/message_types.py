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
    PICKED_UP = "trip.picked_up"
    DROPPED_OFF = "trip.dropped_off"
    NO_SHOW = "trip.no_show"
    UNSERVED = "trip.unserved"


MEANINGS = {
    MessageType.SOLVED: "A solve has ended",
    MessageType.FAILED: "A solve has failed for good",
    MessageType.PROMISED: "A rider has a promise, or a different one",
    MessageType.CHANGED: "A pickup's vehicle or time has changed",
    MessageType.APPROACHING: "A pickup is near",
    MessageType.ARRIVED: "The driver is at the door",
    MessageType.CANCELLED: "A booking is no longer this rider's in this round",
    MessageType.PICKED_UP: "A rider has boarded",
    MessageType.DROPPED_OFF: "A rider has been dropped off",
    MessageType.NO_SHOW: "A rider did not come",
    MessageType.UNSERVED: "A trip is left without a vehicle",
}
