"""The vehicle types that a sweep searches together, with their starts, breaks and curfews."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from solver.engine.lagrangian.parameters import FLEETS
from solver.engine.lagrangian.relaxation import Relaxation, longest_duty
from solver.engine.lagrangian.ticks import NEVER, Ticks
from solver.kernel import _native
from solver.kernel._native import CURFEWS, HORIZON
from solver.model.problem import Break, VehicleType


class Fleets:
    """A shift is the vehicles of a fleet that have one depot, the same hours and one fixed cost."""

    def __init__(
        self, relaxation: Relaxation, groups: Sequence[Sequence[int]], *, keeps_breaks: bool
    ) -> None:
        """Only a type that is alone in its group can keep its breaks."""
        self.relaxation, self.types, self.groups = relaxation, relaxation.problem.vehicle_types, groups
        self.shifts: list[list[int]] = []
        """The types of each."""
        self._starts: list[_native.Start] = []
        fleets = [
            self._fleet(k, list(group), keeps_breaks and len(group) == 1) for k, group in enumerate(groups)
        ]
        x, legs = relaxation, relaxation.legs
        first_at: dict[int, int] = {}
        sites = [first_at.setdefault(row, node) for node, row in enumerate(x.rows)]
        columns = (column.tolist() for column in (x.earliest, x.latest, x.deadline, x.service, x.late_cost))
        self.compiled = _native.TickedProblem(
            x.instance,
            _native.Legs(legs.times, legs.costs, legs.cost_unit),
            x.scale.tick,
            x.original.tolist(),
            list(map(_native.TickWindow, *columns, sites)),
            _safe_windows(x),
            x.rides.tolist(),
            fleets,
            self._starts,
        )

    def vehicles(self, counts: Sequence[int]) -> list[int]:
        """Of each shift, given those of each type."""
        return [min(self.relaxation.n, sum(counts[kind] for kind in shift)) for shift in self.shifts]

    def _fleet(self, number: int, group: list[int], keeps_breaks: bool) -> _native.SweptFleet:
        x, scale = self.relaxation, self.relaxation.scale
        duty_cost = min(self.types[kind].duty_cost for kind in group) * scale.tick
        latest, time_home = int(x.back_by[group].max()), x.time_home[group].min(axis=0)
        breaks = _KeptBreaks(x, self.types[group[0]] if keeps_breaks else None, latest)
        alike = defaultdict(list)
        for kind in group:
            t = self.types[kind]
            alike[
                x.start_sites[kind], t.earliest, t.latest, longest_duty(t), t.fixed_cost, t.under_way
            ].append(kind)
        most = min(
            FLEETS.most_starts_of_shift, FLEETS.starts_a_trip * x.n, 1 + FLEETS.most_starts // len(alike)
        )
        first_curfew = min(
            self._add_shift(number, shift, duty_cost, breaks, most) for shift in alike.values()
        )
        last_back = min(latest, int((x.deadline[x.n :] + x.service[x.n :] + time_home).max()))
        return _native.SweptFleet(
            sorted(set(x.cabins[group].tolist())),
            duty_cost,
            x.boarding_cost[group].min(axis=0).tolist(),
            time_home.tolist(),
            x.cost_home[group].min(axis=0).tolist(),
            latest,
            _native.BreakRule(breaks.earliest, breaks.length, breaks.max_work, breaks.grid),
            first_curfew,
            1 + max(last_back - first_curfew, 0) // CURFEWS,
        )

    def _add_shift(
        self, fleet: int, shift: list[int], duty_cost: float, breaks: "_KeptBreaks", most: int
    ) -> int:
        """Adds up to `most` starts, and returns the first time at which a vehicle is due back."""
        x, scale, kind = self.relaxation, self.relaxation.scale, self.types[shift[0]]
        first = int(scale.at_most(kind.earliest - scale.origin))
        last = int(scale.at_least((kind.earliest if kind.under_way else kind.latest) - scale.origin))
        time_matters = not kind.under_way and (
            duty_cost > 0 or kind.max_duration < kind.latest - kind.earliest
        )
        step = 1 + (last - first) // (most if time_matters else 1)
        since = np.arange(first, last + 1, step)
        until = np.minimum(since + step, last)
        due_back = np.minimum(until + scale.at_least(longest_duty(kind)), x.back_by[shift[0], 0])
        cost = kind.fixed_cost - duty_cost * until
        columns = since, until, due_back, breaks.first_due(since, until), cost, since + step > last
        whose = fleet, len(self.shifts), int(x.start_sites[shift[0]])
        self._starts += [
            _native.Start(*whose, *row) for row in zip(*(c.tolist() for c in columns), strict=True)
        ]
        self.shifts.append(shift)
        return int(due_back[0])


class _KeptBreaks:
    """One of a vehicle type's rules: its longest break with a window, or else its limit on work."""

    def __init__(self, relaxation: Relaxation, kind: VehicleType | None, latest: int) -> None:
        self.scale, self.kind, self.latest = relaxation.scale, kind, latest
        self.earliest, self.length, self.max_work = 0, 0, NEVER
        self.grid = 1 + int(FLEETS.work_grid_min / self.scale.tick)
        self.due: Break | None = None
        if kind and kind.breaks:
            self.due = max(kind.breaks, key=lambda due: due.duration)
            self.earliest = int(self.scale.at_most(self.due.earliest - self.scale.origin))
            self.length = int(self.scale.at_most(self.due.duration))
        elif kind and takes_breaks(kind):
            self.length = int(self.scale.at_most(kind.break_min))
            self.max_work = int(self.scale.at_least(kind.max_work))

    def first_due(self, since: Ticks, until: Ticks) -> Ticks:
        """When the first pause must begin, for tours that leave between these times."""
        scale, kind = self.scale, self.kind
        if not kind or not self.length:
            return np.full_like(since, NEVER)
        if self.due is None:
            due = (
                until
                + self.max_work
                - scale.at_most(min(kind.worked, kind.max_work) if kind.under_way else 0)
            )
            return np.where(due >= self.latest, NEVER, (due // self.grid + 1) * self.grid)
        # A tour that leaves after the break could have ended needs none. If it is timed from before the
        # window, it pauses on its first leg.
        may_be_over = (since > self.earliest) & (until >= self.earliest + self.length) & (not kind.under_way)
        return np.where(may_be_over, NEVER, scale.at_least(self.due.latest - scale.origin))


def merged(relaxation: Relaxation) -> Fleets:
    """A fleet for each cabin and rate of pay, or one for all where those are many."""
    alike = defaultdict(list)
    for number, kind in enumerate(relaxation.problem.vehicle_types):
        if kind.count:
            alike[relaxation.cabins[number], kind.duty_cost].append(number)
    groups = list(alike.values())
    if len(groups) > FLEETS.most_merged:
        groups = [[kind for group in groups for kind in group]]
    return Fleets(relaxation, groups, keeps_breaks=False)


def apart(coarse: Fleets) -> Fleets | None:
    """A fleet for each type, with its breaks. None if that adds nothing, or too much."""
    types = [kind for group in coarse.groups for kind in group]
    has_breaks = any(takes_breaks(coarse.types[kind]) for kind in types)
    if len(types) > FLEETS.most_apart or (len(types) == len(coarse.groups) and not has_breaks):
        return None
    return Fleets(coarse.relaxation, [[kind] for kind in types], keeps_breaks=True)


def takes_breaks(kind: VehicleType) -> bool:
    longest = min(longest_duty(kind), kind.latest - kind.earliest) + (kind.worked if kind.under_way else 0)
    return bool(kind.breaks) or kind.max_work < longest


def _safe_windows(relaxation: Relaxation) -> list[_native.SafeTicks]:
    if relaxation.problem.safe_factor is None:
        return []
    scale = relaxation.scale
    opens, due = np.array([stop.safe[:2] for stop in relaxation.stops]).T - scale.origin
    last = scale.at_least(due)
    return list(
        map(_native.SafeTicks, scale.at_most(opens).tolist(), np.where(last > HORIZON, NEVER, last).tolist())
    )
