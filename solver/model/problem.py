"""The numeric problem: what the search works on, free of names, dates and defaults.

Times are minutes from the round's start. Of n trips, trip i boards at node i and leaves at node n + i.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from solver.documents.load import Party
from solver.documents.policy import Risk
from solver.model.cabin import seats_beside, wheelchair_places
from solver.model.tables import SiteKey, Tabulator
from solver.travel.matrices import Table

MOST_TRIPS_WITH_TABLES = 2500
"""A larger problem is planned in parts."""
NO_TABLE: Table = np.zeros((0, 0))


class SafeWindow(NamedTuple):
    """A stop's times on the safe clock, by which the limit on lateness is kept."""

    opens: float = -math.inf
    due: float = math.inf
    """For the arrival. It is the `limit`, unless that cannot be kept."""
    limit: float = math.inf


_ANY_TIME = SafeWindow()


@dataclass(frozen=True, slots=True)
class Stop:
    place: SiteKey
    earliest: float
    latest: float
    """Service after this is late."""
    deadline: float
    """Service after this is forbidden."""
    service: float
    late_cost: float
    safe: SafeWindow = _ANY_TIME


@dataclass(frozen=True, slots=True)
class Trip:
    """A request in numbers."""

    pickup: Stop
    dropoff: Stop
    party: Party
    wheelchairs: int
    max_ride: float
    unserved_cost: float
    only_type: int | None = None
    """The one vehicle type that may carry it."""
    aboard: bool = False
    """It has boarded already. Such pickups come first, and fit together whatever their size."""
    current_type: int | None = None
    """On any other vehicle type it costs the problem's `move_cost` more."""
    barred_types: frozenset[int] = frozenset()
    private: bool = False
    """Nobody else is on board during its ride."""
    return_of: int | None = None
    """The first leg of its chain. All legs are served, or none is."""

    def stop(self, kind: str) -> Stop:
        return self.dropoff if kind == "dropoff" else self.pickup

    def with_stop(self, kind: str, stop: Stop) -> "Trip":
        return replace(self, dropoff=stop) if kind == "dropoff" else replace(self, pickup=stop)

    def within(self, opens: float = -math.inf, closes: float = math.inf) -> "Trip":
        """Its pickup starts no sooner than `opens`, and its drop-off has ended by `closes`."""
        trip, pickup, dropoff = self, self.pickup, self.dropoff
        if opens > pickup.earliest:
            trip = replace(trip, pickup=replace(pickup, earliest=opens))
        if (deadline := closes - dropoff.service) < dropoff.deadline:
            trip = replace(trip, dropoff=replace(dropoff, deadline=deadline))
        return trip

    def on_types(self, origins: Sequence[int]) -> "Trip":
        """For another problem, whose vehicle types each stand for one of these."""
        only, current, barred = self.only_type, self.current_type, self.barred_types
        if only is None and current is None and not barred:
            return self
        if current is not None:
            current = origins.index(current) if current in origins else len(origins)
        if only is not None and only not in barred and origins.count(only) == 1:
            return replace(
                self, only_type=origins.index(only), current_type=current, barred_types=frozenset()
            )
        barred = frozenset(k for k, kind in enumerate(origins) if kind in barred or only not in (None, kind))
        return replace(self, only_type=None, current_type=current, barred_types=barred)

    def first_arrival(self, drive: float) -> float:
        """The soonest that its drop-off can end."""
        reached = self.pickup.earliest + self.pickup.service + drive
        return max(reached, self.dropoff.earliest) + self.dropoff.service

    @property
    def last_arrival(self) -> float:
        """The latest that its drop-off can end."""
        reached = self.pickup.deadline + self.pickup.service + self.max_ride
        return min(reached, self.dropoff.deadline) + self.dropoff.service


class Layout(NamedTuple):
    seats: int
    wheelchairs: int


class Break(NamedTuple):
    """A break that is owed. It starts between `earliest` and `latest`."""

    earliest: float
    latest: float
    duration: float


@dataclass(frozen=True, slots=True)
class VehicleType:
    """Vehicles that are alike."""

    count: int
    seats: int
    wheelchairs: int
    start: SiteKey
    end: SiteKey
    earliest: float
    latest: float
    max_duration: float
    fixed_cost: float
    duty_cost: float = 0.0
    """For each minute from leaving to returning."""
    layouts: tuple[Layout, ...] = ()
    """Further to its own seats and wheelchairs."""
    breaks: tuple[Break, ...] = ()
    max_work: float = math.inf
    """The longest stretch without a break of `break_min`."""
    break_min: float = 30.0
    max_wait: float = math.inf
    """The longest that it waits at a stop with anyone on board."""
    under_way: bool = False
    """It is on duty from `earliest`, may take a break where it stands, and has no `max_duration`."""
    worked: float = 0.0
    """How long the stretch of a vehicle under way has lasted by `earliest`."""

    @property
    def seats_by_wheelchairs(self) -> list[int]:
        """Beside each number of wheelchairs that it has places for."""
        return [seats_beside(count, self) for count in range(wheelchair_places(self) + 1)]


