"""Synthetic rounds with each rule, which count as large."""

import random
from datetime import datetime, timedelta

from benchmarks.synthetic import on_uneven_roads, synthetic_round
from solver.documents.round import Round
from solver.engine.parts import bound, choice, search
from solver.model import problem
from tests.solver.engine.tuning import tune

SIZE = 120


def make_large(monkeypatch, **changes):
    """From 60 trips on, rounds are planned in parts of about 30."""
    monkeypatch.setattr(problem, "MOST_TRIPS_WITH_TABLES", 60)
    small = {"trips": 30, "least_trips": 15, "trips_for_first_plan": 40, "least_effort_a_trip": 1e-4}
    small |= {"trips_a_route": (2, 5), "trips_for_bound": 40, "most_trips_to_bound_whole": 0}
    for module in (bound, choice, search):
        tune(monkeypatch, module, "PARTS", **small | changes)


def _later(moment, minutes):
    return (datetime.fromisoformat(moment) + timedelta(minutes=minutes)).isoformat()


def _paid(document):
    document["vehicles"][0] |= {
        "cost_per_duty_min": 1,
        "max_duration_min": 300,
        "fixed_cost": 40,
        "count": 24,
    }


def _breaks(document):
    lunch = {"earliest": _later(document["start"], 180), "latest": _later(document["start"], 270)}
    document["vehicles"][0] |= {"breaks": [lunch | {"duration_min": 20}], "max_work_min": 200, "count": 20}
    document["vehicles"][0] |= {"cost_per_duty_min": 0.5, "break_min": 20}
    document["policy"] = {"max_wait_min": 3, "extra_ride_cost_per_min": 0.1}


def _carriers(document):
    document["vehicles"].append(document["vehicles"][0] | {"id": "lift", "count": 5, "features": ["lift"]})
    for k, request in enumerate(document["requests"][:30]):
        request |= [{"needs": ["lift"]}, {"vehicle": f"van-{k // 3 + 1}"}, {"private": True}][k % 3]


def _returns(document):
    """The windows of some legs overlap."""
    draw, requests = random.Random(0), document["requests"]
    for out, back in zip(requests[:40], requests[40:], strict=False):
        minutes = draw.choice([25, 40, 60])
        opens = min(_later(out["pickup"]["earliest"], minutes), _later(document["end"], -40))
        back["pickup"] = out["dropoff"] | {"earliest": opens, "latest": _later(opens, 30)}
        back |= {"return_of": out["id"], "rider_id": out["rider_id"]}


def _short_fleet(document):
    _returns(document)
    document["vehicles"][0]["count"] = 3


def _late_limit(document):
    document["vehicles"][0]["count"] = 20
    document["risk"] = {"late_probability": 0.1}
    document["travel"]["spread"] = {}


def _hourly(document):
    document["travel"]["hourly"] = [1 + hour % 3 / 5 for hour in range(24)]
    document["policy"] = {"cost_per_km": 0.3}


RULES = {
    "plain": lambda document: None,
    "paid": _paid,
    "breaks": _breaks,
    "carriers": _carriers,
    "returns": _returns,
    "short fleet": _short_fleet,
    "late limit": _late_limit,
    "hourly": _hourly,
    "matrix": lambda document: document.update(on_uneven_roads(document, seed=1)),
}


def round_with(rule, size=SIZE):
    document = synthetic_round(size, seed=1, hours=8) | {"travel": {"speed_kmh": 25}}
    RULES[rule](document)
    return Round.from_document(document)
