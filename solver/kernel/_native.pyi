"""The C++ kernel. Nodes, trips and vehicle types are numbered as in `solver.model.problem`."""

from collections.abc import Callable, Sequence
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from solver.kernel.seats import Seating
from solver.model.problem import Problem
from solver.travel.matrices import Table

class Halt:
    """A limit and a flag, which the kernel's long loops watch.

    With a limit on `work`, one thread uses it, and it measures that thread's work in place of seconds. Then
    `seconds` only cuts the work off.
    """

    meet: Callable[[], float] | None
    """Called as work is spent. It returns the work at which to call it again."""
    def __init__(self, seconds: float, work: float = ...) -> None: ...
    def within(self, amount: float, /) -> Halt:
        """For a part of the work. It is due with this one, if not before."""
    def request(self) -> None: ...
    def spend(self, work: float, /) -> None:
        """Counts work done outside the kernel. Without a limit on work, it does nothing."""
    @property
    def due(self) -> bool: ...
    @property
    def elapsed(self) -> float: ...
    @property
    def remaining(self) -> float: ...
    @property
    def seconds_left(self) -> float:
        """By the clock, for a solver that knows no other limit."""

# Seats. `solver.kernel.seats` states the risk models in these terms.

class Overflow(Enum):
    MOMENTS = 0
    ANY_DEPENDENCE = 1
    INDEPENDENT = 2
    EXACT = 3

class Party:
    def __init__(
        self,
        taken: float,
        mean: float,
        variance: float,
        min: int,
        max: int,
        law: Sequence[tuple[int, float]],
        /,
    ) -> None: ...

class RiskRule:
    def __init__(self, overflow: Overflow, psi: float, correlation: float, factor: float, /) -> None: ...
    def fits(self, parties: Sequence[Party], seats: int, /) -> bool: ...
    def overflow_risk(self, parties: Sequence[Party], seats: int, /) -> float:
        """The chance of more riders than seats, or a bound on it, by the parties' laws."""
    def deviation(self, parties: Sequence[Party], /) -> float:
        """Of the number of riders."""

def hoeffding(parties: Sequence[Party], seats: int, /) -> float:
    """The paper's Γ."""

# The instance

OVERRUN_COST: float

class SoftLimits:
    """Makes an instance's tours pay `OVERRUN_COST` for each minute past a limit of `stated`.

    The two have the same trips and vehicle types. `second_limits` has a further limit for each node, and then
    for each type's return. A tour that picks anyone up overruns no limit by more than its type's `most`.
    """

    def __init__(
        self, stated: Instance, second_limits: Sequence[float], most: Sequence[float], /
    ) -> None: ...

class Timetable:
    times: list[tuple[float, float]]
    """The arrival and the start of service at the start depot, each stop, and the end depot."""
    breaks: list[tuple[int, float, float]]
    """The position in `times` that each break follows, its start and its end."""
    worst_overrun: float
    """The most minutes by which it overruns any one limit."""

class Instance:
    def __init__(
        self, problem: Problem, minutes: Table, costs: Table, seating: Seating, soft: SoftLimits | None
    ) -> None: ...
    @property
    def counts(self) -> list[int]:
        """The vehicles of each type."""
    def fits(self, vehicle_type: int, trips: Sequence[int]) -> bool:
        """May these trips be on board together?"""
    def leg_bound(self, halt: Halt, /) -> float:
        """A weak but quick bound on every plan, or −∞ if halted."""
    def timetable(self, vehicle_type: int, nodes: Sequence[int]) -> Timetable:
        """The cheapest timing, with the waiting done empty. An order that cannot keep its limits overruns
        them. A drop-off without its pickup is a rider on board from the start. Seats are not looked at.
        """
    def tour_cost(self, vehicle_type: int, nodes: Sequence[int]) -> float | None:
        """Under the best timing and places for breaks, or None where the tour breaks any rule."""
    def tidy(self, vehicle_type: int, nodes: Sequence[int], halt: Halt, trip: int = ...) -> list[int]:
        """An order of the same stops that costs no more, and in which riders spend less time on board.

        With a `trip`, only its stops move.
        """

