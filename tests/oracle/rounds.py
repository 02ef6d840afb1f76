"""Seeded synthetic rounds, small enough for brute force and crowded enough to be hard.

Each round draws its features independently, so that a few hundred cover their combinations.
"""

import math
import os
import random
from datetime import UTC, datetime, timedelta

from tests.oracle.added_rules import add_rules, draw_rules
from tests.oracle.brute_force import is_listable

SEEDS = range(*map(int, os.environ.get("MICROTRANSIT_TEST_SEEDS", "0:150").split(":")))
"""`make test-long` raises it to 5,000 rounds."""
RISK_MODELS = (
    *("deterministic", "bounded_support", "normal", "mean_variance"),
    *("tight", "tight_independent", "histogram"),
)
MAPS = ("estimate", "euclidean", "grid", "asymmetric", "shortcuts")
DEPOTS = 3
RESERVE = {"deterministic": 0, "bounded_support": 3, "mean_variance": 4, "tight": 2}
"""Extra seats, so that the cautious models share vehicles about as often as the others."""


def random_round(seed, *, requests=None, model=None, rules=()):
    """A round document of 3 to 7 requests, drawn again while it has too many routes to list quickly.

    With more `requests` than that, it is for comparing solvers with each other, and is not drawn again.
    Some of the drivers' and riders' `rules` are added, and at least one.
    """
    rng = random.Random(seed)
    size = requests or rng.choice([3, 4, 5, 5, 6, 6, 6, 7, 7, 7])
    model = model or rng.choice(RISK_MODELS)
    while True:
        drawn = draw_rules(rng, rules)
        document = _Generator(rng, size, model, spread=bool(drawn & {"breaks", "work", "duty"})).document()
        add_rules(rng, document, drawn)
        if size > 7 or is_listable(document):
            return document


def round_with_twins(seed, rules=()):
    """Two or three requests, and copies of some. A copy may have another price for going unserved."""
    rng = random.Random(seed)
    while True:
        document = random_round(rng.randrange(10**9), requests=rng.choice([2, 2, 3]), rules=rules)
        requests = document["requests"]
        for number in range(rng.randint(1, 5 - len(requests))):
            twin = {key: value for key, value in rng.choice(requests).items() if key != "return_of"}
            price = {"unserved_cost": rng.choice([6, 35])} if rng.random() < 0.3 else {}
            requests.append(twin | {"id": f"twin{number}"} | price)
        if is_listable(document):
            return document


def _clock(minute):
    return (datetime(2027, 3, 2, 6, tzinfo=UTC) + timedelta(seconds=round(60 * minute))).isoformat()


