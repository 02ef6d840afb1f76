"""Local times, instants, and minutes from the start of a round."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone

from solver.documents.zones import Zone


def localize(moment: datetime, zone: Zone) -> datetime:
    """The instant with the zone's offset. A time without an offset must occur exactly once in the zone.

    The offset is fixed because Python subtracts two times in one Zone as if clocks never changed.
    """
    if moment.tzinfo is None:
        offset = zone.utcoffset(moment)
        if offset != zone.utcoffset(moment.replace(fold=1 - moment.fold)):
            raise ValueError(_at_a_change_of_clocks(moment, zone))
        return moment.replace(tzinfo=timezone(offset or timedelta()), fold=0)
    local = moment.astimezone(zone)
    if isinstance(moment.tzinfo, timezone) and moment.utcoffset() == local.utcoffset():
        return moment
    return local.replace(tzinfo=timezone(local.utcoffset() or timedelta()), fold=0)


def _at_a_change_of_clocks(moment: datetime, zone: Zone) -> str:
    first, second = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    exists = first.astimezone(UTC).astimezone(zone).replace(tzinfo=None) == moment
    trouble = "occurs twice" if exists else "does not exist"
    return (
        f"{moment:%Y-%m-%d %H:%M} {trouble} in {zone.key}, where the clocks change; "
        f"give an offset, as in {first.isoformat()} or {second.isoformat()}"
    )


@dataclass(frozen=True)
class Clock:
    """Converts between instants and the solver's minutes."""

    start: datetime
    zone: Zone

    def minute(self, moment: datetime | None, default: float = 0.0) -> float:
        return default if moment is None else (moment - self.start).total_seconds() / 60

    def exact_moment(self, minute: float) -> datetime:
        return localize(self.start + timedelta(minutes=minute), self.zone)

    def moment(self, minute: float) -> datetime:
        """The instant, rounded to a whole second."""
        seconds = round(self.start.timestamp() + minute * 60)
        return localize(datetime.fromtimestamp(seconds, UTC), self.zone)