# The Lagrangian bound. `solver.engine.lagrangian` says what is done when.

HORIZON: int
"""In ticks, from the first shift's start to the last one's end."""
CURFEWS: int
MOST_RIDERS: int

def take_shortcuts(table: NDArray[np.int32], stops: int, halt: Halt, /) -> None:
    """Lowers it to the shortest paths through its first rows."""

def measure_from_landmarks(table: NDArray[np.int32], landmarks: int, halt: Halt, /) -> None:
    """Lowers it further than that, but in less time."""

# These take the fields of their structs in `bounds/relaxation.hpp`, which documents them. They check nothing.

class Legs:
    def __init__(self, times: NDArray[np.int32], costs: NDArray[np.int32], cost_unit: float, /) -> None: ...

class TickWindow:
    def __init__(
        self, earliest: int, latest: int, deadline: int, service: int, late_cost: float, site: int, /
    ) -> None: ...

class SafeTicks:
    def __init__(self, opens: int, due: int, /) -> None: ...

class BreakRule:
    def __init__(self, earliest: int, length: int, max_work: int, grid: int, /) -> None: ...

class SweptFleet:
    def __init__(
        self,
        cabins: Sequence[int],
        duty_cost: float,
        boarding_cost: Sequence[float],
        time_home: Sequence[int],
        cost_home: Sequence[float],
        latest: int,
        breaks: BreakRule,
        first_curfew: int,
        between_curfews: int,
        /,
    ) -> None: ...

class Start:
    def __init__(
        self,
        fleet: int,
        shift: int,
        site: int,
        since: int,
        until: int,
        due_back: int,
        pause_by: int,
        cost: float,
        is_last: bool,
        /,
    ) -> None: ...

class TickedProblem:
    def __init__(
        self,
        instance: Instance,
        legs: Legs,
        tick: float,
        original: Sequence[int],
        windows: Sequence[TickWindow],
        safe: Sequence[SafeTicks],
        rides: Sequence[int],
        fleets: Sequence[SweptFleet],
        starts: Sequence[Start],
        /,
    ) -> None: ...

class SweepLimits:
    def __init__(
        self,
        beam_width: int,
        tours_at_stop: int,
        discounts: bool,
        most_labels: int,
        most_bytes: int,
        labels_between_looks: int,
        /,
    ) -> None:
        """A beam of width 0 makes the sweep exact. `discounts` lower the duals that are too high."""

class Swept:
    is_finished: bool
    labels: int
    least: float
    """After a finished exact sweep, no tour has a lower reduced cost, with the rents and the discounts."""
    discounts: list[float]

class Lagrangian:
    """A pool of tours, and the sweeps that fill it. `solver.engine.lagrangian.ascent` is its one user."""

    def __init__(self, problem: TickedProblem, halt: Halt, /) -> None:
        """Of no use if halted."""
    def mark_company(self, marks: NDArray[np.bool_], /) -> None:
        """Whether each column's trip can board while each row's rides."""
    def keep(self, trips: Sequence[int], rides: Sequence[int], vehicles: Sequence[int], /) -> None:
        """Only these trips, with these limits on every trip's ride, and so many vehicles of each shift."""
    def set_duals(self, duals: Sequence[float], /) -> None: ...
    def renew(self, margin: float, halt: Halt, /) -> None:
        """Takes what the last sweep found into the pool, and links it anew."""
    def measure(self) -> list[float]:
        """Prices the pool at the duals, and gives each shift's rent."""
    def sweep(self, limits: SweepLimits, pacer: Callable[[int], Sequence[int]], halt: Halt, /) -> Swept:
        """The pacer is told the time reached, and gives trips to leave out from then on."""
    def ascend(
        self,
        duals: Sequence[float],
        temperature: float,
        strides: Sequence[float],
        ceilings: Sequence[float],
        evaluations: int,
        halt: Halt,
        /,
    ) -> list[float]: ...
    def flows(self, temperature: float, /) -> list[tuple[int, int, float]]:
        """The ends of the pool's links, by their tails, and how often each is driven."""
    def nodes(self) -> list[int]:
        """Of the pool's vertices, or -1 for a depot."""
    def change_cuts(
        self, removed: Sequence[int], added: Sequence[tuple[int, int, int]], paths: Sequence[Sequence[int]], /
    ) -> int:
        """Says how many duals the cuts now have. The pool is offered these paths under the new cuts."""

