"""Adds drivers' and riders' rules to a synthetic round, scaled to its hour or two so that they bind."""

import json
from datetime import datetime, timedelta

FIELDS = {
    "duty": ["cost_per_duty_min"],
    "breaks": ["breaks"],
    "work": ["max_work_min", "break_min"],
    "layouts": ["layouts"],
    "features": ["features", "needs"],
    "pins": ["vehicle"],
    "private": ["private"],
    "returns": ["return_of"],
    "wait": ["max_wait_min"],
    "extra_ride": ["extra_ride_cost_per_min"],
}
RULES = tuple(FIELDS)


def draw_rules(rng, rules):
    if not rules:
        return set()
    rules, share = sorted(rules), rng.choice([0.15, 0.4, 0.8])
    return {rng.choice(rules), *(rule for rule in rules if rng.random() < share)}


def add_rules(rng, document, rules):
    if not rules:
        return
    vehicles, requests, policy = document["vehicles"], document["requests"], document["policy"]
    for vehicle in vehicles:
        if vehicle is vehicles[0] or rng.random() < 0.7:
            _add_to_vehicle(rng, document, vehicle, rules)
    names = [f"{v['id']}-{number}" for v in vehicles for number in range(1, v["count"] + 1)]
    for request in requests:
        if "layouts" in rules and rng.random() < 0.3:
            request["wheelchairs"] = 1
        if "features" in rules and rng.random() < 0.35:
            request["needs"] = rng.choice([["lift"], ["lift"], ["lift", "child seat"]])
        if "pins" in rules and names and rng.random() < 0.35:
            request["vehicle"] = rng.choice(names)
        if "private" in rules and rng.random() < 0.3:
            request["private"] = True
    if "returns" in rules:
        _link_returns(rng, requests)
    if "wait" in rules:
        policy["max_wait_min"] = rng.choice([0, 0, 1, 3])
    if "extra_ride" in rules:
        policy["extra_ride_cost_per_min"] = rng.choice([0.1, 0.5, 2])


def without_rules(document):
    added = {field for fields in FIELDS.values() for field in fields}
    return json.loads(json.dumps(document), object_hook=lambda x: {k: x[k] for k in x if k not in added})


def _add_to_vehicle(rng, document, vehicle, rules):
    if "duty" in rules:
        vehicle["cost_per_duty_min"] = rng.choice([0.2, 1, 1, 2.5])
    if "breaks" in rules:
        vehicle["breaks"] = [_break(rng, document, vehicle) for _ in range(rng.choice([1, 1, 2]))]
    if "work" in rules:
        vehicle |= {"max_work_min": rng.choice([20, 25, 30, 40, 50]), "break_min": rng.choice([2, 5, 10])}
    if "layouts" in rules:
        places = vehicle.get("wheelchairs", 0)
        vehicle["layouts"] = [
            {
                "seats": max(0, vehicle["seats"] - folded * rng.choice([1, 2, 3])),
                "wheelchairs": places + folded,
            }
            for folded in range(1, rng.choice([2, 3]))
        ]
    if "features" in rules:
        vehicle["features"] = rng.choice([[], ["lift"], ["lift"], ["child seat", "lift"]])


def _break(rng, document, vehicle):
    """One that opens while riders are travelling, and that fits the shift."""
    first = datetime.fromisoformat(vehicle.get("available_from", document["start"]))
    last = datetime.fromisoformat(vehicle.get("available_until", document["end"]))
    duration = rng.choice([2, 5, 8, 12])
    busy = datetime.fromisoformat(rng.choice(document["requests"])["pickup"]["earliest"])
    opens = max(first, min(busy + timedelta(minutes=rng.randint(-5, 15)), last - timedelta(minutes=duration)))
    closes = min(opens + timedelta(minutes=rng.choice([0, 5, 10, 20])), last)
    return {"earliest": opens.isoformat(), "latest": closes.isoformat(), "duration_min": duration}


def _link_returns(rng, requests):
    shuffled = rng.sample(requests, 2 * rng.randint(1, len(requests) // 2))
    for pair in zip(shuffled[::2], shuffled[1::2], strict=True):
        out, back = sorted(pair, key=lambda request: request["pickup"]["earliest"])
        if out["dropoff"].get("latest", "") > back["pickup"]["earliest"]:
            del out["dropoff"]["latest"]
        back["return_of"] = out["id"]
        if rng.random() < 0.5:  # one that would be left out, but for the link
            rng.choice(pair)["unserved_cost"] = rng.choice([0, 6])