class _Generator:
    def __init__(self, rng, size, model, spread):
        self.random, self.size, self.model = rng, size, model
        self.map = rng.choice(MAPS)
        self.shared_places = self.chance(0.25)
        self.zero_service = self.chance(0.7 if self.shared_places else 0.1)
        self.appointments = rng.choice([0, 0.3, 0.8])
        self.own_costs = self.chance(0.5)
        self.wheelchairs = self.chance(0.3)
        # Brute force must list every route, so only the smallest rounds may be loose in every way.
        self.roomy = self.size <= 4 or (self.size == 5 and not self.shared_places)
        self.soft = rng.choice([0, 0.4, 0.7, 1] if self.roomy else [0, 0.3, 0.6])
        self.rush = self.size * rng.choice([1, 3, 6] if self.roomy else [2, 4, 6])
        if spread:  # so that vehicles stand empty between riders
            self.rush *= rng.choice([1, 2, 3])
        self.horizon = self.rush + rng.choice([60, 80, 120])
        places = DEPOTS + (rng.randint(1, 3) if self.shared_places else 2 * self.size)
        span = rng.choice([5, 8, 11] if self.roomy else [8, 11])
        self.points = [(rng.uniform(0, span), rng.uniform(0, span)) for _ in range(places)]
        self.minutes = self.matrix()

    def chance(self, probability):
        return self.random.random() < probability

    def document(self):
        rng = self.random
        policy = {"service_min": 0 if self.zero_service else rng.choice([0.5, 1, 2])}
        if self.chance(0.4):
            policy |= {"cost_per_min": rng.choice([0, 0.5, 1, 2]), "cost_per_km": rng.choice([0.7, 3])}
        if self.chance(0.4):
            policy["late_cost_per_min"] = rng.choice([0, 0.2, 0.5, 3])
        if self.chance(0.4):
            policy["unserved_cost"] = rng.choice([25, 60, 200])
        policy |= {"ride_factor": rng.choice([1, 1.5]), "ride_extra_min": rng.choice([6, 12, 15])}
        risk = {"model": self.model, "violation_probability": rng.choice([0.01, 0.05, 0.1, 0.25, 0.5])}
        if self.model in ("normal", "mean_variance"):
            risk["correlation"] = rng.choice([0, 0, 0.4, 1])
        fleets = rng.choice([1, 1, 2, 2, 3])
        return {
            "name": "synthetic",
            "start": _clock(0),
            "end": _clock(self.horizon),
            "vehicles": [self.vehicle(index, fleets) for index in range(fleets)],
            "requests": [self.request(index) for index in range(self.size)],
            "policy": policy,
            "risk": risk,
            "travel": self.travel(),
        }

    def matrix(self):
        def minutes(a, b):
            if self.map == "grid":  # whole minutes, for ties
                return abs(round(a[0]) - round(b[0])) + abs(round(a[1]) - round(b[1]))
            straight = math.dist(a, b)
            if self.map == "asymmetric":  # uphill is slower, and the triangle inequality holds
                return straight + 0.6 * max(0, b[1] - a[1])
            if self.map == "shortcuts":
                return round(straight * self.random.choice([0, 0.3, 1, 1, 1, 2.5, 4]), 2)
            return straight

        return [[minutes(a, b) for b in self.points] for a in self.points]

    def travel(self):
        if self.map == "estimate":
            return {"source": "estimate", "speed_kmh": 30, "detour": 1}
        travel = {"source": "matrix", "minutes": self.minutes}
        if self.chance(0.6):
            factors = self.random.choice([[0.5], [0.1, 0.5, 0.5, 1.5]])
            travel["km"] = [
                [minutes * self.random.choice(factors) for minutes in row] for row in self.minutes
            ]
        return travel

    def place(self, index):
        if self.map != "estimate":
            return {"index": index}
        x, y = self.points[index]
        return {"lat": y / 222.4, "lon": x / 222.4}  # a minute at 30 km/h is 1/222.4 of a degree

    def vehicle(self, index, fleets):
        rng = self.random
        vehicle = {
            "id": f"type{index}",
            "count": rng.choice([1, 2, 2, 3, 4] if fleets == 1 else [0, 1, 1, 1, 1, 1, 2, 2]),
            "seats": rng.choice([3, 4, 5, 6, 7, 9]) + RESERVE.get(self.model, 1),
            "start": self.place(rng.randrange(DEPOTS)),
        }
        if self.wheelchairs:
            vehicle["wheelchairs"] = rng.choice([0, 1, 1, 2])
        if self.chance(0.3):
            vehicle["end"] = self.place(rng.randrange(DEPOTS))
        if self.chance(0.25):
            vehicle["available_from"] = _clock(rng.randint(0, 10 + self.rush // 2))
        if self.chance(0.25):
            vehicle["available_until"] = _clock(rng.randint(30 + self.rush // 2, self.horizon))
        if self.chance(0.35):
            vehicle["max_duration_min"] = rng.randint(25, 55)
        if self.chance(0.4):
            vehicle["fixed_cost"] = rng.choice([3, 15, 40])
        return vehicle

    def request(self, index):
        rng = self.random
        if self.shared_places:
            origin, destination = (rng.randrange(DEPOTS - 1, len(self.points)) for _ in range(2))
        else:
            origin, destination = DEPOTS + index, DEPOTS + self.size + index
        direct = min(self.minutes[origin][destination], 20)
        ready = 8 + rng.randint(0, self.rush)
        request = {"id": f"r{index}", "pickup": self.stop(origin), "dropoff": self.stop(destination)}
        ride = (
            round(direct + rng.choice([0, 4, 8, 12, 16, 20] if self.roomy else [0, 4, 8, 12, 15]), 2) + 0.01
        )
        if self.chance(self.appointments):
            # The drop-off opens so late that the ride limit holds the pickup back, and with it the
            # stops of whoever shares the vehicle, some of them past their `latest`.
            opens = ready + math.ceil(ride) + rng.randint(0, 6)
            request["max_ride_min"] = ride
            request["pickup"] |= self.window(ready, rng.choice([2, 8, 12, 20]))
            request["dropoff"] |= self.window(opens, rng.choice([0, 4, 10]))
        else:
            request["pickup"] |= self.window(ready, rng.choice([0, 5, 10, 15, 20]))
            if self.chance(0.7):
                request["dropoff"]["latest"] = _clock(ready + round(direct) + rng.randint(4, 25))
            if self.chance(0.5):
                request["max_ride_min"] = round(ride) if self.map == "grid" else ride
        request["load"] = self.load(lone_wheelchair := self.wheelchairs and self.chance(0.2))
        if lone_wheelchair or (self.wheelchairs and self.chance(0.25)):
            request["wheelchairs"] = 1
        if self.own_costs and self.chance(0.5):
            request["late_cost_per_min"] = rng.choice([0, 0.1, 2, 8])
        if self.own_costs and self.chance(0.4):
            request["unserved_cost"] = rng.choice([0, 6, 15, 35, 500])
        return request

    def stop(self, place):
        stop = self.place(place)
        if self.chance(self.soft):
            stop["window"] = "soft"
            if self.chance(0.4):
                stop["max_late_min"] = self.random.choice([0, 3, 8, 15])
        if self.chance(0.15):
            stop["service_min"] = self.random.choice([0, 3])
        return stop

    def window(self, opens, width):
        return {"earliest": _clock(opens), "latest": _clock(opens + width)}

    def load(self, lone_wheelchair):
        rng = self.random
        booked = 0 if lone_wheelchair else rng.choice([1, 1, 1, 2, 2, 3])
        if self.chance(0.35):
            return booked
        low, high = max(0, booked - self.chance(0.3)), booked + rng.choice([1, 1, 2])
        if self.model == "histogram" or self.chance(0.2):
            weights = {
                size: rng.randint(8, 30) if size == booked else rng.randint(1, 3)
                for size in range(low, high + 1)
            }
            return {"booked": booked, "histogram": {str(size): weight for size, weight in weights.items()}}
        mean = booked + rng.choice([0, 0.02, 0.1, 0.2, 0.5])
        load = {"booked": booked, "min": low, "max": high, "mean": mean}
        if self.chance(0.3):
            load["variance"] = (mean - low) * (high - mean) * rng.choice([0, 0.3, 0.8])
        return load