# Ruin and recreate. A tour is a vehicle type and its nodes; `solver.engine.search` gives them as `Tour`s.

class Search:
    """One annealing walk. One thread runs it; any thread may ask, offer and take meanwhile.

    `construct`, `improve` and `improve_for` release the GIL, and return soon after their halt is due.
    """

    def __init__(self, instance: Instance, seed: int) -> None: ...
    def construct(self, start: Sequence[tuple[int, Sequence[int]]], halt: Halt) -> None:
        """Keep what is feasible of `start`, and insert the other trips greedily."""
    def improve(self, iterations: int, halt: Halt) -> None:
        """Cool once from the best plan. For a seed this repeats exactly, unless it is halted."""
    def improve_for(self, seconds: float, halt: Halt) -> None:
        """Search from the best plan, cooling by the clock."""
    def _wander(
        self, hot: float, cold: float, seconds: float, halt: Halt, /
    ) -> list[tuple[int, list[int]]]: ...
    def _best(self) -> tuple[list[tuple[int, list[int]]], float]: ...
    def offer(self, tours: Sequence[tuple[int, Sequence[int]]]) -> None:
        """A plan from elsewhere. The best becomes the cheaper of the two, with the other's better parts."""
    def _take_tours(self, most: int) -> list[tuple[int, list[int]]]: ...
    @property
    def best_objective(self) -> float: ...
    @property
    def iterations(self) -> int: ...

class Route:
    """A tour, made ready for many insertions."""

class Insertions:
    def __init__(self, instance: Instance, /) -> None: ...
    def route(self, vehicle_type: int, nodes: Sequence[int], /) -> Route | None:
        """None where the tour breaks a rule. One with no stops is an unused vehicle."""
    def cheapest(self, routes: Sequence[Route], trip: int, /) -> tuple[float, int, list[int]] | None:
        """What the best place for a trip that is on none of them adds, its route, and that route's nodes."""

# Pricing. Node 2n stands for the depot.

MOST_SUBSET_ROWS: int

class Network:
    """The stops, and the arcs that some feasible tour could use."""

    def __init__(self, instance: Instance, /) -> None: ...
    def orderable(self, nodes: Sequence[int], /) -> bool:
        """False only if no tour visits these stops in this order, with or without others between them."""
    def successors(self, node: int, /) -> list[int]: ...

class Matrix:
    """The master's cuts and branching rows."""

    def __init__(self, network: Network, /) -> None: ...
    def column(
        self, vehicle_type: int, nodes: Sequence[int], rows: Sequence[int], /
    ) -> list[tuple[int, int]]:
        """In an LP whose rows are the trips, the vehicle types, then these of the rows here."""
    def reduced_costs(
        self, tours: Sequence[tuple[int, Sequence[int]]], costs: Sequence[float], duals: Duals, /
    ) -> list[float]: ...
    def add_arc_row(self, arcs: Sequence[tuple[int, int]], vehicle_type: int, /) -> None:
        """Counts the arcs that tours of this vehicle type drive; -1 means any vehicle type."""
    def add_subset_row(self, trips: Sequence[int], /) -> None:
        """Counts the tours that carry at least two of three trips."""

class Stage(Enum):
    PROBABILISTIC = 0
    RELAXED = 1
    FOCUSED = 2
    EXACT = 3

