"""The road server comes, goes or slows down under a plan."""

from dataclasses import dataclass, replace

import pytest

from solver.check import check
from solver.dispatch.bookings import add_requests, cancel_request
from solver.dispatch.join import join
from solver.dispatch.on_demand import on_demand
from solver.dispatch.reading import resume_day
from solver.documents.policy import Travel
from solver.documents.request import Request
from solver.errors import ConflictError, InputError
from solver.report.round import write_round
from solver.travel.sources import travel_matrices
from tests.osrm import corner
from tests.solver.street import at, reasons, solved, street, times, van


@dataclass
class Roads:
    speed_kmh: float

    def matrices(self, round_):
        straight = round_.replace(travel=Travel(source="estimate", speed_kmh=self.speed_kmh))
        return replace(travel_matrices(straight), source="osrm")


FAST, SLOW = Roads(60), Roads(6)
NEW = Request(id="new", pickup=corner(1, 1), dropoff=corner(2, 2))
ROUND = street(
    Request(id="urgent", pickup=corner(0, 0), dropoff=corner(15, 15) | {"latest": at(20)}),
    Request(id="easy", pickup=corner(3, 3), dropoff=corner(4, 4)),
    vehicles=[van(count=2, start=corner(0, 0))],
    travel={},
)


def resumed(planned_on, roads):
    return resume_day(*solved(ROUND, roads=planned_on), roads)


def test_slower_roads_refuse_riders_until_a_solve():
    day = resumed(FAST, SLOW)
    with pytest.raises(ConflictError, match="travel times have changed"):
        on_demand(day, NEW, now=at(0), roads=SLOW)
    with pytest.raises(ConflictError, match="travel times have changed"):
        join(day, "easy", extra=1, now=at(0))


def test_a_booking_is_added_on_slower_roads():
    day = add_requests(resumed(FAST, SLOW), [NEW], roads=SLOW)
    assert reasons(day.plan) == {"urgent": "pending", "new": "pending"}
    assert check(write_round(day), day.plan, roads=SLOW) == []


def test_a_plan_keeps_its_estimates_when_roads_appear():
    plan = cancel_request(resumed(None, SLOW), "easy").plan
    assert (plan.travel_source, list(times(plan))) == ("estimate", ["urgent"])


def test_a_plan_made_on_roads_needs_them():
    with pytest.raises(ConflictError, match="made on roads"):
        resumed(FAST, None)
    with pytest.raises(InputError, match="needs a road server"):
        check(*solved(ROUND, roads=FAST))
