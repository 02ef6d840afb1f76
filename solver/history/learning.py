"""Learns a round's driving and boarding times from its history."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from solver.documents.plan import Result
from solver.documents.policy import Policy, Spread, Travel
from solver.documents.round import Round
from solver.history.drives import Boarding, History, given_minutes, kinds_of
from solver.history.speeds import SpeedFit, deviation, fit_speeds
from solver.travel.sources import Roads

SHORTEST_BOARDING_MIN, _LONGEST_BOARDING_MIN = 0.25, 30
"""Anything quicker is two buttons pressed together."""
_FEWEST_BOARDINGS, _PRIOR_BOARDINGS, _MOST_CHANGE_A_BOARDING = 10, 8, 0.03
_MOST_DRIVES, _MOST_ON_ROADS = 30_000, 5_000


class BoardingTimes(Result):
    """The minutes are null where too few were timed."""

    boardings: int
    service_min: float | None = None
    wheelchair_boardings: int
    wheelchair_service_min: float | None = None
    spread: float | None = None

    def applied(self, policy: Policy) -> Policy:
        learned = self.model_dump(include={"service_min", "wheelchair_service_min"}, exclude_none=True)
        return policy.model_copy(update=learned)


@dataclass(frozen=True)
class Learned:
    speeds: SpeedFit
    boarding: BoardingTimes

    def travel(self, kinds: Collection[str]) -> Travel:
        travel = self.speeds.travel(kinds)
        if self.boarding.spread is None:
            return travel
        spread = dict(travel.spread or Spread()) | {"stop": self.boarding.spread}
        return travel.model_copy(update={"spread": Spread.model_validate(spread)})

    def applied(self, round_: Round) -> Round:
        """It has a spread even where nothing was learnt."""
        travel = self.travel(kinds_of(day_of(round_)))
        travel = travel.model_copy(update={"spread": travel.spread or Spread()})
        learned = {"travel": travel, "policy": self.boarding.applied(round_.policy)}
        return round_.model_copy(
            update={name: x for name, x in learned.items() if x != getattr(round_, name)}
        )


def day_of(round_: Round) -> date:
    """The date on which most of it lies."""
    return (round_.start + (round_.end - round_.start) / 2).date()


def learn(round_: Round, history: History, roads: Roads | None = None) -> Learned:
    """The round's own times are the prior. Of very many drives, an even sample is used."""
    source = round_.travel.source or ("osrm" if roads else "estimate")
    count = min(len(history.drives), _MOST_ON_ROADS if source == "osrm" else _MOST_DRIVES)
    drives = [history.drives[k * len(history.drives) // count] for k in range(count)]
    speeds = fit_speeds(round_.travel, source, drives, given_minutes(round_, drives, roads))
    return Learned(speeds, _fit_boarding(round_, history.boardings))


def _fit_boarding(round_: Round, boardings: Sequence[Boarding]) -> BoardingTimes:
    true = [each for each in boardings if SHORTEST_BOARDING_MIN <= each.minutes <= _LONGEST_BOARDING_MIN]
    walking, wheeled = ([x.minutes for x in true if x.wheelchair == chair] for chair in (False, True))
    policy, prior = round_.policy, (round_.travel.spread or Spread()).stop
    usual = _mean(walking, policy.service_min)
    own = policy.wheelchair_service_min
    logs = [
        np.log(each) - np.log(np.median(each))
        for each in (walking, wheeled)
        if len(each) >= _FEWEST_BOARDINGS
    ]
    spread = None
    if count := sum(map(len, logs)):
        weight = count / (count + _FEWEST_BOARDINGS + _PRIOR_BOARDINGS)
        spread = round(min(1.0, weight * deviation(np.concatenate(logs)) + (1 - weight) * prior), 3)
    return BoardingTimes(
        boardings=len(walking),
        service_min=usual,
        wheelchair_boardings=len(wheeled),
        wheelchair_service_min=_mean(wheeled, (usual or policy.service_min) if own is None else own),
        spread=spread,
    )


def _mean(minutes: Sequence[float], prior: float) -> float | None:
    """Without the wild ones, and drawn towards the prior."""
    if len(minutes) < _FEWEST_BOARDINGS:
        return None
    logs = np.log(minutes)
    near = np.exp(logs[np.abs(logs - np.median(logs)) <= 3 * max(deviation(logs), 0.1)])
    prior, most = max(prior, SHORTEST_BOARDING_MIN), _MOST_CHANGE_A_BOARDING * len(near)
    change = math.log(near.mean() / prior) * len(near) / (len(near) + _PRIOR_BOARDINGS)
    return round(prior * math.exp(min(max(change, -most), most)), 2)
