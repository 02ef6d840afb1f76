"""Measures riders who follow their vans, and offers on a day of 2,000 trips, both beside a running solve.

The day is synthetic, and runs by the clock. Each van reports a position every ten seconds meanwhile.
"""

import argparse
import json
import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import select, text

from app.accounts.keys import list_keys, mint_token
from app.platform.fields import WEEKDAYS
from app.trips.tables import TripRow
from benchmarks.load.deployment import Deployment, deployed
from benchmarks.load.traffic import Call, Latencies, call_steadily
from benchmarks.synthetic import synthetic_round

FOLLOW_EVERY_S, POSITION_EVERY_S = 5, 10
_HOUR_NOW = 7
"""The day is put in a time zone in which it is this hour, an hour after the vans have started."""


class Day(NamedTuple):
    date: date
    path: str
    requests: list[dict[str, Any]]


def _call(deployment: Deployment, method: str, path: str, body: object = None) -> Any:
    return deployment.call(method, f"/v1{path}", None if body is None else json.dumps(body).encode())


def book_the_day(deployment: Deployment, trips: int, solve_s: int) -> Day:
    """Today, on a calendar with its defaults, and planned."""
    offset = (_HOUR_NOW - datetime.now(UTC).hour + 11) % 24 - 11
    now = datetime.now(UTC) + timedelta(hours=offset)
    # The first trips are wanted in ten minutes, so that their vans can be seen.
    start = now.replace(second=0, microsecond=0, tzinfo=None) - timedelta(minutes=20)
    document = synthetic_round(trips, seed=0, start=start)
    requests = document.pop("requests")
    early = {"start": f"{now:%Y-%m-%d}T{_HOUR_NOW - 1:02}:00", "timezone": f"Etc/GMT{-offset:+}"}
    for number, request in enumerate(requests):
        request["rider_id"] = f"u{number}"
    _call(deployment, "PUT", "/templates/day", document | early)
    _call(deployment, "PUT", "/calendar", {"weekly": dict.fromkeys(WEEKDAYS, "day"), "horizon_days": 1})
    round_id = _call(deployment, "GET", f"/days/{now.date()}")["round_id"]
    path = f"/rounds/{round_id}"
    deployment.wait(round_id, while_in=("queued", "solving"))
    _call(deployment, "POST", f"{path}/requests", {"requests": requests})
    deployment.wait(round_id, while_in=("queued", "solving"))
    _call(deployment, "POST", f"{path}/solve?time_limit_s={solve_s}")
    deployment.wait(round_id, while_in=("queued", "solving"))
    with deployment.database.write() as session:
        session.execute(text("ANALYZE"))
    return Day(now.date(), path, requests)


def tokens(deployment: Deployment, riders: list[str]) -> list[str]:
    with deployment.database.write() as session:
        key_id, ends = list_keys(session)[0].id, datetime.now(UTC) + timedelta(days=1)
        return [mint_token(session, key_id=key_id, rider_id=rider, expires_at=ends) for rider in riders]


