"""Runs the product and a peer one after the other on a suite of rounds, and checks every plan.

DATA holds the public instances, in cordeau/, cordeau-laporte/ and trips/. Exits 1 if a plan or a bound of
the product is wrong; a missed target is only reported.
"""

import argparse
import sys
from fnmatch import fnmatch
from importlib.util import find_spec
from pathlib import Path
from typing import get_args

from benchmarks.runs import Case, Peer, run_peer, run_product
from benchmarks.suites import SUITES
from benchmarks.tables import Row, publish
from benchmarks.targets import Result
from solver.engine.options import Method

_LIBRARIES = {"milp": "highspy", "ortools": "ortools"}


def main() -> int:
    parser = _parser()
    args = parser.parse_args()
    suite = SUITES[args.suite]
    peer = None if args.peer == "none" else args.peer or suite.peer
    if peer and not find_spec(_LIBRARIES[peer]):
        parser.error("the peers are not installed: run `uv sync --group peers`, or pass --peer none")
    try:
        cases = [case for case in suite.cases(args.data) if any(fnmatch(case.name, p) for p in args.only)]
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing")
    if not cases:
        parser.error(f"{args.data} holds no round of this suite that matches {' or '.join(args.only)}")

    results = [_measure(case, peer, args.time_limit or suite.time_limit, args) for case in cases]
    faults = [f"FAULT in {r.case.name}: {fault}" for r in results for fault in r.ours.faults]
    notes = [_totals(results, peer), *(target.verdict(results) for target in suite.targets), *faults]
    notes += [f"the peer's plan for {r.case.name}: {x}" for r in results if r.peer for x in r.peer.faults]
    publish(args.suite, [_row(result) for result in results], notes, args.out)
    return bool(faults)


def _parser() -> argparse.ArgumentParser:
    suites = "\n".join(f"  {name:20} {suite.about}" for name, suite in SUITES.items())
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
    parser.add_argument("--peer", choices=[*get_args(Peer), "none"], help="default: the suite's own")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="default: the suite's own")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--method", choices=get_args(Method), default="bcp")
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write SUITE.md and SUITE.csv here")
    return parser


def _measure(case: Case, peer: Peer | None, time_limit: float, args: argparse.Namespace) -> Result:
    ours = run_product(case, time_limit=time_limit, threads=args.threads, seed=args.seed, method=args.method)
    result = Result(case, time_limit, ours, run_peer(case, peer, time_limit) if peer else None)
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
    if peer:
        row |= {
            "peer objective": f"{peer.objective:.2f}" + ("" if peer.proven else " (open)"),
            "peer unserved": str(peer.unserved),
            "peer seconds": f"{peer.seconds:.3f}",
            "cost ratio": f"{ours.objective / peer.objective:.3f}",
            "time ratio": f"{ours.seconds / peer.seconds:.3f}",
        }
    return row


def _totals(results: list[Result], peer: Peer | None) -> str:
    sides = {"microtransit": [result.ours for result in results]}
    if peer:
        sides[peer] = [result.peer for result in results if result.peer]
    return "; ".join(
        f"{name} proves {sum(run.proven for run in runs)} of {len(runs)} "
        f"and takes {sum(run.seconds for run in runs):.2f} s"
        for name, runs in sides.items()
    )


if __name__ == "__main__":
    sys.exit(main())
