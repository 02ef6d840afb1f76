"""A vehicle's distances: by its odometer where two believable readings enclose them, else by the plan."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.report.figures.duties import Purpose, Stretch
from solver.report.figures.report import Source

TOP_SPEED_KMH = 130
_MOST_EXTRA_KM, _MOST_SAVED_KM = 100, 10
"""Beyond twice and half the planned distance, which allow for detours and for rough estimates."""


class OdometerPoint(NamedTuple):
    time: float
    """Unix time."""
    km: float


class Distance(NamedTuple):
    purpose: Purpose
    km: float
    source: Source
    read: bool = False
    """It is part of what an odometer counted, even where the plan says which part."""


class Doubt(NamedTuple):
    """Two readings that are not believed, since the plan had a very different distance between them."""

    first: OdometerPoint
    last: OdometerPoint
    planned_km: float


def measure(
    stretches: Sequence[Stretch], readings: Sequence[OdometerPoint]
) -> tuple[list[Distance], list[Doubt]]:
    """A distance for each stretch. The readings are in order of time."""
    distances, doubts = [Distance(each.purpose, each.km, "plan") for each in stretches], []
    for (start, first), (end, last) in pairwise(_at_the_joins(stretches, readings).items()):
        planned = sum(each.km for each in stretches[start:end])
        if _believable(first, last, planned):
            distances[start:end] = _shared_out(last.km - first.km, stretches[start:end])
        else:
            doubts.append(Doubt(first, last, planned))
    return distances, doubts


def total_source(distances: Iterable[Distance]) -> Source:
    return common_source("odometer" if each.read else "plan" for each in distances)


def common_source(sources: Iterable[Source]) -> Source:
    found = set(sources) or {"plan"}
    return found.pop() if len(found) == 1 else "mixed"


def _at_the_joins(
    stretches: Sequence[Stretch], readings: Sequence[OdometerPoint]
) -> dict[int, OdometerPoint]:
    """By the number of stretches before it: the day's first reading, and the last at each later join."""
    joins: dict[int, OdometerPoint] = {}
    for reading in readings:
        done = sum(each.until <= reading.time for each in stretches)
        midway = done < len(stretches) and stretches[done].since < reading.time
        if not midway and (done or not joins):
            joins[done] = reading
    return joins


def _believable(first: OdometerPoint, last: OdometerPoint, planned_km: float) -> bool:
    """A round whose matrix has no distances plans none, so only the time speaks."""
    most = TOP_SPEED_KMH * (last.time - first.time) / 3600
    if planned_km:
        most = min(most, 2 * planned_km)
    return max(0, planned_km / 2 - _MOST_SAVED_KM) < last.km - first.km <= most + _MOST_EXTRA_KM


def _shared_out(km: float, stretches: Sequence[Stretch]) -> Iterator[Distance]:
    """Driving without revenue takes what was planned for it, and revenue service the rest."""
    revenue = [each for each in stretches if each.purpose == "revenue"]
    others = [each for each in stretches if each.purpose != "revenue"]
    without_revenue = min(km, sum(each.km for each in others)) if revenue else km
    pure = len({each.purpose for each in stretches}) == 1
    for alike, total in ((revenue, km - without_revenue), (others, without_revenue)):
        planned = sum(each.km for each in alike)
        source: Source = "odometer" if pure else "plan" if revenue and alike is others else "mixed"
        for each in alike:
            share = each.km / planned if planned else 1 / len(alike)
            yield Distance(each.purpose, total * share, source, read=True)
