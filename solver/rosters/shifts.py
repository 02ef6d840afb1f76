"""Shifts, their breaks, and the vehicles that they become in a round."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from solver import limits
from solver.documents.clock import Clock, localize
from solver.documents.request import Request
from solver.documents.round import Round
from solver.documents.vehicle import Break, VehicleType
from solver.documents.zones import Zone
from solver.model.cabin import seats_beside, wheelchair_places
from solver.rosters.terms import SettledTerms

SLOT_MIN = 30
"""Shifts start and end on this grid."""
_MOST_BREAK_LEEWAY_MIN = 60
_CABIN_AND_DEPOTS = {"seats", "wheelchairs", "layouts", "features", "start", "end"}


class Shift(NamedTuple):
    """A shift that a roster may use. Its times are minutes from the midnight before the round's start."""

    start: int
    end: int
    kind: int = 0
    """Which of the setting's `kinds` of vehicle it drives."""


Roster = tuple[Shift, ...]


@dataclass(frozen=True)
class SizingContext:
    """All that a roster is sized in, but for the trips."""

    round: Round
    """Gives the hours, the kinds of vehicle and the rules. It has no requests."""
    terms: SettledTerms

    @cached_property
    def clock(self) -> Clock:
        return Clock(midnight_before(self.round), self.round.clock.zone)

    @cached_property
    def slots(self) -> range:
        first, last = (self.clock.minute(time) / SLOT_MIN for time in (self.round.start, self.round.end))
        return range(math.ceil(first), math.floor(last))

    @cached_property
    def kinds(self) -> list[VehicleType]:
        """The fleet's different cabins and depots. The one that can carry most comes first."""
        distinct = {_kind(v): v for v in self.round.vehicles}
        return sorted(
            distinct.values(),
            key=lambda v: (-min(wheelchair_places(v), 1), -len(v.features), -seats_beside(0, v)),
        )

    def kind_for(self, request: Request) -> int:
        """The first that can carry it, or else the very first."""

        def carries(kind: VehicleType) -> bool:
            has_room = wheelchair_places(kind) >= request.wheelchairs
            has_seats = seats_beside(request.wheelchairs, kind) >= request.load.booked
            return has_room and has_seats and set(request.needs) <= set(kind.features)

        return next((number for number, kind in enumerate(self.kinds) if carries(kind)), 0)

    def pay(self, shift: Shift) -> float:
        return self.terms.hourly_cost * (shift.end - shift.start) / 60 + self.kinds[shift.kind].fixed_cost

    def lengths(self) -> range:
        """In minutes. Where no length on the grid is allowed, the one just below is."""
        terms = self.terms
        with_most_breaks = 60 * terms.break_after_hours * (limits.MAX_BREAKS + 1)
        longest = min(int(min(60 * terms.longest_hours, with_most_breaks) / SLOT_MIN), len(self.slots))
        shortest = min(math.ceil(60 * terms.shortest_hours / SLOT_MIN), longest)
        return range(shortest * SLOT_MIN, longest * SLOT_MIN + 1, SLOT_MIN)

    def break_windows(self, shift: Shift) -> list[tuple[float, float]]:
        """When each break may start. Wherever in them they do, no stretch of work is too long."""
        stretch, rest, length = (
            60 * self.terms.break_after_hours,
            self.terms.break_min,
            shift.end - shift.start,
        )
        count = max(0, math.ceil((length - stretch) / (stretch + rest)))
        even = (length - count * rest) / (count + 1)
        leeway = min((stretch - even) / min(count or 1, 2), even / 2, _MOST_BREAK_LEEWAY_MIN)
        middles = (shift.start + even + number * (even + rest) for number in range(count))
        return [(math.ceil(m - leeway), max(math.ceil(m - leeway), math.floor(m + leeway))) for m in middles]

    def present_shifts(self) -> Roster:
        """Those of the round's own vehicles. There are none unless each has a start and an end."""
        fleet, minute = self.round.vehicles, self.clock.minute
        if not all(v.available_from and v.available_until for v in fleet):
            return ()
        kinds = list(map(_kind, self.kinds))
        return tuple(
            Shift(round(minute(v.available_from)), round(minute(v.available_until)), kinds.index(_kind(v)))
            for v in fleet
            for _ in range(v.count)
        )

    def fixed_fleet(self, roster: Roster) -> list[VehicleType]:
        """The shifts are paid whether they are busy or not, so a plan is charged nothing for them."""
        return [
            self._vehicle(
                shift.kind,
                id=f"run{number}",
                available_from=self.clock.moment(shift.start),
                available_until=self.clock.moment(shift.end),
                breaks=[self._break(*window) for window in self.break_windows(shift)],
                cost_per_shift_min=self.terms.hourly_cost / 60,
            )
            for number, shift in enumerate(sorted(roster), 1)
        ]

    def tireless_fleet(self, kind: int, vans: int) -> list[VehicleType]:
        """So many vans all day, with no breaks."""
        return [self._vehicle(kind, id="van", count=vans)]

    def free_fleet(self, trips: int) -> list[VehicleType]:
        """Duties that begin and end as each day needs, and are paid by the minute."""
        terms = self.terms
        return [
            self._vehicle(
                number,
                id=f"kind{number}",
                count=min(max(trips, 1), limits.MAX_VEHICLES // len(self.kinds)),
                fixed_cost=kind.fixed_cost,
                cost_per_duty_min=terms.hourly_cost / 60,
                max_duration_min=60 * terms.longest_hours,
                max_work_min=60 * terms.break_after_hours,
                break_min=terms.break_min,
            )
            for number, kind in enumerate(self.kinds)
        ]

    def with_fleet(self, vehicles: Sequence[VehicleType]) -> Round:
        policy = self.round.policy.model_copy(update={"unserved_cost": self.terms.taxi_cost})
        return self.round.replace(vehicles=vehicles, policy=policy)

    def _vehicle(self, kind: int, **fields: object) -> VehicleType:
        cabin = self.kinds[kind].model_dump(include=_CABIN_AND_DEPOTS, exclude_defaults=True)
        return VehicleType.model_validate(cabin | fields)

    def _break(self, earliest: float, latest: float) -> Break:
        moment = self.clock.moment
        return Break(earliest=moment(earliest), latest=moment(latest), duration_min=self.terms.break_min)


def _kind(vehicle: VehicleType) -> str:
    return vehicle.model_dump_json(include=_CABIN_AND_DEPOTS)


def midnight_before(round_: Round) -> datetime:
    """Twelve hours before its first noon, since some zones skip midnight when their clocks change."""
    return noon_of(round_.start.date(), round_.clock.zone) - timedelta(hours=12)


def noon_of(day: date, zone: Zone) -> datetime:
    return localize(datetime.combine(day, time(12)), zone)


def vans_needed(roster: Sequence[Shift]) -> int:
    """A van may do a second shift after its first, if it is of the right kind."""
    return sum(
        max(sum(o.kind == kind and o.start <= s.start < o.end for o in roster) for s in roster)
        for kind in {shift.kind for shift in roster}
    )