def is_large(trips: int) -> bool:
    return trips > MOST_TRIPS_WITH_TABLES


@dataclass(frozen=True)
class Problem:
    trips: Sequence[Trip]
    vehicle_types: Sequence[VehicleType]
    risk: Risk
    minutes: Table
    cost_table: Table
    cost_scale: float
    """A leg costs `cost_scale * cost_table[a, b]`, so that `minutes` can serve as the table too."""
    metric: bool
    """Both tables are known to obey the triangle inequality."""
    move_cost: float = 0.0
    extra_ride_cost: float = 0.0
    """For each minute that a trip spends driving or at others' stops, less its direct time."""
    rows: Mapping[SiteKey, int] | None = None
    """Each place's row in the tables, where that is not the place itself."""
    safe_factor: float | None = None
    """How much longer driving and service take on the safe clock. None where lateness has no limit."""
    by_the_hour: bool = False
    """The tables hold hourly factors, so a place has a row for each time of day at which it is visited."""
    tabulator: Tabulator | None = None
    """Makes the tables. Those of a large problem are `NO_TABLE`, and only its parts get any."""

    @property
    def has_tables(self) -> bool:
        return self.minutes is not NO_TABLE

    def with_tables(self, along: Sequence[int] | None = None) -> "Problem":
        """They cover little more than its own places, and take memory by the square of those.

        Given the nodes of a tour of the first vehicle type, they need serve only to time and cost that.
        """
        if self.has_tables:
            return self
        assert self.tabulator
        tables = self.tabulator.tables(self.places, None if along is None else self._legs(along))
        costs, scale = self.tabulator.costs(tables)
        return replace(self, minutes=tables.minutes, cost_table=costs, cost_scale=scale, rows=tables.rows)

    def _legs(self, nodes: Sequence[int]) -> Iterator[tuple[SiteKey, SiteKey]]:
        yield from ((trip.pickup.place, trip.dropoff.place) for trip in self.trips)
        for kind, stops in zip(self.vehicle_types, [self.stops], strict=False):
            yield from pairwise([kind.start, *(stops[node].place for node in nodes), kind.end])

    def part(self, trips: Sequence[Trip], vehicle_types: Sequence[VehicleType]) -> "Problem":
        """Under the same rules, and as yet without tables. The trips go by the part's own numbers."""
        unmade = replace(self, minutes=NO_TABLE, cost_table=NO_TABLE, rows=None) if self.tabulator else self
        return replace(unmade, trips=trips, vehicle_types=vehicle_types)

    @property
    def places(self) -> list[SiteKey]:
        places = [stop.place for trip in self.trips for stop in (trip.pickup, trip.dropoff)]
        return places + [place for kind in self.vehicle_types for place in (kind.start, kind.end)]

    def row(self, place: SiteKey) -> int:
        return cast(int, place) if self.rows is None else self.rows[place]

    def direct(self, trip: Trip) -> float:
        """The minutes from its pickup straight to its drop-off."""
        own = self if self.has_tables else self.part([trip], []).with_tables(along=())
        return float(own.minutes[own.row(trip.pickup.place), own.row(trip.dropoff.place)])

    def with_other_legs(self, trips: Iterable[int]) -> set[int]:
        first_legs = [i if trip.return_of is None else trip.return_of for i, trip in enumerate(self.trips)]
        chains = {first_legs[i] for i in trips}
        return {i for i, first in enumerate(first_legs) if first in chains}

    @property
    def stops(self) -> list[Stop]:
        return [trip.pickup for trip in self.trips] + [trip.dropoff for trip in self.trips]


class Tour(NamedTuple):
    """The nodes that one vehicle of a vehicle type visits, in order, without its depots."""

    vehicle_type: int
    nodes: tuple[int, ...]


@dataclass(frozen=True)
class Solution:
    """Trips on no tour are unserved."""

    tours: Sequence[Tour]
    objective: float
    bound: float | None = None
    counts: dict[str, int] = field(default_factory=dict)
    least_unserved: int = 0
    """No plan leaves fewer trips unserved."""
    handovers: Mapping[int, float] = field(default_factory=dict)
    """By trip, a time by which the leg before it ends, and from which it may begin."""
