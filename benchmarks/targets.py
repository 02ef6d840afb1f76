"""What a suite's results should show. Each target is a figure over all its rounds, and a ceiling."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from benchmarks.runs import Case, Peer, Run
from solver.formats.instances import VEHICLE_COST


def strongest(peers: Mapping[Peer, Run]) -> Run | None:
    return min(peers.values(), key=lambda run: (bool(run.faults), run.objective), default=None)


@dataclass(frozen=True)
class Result:
    case: Case
    time_limit: float
    ours: Run
    peers: Mapping[Peer, Run]
    matching_limit: float | None = None
    """The shortest limit tried at which our plan was as cheap as the strongest peer's."""

    @property
    def peer(self) -> Run | None:
        return strongest(self.peers)

    @property
    def excess_distance(self) -> float | None:
        """Over the best known plan's, where that has as many vehicles."""
        case, ours = self.case, self.ours
        if case.best_known is None or ours.vehicles != case.fewest_vehicles or ours.unserved:
            return None
        return (ours.objective - case.best_known) / (case.best_known - VEHICLE_COST * ours.vehicles)

    @property
    def trips_an_hour(self) -> float:
        return (len(self.case.document["requests"]) - self.ours.unserved) / (self.ours.duty_hours or math.inf)


@dataclass(frozen=True)
class Target:
    figure: str
    ceiling: float
    format: str
    measure: Callable[[Sequence[Result]], float]
    needs_peer: bool = False

    def verdict(self, results: Sequence[Result]) -> str:
        if self.needs_peer and any(result.peer is None for result in results):
            return f"not measured: {self.figure}"
        value = self.measure(results)
        if math.isnan(value):
            return f"not measured: {self.figure}"
        outcome = "met" if value <= self.ceiling else "MISSED"
        shown = self.format.format(value) if math.isfinite(value) else "never"
        return f"{outcome}: {self.figure}: {shown} (target: at most {self.format.format(self.ceiling)})"


def _worst(figure: str, ceiling: float, format: str, measure: Callable[[Result], float]) -> Target:
    return Target(figure, ceiling, format, lambda results: max(map(measure, results)))


def proven_within(seconds: float) -> Target:
    return _worst(
        "slowest proof", seconds, "{:.2f} s", lambda r: r.ours.seconds if r.ours.proven else math.inf
    )


def first_plan(seconds: float) -> Target:
    return _worst("slowest first plan", seconds, "{:.2f} s", lambda r: r.ours.first_plan_seconds)


def unserved(share: float) -> Target:
    return _worst(
        "most unserved", share, "{:.2%}", lambda r: r.ours.unserved / len(r.case.document["requests"])
    )


def objective(cost: float) -> Target:
    return _worst("objective", cost, "{:,.1f}", lambda r: r.ours.objective)


def paid_minutes_a_trip(minutes: float) -> Target:
    return _worst("most paid minutes a trip", minutes, "{:.1f}", lambda r: 60 / r.trips_an_hour)


def _gap(result: Result) -> float:
    return math.inf if result.ours.gap is None else result.ours.gap


def gap(share: float) -> Target:
    return _worst("largest gap", share, "{:.2%}", _gap)


def mean_gap(share: float) -> Target:
    return Target("mean gap", share, "{:.2%}", lambda results: fmean(map(_gap, results)))


def unproven(count: int) -> Target:
    return Target(
        "rounds not proven", count, "{:.0f}", lambda results: sum(not r.ours.proven for r in results)
    )


def memory(megabytes: float) -> Target:
    return _worst("peak memory", megabytes, "{:,.0f} MB", lambda r: r.ours.peak_mb)


def on_time() -> Target:
    figure = "longest overrun beyond the time limit plus 10%"
    return _worst(figure, 2, "{:.2f} s", lambda r: r.ours.seconds - 1.1 * r.time_limit)


def above_best_known(share: float) -> Target:
    def measure(results: Sequence[Result]) -> float:
        return fmean(r.ours.objective / r.case.best_known - 1 for r in results if r.case.best_known)

    return Target("mean excess over the best known", share, "{:.2%}", measure)


def extra_vehicles(share: float) -> Target:
    def measure(results: Sequence[Result]) -> float:
        if any(r.ours.unserved for r in results):
            return math.inf
        return sum(r.ours.vehicles for r in results) / sum(r.case.fewest_vehicles or 0 for r in results) - 1

    return Target("vehicles above the best known, in all", share, "{:.2%}", measure)


def extra_distance(share: float) -> Target:
    def measure(results: Sequence[Result]) -> float:
        return fmean([r.excess_distance for r in results if r.excess_distance is not None] or [math.nan])

    return Target("mean distance above the best known, with equal fleets", share, "{:.2%}", measure)


def matches_peer_within(seconds: float) -> Target:
    def measure(results: Sequence[Result]) -> float:
        return max(r.matching_limit or math.inf for r in results)

    return Target("longest limit to match the strongest peer", seconds, "{:g} s", measure, needs_peer=True)


def time_against_peer(ratio: float) -> Target:
    def measure(results: Sequence[Result]) -> float:
        return sum(r.ours.seconds for r in results) / sum(r.peer.seconds for r in results if r.peer)

    return Target("total time over the peer's", ratio, "{:.3f}", measure, needs_peer=True)


def saving_against_peer(share: float) -> Target:
    def measure(results: Sequence[Result]) -> float:
        return max(r.ours.objective / r.peer.objective for r in results if r.peer)

    return Target("largest cost over the peer's", 1 - share, "{:.3f}", measure, needs_peer=True)
