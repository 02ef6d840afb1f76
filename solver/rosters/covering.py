"""Chooses shifts by a small integer program, from an estimate of the trips that each half hour would lose."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from pyscipopt import Expr, Model, Variable, quicksum

from solver.documents.plan import Result
from solver.rosters.shifts import SLOT_MIN, Roster, Shift, SizingContext

Floats = NDArray[np.float64]
_AT_THE_ENDS = 0.5
"""How much of a van a shift gives in its first and last half hour, which hold the drives to the depot."""
_NEIGHBOURS = np.array([0.2, 0.6, 0.2])
"""Later days will not repeat these to the half hour."""
_GAP, _MOST_NODES = 0.005, 150
_SHORTFALL_COST = 100
"""In shifts' pay, for each trip lost beyond what is allowed."""


class Losses(Result):
    """The trips a day that go to taxis in each half hour, by the number of vans at work then."""

    vans: list[int]
    trips: list[list[float]]
    """A row for each of the setting's slots, and a column for each number of vans."""

    @classmethod
    def measured(cls, lost: Mapping[int, Floats]) -> Self:
        """From days that were planned with so many vans throughout."""
        vans = sorted(lost)
        return cls(vans=vans, trips=np.minimum.accumulate([smoothed(lost[n]) for n in vans]).T.tolist())

    def with_cover(self, cover: Sequence[float]) -> Floats:
        return np.array([np.interp(at, self.vans, row) for at, row in zip(cover, self.trips, strict=True)])

    def times(self, factors: Floats) -> Self:
        return self.model_copy(update={"trips": (self.trips * factors[:, None]).tolist()})

    def tangents(self, slot: int) -> Iterator[tuple[float, float]]:
        """The height at no vans, and the slope, of each piece of the slot's lower convex hull."""
        hull: list[tuple[int, float]] = []
        for point in zip(self.vans, self.trips[slot], strict=True):
            while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], point):
                hull.pop()
            hull.append(point)
        for left, right in pairwise(hull):
            yield left[1] - _slope(left, right) * left[0], _slope(left, right)
        yield hull[-1][1], 0


class Allowance(Result):
    """Asks for the least pay that loses no more trips a day than `most_lost`, or as few as can be."""

    losses: dict[int, Losses]
    """By kind of vehicle."""
    most_lost: float


class Covering(Result):
    roster: Roster
    cover: dict[int, list[float]]
    """Each kind's vans at work in each slot, with the breaks where the program put them."""


def smoothed(by_slot: Floats) -> Floats:
    return np.convolve(np.pad(by_slot, 1, "edge"), _NEIGHBOURS, "valid")


def cheapest_covering(setting: SizingContext, allowance: Allowance) -> Covering:
    model = Model()
    model.hideOutput()
    model.setParams({"limits/gap": _GAP, "limits/nodes": _MOST_NODES, "misc/catchctrlc": False})
    model.setParams({"presolving/maxrestarts": 0, "separating/maxroundsroot": 3, "separating/maxrounds": 0})
    fleets = {kind: _add_fleet(model, setting, kind, losses) for kind, losses in allowance.losses.items()}
    counts = {shift: count for fleet in fleets.values() for shift, count in fleet.counts.items()}
    shortfall = model.addVar(obj=_SHORTFALL_COST * max(1, *map(setting.pay, counts)))
    model.addCons(quicksum(fleet.lost for fleet in fleets.values()) <= allowance.most_lost + shortfall)
    model.addCons(quicksum(counts.values()) >= 1)
    if setting.terms.most_vans:
        model.addCons(quicksum(fleet.vans for fleet in fleets.values()) <= setting.terms.most_vans)
    model.optimize()
    roster = [shift for shift, count in counts.items() for _ in range(round(model.getVal(count)))]
    cover = {kind: [model.getVal(each) for each in fleet.cover] for kind, fleet in fleets.items()}
    return Covering(roster=tuple(sorted(roster)), cover=cover)


class _Fleet(NamedTuple):
    """The program's variables for one kind of vehicle."""

    counts: dict[Shift, Variable]
    cover: list[Variable]
    vans: Variable
    lost: Expr


def _add_fleet(model: Model, setting: SizingContext, kind: int, losses: Losses) -> _Fleet:
    slots, shifts = setting.slots, _shifts(setting, kind, losses)
    counts = {shift: model.addVar(vtype="I", obj=setting.pay(shift)) for shift in shifts}
    on_duty, at_work = ({slot: Expr() for slot in slots} for _ in range(2))
    for shift, count in counts.items():
        span = range(shift.start // SLOT_MIN, shift.end // SLOT_MIN)
        for slot in span:
            on_duty[slot] += count
            at_work[slot] += (_AT_THE_ENDS if slot in (span[0], span[-1]) else 1) * count
    for window, sharing in _by_break(setting, shifts).items():
        taken = {slot: model.addVar() for slot in window}
        model.addCons(quicksum(taken.values()) == quicksum(counts[shift] for shift in sharing))
        for slot, resting in taken.items():
            at_work[slot] -= setting.terms.break_min / SLOT_MIN * resting
    cover, lost, vans = (
        [model.addVar(lb=None) for _ in slots],
        [model.addVar() for _ in slots],
        model.addVar(),
    )
    for row, slot in enumerate(slots):
        model.addCons(cover[row] == at_work[slot])
        model.addCons(vans >= on_duty[slot])
        for height, slope in losses.tangents(row):
            model.addCons(lost[row] >= height + slope * cover[row])
    return _Fleet(counts, cover, vans, quicksum(lost))


def _shifts(setting: SizingContext, kind: int, losses: Losses) -> list[Shift]:
    """Every lawful one that does not reach further than it must beyond the hours with trips."""
    busy = np.flatnonzero([row[0] for row in losses.trips]) + setting.slots.start
    first, last = (busy[0], busy[-1]) if busy.size else (setting.slots[0], setting.slots[0])
    opens, closes, lengths = setting.slots.start * SLOT_MIN, setting.slots.stop * SLOT_MIN, setting.lengths()
    return [
        Shift(start, start + length, kind)
        for length in lengths
        for start in range(opens, closes - length + 1, SLOT_MIN)
        if length == lengths[0] or (first - 1) * SLOT_MIN <= start <= (last + 2) * SLOT_MIN - length
    ]


def _by_break(setting: SizingContext, shifts: Sequence[Shift]) -> dict[range, list[Shift]]:
    """The slots in which a break may be taken, and the shifts that have such a break."""
    sharing: dict[range, list[Shift]] = {}
    for shift in shifts:
        for earliest, latest in setting.break_windows(shift):
            sharing.setdefault(range(round(earliest / SLOT_MIN), round(latest / SLOT_MIN) + 1), []).append(
                shift
            )
    return sharing


def _slope(left: tuple[int, float], right: tuple[int, float]) -> float:
    return (right[1] - left[1]) / (right[0] - left[0])
