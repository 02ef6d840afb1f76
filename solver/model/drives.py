"""A round's driving times: those of its source, with its correction and its hourly factors.

Each stop's hours are chosen in advance, from its window. So there is one fixed table, and the search, the
bound and the check are exact about it. docs/researcher/learning.md has the rule.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.documents.events import Event, EventKey, EventKind
from solver.documents.policy import NO_ROAD
from solver.documents.request import Place, Request
from solver.documents.round import Round
from solver.documents.vehicle import VehicleType
from solver.model.tables import SiteKey, Span, Tabulator, TimedKey, TravelTerms
from solver.travel.matrices import Table, place_key, point_of
from solver.travel.sources import TravelTimes

_OPEN_WINDOW_MIN = 30
"""How long a window with only one end is taken to be."""
_EVENT_OF_STOP: dict[str, EventKind] = {"pickup": "picked_up", "dropoff": "dropped_off", "no_show": "no_show"}


class Site(NamedTuple):
    """One end of a leg. It has a span if it is a rider's stop, and the round has hourly factors."""

    place: Place
    span: Span | None = None


SITE_COLUMNS = 5


def site_row(site: Site) -> tuple[float, ...]:
    """Its lat, its lon, and its span, which may be NaN."""
    return (site.place.lat or 0.0, site.place.lon or 0.0, *(site.span or [np.nan] * 3))


class ManyDrives(NamedTuple):
    minutes: Table
    cost: Table


class Drives:
    def __init__(self, round_: Round, source: TravelTimes) -> None:
        self.source, self._round, travel = source, round_, round_.travel
        fitting = travel.correction if travel.correction and travel.correction.of == source.source else None
        rates = round_.policy.cost_per_min, round_.policy.cost_per_km
        terms = TravelTerms(fitting, tuple(travel.hourly or ()), round_.start, round_.timezone, *rates)
        self.tabulator = Tabulator(source, terms)
        self.hours, self._corrector = self.tabulator.hours, self.tabulator.corrector

    @property
    def metric(self) -> bool:
        """Are they known to obey the triangle inequality?"""
        concave = self._corrector is None or self._corrector.is_concave
        return self.hours is None and concave and self.source.source == "estimate"

    @cached_property
    def shifts(self) -> list[tuple[float, float, VehicleType]]:
        """When each type that has vehicles may drive, the earliest first."""
        round_, minute = self._round, self._round.clock.minute
        kinds = (kind for kind in round_.vehicles if kind.count)
        shifts = ((minute(x.available_from), minute(x.available_until or round_.end), x) for x in kinds)
        return sorted(shifts, key=lambda shift: shift[0])

    def usual(self, origin: Place, destination: Place) -> float:
        """The minutes in an hour whose factor is 1."""
        minutes = self.source.minutes(origin, destination)
        if self._corrector is None:
            return minutes
        ends = (point_of(place_key(end, self.source.source)) for end in (origin, destination))
        return self._corrector.one(minutes, *ends)

    def at(self, origin: Place, destination: Place, leaving: float) -> float:
        """The minutes of a drive that begins at a known time."""
        return float(self.at_each(origin, destination, leaving))

    def at_each(self, origin: Place, destination: Place, leaving: ArrayLike) -> Table | float:
        usual = self.usual(origin, destination)
        return usual * self.hours.at(leaving) if self.hours else usual

    def minutes(self, origin: Site, destination: Site) -> float:
        """What a leg is planned to take."""
        usual = self.usual(origin.place, destination.place)
        if (hours := self.hours) is None or usual >= NO_ROAD:
            return usual
        if span := origin.span:
            return usual * hours.slowest(span.first + span.service, span.last + span.service)
        if span := destination.span:
            return usual * hours.slowest(span.first - usual * hours.most, span.last - usual * hours.least)
        return usual * hours.mean

    def between(self, origins: Table, destinations: Table) -> ManyDrives:
        """As `minutes`, from each `site_row` to its counterpart, or to a single one. Not for a matrix."""
        points = origins[:, :2], destinations[:, :2]
        usual, km = self.source.between(*points)
        minutes = usual = self._corrector.each(usual, *points) if self._corrector else usual
        if hours := self.hours:
            (first, last, service), (opens, closes, _) = (
                np.nan_to_num(ends[:, 2:].T) for ends in (origins, destinations)
            )
            factors = np.where(
                np.isnan(destinations[:, 2]),
                hours.mean,
                hours.slowest_of_each(opens - usual * hours.most, closes - usual * hours.least),
            )
            factors = np.where(
                np.isnan(origins[:, 2]), factors, hours.slowest_of_each(first + service, last + service)
            )
            minutes = usual * factors
        policy = self._round.policy
        return ManyDrives(minutes, policy.cost_per_min * minutes + policy.cost_per_km * km)

    def direct(self, request: Request) -> float:
        return self.minutes(self.sites(request)[0], Site(request.dropoff))

    def sites(self, request: Request) -> tuple[Site, Site]:
        """A stop's span is its window, narrowed by the other stop's window and the limit on the ride."""
        pickup, dropoff, round_ = request.pickup, request.dropoff, self._round
        if (hours := self.hours) is None:
            return Site(pickup), Site(dropoff)
        boards, alights = (round_.policy.service_at(stop, request) for stop in (pickup, dropoff))
        usual, clock = self.usual(pickup, dropoff), round_.clock
        quickest = boards + usual * hours.least
        longest = boards + round_.policy.longest_ride(request, usual * hours.most)
        opens, closes = clock.minute(pickup.earliest, -np.inf), clock.minute(pickup.latest, np.inf)
        after, due = clock.minute(dropoff.earliest, -np.inf), clock.minute(dropoff.latest, np.inf)
        first, last = max(opens, after - longest), min(closes, due - quickest)
        if first == -np.inf:
            first = min(closes, due - longest) - _OPEN_WINDOW_MIN if last < np.inf else 0.0
        if last == np.inf:
            last = (
                max(first, after) + _OPEN_WINDOW_MIN
                if max(opens, after) > -np.inf
                else clock.minute(round_.end)
            )
        last = max(first, last)
        reached = max(after, first + quickest)
        return (
            Site(pickup, Span(first, last, boards)),
            Site(dropoff, Span(reached, max(reached, min(due, last + longest)), alights)),
        )

    def as_reported(self, site: Site, request: str, kind: str, events: Mapping[EventKey, Event]) -> Site:
        """A stop that was reported outside its span counts at the time of the report."""
        if site.span is None or (event := events.get((request, _EVENT_OF_STOP[kind]))) is None:
            return site
        time, span = self._round.clock.minute(event.time), site.span
        # By a minute, since published times are rounded.
        inside = span.first - 1 <= time <= span.last + 1
        return site if inside else Site(site.place, span._replace(first=time, last=time))

    def key(self, site: Site) -> SiteKey:
        key = place_key(site.place, self.source.source)
        return TimedKey(key, site.span) if site.span else key
