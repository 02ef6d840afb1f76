"""Sample averages of actual less booked party size, by area and time of day.

A request's cell holds the past trips like it. Around that lie ever wider cells, and last an assumed law. Each
cell counts its own trips in full, and borrows from the next wider one as many as it lacks to be trusted.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import floor

from pydantic import BaseModel, ConfigDict

from solver import limits
from solver.documents.load import Load
from solver.documents.request import Request
from solver.documents.round import Round
from solver.history.trips import PastTrip

Law = dict[int, float]
Cell = tuple[object, ...]
Surprises = defaultdict[Cell | None, Counter[int]]
"""For each cell, how many parties were larger than booked by how much."""

_AREA_DEGREES = 0.02  # about 2 km
_AREAS_ACROSS_DISTRICT = 5
_BAND_HOURS = 3
_TRUSTED_TRIPS = 50
_LEAST_BORROWED = 5
_ASSUMED: Law = {0: 0.8, 1: 0.15, 2: 0.05}
_NEGLIGIBLE_SHARE_OF_PSI = 0.01


class Evidence(BaseModel):
    """The past trips behind an estimate, from the most alike outward. No trip is counted twice."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    area: int
    """From the same area and time of day, and likewise booked alone or as a group."""
    district: int
    """From the areas around it."""
    time_of_day: int
    """From anywhere else at that time of day."""
    other_times: int
    other_sizes: int


class LoadEstimate(BaseModel):
    """In seats, as a request's load is."""

    request: str
    booked: int
    mean: float
    variance: float
    min: int
    max: int
    histogram: dict[int, float]
    trips: Evidence


def estimate_loads(round_: Round, history: Iterable[PastTrip]) -> list[LoadEstimate]:
    """An estimate for each request that no vehicle has reached yet."""
    return estimates_from(round_, count_surprises(history))


def count_surprises(history: Iterable[PastTrip]) -> Surprises:
    surprises: Surprises = defaultdict(Counter)
    alike = Counter((booked, actual, _area(lat, lon), hour) for booked, actual, lat, lon, hour in history)
    for (booked, actual, area, hour), count in alike.items():
        for cell in _cells(booked, area, hour):
            surprises[cell][actual - booked] += count
    surprises.pop(None, None)
    return surprises


def estimates_from(round_: Round, surprises: Surprises) -> list[LoadEstimate]:
    settled: set[str | None] = {event.request for event in round_.events}
    settled |= {call.request for journey in round_.under_way for call in journey.calls}
    negligible = _NEGLIGIBLE_SHARE_OF_PSI * round_.risk.violation_probability
    estimates = []
    for request in round_.requests:
        if request.id not in settled:
            people, place = request.load.booked + request.wheelchairs, request.pickup
            cells = _cells(people, _area(place.lat, place.lon), _hour(request))
            estimates.append(_estimate(request, [surprises[cell] for cell in cells], negligible))
    return estimates


def cautions(estimates: Sequence[LoadEstimate]) -> list[str]:
    """Says so where the history hardly bears on the round."""
    if any(item.trips.area or item.trips.district for item in estimates) or not estimates:
        return []
    if any(estimates[0].trips.model_dump().values()):
        return ["No past trip is near any request at its time of day; check the history's places and times."]
    return ["There are no past trips, so every estimate is the assumed law alone."]


def with_loads(round_: Round, estimates: Iterable[LoadEstimate]) -> Round:
    """The round with these estimates as its loads. A histogram serves every risk model."""
    loads = {item.request: Load(booked=item.booked, histogram=item.histogram) for item in estimates}
    return round_.replace(
        requests=[
            request.model_copy(update={"load": loads[request.id]}) if request.id in loads else request
            for request in round_.requests
        ]
    )


def _hour(request: Request) -> int | None:
    moment = (
        request.pickup.earliest or request.pickup.latest or request.dropoff.earliest or request.dropoff.latest
    )
    return moment.hour if moment else None


def _area(lat: float | None, lon: float | None) -> tuple[int, int] | None:
    return None if lat is None or lon is None else (floor(lat / _AREA_DEGREES), floor(lon / _AREA_DEGREES))


def _cells(people: int, area: tuple[int, int] | None, hour: int | None) -> list[Cell | None]:
    """Narrowest first, each inside the next. None where the place or the time is unknown."""
    size = (people > 1,)
    if hour is None:
        return [None, None, None, size, ()]
    band = (*size, hour // _BAND_HOURS)
    if area is None:
        return [None, None, band, size, ()]
    north, east = area
    district = (*band, north // _AREAS_ACROSS_DISTRICT, east // _AREAS_ACROSS_DISTRICT)
    return [(*district, north, east), district, band, size, ()]


def _estimate(request: Request, cells: list[Counter[int]], negligible: float) -> LoadEstimate:
    rings = [cell - inner for cell, inner in zip(cells, [Counter(), *cells], strict=False)]
    law = _ASSUMED
    for ring in reversed(rings):
        borrowed = max(_TRUSTED_TRIPS - ring.total(), _LEAST_BORROWED)
        law = {n: (ring[n] + borrowed * law.get(n, 0)) / (ring.total() + borrowed) for n in {*ring, *law}}
    booked = request.load.booked
    histogram = _histogram(booked, law, negligible)
    party = Load(booked=booked, histogram=histogram).party
    return LoadEstimate(
        request=request.id,
        booked=booked,
        mean=round(party.mean, 6),
        variance=round(party.variance, 6),
        min=party.min,
        max=party.max,
        histogram=histogram,
        trips=Evidence(
            **{name: ring.total() for name, ring in zip(Evidence.model_fields, rings, strict=True)}
        ),
    )


def _histogram(booked: int, law: Law, negligible: float) -> Law:
    """Folds negligible tails inward, or one freak party would widen the bounds of every load."""
    chances: defaultdict[int, float] = defaultdict(float)
    for surprise, chance in law.items():
        chances[min(max(booked + surprise, 0), limits.MAX_PEOPLE)] += chance
    sizes = sorted(chances)
    while sizes[-1] > booked + 1 and chances[sizes[-1]] < negligible:
        largest = sizes.pop()
        chances[sizes[-1]] += chances[largest]
    while sizes[0] < booked and chances[sizes[0]] < negligible:
        smallest = sizes.pop(0)
        chances[sizes[0]] += chances[smallest]
    return {size: float(f"{chances[size]:.4g}") for size in sizes}
