"""Settles a written time as its one occurrence inside a round."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cache

from solver.documents.clock import localize
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.formats.tables.times import ParsedTime, date_readings, time_range, time_readings
from solver.wording import Sentence

_DAY = timedelta(days=1)


class OtherDayError(ValueError):
    """The cell names a day that another round serves."""


class RoundDates:
    """Places a file's dates and times in a round.

    Each ValueError finishes a sentence that starts with the cell's text.
    """

    def __init__(self, round_: Round) -> None:
        self._start, self._end, self._zone = round_.start, round_.end, Zone(round_.timezone)
        self._first, self._last = self._start.timestamp(), self._end.timestamp()
        first = self._start.date()
        self.span = cache(self._span)  # a file repeats its times
        seasons = (datetime(first.year, month, 1, tzinfo=self._zone) for month in (1, 7))
        self._offsets = {season.utcoffset() for season in seasons}
        self._days = [first + i * _DAY for i in range((self._end.date() - first).days + 1)]
        outside = f"is outside the round, {self._start:%Y-%m-%d %H:%M} to {self._end:%Y-%m-%d %H:%M}"
        self._outside, self._other_day = (
            Sentence(text, "outside_round", start=f"{self._start:%H:%M}", end=f"{self._end:%H:%M}")
            for text in (outside, f"{outside}; --skip-other-days leaves such rows out")
        )

    def day(self, cell: str) -> date:
        # A round is too short to hold both readings of 3/2.
        for day in date_readings(cell):
            if day in self._days:
                return day
        raise OtherDayError(self._other_day)

    def has(self, day: date) -> bool:
        return day in self._days

    def local(self, moment: datetime) -> datetime:
        """With the offset that the round's clocks have then."""
        return localize(moment, self._zone)

    def moment(self, cell: str, day: date | None = None) -> datetime:
        """`day` is the row's date, where it has a column of its own."""
        opens, closes = self.span(cell, day)
        if closes:
            raise ValueError("is a range, where one time is expected")
        return opens

    def _span(self, cell: str, day: date | None = None) -> tuple[datetime, datetime | None]:
        """A time, or both ends of a range."""
        written = time_range(cell)
        # 1:30-05:00 looks like both. Only a night when the clocks change has a need of offsets.
        if written and self._start.utcoffset() != self._end.utcoffset():
            with suppress(ValueError):
                written = None if any(map(self._is_usual, time_readings(cell))) else written
        if not written:
            return self._moment(cell, day), None
        opens = self._moment(written[0], day)
        return opens, opens + written[1]

    def _moment(self, cell: str, day: date | None) -> datetime:
        readings = time_readings(cell)
        if any(r.offset and not r.day and not self._is_usual(r) for r in readings):
            raise ValueError("is a range that ends before it starts, or has an offset and so needs a date")
        found = {moment for reading in readings for moment in self._occurrences(reading, day)}
        if not found:
            # A night's round shares its two dates with the nights before and after, so neither is its own.
            if all(reading.day and [reading.day] != self._days for reading in readings):
                raise OtherDayError(self._other_day)
            raise ValueError(self._outside)
        if len(found) > 1:
            first, second, *_ = (f"{moment:%Y-%m-%d %H:%M}" for moment in sorted(found))
            raise ValueError(f"occurs twice in the round; add the date, as in {first} or {second}")
        return found.pop()

    def _is_usual(self, reading: ParsedTime) -> bool:
        """Has it UTC's offset, or one of the round's zone?"""
        return reading.offset is not None and reading.offset.utcoffset(None) in {timedelta(), *self._offsets}

    def _occurrences(self, reading: ParsedTime, row_day: date | None) -> Iterator[datetime]:
        for day in self._days_for(reading, row_day):
            wall = datetime.combine(day, time(), reading.offset) + reading.since_midnight
            # Where the clocks change a time has two readings; an offset is needed if either is in the round.
            folds = [wall] if wall.tzinfo else [wall.replace(tzinfo=self._zone, fold=fold) for fold in (0, 1)]
            if any(self._first <= moment.timestamp() <= self._last for moment in folds):
                try:
                    yield localize(wall, self._zone)
                except ValueError as error:
                    raise ValueError(f"needs an offset: {error}") from error

    def _days_for(self, reading: ParsedTime, row_day: date | None) -> list[date]:
        if reading.day:
            return [reading.day]
        if reading.since_midnight >= _DAY:
            return [row_day or self._days[0]]
        if row_day and self._end - self._start >= _DAY:
            return [row_day]
        if row_day:  # a night's service keeps its date after midnight
            return [row_day, row_day + _DAY]
        return [self._days[0] - _DAY, *self._days, self._days[-1] + _DAY] if reading.offset else self._days
