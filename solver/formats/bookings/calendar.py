"""Settles a written time as its one occurrence inside a round."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from solver.documents.clock import localize
from solver.documents.round import Round
from solver.formats.tables.times import Reading, date_readings, time_readings

_DAY = timedelta(days=1)


class Calendar:
    """Each ValueError finishes a sentence that starts with the cell's text."""

    def __init__(self, round_: Round) -> None:
        self._start, self._end, self._zone = round_.start, round_.end, ZoneInfo(round_.timezone)
        first = self._start.date()
        self.moment = cache(self._moment)  # a file repeats its times
        self._days = [first + i * _DAY for i in range((self._end.date() - first).days + 1)]
        self._outside = f"is outside the round, {self._start:%Y-%m-%d %H:%M} to {self._end:%Y-%m-%d %H:%M}"

    def day(self, cell: str) -> date:
        # A round is too short to hold both readings of 3/2.
        for day in date_readings(cell):
            if day in self._days:
                return day
        raise ValueError(self._outside)

    def _moment(self, cell: str, day: date | None = None) -> datetime:
        """`day` is the row's date, where it has a column of its own."""
        found = {moment for reading in time_readings(cell) for moment in self._occurrences(reading, day)}
        if not found:
            raise ValueError(self._outside)
        if len(found) > 1:
            first, second, *_ = (f"{moment:%Y-%m-%d %H:%M}" for moment in sorted(found))
            raise ValueError(f"occurs twice in the round; add the date, as in {first} or {second}")
        return found.pop()

    def _occurrences(self, reading: Reading, row_day: date | None) -> Iterator[datetime]:
        for day in self._days_for(reading, row_day):
            wall = datetime.combine(day, time(), reading.offset) + reading.since_midnight
            # Where the clocks change a time has two readings; an offset is needed if either is in the round.
            folds = [wall] if wall.tzinfo else [wall.replace(tzinfo=self._zone, fold=fold) for fold in (0, 1)]
            if any(
                self._start.timestamp() <= moment.timestamp() <= self._end.timestamp() for moment in folds
            ):
                try:
                    yield localize(wall, self._zone)
                except ValueError as error:
                    raise ValueError(f"needs an offset: {error}") from error

    def _days_for(self, reading: Reading, row_day: date | None) -> list[date]:
        if reading.day:
            return [reading.day]
        if reading.since_midnight >= _DAY:
            return [row_day or self._days[0]]
        if row_day and self._end - self._start >= _DAY:
            return [row_day]
        if row_day:  # a night's service keeps its date after midnight
            return [row_day, row_day + _DAY]
        return [self._days[0] - _DAY, *self._days, self._days[-1] + _DAY] if reading.offset else self._days
