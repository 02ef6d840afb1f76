"""Runs the five studies on three Chicago rounds of the paper's sizes, and on two hours of Chattanooga.

The Chicago rounds are taxi trips of 1 March 2022 that touch Austin or its neighbours. "Robust" is the paper's
`bounded_support`. Each round gets a folder of pages, and a second one for the paper's stress test.
"""

import argparse
from datetime import date, timedelta
from pathlib import Path
from typing import get_args

from solver.formats.chicago.convert import chicago_round
from solver.formats.chicago.trips import Selection
from solver.formats.rounds import read_round
from solver.round import Round
from solver.studies.output import write_study
from solver.studies.settings import Settings, StudyName
from solver.studies.study import run_study

PERIODS = {"morning": (6, 21), "midday": (10, 29), "evening": (16, 36)}
"""The first of two hours, and the number of requests."""
ROUNDS = [*PERIODS, "chattanooga"]
AREAS = frozenset({19, 22, 23, 25, 26, 27, 29})
DEPOT = (41.8871, -87.7744)
STRESSED = ("services", "risk-level", "demand-models")


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.paper_studies", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder that holds trips/ and rounds/")
    parser.add_argument("--out", type=Path, metavar="DIR", required=True)
    parser.add_argument("--rounds", nargs="+", choices=ROUNDS, default=ROUNDS)
    parser.add_argument("--studies", nargs="+", choices=get_args(StudyName), default=get_args(StudyName))
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS", help="for each solve")
    args = parser.parse_args()
    for name in args.rounds:
        round_ = _round(args.data, name)
        for study in args.studies:
            for stress in (False, True) if study in STRESSED else (False,):
                folder = args.out / (f"{name}-stress" if stress else name)
                folder.mkdir(parents=True, exist_ok=True)
                settings = Settings(risk_model="bounded_support", stress=stress, time_limit=args.time_limit)
                report = run_study(study, round_, settings)
                write_study(study, report, round_.name, folder)
                print(f"{folder / study}.html", *report.findings, sep="\n  ", flush=True)


def _round(data: Path, name: str) -> Round:
    if name not in PERIODS:
        return read_round(data / "rounds/chattanooga-07h-0.json")
    hour, requests = PERIODS[name]
    hours = timedelta(hours=hour), timedelta(hours=hour + 2)
    selection = Selection(date(2022, 3, 1), hours, AREAS, sample=requests)
    return chicago_round(data / "trips/chicago-taxi-2022-03-01.csv", selection, depot=DEPOT).round


if __name__ == "__main__":
    main()
