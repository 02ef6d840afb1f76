"""Where a solve lets a stop stay over the limit on lateness: nobody loses a ride or a promise for a risk."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import get_args

from solver.dispatch.replan.attempt import Orders
from solver.documents.request import StopKind
from solver.model.caution import caution_of
from solver.model.day import Day
from solver.rules.safe_clock import safe_arrivals
from solver.rules.timing import timed


def eased(day: Day, current: Orders, owed: Iterable[str]) -> Day:
    """Each of the `owed` may be as much at risk as in the `current` orders, or freely if on none."""
    if caution_of(day.settings) is None:
        return day
    timetables = (timed(day, day.timetable(name), order) for name, order in current.items())
    arrivals = {key: time for each in timetables for key, time in safe_arrivals(day, each).items()}
    keys = ((request, kind) for request in owed for kind in get_args(StopKind))
    return replace(day, eased={key: arrivals.get(key, math.inf) for key in keys})


def riders_of(orders: Orders) -> set[str]:
    return {request for order in orders.values() for request, _ in order}