def following(deployment: Deployment, day: Day, *, riders: int, seconds: int) -> tuple[Latencies, float]:
    """Every phone follows a trip whose van may be seen, which costs most. With the share that see it."""
    with deployment.database.read() as session:
        soon = TripRow.pickup_time <= datetime.now(UTC) + timedelta(minutes=14)
        due = session.scalars(select(TripRow).where(TripRow.state == "assigned", soon)).all()
        followed = [(trip.id, trip.rider_id or "") for trip in due]
        vans = sorted(
            set(session.scalars(select(TripRow.vehicle).where(TripRow.state == "assigned"))), key=str
        )
        nearby = {trip.vehicle: trip.document["pickup"] for trip in due}
    phones = [followed[number % len(followed)] for number in range(riders)]
    keys = tokens(deployment, [rider for _, rider in phones])
    looks = [Call(f"/v1/trips/{trip}/vehicle", key) for (trip, _), key in zip(phones, keys, strict=True)]
    reports = []
    for van in vans:
        at = nearby.get(van, day.requests[0]["pickup"])
        position = json.dumps({"lat": at["lat"] + 0.004, "lon": at["lon"]}).encode()
        reports.append(Call(f"/v1{day.path}/vehicles/{van}/position", body=position))
    call_steadily(deployment, reports, per_s=len(reports) / POSITION_EVERY_S)
    with closing(deployment.connect()) as connection:
        seen = [json.loads(deployment.send(connection, "GET", c.path, key=c.key))["lat"] for c in looks[:200]]
    with ThreadPoolExecutor(1) as pool:
        repeated = reports * -(-seconds // POSITION_EVERY_S)
        driving = pool.submit(call_steadily, deployment, repeated, per_s=len(reports) / POSITION_EVERY_S)
        latencies = call_steadily(
            deployment, looks * (seconds // FOLLOW_EVERY_S), per_s=riders / FOLLOW_EVERY_S
        )
    if driving.result().errors:
        raise RuntimeError(f"positions were refused: {driving.result()}")
    return latencies, sum(lat is not None for lat in seen) / len(seen)


def offers(deployment: Deployment, day: Day, count: int) -> dict[bool, Latencies]:
    """Dry runs by riders' tokens, one after the other, by whether they were accepted."""
    draw, ms = random.Random(1), {True: list[float](), False: list[float]()}
    keys = tokens(deployment, [f"caller{number}" for number in range(count + 10)])
    with closing(deployment.connect()) as connection:
        for number, key in enumerate(keys):
            one, other = draw.sample(day.requests, 2)
            wish = {"date": str(day.date), "pickup": one["dropoff"], "dropoff": other["dropoff"]}
            wish["pickup_time"] = f"{draw.randrange(_HOUR_NOW + 2, 18):02}:{draw.randrange(60):02}"
            started = time.perf_counter()
            offer = deployment.send(
                connection, "POST", "/v1/trips?dry_run=true", json.dumps(wish).encode(), key
            )
            if number >= 10:  # The first ones load the day.
                ms[json.loads(offer)["accepted"]].append(1000 * (time.perf_counter() - started))
    return {accepted: Latencies(times, 0) for accepted, times in ms.items() if times}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load.riders", description=__doc__)
    parser.add_argument("database_url", help="PostgreSQL; a schema is created in it, and dropped")
    parser.add_argument("broker_url", help="Redis")
    parser.add_argument("--trips", type=int, default=2000)
    parser.add_argument("--riders", type=int, default=1000, help="who follow their vans")
    parser.add_argument("--seconds", type=int, default=30, help="for which they do")
    parser.add_argument("--offers", type=int, default=200)
    parser.add_argument("--solve", type=int, default=20, help="seconds in which the day is planned")
    options = parser.parse_args()
    with deployed(options.database_url, options.broker_url, workers=2) as deployment:
        day = book_the_day(deployment, options.trips, options.solve)
        served = _call(deployment, "GET", f"{day.path}/status")["served"]
        solving = _call(deployment, "POST", "/rounds?time_limit_s=3600", synthetic_round(500, seed=1))["id"]
        deployment.wait(solving, while_in=("queued",))
        print("| Measure | Target | Result |\n|---|---|---|")
        latencies, seen = following(deployment, day, riders=options.riders, seconds=options.seconds)
        measure = (
            f"{options.riders:,} riders follow their vans every {FOLLOW_EVERY_S} s; {seen:.0%} see a position"
        )
        print(f"| {measure} | p99 25 ms | {latencies} |", flush=True)
        for accepted, times in offers(deployment, day, options.offers).items():
            measure = (
                f"{'An offer' if accepted else 'A refusal, with other times,'} on a day of {served:,} trips"
            )
            print(f"| {measure} | 50 ms | {times} |")
        if (state := _call(deployment, "POST", f"/rounds/{solving}/cancel")["state"]) != "solving":
            raise RuntimeError(f"the solve did not last: it is {state}")


if __name__ == "__main__":
    main()
