"""Fits a round's correction, hourly factors and spread to drives that have been timed.

It is one regression on the logarithm of each drive's time. Its unknowns are changes to the round's own
figures, and each is held back by a penalty, so that few drives move them little. Far-off drives count less,
or not at all.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from solver.documents import policy
from solver.documents.plan import Result
from solver.documents.policy import SlowArea, Spread, TimeCorrection, Travel, TravelSource
from solver.documents.request import Place
from solver.history.drives import PastDrive
from solver.travel.correction import KM_A_DEGREE, Corrector, area_weights, by_direction, by_length
from solver.travel.estimate import great_circle_km
from solver.travel.matrices import Table

FEWEST = 20
_SHORTEST_MIN, _LONGEST_MIN, _FASTEST_KM_A_MIN = 0.5, 240, 2.2
_QUICKEST, _SLOWEST = 0.2, 10
"""Of the time that the round gave the drive."""
_NOISIEST = 0.55
"""Real drives stray from the fit by a standard deviation of about 0.3."""
_FULL_WEIGHT, _FAR_OFF, _FOLDS = 0.3, 4.5, 5
_Z90 = NormalDist().inv_cdf(0.9)

# Each penalty is worth that many drives which agree with the round.
_LEVEL, _BEND, _SLOPE, _AREA, _DIRECTION, _TURN = 0.05, 10, 2, 2, 2, 10
_WHOLE, _WHOLE_FADES = 45, 70
_HOUR, _NEXT_HOUR, _RUSH, _SPREAD, _DAYS = 3, 20, 0.25, 30, 5
_RUSH_HOURS = (
    np.array([-5, -6, -6, -6, -6, -5, -2, 2, 4, 2, 1, 1, 1, 1, 2, 4, 5, 5, 3, 0, -2, -3, -3, -4]) / 20
)
"""An assumed shape of a town's day. The drives say how much of it holds, and it fills hours without any."""


class Accuracy(Result):
    """How well the learnt times predict past drives.

    Each drive is judged by a fit that did not see it, nor its day where there are five days or more.
    """

    verdict: Literal["learned", "too_few", "too_dirty"]
    """Unless it is `learned`, the times stay as they were."""
    drives: int
    left_out: int
    """Of those: they are too short to tell anything, cannot be true, or lie off the map."""
    error_before: float | None = None
    """The median of |planned − true| / true, with the times as they were."""
    error: float | None = None
    beyond_90th: float | None = None
    """The share that took longer than the 90th percentile that the spread implies."""


@dataclass(frozen=True)
class _Design:
    """The regression's columns: a level, lengths, directions, areas, and 25 for each kind of day."""

    prior: TimeCorrection
    kinds: Sequence[str]

    def columns(
        self, drives: Sequence[PastDrive], given: Table, origins: Table, destinations: Table
    ) -> Table:
        prior = self.prior
        centres = np.array([(area.lat, area.lon) for area in prior.areas]).reshape(-1, 2)
        hours = np.c_[np.eye(24), _RUSH_HOURS][[drive.start.hour for drive in drives]]
        return np.column_stack(
            [
                np.ones(len(drives)),
                *(by_length(unit, given) for unit in np.eye(len(prior.by_length))),
                *(
                    by_direction(unit * (prior.of != "matrix"), origins, destinations)
                    for unit in np.eye(policy.DIRECTIONS)
                ),
                sum(area_weights(end, centres, prior.area_km) for end in (origins, destinations)) / 2,
                hours,
                *(hours * np.array([[kind in drive.kinds] for drive in drives]) for kind in self.kinds),
            ]
        )

    def penalty(self) -> Table:
        def steps(size: int) -> Table:
            around = np.eye(size) - np.roll(np.eye(size), 1, axis=0)
            return np.asarray(around.T @ around)

        slopes, bends = (np.diff(np.eye(len(self.prior.by_length)), n, axis=0) for n in (1, 2))
        hours = [_HOUR * np.eye(24) + _NEXT_HOUR * steps(24), _RUSH * np.eye(1)]
        blocks = [
            _LEVEL * np.eye(1),
            _SLOPE * slopes.T @ slopes + _BEND * bends.T @ bends + 1,
            _DIRECTION * np.eye(policy.DIRECTIONS) + _TURN * steps(policy.DIRECTIONS),
            _AREA * np.eye(len(self.prior.areas)),
            *hours * (1 + len(self.kinds)),
        ]
        whole, top = np.zeros((sum(map(len, blocks)),) * 2), 0
        for block in blocks:
            whole[top : top + len(block), top : (top := top + len(block))] = block
        return whole

    def travel(self, travel: Travel, found: Table, kinds: Collection[str]) -> Travel:
        prior = self.prior
        ends = np.cumsum([1, len(prior.by_length), policy.DIRECTIONS, len(prior.areas)])
        level, lengths, directions, areas, rest = np.split(found, ends)
        ours = rest.reshape(-1, 25)[[True, *(kind in kinds for kind in self.kinds)]].sum(axis=0)
        hours = ours[:24] + ours[24] * _RUSH_HOURS
        minutes = np.array(policy.CORRECTED_MINUTES)
        # A longer drive takes no less time.
        times = np.maximum.accumulate(minutes * prior.by_length * np.exp(level + lengths + hours.mean()))
        factors = _rounded(np.exp(areas) * [area.factor for area in prior.areas])
        correction = TimeCorrection(
            of=prior.of,
            by_length=_rounded(times / minutes),
            by_direction=_rounded(np.exp(directions) * prior.by_direction),
            areas=tuple(
                SlowArea(lat=x.lat, lon=x.lon, factor=f) for x, f in zip(prior.areas, factors, strict=True)
            ),
            area_km=prior.area_km,
        )
        hourly = list(_rounded(np.exp(hours - hours.mean()) * (travel.hourly or 1)))
        return travel.model_copy(update={"correction": correction, "hourly": hourly})


