"""Runs the product and its peers one after the other on a suite of rounds, and checks every plan.

DATA holds the public instances, in cordeau/, cordeau-laporte/, li-lim/ and trips/. Exits 1 if a plan or a
bound of the product is wrong; a missed target is only reported.
"""

import argparse
import sys
from collections.abc import Sequence
from fnmatch import fnmatch
from importlib.metadata import distributions
from pathlib import Path
from typing import get_args

from benchmarks.referee.verdict import PUBLISHED_SLACK
from benchmarks.runs import PACKAGES, Case, Peer, Run, run_peer, run_product
from benchmarks.suites import SUITES, Suite
from benchmarks.tables import Row, publish
from benchmarks.targets import Result, strongest
from solver.engine.options import Method


def main() -> int:
    parser = _parser()
    args = parser.parse_args()
    suite = SUITES[args.suite]
    peers = [peer for peer in args.peer or suite.peers if peer != "none"]
    if not all(any(distributions(name=PACKAGES[peer])) for peer in peers):
        parser.error("the peers are not installed: run `uv sync --group peers`, or pass --peer none")
    try:
        cases = [case for case in suite.cases(args.data) if any(fnmatch(case.name, p) for p in args.only)]
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing")
    if not cases:
        parser.error(f"{args.data} holds no round of this suite that matches {' or '.join(args.only)}")

    results = [_measure(case, suite, peers, args) for case in cases]
    faults = [f"FAULT in {r.case.name}: {fault}" for r in results for fault in r.ours.faults]
    notes = [_totals(results, peers), *(target.verdict(results) for target in suite.targets), *faults]
    for result in results:
        notes += [f"{x}'s plan for {result.case.name}: {y}" for x in peers for y in result.peers[x].faults]
    publish(args.suite, [_row(result) for result in results], notes, args.out)
    return bool(faults)


def _parser() -> argparse.ArgumentParser:
    suites = "\n".join(f"  {name:21} {suite.about}" for name, suite in SUITES.items())
    parser = argparse.ArgumentParser(
        "python -m benchmarks.compare",
        description=__doc__,
        epilog=f"suites:\n{suites}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("suite", choices=SUITES, metavar="SUITE")
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument(
        "--only", nargs="+", default=["*"], metavar="NAME", help="rounds to run, such as 'b8-*'"
    )
    parser.add_argument(
        "--peer", nargs="+", choices=[*get_args(Peer), "none"], help="default: the suite's own"
    )
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="default: the suite's own")
    parser.add_argument("--peer-time-limit", type=float, metavar="SECONDS", help="default: the same as ours")
    parser.add_argument(
        "--peer-results", type=Path, metavar="DIR", help="save the peers' results here, and use them again"
    )
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--method", choices=get_args(Method), default="bcp")
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write SUITE.md and SUITE.csv here")
    return parser


def _measure(case: Case, suite: Suite, peers: Sequence[Peer], args: argparse.Namespace) -> Result:
    def solve(seconds: float) -> Run:
        options = {"threads": args.threads, "seed": args.seed + case.seed, "method": args.method}
        return run_product(case, time_limit=seconds, **options)

    limit, matching = args.time_limit or suite.time_limit, None
    ours = solve(limit)
    theirs = {peer: run_peer(case, peer, args.peer_time_limit or limit, args.peer_results) for peer in peers}
    if suite.short_limits and (rival := strongest(theirs)):
        for seconds in [*(short for short in suite.short_limits if short < limit), limit]:
            run = ours
            if seconds < limit:
                run = solve(seconds)
                ours.faults.extend(f"with a limit of {seconds:g} s, {fault}" for fault in run.faults)
            if run.objective <= rival.objective + PUBLISHED_SLACK:
                matching = seconds
                break
    result = Result(case, limit, ours, theirs, matching)
    print(", ".join(f"{column} {cell}" for column, cell in _row(result).items()), file=sys.stderr)
    return result


def _row(result: Result) -> Row:
    ours, peer, known = result.ours, result.peer, result.case.best_known or result.case.optimum
    row = {
        "round": result.case.name,
        "objective": f"{ours.objective:.2f}",
        "gap": "proven" if ours.proven else "no bound" if ours.gap is None else f"{ours.gap:.2%}",
        "unserved": str(ours.unserved),
        "seconds": f"{ours.seconds:.3f}",
        "first plan": f"{ours.first_plan_seconds:.3f}",
        "MB": f"{ours.peak_mb:.0f}",
        **{name: str(count) for name, count in ours.counts.items()},
    }
    if any(vehicle.get("cost_per_duty_min") for vehicle in result.case.document["vehicles"]):
        row |= {"paid hours": f"{ours.duty_hours:.1f}", "trips an hour": f"{result.trips_an_hour:.2f}"}
    if known:
        row |= {"known": f"{known:.2f}", "over known": f"{ours.objective / known - 1:z.2%}"}
    if fewest := result.case.fewest_vehicles:
        excess = "" if result.excess_distance is None else f"{result.excess_distance:z.2%}"
        row |= {"vehicles": str(ours.vehicles), "known vehicles": str(fewest), "distance over known": excess}
    for name, run in result.peers.items():
        row[f"{name} objective"] = f"{run.objective:.2f}" + (" (proven)" if run.proven else "")
        row |= {f"{name} unserved": str(run.unserved), f"{name} vehicles": str(run.vehicles)}
        row[f"{name} seconds"] = f"{run.seconds:.3f}"
    if peer:
        row["cost ratio"] = f"{ours.objective / peer.objective:.3f}"
        row["time ratio"] = f"{ours.seconds / peer.seconds:.3f}"
    if result.matching_limit:
        row["matches at"] = f"{result.matching_limit:g} s"
    return row


def _totals(results: list[Result], peers: Sequence[Peer]) -> str:
    sides = {"microtransit": [result.ours for result in results]}
    sides |= {peer: [result.peers[peer] for result in results] for peer in peers}
    return "; ".join(
        f"{name} proves {sum(run.proven for run in runs)} of {len(runs)}, "
        f"uses {sum(run.vehicles for run in runs)} vehicles, "
        f"leaves {sum(run.unserved for run in runs)} unserved "
        f"and takes {sum(run.seconds for run in runs):.2f} s"
        for name, runs in sides.items()
    )


if __name__ == "__main__":
    sys.exit(main())
