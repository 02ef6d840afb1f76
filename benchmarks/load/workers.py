"""Measures how soon one and two workers of one thread each reach a given cost on a large synthetic round."""

import argparse
import json
import math
from typing import Any

from benchmarks.load.deployment import Deployment, deployed
from benchmarks.synthetic import synthetic_round
from benchmarks.tables import Row, markdown

TARGET = 1.7
Curve = list[dict[str, Any]]
"""A solve's seconds, and its cost at each."""


def solved(deployment: Deployment, body: bytes, time_limit: float) -> Curve:
    round_id = deployment.call("POST", f"/v1/rounds?time_limit_s={time_limit}", body)["id"]
    status = deployment.wait(round_id, while_in=("queued", "solving"), every_s=1)
    if (status["state"], status["attempts"]) != ("solved", 1):
        raise RuntimeError(f"the solve is {status['state']} after {status['attempts']} attempts")
    return list(deployment.call("GET", f"/v1/rounds/{round_id}/progress")["items"])


def reached(curve: Curve, cost: float) -> float:
    return float(min((point["seconds"] for point in curve if point["objective"] <= cost), default=math.inf))


def cost_at(curve: Curve, seconds: float) -> float:
    return float(
        min(point["objective"] for point in curve if point["seconds"] <= max(seconds, curve[0]["seconds"]))
    )


def compared(cost: float, one: Curve, two: Curve, limit: float) -> Row:
    alone, together = reached(one, cost), reached(two, cost)
    return {
        "Cost": f"{cost:,.0f}",
        "One worker": f"{alone:.1f} s",
        "Two workers": f"{together:.1f} s",
        "Times as soon": f"{alone / together:.2f}",
        "Their limit": f"{limit:.0f} s",
        "Their last cost": f"{two[-1]['objective']:,.0f}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load.workers", description=__doc__)
    parser.add_argument("database_url", help="PostgreSQL; a schema is created in it, and dropped")
    parser.add_argument("broker_url", help="Redis")
    parser.add_argument("--requests", type=int, default=5000)
    parser.add_argument("--seconds", type=float, default=60, help="the time limit of the one worker")
    options = parser.parse_args()
    body, limit = json.dumps(synthetic_round(options.requests, seed=1)).encode(), options.seconds
    with deployed(options.database_url, options.broker_url, workers=1, solver_threads="1") as deployment:
        one = solved(deployment, body, limit)
    # A solve spreads its effort over its limit, so two workers get both the same limit and the target's.
    with deployed(options.database_url, options.broker_url, workers=2, solver_threads="1") as deployment:
        same, shorter = (solved(deployment, body, each) for each in (limit, limit / TARGET))
        metrics = deployment.send(deployment.connect(), "GET", "/metrics").decode().splitlines()
    costs = [cost_at(one, share * limit) for share in (0.25, 0.5, math.inf)]
    rows = [compared(cost, one, same, limit) for cost in costs]
    print(markdown([*rows, compared(costs[-1], one, shorter, limit / TARGET)]))
    print(*(line for line in metrics if line.startswith("microtransit_parts")), sep="\n")


if __name__ == "__main__":
    main()
