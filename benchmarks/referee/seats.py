"""Loads, and whether they fit a vehicle under each risk model."""

import math
from collections import defaultdict
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

Json = dict[str, Any]
Law = dict[int, float]
EPS = 1e-7


@dataclass(frozen=True)
class Load:
    booked: int
    mean: float
    low: int
    high: int
    variance: float
    histogram: Law


def read_load(spec: int | Json) -> Load:
    spec = {"booked": spec} if isinstance(spec, int) else spec
    booked: int = spec["booked"]
    if "histogram" in spec:
        total = sum(spec["histogram"].values())
        law = {int(size): weight / total for size, weight in spec["histogram"].items() if weight}
        mean = sum(size * p for size, p in law.items())
        variance = sum((size - mean) ** 2 * p for size, p in law.items())
        return Load(booked, mean, min(law), max(law), variance, law)
    mean, low, high = spec.get("mean", booked), spec.get("min", booked), spec.get("max", booked)
    variance = spec.get("variance", (mean - low) * (high - mean))
    return Load(booked, mean, low, high, variance, {low: 1.0} if low == high else {})


def convolve(laws: list[Law]) -> Law:
    total = {0: 1.0}
    for law in laws:
        step: Law = defaultdict(float)
        for x, p in total.items():
            for y, q in law.items():
                step[x + y] += p * q
        total = step
    return total


def extreme_total(loads: list[Load], independent: bool) -> Law:
    """The total when every party is at its min or its max, keeping its mean."""
    base = sum(load.low for load in loads)
    jumps = [((x.mean - x.low) / (x.high - x.low), x.high - x.low) for x in loads if x.high > x.low]
    if independent:
        return convolve([{base: 1.0}] + [{0: 1 - p, width: p} for p, width in jumps])
    total, above = {}, 1.0
    for p, width in sorted(jumps, reverse=True):
        total[base], above, base = above - p, p, base + width
    return total | {base: above}


def tight_risk(loads: list[Load], seats: int, independent: bool) -> float:
    total = extreme_total(loads, independent).items()
    return min(
        1.0, *(sum(p * (x - h) for x, p in total if x > h) / (seats + 1 - h) for h in range(seats + 1))
    )


def seats_fit(loads: list[Load], seats: int, risk: Json) -> bool:
    model: str = risk.get("model", "tight")
    psi: float = risk.get("violation_probability", 0.05)
    mean = sum(load.mean for load in loads)
    if model == "deterministic":
        return sum(load.booked for load in loads) <= seats
    if model == "bounded_support":
        gamma = math.sqrt(math.log(1 / psi) / 2)
        return mean + gamma * sum(load.high - load.low for load in loads) <= seats + EPS
    if model in ("tight", "tight_independent"):
        return tight_risk(loads, seats, model == "tight_independent") <= psi + 1e-9
    if model == "histogram":
        total = convolve([load.histogram for load in loads])
        return sum(p for x, p in total.items() if x > seats) <= psi + 1e-9
    rho = risk.get("correlation", 0.0)
    variance = (1 - rho) * sum(load.variance for load in loads)
    variance += rho * sum(math.sqrt(load.variance) for load in loads) ** 2
    factor = {"normal": NormalDist().inv_cdf(1 - psi), "mean_variance": math.sqrt(1 / psi - 1)}
    return mean + factor[model] * math.sqrt(variance) <= seats + EPS
