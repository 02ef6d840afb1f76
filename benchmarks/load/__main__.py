"""Measures lookups and polls beside a solve, storing a large round, and many rounds posted at once."""

import argparse
import json
import random
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

from sqlalchemy import text

from app.log.changes import SERVICE
from app.platform.settings import Settings
from app.rounds.context import Rounds
from app.solving.service import take_plan
from benchmarks.load.deployment import Deployment, deployed
from benchmarks.load.traffic import Call, call_steadily
from benchmarks.synthetic import RIDERS, synthetic_round
from solver.documents.round import Round
from solver.report.risk import risk_report
from solver.solve import solve

LARGE = 2000
Rows = Iterator[tuple[str, str, str]]
"""What was measured, its target and the result."""


def store_bookings(deployment: Deployment, count: int) -> list[str]:
    """Rounds of the same trips, so that one plan fits them all, for different riders."""
    round_, draw = Round.model_validate(synthetic_round(LARGE, seed=0)), random.Random(0)
    plan = solve(round_, time_limit=5, method="heuristic")
    report, ids = risk_report(round_, plan), []
    for _ in range(max(count // LARGE, 1)):
        for request in round_.requests:
            request.rider_id = f"u{draw.randrange(RIDERS)}"
        with deployment.database.write() as session:
            context = Rounds(Settings()).create(session, round_, SERVICE)
            take_plan(context, plan, report)
        ids.append(context.row.id)
    with deployment.database.write() as session:
        session.execute(text("ANALYZE rounds, trips, plans"))
    return ids


def lookups_and_polls(round_ids: list[str], count: int) -> list[Call]:
    draw = random.Random(count)
    kinds = [
        lambda: f"/v1/riders/u{draw.randrange(RIDERS)}/pickups",
        lambda: f"/v1/rounds/{draw.choice(round_ids)}/requests/r{draw.randrange(300)}/pickup",
        lambda: f"/v1/rounds/{draw.choice(round_ids)}/status",
    ]
    return [Call(draw.choice(kinds)()) for _ in range(count)]


def beside_a_solve(deployment: Deployment, stored: list[str], *, per_s: int, seconds: int) -> Rows:
    body = json.dumps(synthetic_round(500, seed=1)).encode()
    solving = deployment.call("POST", "/v1/rounds?time_limit_s=3600", body)["id"]
    deployment.wait(solving, while_in=("queued",))
    call_steadily(deployment, lookups_and_polls(stored, per_s), per_s=per_s)  # Opens the connections.
    latencies = call_steadily(deployment, lookups_and_polls([*stored, solving], per_s * seconds), per_s=per_s)
    asked = time.perf_counter()
    if (state := deployment.call("POST", f"/v1/rounds/{solving}/cancel")["state"]) != "solving":
        raise RuntimeError(f"the solve did not last: it is {state}")
    deployment.wait(solving, while_in=("solving",))
    cancel_s = time.perf_counter() - asked
    measure = f"{per_s} lookups and polls a second, over {len(stored) * LARGE:,} bookings, beside a solve"
    yield measure, "p99 under 50 ms, no error", str(latencies)
    yield "Cancelling that solve, of 500 requests", "Under 2 s", f"{cancel_s:.2f} s"


def storing_a_large_round(deployment: Deployment, stored: list[str], *, per_s: int) -> Rows:
    body, times = json.dumps(synthetic_round(LARGE, seed=2)).encode(), []
    with ThreadPoolExecutor(1) as pool:
        others = pool.submit(call_steadily, deployment, lookups_and_polls(stored, 6 * per_s), per_s=per_s)
        for _ in range(3):
            time.sleep(1)
            started = time.perf_counter()
            deployment.call("POST", "/v1/rounds?solve=false", body)
            times.append(time.perf_counter() - started)
    yield f"Storing a round of {LARGE:,} requests, the slowest of three", "Under 2 s", f"{max(times):.2f} s"
    yield f"{per_s} lookups and polls a second meanwhile", "No stall", str(others.result())


def many_at_once(deployment: Deployment, count: int) -> Rows:
    bodies = [json.dumps(synthetic_round(15, seed=seed, hours=3)).encode() for seed in range(count)]
    started = time.perf_counter()
    with ThreadPoolExecutor(count) as pool:
        posted = list(pool.map(lambda body: deployment.call("POST", "/v1/rounds", body)["id"], bodies))
    ended = [deployment.wait(round_id, while_in=("queued", "solving")) for round_id in posted]
    seconds = time.perf_counter() - started
    lines = [json.loads(line) for line in deployment.log.read_text().splitlines() if '"run claimed"' in line]
    claims = Counter(line["round_id"] for line in lines)
    once = sum(status["state"] == "solved" and claims[status["id"]] == 1 for status in ended)
    measure = f"{count} rounds of 15 requests posted at once to two workers"
    yield measure, "Each solved exactly once", f"{once} of {count}, in {seconds:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    parser.add_argument("database_url", help="PostgreSQL; a schema is created in it, and dropped")
    parser.add_argument("broker_url", help="Redis")
    parser.add_argument("--bookings", type=int, default=100_000)
    parser.add_argument("--rate", type=int, default=200, help="calls a second")
    parser.add_argument("--seconds", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=50, help="posted at once")
    options = parser.parse_args()
    with deployed(options.database_url, options.broker_url, workers=2) as deployment:
        stored = store_bookings(deployment, options.bookings)
        print("| Measure | Target | Result |\n|---|---|---|")
        for row in chain(
            beside_a_solve(deployment, stored, per_s=options.rate, seconds=options.seconds),
            storing_a_large_round(deployment, stored, per_s=options.rate),
            many_at_once(deployment, options.rounds),
        ):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
