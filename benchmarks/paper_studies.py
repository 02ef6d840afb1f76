"""Runs the five studies on three Chicago rounds of the paper's sizes, and on two hours of Chattanooga.

The Chicago rounds are taxi trips of 1 March 2022 that touch Austin or its neighbours. "Robust" is the paper's
`bounded_support`. Each round gets a folder of pages, and a second one for the paper's stress test.
"""

import argparse
import sys
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from pathlib import Path
from typing import get_args

from benchmarks.days import chattanooga_hours
from benchmarks.tables import publish
from solver.documents.round import Round
from solver.formats.chicago.convert import chicago_round
from solver.formats.chicago.trips import Selection
from solver.studies.output import write_study
from solver.studies.report import StudyReport
from solver.studies.settings import StudyName, StudySettings
from solver.studies.study import run_study

PERIODS = {"morning": (6, 21), "midday": (10, 29), "evening": (16, 36)}
"""The first of two hours, and the number of requests."""
ROUNDS = [*PERIODS, "chattanooga"]
AREAS = frozenset({19, 22, 23, 25, 26, 27, 29})
DEPOT = (41.8871, -87.7744)
STRESSED: tuple[StudyName, ...] = ("services", "risk-level", "demand-models")

Reports = Mapping[StudyName, StudyReport]
Figures = Iterator[tuple[str, str]]


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.paper_studies", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder that holds trips/")
    parser.add_argument("--out", type=Path, metavar="DIR", required=True)
    parser.add_argument("--rounds", nargs="+", choices=ROUNDS, default=ROUNDS)
    parser.add_argument("--time-limit", type=float, default=120, metavar="SECONDS", help="for each solve")
    args = parser.parse_args()
    table: dict[str, dict[str, str]] = {}
    for name in args.rounds:
        round_ = _round(args.data, name)
        own = _run(round_, args.out / name, args.time_limit, stress=False)
        stressed = _run(round_, args.out / f"{name}-stress", args.time_limit, stress=True)
        for figure, value in _figures(own, stressed):
            table.setdefault(figure, {"Figure": figure})[name] = value
    notes = ["Service rates are from the round's own loads, then under the stress test."]
    publish("paper-studies", list(table.values()), notes, args.out)


def _round(data: Path, name: str) -> Round:
    if name not in PERIODS:
        return Round.model_validate(chattanooga_hours(data, day=0, hour=7, vans=10))
    hour, requests = PERIODS[name]
    hours = timedelta(hours=hour), timedelta(hours=hour + 2)
    selection = Selection(date(2022, 3, 1), hours, AREAS, sample=requests)
    return chicago_round(data / "trips/chicago-taxi-2022-03-01.csv", selection, depot=DEPOT).round


def _run(round_: Round, folder: Path, time_limit: float, *, stress: bool) -> Reports:
    folder.mkdir(parents=True, exist_ok=True)
    settings = StudySettings(risk_model="bounded_support", stress=stress, time_limit=time_limit)
    reports = {}
    for study in STRESSED if stress else get_args(StudyName):
        reports[study] = run_study(study, round_, settings)
        write_study(study, reports[study], round_.name, folder)
        print(f"{folder / study}.html", file=sys.stderr)
    return reports


def _figures(own: Reports, stressed: Reports) -> Figures:
    for study, key in zip(STRESSED, ("strategy", "violation_probability", "paper_name"), strict=True):
        for row, under_stress in zip(own[study].rows, stressed[study].rows, strict=True):
            name = f"{study}, {row[key] or row['model']}"
            yield f"{name}: vehicles; cost", f"{row['vehicles']}; {row['cost']:,.1f}"
            yield f"{name}: service rate", f"{row['service_rate']:.2%}; {under_stress['service_rate']:.2%}"
    yield "services, repositioning: vehicles", str(own["services"].details["repositioning"][0]["vehicles"])
    yield from _flexibility(own["flexibility"])
    for row in own["price-of-robustness"].rows:
        name = f"price-of-robustness, {row['violation_probability'] or 'as booked'}"
        yield f"{name}: vehicles; seats", f"{row['vehicles']}; {row['seats_smallest_fleet']}"
    rows = [row for report in (*own.values(), *stressed.values()) for row in report.rows]
    yield "rows with a request unserved", str(sum(bool(row.get("unserved")) for row in rows))
    yield "rows not proven", str(sum(not row["proven"] for row in rows))


def _flexibility(report: StudyReport) -> Figures:
    rigid, half, full = (row for row in report.rows if row["soft_share"] in (0, 0.5, 1))
    for column in ("travel_min", "total_min", "cost", "labels"):
        changes = (f"{row[column] / rigid[column] - 1:+.1%}" for row in (half, full))
        yield f"flexibility, {column}: at 50%; at 100%", "; ".join(changes)


if __name__ == "__main__":
    main()
