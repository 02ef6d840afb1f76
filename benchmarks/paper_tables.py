"""Reproduces the two algorithm tables of the paper.

The first sets the classic (C), flexible (TF) and robust (R) versions of 13 instances side by side. The
second solves the flexible and robust version (TFR) with and without the probabilistic dominance rule.
One thread is used, so that label counts repeat. The figures in brackets, from paper_figures.csv, are those
of Li, Lei, Qian and Ukkusuri, "Robust and Flexible Microtransit Design".
"""

import argparse
import csv
import sys
from fnmatch import fnmatch
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.instances import PAPER_INSTANCES, Version
from benchmarks.runs import run_product
from benchmarks.suites import paper_case
from benchmarks.tables import Row, publish
from solver.engine.options import Switches

COLUMNS: dict[str, tuple[Version, Switches]] = {
    "C": ("C", Switches()),
    "TF": ("TF", Switches()),
    "R": ("R", Switches()),
    "TFR without": ("TFR", Switches(probabilistic_dominance=False)),
    "TFR with": ("TFR", Switches()),
}


class Figures(NamedTuple):
    objective: float
    seconds: float
    labels: int
    proven: bool = True


Table = dict[tuple[str, str], Figures]
"""By instance and column."""


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.paper_tables", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder that holds cordeau/")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="NAME", help="instances, such as 'b2-*'")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--repeats", type=int, default=3, help="the time is the median of so many solves")
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write the tables here")
    args = parser.parse_args()
    names = [name for name in PAPER_INSTANCES if any(fnmatch(name, pattern) for pattern in args.only)]
    if not names or not (args.data / "cordeau").is_dir():
        parser.error(f"{args.data / 'cordeau'} holds none of the paper's instances that matches")

    paper = _paper_figures()
    ours = {(name, column): _measure(name, column, args) for name in names for column in COLUMNS}
    notes = ["The paper's figures stand in brackets; * marks a plan that is not proven."]
    publish("paper-versions", _rows(names, ["C", "TF", "R"], ours, paper), notes, args.out)
    notes.append(f"Over all {len(names)} instances, {_rule_effect(ours, names)}.")
    if shared := [name for name in names if (name, "TFR with") in paper]:
        effects = f"{_rule_effect(ours, shared)}; in the paper, {_rule_effect(paper, shared)}"
        notes.append(f"Over the {len(shared)} that the paper reports, {effects}.")
    publish("paper-dominance", _rows(names, ["TFR without", "TFR with"], ours, paper), notes, args.out)


def _paper_figures() -> Table:
    with Path(__file__).with_name("paper_figures.csv").open(newline="") as file:
        return {
            (row["round"], row["version"]): Figures(
                float(row["objective"]), float(row["seconds"]), int(row["labels"])
            )
            for row in csv.DictReader(file)
        }


def _measure(name: str, column: str, args: argparse.Namespace) -> Figures:
    version, switches = COLUMNS[column]
    case = paper_case(args.data, name, version)
    runs = [
        run_product(case, time_limit=args.time_limit, threads=1, switches=switches)
        for _ in range(args.repeats)
    ]
    if faults := [fault for run in runs for fault in run.faults]:
        sys.exit(f"FAULT in {name} {column}: {faults[0]}")
    figures = Figures(
        runs[0].objective, median(run.seconds for run in runs), runs[0].counts["labels"], runs[0].proven
    )
    print(name, column, figures, file=sys.stderr)
    return figures


def _rows(names: list[str], columns: list[str], ours: Table, paper: Table) -> list[Row]:
    def cells(figures: Figures) -> list[str]:
        mark = "" if figures.proven else "*"
        return [f"{figures.objective:.2f}{mark}", f"{figures.seconds:.2f}", str(figures.labels)]

    rows: list[Row] = []
    for name in names:
        row = {"instance": name}
        for column in columns:
            theirs = cells(paper[name, column]) if (name, column) in paper else ["–"] * 3
            both = zip(("objective", "seconds", "labels"), cells(ours[name, column]), theirs, strict=True)
            row |= {f"{column} {figure}": f"{our} ({their})" for figure, our, their in both}
        rows.append(row)
    return rows


def _rule_effect(table: Table, names: list[str]) -> str:
    without, with_rule = ([table[name, column] for name in names] for column in ("TFR without", "TFR with"))
    labels = sum(x.labels for x in with_rule) / max(1, sum(x.labels for x in without)) - 1
    seconds = sum(x.seconds for x in with_rule) / sum(x.seconds for x in without) - 1
    return f"the rule changes labels by {labels:+.1%} and time by {seconds:+.1%}"


if __name__ == "__main__":
    main()
