"""Do plans made from estimated loads keep overflow within ψ on trips that the estimates never saw?

A synthetic town's trips are split into past and future. Loads are estimated from the past, the future's
bookings are planned in crowded rounds, and the plans are driven with the future's actual party sizes. The
town's true laws also give each stop's exact chance of overflow.
"""

import argparse
import random
from collections.abc import Iterator, Sequence
from functools import reduce
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np

from benchmarks.tables import Row, publish
from solver.documents.plan import Plan
from solver.documents.policy import RiskModel
from solver.documents.round import Round
from solver.history.estimate import estimate_loads, with_loads
from solver.history.trips import PastTrip
from solver.solve import solve

PSI = 0.05
SEATS = 8
REQUESTS = 10
HOURS = (7, 12, 18)
HUB = {"lat": 41.91, "lon": -87.71}
# Each neighbourhood's centre, its share of the trips, and how often a party there brings someone extra.
NEIGHBOURHOODS = [((41.93, -87.73), 50, 0.08), ((41.93, -87.69), 35, 0.2), ((41.89, -87.75), 15, 0.35)]


class Trip(NamedTuple):
    record: PastTrip
    law: list[float]
    """The true chance of each party size."""


class Outcome(NamedTuple):
    vehicles: int
    pickups: int
    overflows: int
    worst_chance: float


def town_trips(draw: random.Random, count: int, hours: Sequence[int] = HOURS) -> list[Trip]:
    trips = []
    for (lat, lon), _, extra in draw.choices(NEIGHBOURHOODS, [n[1] for n in NEIGHBOURHOODS], k=count):
        hour, [booked] = draw.choice(hours), draw.choices([1, 2, 3], [6, 3, 1])
        extra *= 1.5 if hour >= 18 else 1
        fewer = 0.05 if booked > 1 else 0
        law = [0.0] * (booked - 1) + [fewer, 1 - fewer - extra, 0.75 * extra, 0.25 * extra]
        [actual] = draw.choices(range(len(law)), law)
        record = PastTrip(booked, actual, draw.gauss(lat, 0.004), draw.gauss(lon, 0.004), hour)
        trips.append(Trip(record, law))
    return trips


def crowded_round(trips: list[Trip], model: RiskModel) -> Round:
    """Everyone rides to the hub at once and vans are dear, so only the seats limit sharing."""
    hour = f"2027-03-02T{trips[0].record.hour:02}"
    requests = [
        {
            "id": str(i),
            "pickup": {"lat": lat, "lon": lon, "earliest": f"{hour}:20", "latest": f"{hour}:35"},
            "dropoff": HUB,
            "load": booked,
            "max_ride_min": 60,
        }
        for i, ((booked, _, lat, lon, _), _) in enumerate(trips)
    ]
    van = {"id": "van", "count": len(trips), "seats": SEATS, "start": HUB, "fixed_cost": 100}
    risk = {"model": model, "violation_probability": PSI}
    document = {"start": f"{hour}:00", "end": "2027-03-02T23:00", "vehicles": [van], "requests": requests}
    return Round.model_validate(document | {"risk": risk})


def on_board_after_pickups(plan: Plan) -> Iterator[list[int]]:
    for route in plan.routes:
        on_board: list[int] = []
        for stop in route.stops:
            if stop.kind == "pickup":
                on_board.append(int(stop.request))
                yield on_board
            else:
                on_board.remove(int(stop.request))


def trial(model: RiskModel, *, past_trips: int, rounds: int, seed: int, work_limit: float) -> Outcome:
    draw = random.Random(seed)
    future = [town_trips(draw, REQUESTS, [HOURS[i % len(HOURS)]]) for i in range(rounds)]
    past = [trip.record for trip in town_trips(draw, past_trips)]
    vehicles, overflowed, chances = 0, [], []
    for trips in future:
        round_ = crowded_round(trips, model)
        plan = solve(with_loads(round_, estimate_loads(round_, past)), work_limit=work_limit, threads=1)
        vehicles += len(plan.routes)
        for riders in on_board_after_pickups(plan):
            overflowed.append(sum(trips[i].record.actual for i in riders) > SEATS)
            total = reduce(np.convolve, (np.array(trips[i].law) for i in riders))
            chances.append(float(total[SEATS + 1 :].sum()))
    return Outcome(vehicles, len(overflowed), sum(overflowed), max(chances))


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.loads", description=__doc__)
    parser.add_argument("--past", type=int, nargs="+", default=[30, 300, 3000], metavar="TRIPS")
    parser.add_argument("--models", nargs="+", choices=get_args(RiskModel))
    parser.add_argument("--rounds", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--work-limit", type=float, default=2, metavar="UNITS")
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write the table here")
    args = parser.parse_args()
    rows: list[Row] = []
    for model in args.models or ["deterministic", "histogram", "tight", "bounded_support"]:
        for past in args.past[-1:] if model == "deterministic" else args.past:
            found = trial(
                model, past_trips=past, rounds=args.rounds, seed=args.seed, work_limit=args.work_limit
            )
            rows.append(
                {
                    "Model": model,
                    "Past trips": "unused" if model == "deterministic" else f"{past:,}",
                    "Vans a round": f"{found.vehicles / args.rounds:.1f}",
                    "Pickups that overflowed": f"{found.overflows} of {found.pickups}",
                    "Worst stop's true chance": f"{found.worst_chance:.1%}",
                }
            )
    publish("loads", rows, [f"ψ = {PSI:.0%}; {args.rounds} future rounds of {REQUESTS} requests."], args.out)


if __name__ == "__main__":
    main()
