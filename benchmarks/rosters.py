"""Sizes a roster from Chattanooga's first six weekdays, and plans the later weekdays with it."""

import statistics
import time
from functools import partial
from pathlib import Path

import typer

from benchmarks.days import chattanooga_day
from benchmarks.tables import Row, markdown
from solver.documents.round import Round
from solver.formats.rounds import read_round, validate_round
from solver.rosters.findings import AverageDay
from solver.rosters.shifts import SizingContext, vans_needed
from solver.rosters.size import size_roster
from solver.rosters.terms import Terms
from solver.rosters.trials import Trial, run_trial
from solver.studies.pool import worker_pool

_LEARNT_FROM, _DAYS, _FEWEST_ON_A_WEEKDAY = 8, 30, 100


def main(data: Path) -> None:
    days = [validate_round(chattanooga_day(data, day, "staffed")) for day in range(_DAYS)]
    earlier, later = (
        [day for day in part if len(day.requests) >= _FEWEST_ON_A_WEEKDAY]
        for part in (days[:_LEARNT_FROM], days[_LEARNT_FROM:])
    )
    started = time.monotonic()
    template, findings = size_roster(earlier, Terms())
    print(
        f"Sized from {len(earlier)} days in {time.monotonic() - started:.0f} s; tried on {len(later)} more."
    )

    def row(name: str, fleet: Round, trial: Trial) -> Row:
        """Every shift has the same fixed cost, whichever roster it is in."""
        vans = [v.model_copy(update={"fixed_cost": days[0].vehicles[0].fixed_cost}) for v in fleet.vehicles]
        setting = SizingContext(
            template.replace(vehicles=vans if trial.fleet == "present" else fleet.vehicles), findings.terms
        )
        trips = [day.requests for day in later]
        trials = [trial.model_copy(update={"day": day}) for day in range(len(later))]
        with worker_pool(2) as run_jobs:
            jobs = [partial(run_trial, setting, each, trips.__getitem__, len(later), None) for each in trials]
            outcomes = run_jobs(jobs, lambda done, total: None)
        shifts = setting.present_shifts()
        day = AverageDay.of(outcomes, pay=sum(map(setting.pay, shifts)))
        hours = sum(s.end - s.start for s in shifts) / 60 or statistics.fmean(o.duty_hours for o in outcomes)
        return {
            "Roster": name,
            "Vans": str(vans_needed(shifts) or max(outcome.vans for outcome in outcomes)),
            "Paid hours": f"{hours:.1f}",
            "In own vans": f"{1 - day.taxi_share:.1%}",
            "Cost a day": f"{day.cost:,.0f}",
        }

    fixed, free = Trial(fleet="present", thorough=True), Trial(fleet="free", thorough=True)
    rows = [
        row("Proposed", template, fixed),
        row("chattanooga-rostered-0", read_round(data / "rounds/chattanooga-rostered-0.json"), fixed),
        row("Free duties, with hindsight", days[0], free),
    ]
    print(markdown(rows))


if __name__ == "__main__":
    typer.run(main)
