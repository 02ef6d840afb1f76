"""Makes the tables of driving times and costs between any of a round's stops and depots."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from solver.documents.policy import NO_ROAD, TimeCorrection
from solver.travel.correction import Corrector, corrector_of
from solver.travel.hours import HourlyFactors, hours_of
from solver.travel.matrices import Matrices, PlaceKey, Table, point_of
from solver.travel.road_legs import RoadLegs
from solver.travel.sources import TravelTimes

_LANDMARKS = 5


class Span(NamedTuple):
    """When service at a stop is expected to start, and its length."""

    first: float
    last: float
    service: float


class TimedKey(NamedTuple):
    place: PlaceKey
    span: Span


SiteKey = PlaceKey | TimedKey


class Tables(NamedTuple):
    rows: Mapping[SiteKey, int]
    minutes: Table
    km: Table | None
    km_per_min: float
    """Stands in for `km` where distance is proportional to time."""


@dataclass(frozen=True)
class TravelTerms:
    """What a round does to its source's times, and what it pays for them."""

    correction: TimeCorrection | None
    hourly: tuple[float, ...]
    start: datetime
    timezone: str
    cost_per_min: float
    cost_per_km: float


@dataclass(frozen=True, eq=False)
class Tabulator:
    source: TravelTimes
    terms: TravelTerms

    @cached_property
    def hours(self) -> HourlyFactors | None:
        terms = self.terms
        return hours_of(terms.hourly, terms.start, terms.timezone) if terms.hourly else None

    @cached_property
    def corrector(self) -> Corrector | None:
        return corrector_of(self.terms.correction) if self.terms.correction else None

    def tables(
        self, keys: Iterable[SiteKey], legs: Iterable[tuple[SiteKey, SiteKey]] | None = None
    ) -> Tables:
        """As `Drives.minutes`, between all of these. They cover little more, and may hold only the `legs`."""
        rows = {key: row for row, key in enumerate(dict.fromkeys(keys))}
        places = list(map(place_of, rows))
        if legs and isinstance(self.source, RoadLegs):
            given = self.source.along(places, ((place_of(a), place_of(b)) for a, b in legs))
        else:
            given = self.source.among(places)
        if self.hours is None and self.corrector is None:
            own = cast(Mapping[SiteKey, int], given.rows)
            return Tables(own, given.minutes_table, given.km_table, given.km_per_min)
        order = np.array([given.rows[place] for place in places], dtype=int)
        minutes, km = given.minutes_table[np.ix_(order, order)], None
        if self.terms.cost_per_km:
            km = (
                minutes * given.km_per_min if given.km_table is None else given.km_table[np.ix_(order, order)]
            )
        if self.corrector:
            minutes = self.corrector.table(minutes, np.array(list(map(point_of, places))).reshape(-1, 2))
        if self.hours:
            _apply(self.hours, minutes, [key.span if isinstance(key, TimedKey) else None for key in rows])
        return Tables(rows, minutes, km, 0.0)

    def costs(self, tables: Tables) -> tuple[Table, float]:
        """A table, and the factor by which it gives each leg's cost."""
        per_min, per_km = self.terms.cost_per_min, self.terms.cost_per_km
        if tables.km is None or not per_km:
            return tables.minutes, per_min + per_km * tables.km_per_min
        return per_min * tables.minutes + per_km * tables.km, 1.0

    def points(self, keys: Sequence[SiteKey]) -> Table:
        """A row of coordinates for each, by which places lie near where the drive between them is short."""
        places, source = list(map(place_of, keys)), self.source
        if not isinstance(source, Matrices) or source.source != "matrix":
            lat, lon = np.radians(list(map(point_of, places))).T
            return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]).T
        # The times from a few places, each as far as can be from those before it.
        rows, times = np.array([source.rows[place] for place in places]), list[Table]()
        for _ in range(_LANDMARKS):
            landmark = rows[np.min(times, axis=0).argmax() if times else 0]
            own = source.minutes_table[landmark, rows]
            times.append(np.where(own < NO_ROAD, own, 0))
        return np.array(times).T


def place_of(key: SiteKey) -> PlaceKey:
    return key.place if isinstance(key, TimedKey) else key


def _apply(hours: HourlyFactors, minutes: Table, spans: list[Span | None]) -> None:
    timed = np.array([span is not None for span in spans], dtype=bool)
    first, last, service = np.array([span or (0, 0, 0) for span in spans]).reshape(-1, 3).T
    usual = minutes[~timed]
    towards = hours.slowest_of_each(first - usual * hours.most, last - usual * hours.least)
    leaving = np.where(timed, hours.slowest_of_each(first + service, last + service), 1)
    np.multiply(minutes, leaving[:, None], out=minutes, where=minutes < NO_ROAD)
    minutes[~timed] = np.where(usual < NO_ROAD, usual * np.where(timed, towards, hours.mean), NO_ROAD)
