"""The search for a roster. It hands out batches of tasks, so that any pool of workers can do them.

Planning the past days with ever more vans shows how many trips each half hour would lose. An integer program
turns that into shifts, and planning the days with those shifts corrects the estimate.
"""

import math
import statistics
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar, cast

import numpy as np

from solver import limits
from solver.rosters.covering import Allowance, Covering, Floats, Losses, cheapest_covering, smoothed
from solver.rosters.demand import PastDays
from solver.rosters.findings import AverageDay, RosterFindings, RosterOption, Staffing
from solver.rosters.shifts import Roster, Setting, vans_needed
from solver.rosters.trials import Outcome, Trial, run_trial
from solver.travel.sources import Roads

Task, Answer = Trial | Allowance, Outcome | Covering
T = TypeVar("T")
MOST_DAYS = 31
DEMANDS = (1, 0.8, 1.2)
_FLEETS_MEASURED = 10
_SHARES_SHOWN = (0.005, 0.06, 0.12, 0.25)
"""Of the trips, left to taxis beyond those that no van can carry."""
_FIRST_AIMS, _LATER_AIMS = (0.6, 1), (0.65, 0.75, 0.85, 0.95, 1.05)
"""Times the trips that may be lost. The estimate is rough, so several rosters are tried around the aim."""
_FINALISTS = 4
_TRUST = 0.5
"""In trips a day. A half hour with fewer lost than this says little about the estimate's error there."""
_CLEAR_GAIN = 0.005
"""Of the trips. A smaller gain from another kind of vehicle may be the search's luck."""
_MOST_SWAPS = 4


class Batch(NamedTuple):
    tasks: Sequence[Task]
    progress: float
    """About how much of the search is done after it."""


Steps = Generator[Batch, Sequence[Answer], T]


def do_task(setting: Setting, task: Task, days: PastDays, count: int, roads: Roads | None) -> Answer:
    if isinstance(task, Allowance):
        return cheapest_covering(setting, task)
    return run_trial(setting, task, days, count, roads)