@dataclass(frozen=True)
class SpeedFit:
    accuracy: Accuracy
    _prior: Travel
    _found: tuple[_Design, Table] | None = None

    def travel(self, kinds: Collection[str]) -> Travel:
        """For a day of these kinds."""
        return self._found[0].travel(self._prior, self._found[1], kinds) if self._found else self._prior


def fit_speeds(travel: Travel, source: TravelSource, drives: Sequence[PastDrive], given: Table) -> SpeedFit:
    """`given` holds the source's own minutes for each drive."""
    prior = (
        travel.correction
        if travel.correction and travel.correction.of == source
        else TimeCorrection(of=source)
    )
    origins, destinations = _points(d.origin for d in drives), _points(d.destination for d in drives)
    true = np.array([drive.minutes for drive in drives])
    hourly = np.array(travel.hourly or [1.0] * 24)[[drive.start.hour for drive in drives]]
    before = Corrector(prior).each(np.nan_to_num(given), origins, destinations) * hourly
    telling = (given >= _SHORTEST_MIN) & (given <= _LONGEST_MIN)
    kept = telling & (true >= _QUICKEST * before) & (true <= np.minimum(_SLOWEST * before, _LONGEST_MIN))
    kept &= great_circle_km(origins, destinations) <= _FASTEST_KM_A_MIN * true
    accuracy = Accuracy(verdict="too_few", drives=len(drives), left_out=int(np.sum(~kept)))
    if kept.sum() < FEWEST:
        return SpeedFit(accuracy, travel)

    drives = [drive for drive, keep in zip(drives, kept, strict=True) if keep]
    if source != "matrix" and not prior.areas:
        prior = _with_areas(prior, np.r_[origins[kept], destinations[kept]])
    counts = Counter(kind for drive in drives for kind in drive.kinds)
    design = _Design(prior, sorted(kind for kind, count in counts.items() if count < len(drives)))
    columns, penalty = (
        design.columns(drives, given[kept], origins[kept], destinations[kept]),
        design.penalty(),
    )
    excess = np.log(true[kept] / before[kept])
    hours = np.array([24 * drive.start.toordinal() + drive.start.hour for drive in drives])
    found = _regress(columns, excess, penalty)
    errors = _held_out_errors(columns, excess, penalty, hours)
    accuracy.error_before = _median_error(excess)
    if 2 * kept.sum() < telling.sum() or deviation(errors) > _NOISIEST:
        accuracy.verdict = "too_dirty"
        return SpeedFit(accuracy, travel)

    spread = _spread(errors, hours // 24 - hours.min() // 24, travel.spread or Spread())
    total = math.hypot(spread.drive, spread.day)
    found[0] += (to_mean := total**2 / 2 * len(drives) / (len(drives) + _SPREAD))
    accuracy.verdict, accuracy.error = "learned", _median_error(errors - to_mean)
    accuracy.beyond_90th = round(float(np.mean(errors - to_mean > _Z90 * total - total**2 / 2)), 4)
    return SpeedFit(accuracy, travel.model_copy(update={"spread": spread}), (design, found))


def deviation(values: Table) -> float:
    """A standard deviation that a few wild values leave alone."""
    return 1.4826 * float(np.median(np.abs(values - np.median(values))))


def _points(places: Iterable[Place]) -> Table:
    return np.array([(place.lat or 0, place.lon or 0) for place in places], dtype=np.float64).reshape(-1, 2)


def _with_areas(prior: TimeCorrection, places: Table) -> TimeCorrection:
    """The busiest cells of a grid that is coarse enough for them to hold most of the places."""
    size_km, across = 1.5, math.cos(math.radians(round(float(np.median(places[:, 0])))))
    while True:
        degrees = size_km / KM_A_DEGREE / np.array([1, max(across, 0.05)])
        cells, counts = np.unique(np.round(places / degrees), axis=0, return_counts=True)
        busiest = np.argsort(-counts, kind="stable")[: policy.MOST_AREAS]
        if counts[busiest].sum() >= 0.8 * len(places) or size_km > 100:
            break
        size_km *= 2
    centres = np.clip(cells[busiest[counts[busiest] >= FEWEST]] * degrees, [-90, -180], [90, 180]).round(4)
    areas = tuple(SlowArea(lat=lat, lon=lon, factor=1) for lat, lon in centres.tolist())
    return prior.model_copy(update={"areas": areas, "area_km": size_km})


def _regress(columns: Table, targets: Table, penalty: Table) -> Table:
    """Least squares, weighted again and again as Huber's estimator is, and at last without the far-off."""
    errors, usual = targets - np.median(targets), columns.mean(axis=0)
    # The level is held back through the usual drive's whole change, which no other unknown can get round.
    penalty = penalty + _WHOLE * math.exp(-len(targets) / _WHOLE_FADES) * np.outer(usual, usual)
    for turn in range(7):
        weights = _FULL_WEIGHT / np.maximum(np.abs(errors), _FULL_WEIGHT)
        weighted = columns.T * (weights * _is_near(errors) if turn >= 3 else weights)
        found = np.linalg.solve(weighted @ columns + penalty, weighted @ targets)
        errors = targets - columns @ found
    return np.asarray(found)


def _is_near(errors: Table) -> NDArray[np.bool_]:
    return np.asarray(np.abs(errors - np.median(errors)) <= _FAR_OFF * max(deviation(errors), 0.1))


def _held_out_errors(columns: Table, targets: Table, penalty: Table, hours: NDArray[np.intp]) -> Table:
    """Drives at one time share their luck, so whole weeks are held out, or else days, or else hours."""
    spells = hours // (7 * 24), hours // 24, hours // 3, np.arange(len(hours))
    groups = (np.unique(spell, return_inverse=True)[1] for spell in spells)
    folds = next(group for group in groups if group.max() + 1 >= _FOLDS) % _FOLDS
    errors = np.empty(len(targets))
    for held in (folds == fold for fold in range(_FOLDS)):
        errors[held] = targets[held] - columns[held] @ _regress(columns[~held], targets[~held], penalty)
    return errors


def _spread(errors: Table, days: NDArray[np.intp], prior: Spread) -> Spread:
    """It is the slow drives that make a van late, so their 90th percentile sets the deviation."""
    near = _is_near(errors)
    errors, days = errors[near], days[near]
    above = float(np.quantile(errors, 0.905) - np.median(errors)) / _Z90  # A few true ones were far off.
    seen = min(above, 1.5 * deviation(errors)) ** 2
    total = (len(errors) * seen + _SPREAD * (prior.drive**2 + prior.day**2)) / (len(errors) + _SPREAD)
    full = [errors[days == day] for day in np.flatnonzero(np.bincount(days) >= FEWEST)]
    shared = prior.day**2
    if len(full) >= _FOLDS:
        between = np.var([each.mean() for each in full], ddof=1) - np.mean([x.var() / len(x) for x in full])
        shared = (len(full) * max(0.0, float(between)) + _DAYS * shared) / (len(full) + _DAYS)
    shared = min(shared, total / 2)
    drive, day = (round(min(1.0, math.sqrt(variance)), 3) for variance in (total - shared, shared))
    return Spread(drive=drive, day=day, stop=prior.stop)


def _median_error(excess: Table) -> float:
    return round(float(np.median(np.abs(np.expm1(-excess)))), 4)


def _rounded(factors: Table) -> tuple[float, ...]:
    return tuple(np.clip(factors, policy.LEAST_FACTOR, policy.MOST_FACTOR).round(3).tolist())
