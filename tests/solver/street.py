"""Synthetic rounds on one straight street, where house i is |i − j| minutes from house j."""

from datetime import UTC, datetime, timedelta

from solver.dispatch.reading import resume_day
from solver.documents.request import Request
from solver.documents.round import Round
from solver.report.moves import rides
from solver.report.round import write_round
from solver.solve import solve

START = datetime(2027, 3, 2, 6, tzinfo=UTC)
HOUSES = range(41)


def at(minute):
    return START + timedelta(minutes=minute)


def minute_of(moment):
    return (moment - START).total_seconds() / 60


def stop(house, window=None):
    times = {"earliest": at(window[0]), "latest": at(window[1])} if window else {}
    return {"index": house} | times


def ride(name, origin, destination, window=None, *, due=None, promise=None, soft=False, **fields):
    """`window` is the pickup's and `due` the drop-off's, in minutes."""
    if promise:
        fields |= {"promised_from": at(promise[0]), "promised_until": at(promise[1])}
    pickup = stop(origin, window) | {"window": "soft" if soft else "hard"}
    return Request.model_validate({"id": name, "pickup": pickup, "dropoff": stop(destination, due)} | fields)


def van(count=1, seats=4, **fields):
    return {"id": "van", "count": count, "seats": seats, "start": stop(0)} | fields


def street(*requests, vehicles=None, minutes=None, **fields):
    """Four hours, one van at house 0, and stops that take no time."""
    table = [[float(abs(i - j)) for j in HOUSES] for i in HOUSES]
    for (i, j), value in (minutes or {}).items():
        table[i][j] = float(value)
    document = {
        "start": at(0),
        "end": at(240),
        "vehicles": vehicles or [van()],
        "requests": list(requests),
        "policy": {"service_min": 0},
        "travel": {"source": "matrix", "minutes": table},
    }
    return Round.model_validate(document | fields)


def solved(round_, **options):
    return round_, solve(round_, **{"threads": 1, "work_limit": 10} | options)


def draft(round_):
    return resume_day(round_, None)


def planned(round_, **options):
    """The Day of the round, solved."""
    return resume_day(*solved(round_, **options), options.get("roads"))


def replanned(day, **options):
    return planned(write_round(day), previous=day.plan, **options)


def times(plan):
    """By request, the minutes of its pickup and drop-off."""
    return {name: (minute_of(ride.pickup), minute_of(ride.dropoff)) for name, ride in rides(plan).items()}


def vehicles(plan):
    return {name: ride.vehicle for name, ride in rides(plan).items()}


def breaches(plan):
    return {(breach.rule, breach.request) for breach in plan.breaches}


def reasons(plan):
    return {entry.request: entry.reason for entry in plan.unserved}
