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
from solver.rosters.shifts import Roster, SizingContext, vans_needed
from solver.rosters.trials import Outcome, Trial, run_trial
from solver.travel.sources import Roads

Task = Trial | Allowance
Answer = Outcome | Covering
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
_AS_NEAR = 0.0025
"""Of the trips. A smaller difference between two rosters may be the search's luck."""


class Batch(NamedTuple):
    tasks: Sequence[Task]
    progress: float
    """About how much of the search is done after it."""


Steps = Generator[Batch, Sequence[Answer], T]


def do_task(setting: SizingContext, task: Task, days: PastDays, count: int, roads: Roads | None) -> Answer:
    if isinstance(task, Allowance):
        return cheapest_covering(setting, task)
    return run_trial(setting, task, days, count, roads)


@dataclass(frozen=True)
class RosterSearch:
    """Given the same answers it takes the same steps, so it can be resumed by replaying them."""

    setting: SizingContext
    days: int

    def steps(self) -> Steps[RosterFindings]:
        setting, wanted = self.setting, 1 - self.setting.terms.own_share
        (hindsight,) = yield from self._plan([Trial(fleet="free", thorough=True)], 0.08)
        trips = statistics.fmean(day.trips for day in hindsight)
        losses = yield from self._measure_losses(hindsight)
        floor = sum(row[-1] for each in losses.values() for row in each.trips)

        aims = [*(aim * wanted * trips for aim in _FIRST_AIMS), *(floor + s * trips for s in _SHARES_SHOWN)]
        coverings = yield from self._cover(losses, aims, 0.25)
        tried = yield from self._try((c.roster for c in coverings), 0.35)
        near = coverings[: len(_FIRST_AIMS)]
        losses = {kind: self._corrected(kind, each, near, tried) for kind, each in losses.items()}
        later = yield from self._cover(losses, [aim * wanted * trips for aim in _LATER_AIMS], 0.4)
        tried |= yield from self._try((c.roster for c in later if c.roster not in tried), 0.5)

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

    def _cover(
        self, losses: dict[int, Losses], aims: Sequence[float], progress: float
    ) -> Steps[Sequence[Covering]]:
        answers = yield Batch([Allowance(losses=losses, most_lost=aim) for aim in aims], progress)
        return cast(Sequence[Covering], answers)

    def _measure_losses(self, hindsight: Sequence[Outcome]) -> Steps[dict[int, Losses]]:
        """For each kind of vehicle that some trips need, up to more vans than those could use."""
        (unserved,) = yield from self._plan([Trial(fleet="roster")], 0.1)
        peak = max((day.vans + 1) * day.trips / max(day.trips - day.taxi_trips, 1) for day in hindsight)
        lost = {kind: {0: self._lost(unserved, kind)} for kind in range(len(self.setting.kinds))}
        lost = {kind: by_vans for kind, by_vans in lost.items() if by_vans[0].any() or kind == 0}
        trials = [
            Trial(fleet="tireless", kind=kind, vans=vans)
            for kind, by_vans in lost.items()
            for vans in _fleet_sizes(min(peak, math.ceil(by_vans[0].sum()) + 1, limits.MAX_VEHICLES))
        ]
        for trial, days in zip(trials, (yield from self._plan(trials, 0.2)), strict=True):
            lost[trial.kind][trial.vans] = self._lost(days, trial.kind)
        return {kind: Losses.measured(by_vans) for kind, by_vans in lost.items()}

    def _corrected(
        self, kind: int, losses: Losses, coverings: Sequence[Covering], tried: dict[Roster, Sequence[Outcome]]
    ) -> Losses:
        expected = np.mean([losses.with_cover(covering.cover[kind]) for covering in coverings], axis=0)
        found = np.mean([self._lost(tried[covering.roster], kind) for covering in coverings], axis=0)
        by_slot = (smoothed(found) + _TRUST) / (expected + _TRUST)
        return losses.times(by_slot * (found.sum() + _TRUST) / ((by_slot * expected).sum() + _TRUST))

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
        reach = 0 if most >= 0 else most - _AS_NEAR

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

    def _lost(self, days: Sequence[Outcome], kind: int) -> Floats:
        """In each slot of an average day."""
        by_day = [[day.taxi_slots[kind].get(slot, 0) for slot in self.setting.slots] for day in days]
        return np.asarray(np.mean(by_day, axis=0))


def _fleet_sizes(most: float) -> list[int]:
    return sorted(
        {1, *(math.ceil(most * step / _FLEETS_MEASURED) for step in range(1, _FLEETS_MEASURED + 1))}
    )


def _hours(roster: Roster) -> float:
    return sum(shift.end - shift.start for shift in roster) / 60