class Duals:
    def __init__(
        self,
        trips: Sequence[float],
        vehicle_types: Sequence[float],
        rows: Sequence[float],
        cost_weight: float,
        /,
    ) -> None: ...

class Effort:
    def __init__(
        self, stage: Stage, breadth: int, use_hoeffding: bool, most_labels: int, most_bytes: int, /
    ) -> None: ...

class Column:
    vehicle_type: int
    nodes: list[int]
    cost: float
    reduced_cost: float

class Priced:
    columns: list[Column]
    least: list[float]
    """Each vehicle type's least reduced cost, if the stage was exact and complete."""
    complete: bool
    labels: int
    hoeffding_rejections: int

DEPOT_JOINT: int

class Piece:
    """A run of stops from one joint to another. A tour leads from the depot's joint back to it."""

    vehicle_type: int
    tail: int
    head: int
    nodes: list[int]
    rows: list[tuple[int, int]]
    """Its coefficients in the rows that have a dual."""
    excess: float
    """Summed over a tour, this is by how much its reduced cost exceeds its type's best."""
    best_excess: float
    """No tour through it has less."""

class Enumeration:
    margin: float
    """No tour with a smaller excess is missing. 0 if the listing failed."""
    best: list[float]
    """Each vehicle type's least reduced cost without its own dual, or 0 if that is less."""
    labels: int
    def pieces(self, kin: Sequence[int], margin: float, /) -> list[Piece]:
        """`kin` has each trip's first twin."""

class Pricer:
    """Of tours that differ only in which `twins` they carry, it builds one."""

    def __init__(self, matrix: Matrix, twins: Sequence[Sequence[int]], /) -> None: ...
    def price(self, duals: Duals, effort: Effort, most_columns: int, halt: Halt, /) -> Priced: ...
    def enumerate(
        self,
        duals: Duals,
        twins: Sequence[Sequence[int]],
        margin: float,
        most_pieces: int,
        effort: Effort,
        halt: Halt,
        /,
    ) -> Enumeration:
        """Neither the duals nor the rows may tell these twins apart."""
    def narrow(
        self, wider: Pricer, duals: Duals, margin: float, effort: Effort, halt: Halt, /
    ) -> Enumeration:
        """Makes a new pricer keep to the moves of the tours that `wider` finds within the margin.

        It lists no pieces. If the margin comes back as 0, this pricer is of no use.
        """

# The LP that steers column generation

class Simplex:
    """Least cost over x ≥ 0 with Ax = `sides`. It begins with a column for each row, which covers that row
    alone and costs nothing. No side is negative, and those of rows that are `at_least` are positive.
    """

    def __init__(self, sides: Sequence[float], at_least: Sequence[bool], /) -> None: ...
    def add_columns(
        self, columns: Sequence[Sequence[tuple[int, int]]], costs: Sequence[float], /
    ) -> None: ...
    def add_tours(
        self,
        matrix: Matrix,
        rows: Sequence[int],
        tours: Sequence[tuple[int, Sequence[int]]],
        costs: Sequence[float],
        /,
    ) -> None:
        """Adds the `matrix.column` of each."""
    def keep(self, columns: Sequence[int], /) -> None:
        """Drops the others. These are in rising order, and hold the first columns and the basis."""
    def set_costs(self, first_column: int, costs: Sequence[float], /) -> None: ...
    def solve(self, halt: Halt, /) -> bool:
        """False if it was halted, or lost its way."""
    def reduced_costs_at(self, duals: Sequence[float], /) -> list[float]: ...
    def value_with(self, row: Sequence[tuple[int, int]], limit: float, most_pivots: int, /) -> float:
        """A low estimate of the value with one more row: the sum over (column, coefficient) ≤ `limit`."""
    @property
    def value(self) -> float: ...
    @property
    def basis(self) -> list[int]: ...
    @property
    def weights(self) -> list[float]:
        """Of the basis."""
    duals: list[float]
    reduced_costs: list[float]
    pivots: int
