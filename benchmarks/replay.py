"""Replays a day on which some bookings arrive on demand, some are cancelled and some parties grow.

    python -m benchmarks.replay ROUND.json

The advance bookings are solved and confirmed. Each call is then answered from the plan as it stands, and the
rest of the day is solved again at intervals. Vans run on time. The cost is compared with that of a plan made
with hindsight, for the same riders and party sizes and without promises.
"""

import random
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

import numpy as np
import typer

from solver.check import check
from solver.formats.rounds import read_round
from solver.live.advance import advance
from solver.live.bookings import cancel_request
from solver.live.confirm import confirm
from solver.live.join import join
from solver.live.on_demand import on_demand
from solver.live.outcome import Day, Refusal
from solver.parts import Request
from solver.plan import Plan
from solver.round import Round
from solver.solve import solve

NOTICE_MIN = {"on demand": (20, 90), "cancellation": (10, 120), "extra passengers": (5, 60)}
"""How long before the pickup each kind of call comes, drawn uniformly."""
Kind = Literal["on demand", "cancellation", "extra passengers"]


class Call(NamedTuple):
    time: datetime
    kind: Kind
    request: Request
    extra: int


@dataclass
class Replay:
    day: Day
    answers: dict[Kind, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    seconds: dict[Kind, list[float]] = field(default_factory=lambda: defaultdict(list))
    refused: list[Request] = field(default_factory=list)

    def answer(self, call: Call) -> None:
        started = time.perf_counter()
        outcome = self._outcome(call)
        self.seconds[call.kind].append(time.perf_counter() - started)
        self.answers[call.kind][outcome.reason if isinstance(outcome, Refusal) else "accepted"] += 1
        if not isinstance(outcome, Refusal):
            self.day = outcome
        elif call.kind == "on demand":
            self.refused.append(call.request)

    def solve_again(self, now: datetime, time_limit: float) -> None:
        round_, plan = advance(*self.day, now)
        self.day = confirm(round_, solve(round_, previous=plan, time_limit=time_limit))

    def _outcome(self, call: Call) -> Day | Refusal:
        if call.kind == "on demand":
            return on_demand(*self.day, call.request, now=call.time)
        if call.kind == "extra passengers":
            return join(*self.day, call.request.id, extra=call.extra, now=call.time)
        round_, plan = cancel_request(*self.day, call.request.id, now=call.time)
        assert plan is not None
        return Day(round_, plan)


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


def replay(
    round_: Round, calls: list[Call], *, time_limit: float, every_min: float, again_limit: float
) -> Replay:
    later = {call.request.id for call in calls if call.kind == "on demand"}
    booked = round_.replace(requests=[request for request in round_.requests if request.id not in later])
    state = Replay(confirm(booked, solve(booked, time_limit=time_limit)))
    solved_at = round_.start
    for call in calls:
        state.answer(call)
        if every_min and call.time - solved_at >= timedelta(minutes=every_min):
            state.solve_again(solved_at := call.time, again_limit)
    return state


def report(round_: Round, state: Replay, time_limit: float) -> None:
    final, plan = state.day
    if violations := check(final, plan):
        raise SystemExit(f"The day's plan breaks a rule: {violations[0].detail}")
    for kind, answers in state.answers.items():
        median, p95, most = 1000 * np.percentile(state.seconds[kind], [50, 95, 100])
        refusals = "".join(f", {count} {reason}" for reason, count in answers.items() if reason != "accepted")
        print(f"{kind}: {answers['accepted']} of {answers.total()} accepted{refusals}")
        print(f"  answered in {median:.0f} ms (median), {p95:.0f} ms (95%), {most:.0f} ms (most)")
    promised = sum(request.promised for request in final.requests)
    print(f"promises broken: {sum(breach.rule == 'promise' for breach in plan.breaches)} of {promised}")
    print(f"as the day ran: {_describe(plan)}")
    known = round_.replace(requests=[request.unpromised() for request in final.requests])
    hindsight = solve(known, time_limit=time_limit)
    print(f"with hindsight: {_describe(hindsight)}")
    print(f"cost of not knowing: {plan.objective / hindsight.objective - 1:+.1%}")
    if state.refused:
        everyone = solve(known.replace(requests=[*known.requests, *state.refused]), time_limit=time_limit)
        print(f"with hindsight and the {len(state.refused)} refused: {_describe(everyone)}")


def _describe(plan: Plan) -> str:
    gap = "" if plan.gap is None else f", gap {plan.gap:.1%}"
    return f"cost {plan.objective:,.1f}, {len(plan.routes)} vehicles, {len(plan.unserved)} unserved{gap}"


def main(
    file: Path,
    on_demand_share: float = 0.3,
    cancelled_share: float = 0.1,
    joined_share: float = 0.1,
    time_limit: Annotated[
        float, typer.Option(help="Seconds for the first solve and each with hindsight.")
    ] = 30,
    every_min: Annotated[float, typer.Option(help="Minutes of the day between solves; 0 for none.")] = 60,
    again_limit: Annotated[float, typer.Option(help="Seconds for each of those solves.")] = 3,
    seed: int = 0,
) -> None:
    round_ = read_round(file)
    shares: dict[Kind, float] = {
        "on demand": on_demand_share,
        "cancellation": cancelled_share,
        "extra passengers": joined_share,
    }
    calls = draw_calls(round_, shares, seed)
    report(
        round_,
        replay(round_, calls, time_limit=time_limit, every_min=every_min, again_limit=again_limit),
        time_limit,
    )


if __name__ == "__main__":
    typer.run(main)