@dataclass(frozen=True)
class RosterSearch:
    """Given the same answers it takes the same steps, so it can be resumed by replaying them."""

    setting: Setting
    days: int

    def steps(self) -> Steps[RosterFindings]:
        setting, wanted = self.setting, 1 - self.setting.terms.own_share
        (hindsight,) = yield from self._plan([Trial(fleet="free", thorough=True)], 0.08)
        trips = statistics.fmean(day.trips for day in hindsight)
        losses = yield from self._measure_losses(hindsight)
        floor = sum(row[-1] for row in losses.trips)

        aims = [*(aim * wanted * trips for aim in _FIRST_AIMS), *(floor + s * trips for s in _SHARES_SHOWN)]
        coverings = yield from self._cover(losses, aims, 0.25)
        tried = yield from self._try((c.roster for c in coverings), 0.35)
        losses = self._corrected(losses, coverings[: len(_FIRST_AIMS)], tried)
        later = yield from self._cover(losses, [aim * wanted * trips for aim in _LATER_AIMS], 0.4)
        tried |= yield from self._try((c.roster for c in later if c.roster not in tried), 0.5)
        tried |= yield from self._swap_kinds(self._ranked(tried)[0], tried)

        finalists = sorted(tried, key=lambda roster: abs(self._spare_share(tried[roster])))[:_FINALISTS]
        shown = [covering.roster for covering in coverings[len(_FIRST_AIMS) :]]
        final = yield from self._try([self._ranked(tried)[0], *finalists, *shown], 0.75, thorough=True)
        best = self._ranked(final)[0]
        rosters = sorted({best, *shown}, key=lambda roster: (_hours(roster), roster))
        options, present = yield from self._at_other_demands(rosters, final)
        return RosterFindings(
            terms=setting.terms,
            options=options,
            proposed=rosters.index(best),
            carries_the_share=AverageDay.of(final[best], pay=0).taxi_share <= wanted + 1e-9,
            present=present,
            hindsight=Staffing(
                vans=max(day.vans for day in hindsight),
                paid_hours=statistics.fmean(day.duty_hours for day in hindsight),
                figures=[AverageDay.of(hindsight, pay=0)],
            ),
        )

    def _plan(self, fleets: Sequence[Trial], progress: float) -> Steps[list[Sequence[Outcome]]]:
        """Every past day's outcome with each."""
        trials = [fleet.model_copy(update={"day": day}) for fleet in fleets for day in range(self.days)]
        outcomes = cast(Sequence[Outcome], (yield Batch(trials, progress)) if trials else [])
        return [outcomes[first : first + self.days] for first in range(0, len(trials), self.days)]

    def _try(
        self, rosters: Iterable[Roster], progress: float, *, thorough: bool = False
    ) -> Steps[dict[Roster, Sequence[Outcome]]]:
        distinct = list(dict.fromkeys(rosters))
        trials = [Trial(fleet="roster", roster=roster, thorough=thorough) for roster in distinct]
        return dict(zip(distinct, (yield from self._plan(trials, progress)), strict=True))

    def _cover(self, losses: Losses, aims: Sequence[float], progress: float) -> Steps[Sequence[Covering]]:
        answers = yield Batch([Allowance(losses=losses, most_lost=aim) for aim in aims], progress)
        return cast(Sequence[Covering], answers)

    def _measure_losses(self, hindsight: Sequence[Outcome]) -> Steps[Losses]:
        """Up to more vans than the busiest moment needed, had taxis not taken their share of it."""
        enough = max((day.vans + 1) * day.trips / max(day.trips - day.taxi_trips, 1) for day in hindsight)
        enough = min(enough, max(day.trips for day in hindsight), limits.MAX_VEHICLES)
        fleets = sorted({math.ceil(vans) for vans in np.linspace(0, enough, _FLEETS_MEASURED + 1)} | {1})
        outcomes = yield from self._plan([Trial(fleet="tireless", vans=vans) for vans in fleets], 0.2)
        return Losses.measured(dict(zip(fleets, map(self._lost_by_slot, outcomes), strict=True)))

    def _corrected(
        self, losses: Losses, coverings: Sequence[Covering], tried: dict[Roster, Sequence[Outcome]]
    ) -> Losses:
        expected = np.mean([losses.with_cover(covering.cover) for covering in coverings], axis=0)
        found = np.mean([self._lost_by_slot(tried[covering.roster]) for covering in coverings], axis=0)
        by_slot = (smoothed(found) + _TRUST) / (expected + _TRUST)
        return losses.times(by_slot * (found.sum() + _TRUST) / ((by_slot * expected).sum() + _TRUST))

    def _swap_kinds(
        self, roster: Roster, tried: dict[Roster, Sequence[Outcome]]
    ) -> Steps[dict[Roster, Sequence[Outcome]]]:
        """Shifts drive the ablest kind of vehicle, but for those on which another clearly carries more."""
        gains: dict[Roster, Sequence[Outcome]] = {}
        for _ in range(_MOST_SWAPS):
            swaps = yield from self._try(_with_a_swap(roster, len(self.setting.kinds)), 0.55)
            best = max(swaps, key=lambda each: self._spare_share(swaps[each]), default=None)
            before = self._spare_share((tried | gains)[roster])
            if best is None or self._spare_share(swaps[best]) < before + _CLEAR_GAIN:
                break
            roster, gains[best] = best, swaps[best]
        return gains

    def _at_other_demands(
        self, rosters: Sequence[Roster], final: dict[Roster, Sequence[Outcome]]
    ) -> Steps[tuple[list[RosterOption], Staffing | None]]:
        setting, present = self.setting, self.setting.present_shifts()
        trials = [Trial(fleet="roster", roster=r, demand=d) for r in rosters for d in DEMANDS[1:]]
        trials += [Trial(fleet="present", demand=demand) for demand in DEMANDS if present]
        outcomes = iter((yield from self._plan([t.model_copy(update={"thorough": True}) for t in trials], 1)))

        def staffing(roster: Roster, usual: Sequence[Outcome]) -> Staffing:
            pay, results = sum(map(setting.pay, roster)), [usual, *(next(outcomes) for _ in DEMANDS[1:])]
            figures = [AverageDay.of(r, pay=pay, demand=d) for r, d in zip(results, DEMANDS, strict=True)]
            return Staffing(vans=vans_needed(roster), paid_hours=_hours(roster), figures=figures)

        options = [
            RosterOption(**dict(staffing(r, final[r])), vehicles=setting.fixed_fleet(r)) for r in rosters
        ]
        return options, staffing(present, next(outcomes)) if present else None

    def _ranked(self, tried: dict[Roster, Sequence[Outcome]]) -> list[Roster]:
        """First those that carry the share, the cheapest first; then those that come nearest."""
        most = max(map(self._spare_share, tried.values()))
        reach = 0 if most >= 0 else most - _CLEAR_GAIN / 2

        def rank(roster: Roster) -> tuple[bool, float]:
            cost = AverageDay.of(tried[roster], pay=sum(map(self.setting.pay, roster))).cost
            return self._spare_share(tried[roster]) < reach, cost

        return sorted(tried, key=rank)

    def _spare_share(self, days: Sequence[Outcome]) -> float:
        """Carried beyond the share asked for, less a standard error, since later days will differ."""
        trips, share = max(sum(day.trips for day in days), 1), AverageDay.of(days, pay=0).taxi_share
        squares = sum((day.taxi_trips - share * day.trips) ** 2 for day in days)
        variance = squares * len(days) / (len(days) - 1) if len(days) > 1 else days[0].taxi_trips
        return 1 - share - math.sqrt(variance) / trips - self.setting.terms.own_share

    def _lost_by_slot(self, days: Sequence[Outcome]) -> Floats:
        return np.mean([[day.taxi_slots.get(slot, 0) for slot in self.setting.slots] for day in days], axis=0)


def _with_a_swap(roster: Roster, kinds: int) -> list[Roster]:
    """With another kind of vehicle on the first, the middle or the last shift that has the ablest."""
    ablest = [shift for shift in roster if shift.kind == 0]
    places = {roster.index(ablest[at]) for at in (0, len(ablest) // 2, -1)} if ablest else ()
    return [
        tuple(sorted((*roster[:at], roster[at]._replace(kind=kind), *roster[at + 1 :])))
        for kind in range(1, min(kinds, _MOST_SWAPS + 1))
        for at in sorted(places)
    ]


def _hours(roster: Roster) -> float:
    return sum(shift.end - shift.start for shift in roster) / 60
