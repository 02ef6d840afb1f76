"""Replays a day on which some bookings arrive on demand, some are cancelled and some parties grow.

    python -m benchmarks.replay ROUND.json

It starts a service of its own, and times each call over HTTP. The advance bookings are solved and confirmed.
Each call is then answered from the plan as it stands, and the rest of the day is solved again at intervals.
Vans run on time. The cost is compared with that of a plan made with hindsight, for the same riders and party
sizes and without promises. `benchmarks.bad_day` plays the same calls with drivers who are late.
"""

import random
import time
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from pathlib import Path
from typing import Annotated, Literal, NamedTuple
from urllib.parse import quote

import httpx
import numpy as np
import typer

from benchmarks.service import throwaway_service
from solver.check import check
from solver.documents.plan import Plan
from solver.documents.request import Request
from solver.documents.round import Round
from solver.formats.rounds import read_round
from solver.solve import solve

NOTICE_MIN = {"on demand": (20, 90), "cancellation": (10, 120), "extra passengers": (5, 60)}
"""How long before the pickup each kind of call comes, drawn uniformly."""
Kind = Literal["on demand", "cancellation", "extra passengers"]
SHARES: dict[Kind, float] = {"on demand": 0.3, "cancellation": 0.1, "extra passengers": 0.1}


class Call(NamedTuple):
    time: datetime
    kind: Kind
    request: Request
    extra: int


class Replay:
    def __init__(self, client: httpx.Client, booked: Round) -> None:
        self.answers: dict[Kind, Counter[str]] = defaultdict(Counter)
        self.seconds: dict[Kind, list[float]] = defaultdict(list)
        self.refused: list[Request] = []
        self.client = client
        stored = client.post("/v1/rounds", content=booked.model_dump_json(), params={"solve": False})
        self.path = stored.headers["Location"]

    def solve_and_confirm(self, now: datetime, time_limit: float) -> None:
        self.solve(now, time_limit)
        self.client.post(f"{self.path}/confirm")

    def solve(self, now: datetime, time_limit: float) -> None:
        self.client.post(f"{self.path}/solve", params={"now": now.isoformat(), "time_limit_s": time_limit})
        self.wait_for_solve()

    def wait_for_solve(self) -> int:
        """Returns the number of the latest solve."""
        while (status := self.client.get(f"{self.path}/status").json())["state"] != "solved":
            if status["error"]:
                raise SystemExit(status["error"])
            time.sleep(0.1)
        return int(status["run"])

    def answer(self, call: Call) -> None:
        started = time.perf_counter()
        reason = self._send(call).json().get("reason")
        self.seconds[call.kind].append(time.perf_counter() - started)
        self.answers[call.kind][reason or "accepted"] += 1
        if reason and call.kind == "on demand":
            self.refused.append(call.request)

    def day(self) -> tuple[Round, Plan]:
        round_, plan = (self.client.get(f"{self.path}/{part}").json() for part in ("document", "schedule"))
        return Round.model_validate(round_), Plan.model_validate(plan)

    def _send(self, call: Call) -> httpx.Response:
        booking, now = f"{self.path}/requests/{quote(call.request.id, safe='')}", call.time.isoformat()
        if call.kind == "on demand":
            order = {"request": call.request.model_dump(mode="json"), "now": now}
            return self.client.post(f"{self.path}/on-demand", json=order)
        if call.kind == "extra passengers":
            return self.client.post(f"{booking}/join", json={"extra": call.extra, "now": now})
        return self.client.delete(booking, params={"now": now})


def draw_calls(round_: Round, shares: dict[Kind, float], seed: int) -> list[Call]:
    """In the order that they come. No booking has more than one."""
    rng = random.Random(seed)
    requests = rng.sample(round_.requests, len(round_.requests))
    calls = []
    for kind, share in shares.items():
        for _ in range(min(round(share * len(round_.requests)), len(requests))):
            request = requests.pop()
            wanted = request.pickup.earliest or request.dropoff.earliest or round_.start
            notice = timedelta(minutes=rng.randint(*NOTICE_MIN[kind]))
            calls.append(Call(wanted - notice, kind, request, extra=rng.choice([1, 1, 2])))
    return sorted(calls, key=lambda call: call.time)


def booked_ahead(round_: Round, calls: list[Call]) -> Round:
    later = {call.request.id for call in calls if call.kind == "on demand"}
    return round_.replace(requests=[request for request in round_.requests if request.id not in later])


def report_answers(replay: Replay) -> None:
    for kind, answers in replay.answers.items():
        median, p95, most = 1000 * np.percentile(replay.seconds[kind], [50, 95, 100])
        refusals = "".join(f", {count} {reason}" for reason, count in answers.items() if reason != "accepted")
        print(f"{kind}: {answers['accepted']} of {answers.total()} accepted{refusals}")
        print(f"  answered in {median:.0f} ms (median), {p95:.0f} ms (95%), {most:.0f} ms (most)")


def report_costs(round_: Round, day: tuple[Round, Plan], refused: list[Request], time_limit: float) -> None:
    final, plan = day
    if violations := check(final, plan):
        raise SystemExit(f"The day's plan breaks a rule: {violations[0].detail}")
    promised = sum(request.promised for request in final.requests)
    print(f"promises broken: {sum(breach.rule == 'promise' for breach in plan.breaches)} of {promised}")
    print(f"as the day ran: {_describe(plan)}")
    known = round_.replace(requests=[request.unpromised() for request in final.requests])
    hindsight = solve(known, time_limit=time_limit)
    print(f"with hindsight: {_describe(hindsight)}")
    print(f"cost of not knowing: {plan.objective / hindsight.objective - 1:+.1%}")
    if refused:
        everyone = solve(known.replace(requests=[*known.requests, *refused]), time_limit=time_limit)
        print(f"with hindsight and the {len(refused)} refused: {_describe(everyone)}")


def _describe(plan: Plan) -> str:
    gap = "" if plan.gap is None else f", gap {plan.gap:.1%}"
    return f"cost {plan.objective:,.1f}, {len(plan.routes)} vehicles, {len(plan.unserved)} unserved{gap}"


def main(
    file: Path,
    on_demand_share: float = SHARES["on demand"],
    cancelled_share: float = SHARES["cancellation"],
    joined_share: float = SHARES["extra passengers"],
    time_limit: Annotated[
        float, typer.Option(help="Seconds for the first solve and each with hindsight.")
    ] = 15,
    every_min: Annotated[float, typer.Option(help="Minutes of the day between solves; 0 for none.")] = 60,
    again_limit: Annotated[float, typer.Option(help="Seconds for each of those solves.")] = 2,
    seed: int = 0,
) -> None:
    round_ = read_round(file)
    shares: dict[Kind, float] = {
        "on demand": on_demand_share,
        "cancellation": cancelled_share,
        "extra passengers": joined_share,
    }
    calls = draw_calls(round_, shares, seed)
    with throwaway_service() as client:
        replay = Replay(client, booked_ahead(round_, calls))
        replay.solve_and_confirm(solved_at := round_.start, time_limit)
        for call in calls:
            replay.answer(call)
            if every_min and call.time - solved_at >= timedelta(minutes=every_min):
                replay.solve_and_confirm(solved_at := call.time, again_limit)
        day = replay.day()
    report_answers(replay)
    report_costs(round_, day, replay.refused, time_limit)


if __name__ == "__main__":
    typer.run(main)
