"""The numeric problem: what the search works on, free of names, dates and defaults.

Times are minutes from the round's start. Of n trips, trip i boards at node i and leaves at node n + i.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.documents.load import Party
from solver.documents.policy import Risk
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.documents.vehicle import VehicleType as StatedType
from solver.travel.matrices import Matrices, Table


@dataclass(frozen=True, slots=True)
class Stop:
    place: int
    earliest: float
    latest: float
    """Service after this is late."""
    deadline: float
    """Service after this is forbidden."""
    service: float
    late_cost: float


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
    """It has boarded already. Trips that have fit together, whatever their size."""
    current_type: int | None = None
    """On any other vehicle type it costs the problem's `move_cost` more."""
    barred_types: frozenset[int] = frozenset()
    private: bool = False
    """Nobody else is on board during its ride."""
    return_of: int | None = None
    """A trip and its returns are all served, or none is."""


class Layout(NamedTuple):
    seats: int
    wheelchairs: int


class Break(NamedTuple):
    """It starts between `earliest` and `latest`."""

    earliest: float
    latest: float
    duration: float


@dataclass(frozen=True, slots=True)
class VehicleType:
    """Vehicles that are alike."""

    count: int
    seats: int
    wheelchairs: int
    start: int
    end: int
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
    under_way: bool = False
    """It is on duty from `earliest`, may take a break where it stands, and has no `max_duration`."""
    worked: float = 0.0
    """How long the stretch of a vehicle under way has lasted by `earliest`."""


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
    max_wait: float = math.inf
    """The longest that a vehicle waits at a stop with anyone on board."""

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


def build_problem(round_: Round, matrices: Matrices) -> Problem:
    policy, km = round_.policy, matrices.km_table
    if km is None or not policy.cost_per_km:
        table, scale = matrices.minutes_table, policy.cost_per_min + policy.cost_per_km * matrices.km_per_min
    else:
        table, scale = policy.cost_per_min * matrices.minutes_table + policy.cost_per_km * km, 1.0
    builder = _Builder(round_, matrices)
    return Problem(
        trips=[builder.trip(request) for request in round_.requests],
        vehicle_types=[builder.vehicle_type(vehicle) for vehicle in round_.vehicles],
        risk=round_.risk,
        minutes=matrices.minutes_table,
        cost_table=table,
        cost_scale=scale,
        metric=matrices.source == "estimate",
    )


def _given(value: float | None, default: float) -> float:
    return default if value is None else value


class _Builder:
    def __init__(self, round_: Round, matrices: Matrices) -> None:
        self.policy, self.matrices = round_.policy, matrices
        self.minute = round_.clock.minute
        self.horizon = self.minute(round_.end)

    def node(self, request: Request, kind: StopKind) -> Stop:
        stop = request.stop(kind)
        earliest, latest = self.minute(stop.earliest), self.minute(stop.latest, self.horizon)
        allowance = _given(stop.max_late_min, math.inf) if stop.window == "soft" else 0.0
        deadline = min(latest + allowance, self.horizon)
        if kind == "pickup":
            earliest = max(earliest, self.minute(request.promised_from, -math.inf))
            deadline = min(deadline, self.minute(request.promised_until, math.inf))
        service = _given(stop.service_min, self.policy.service_min)
        late_cost = _given(request.late_cost_per_min, self.policy.late_cost_per_min)
        return Stop(self.matrices.row(stop), earliest, latest, deadline, service, late_cost)

    def trip(self, request: Request) -> Trip:
        direct = self.matrices.minutes(request.pickup, request.dropoff)
        return Trip(
            pickup=self.node(request, "pickup"),
            dropoff=self.node(request, "dropoff"),
            party=request.load.party,
            wheelchairs=request.wheelchairs,
            max_ride=_given(
                request.max_ride_min, self.policy.ride_factor * direct + self.policy.ride_extra_min
            ),
            unserved_cost=_given(request.unserved_cost, self.policy.unserved_cost),
        )

    def vehicle_type(self, vehicle: StatedType) -> VehicleType:
        return VehicleType(
            count=vehicle.count,
            seats=vehicle.seats,
            wheelchairs=vehicle.wheelchairs,
            start=self.matrices.row(vehicle.start),
            end=self.matrices.row(vehicle.end or vehicle.start),
            earliest=self.minute(vehicle.available_from),
            latest=self.minute(vehicle.available_until, self.horizon),
            max_duration=_given(vehicle.max_duration_min, math.inf),
            fixed_cost=vehicle.fixed_cost,
        )
