"""The road server comes, goes or slows down under a plan."""

from dataclasses import dataclass, replace

import pytest

from solver.check import check
from solver.dispatch.advance import advance
from solver.dispatch.bookings import add_requests, cancel_request
from solver.dispatch.join import join
from solver.dispatch.on_demand import on_demand
from solver.documents.policy import Travel
from solver.documents.request import Request
from solver.errors import ConflictError, InputError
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


def test_slower_roads_refuse_riders_until_a_solve():
    day = solved(ROUND, roads=FAST)
    with pytest.raises(ConflictError, match="travel times have changed"):
        on_demand(*day, NEW, now=at(0), roads=SLOW)
    with pytest.raises(ConflictError, match="travel times have changed"):
        join(*day, "easy", extra=1, now=at(0), roads=SLOW)


def test_a_booking_is_added_on_slower_roads():
    round_, plan = add_requests(*solved(ROUND, roads=FAST), [NEW], roads=SLOW)
    assert reasons(plan) == {"urgent": "pending", "new": "pending"}
    assert check(round_, plan, roads=SLOW) == []


def test_a_plan_keeps_its_estimates_when_roads_appear():
    _, plan = cancel_request(*solved(ROUND), "easy", roads=SLOW)
    assert (plan.travel_source, list(times(plan))) == ("estimate", ["urgent"])


def test_only_a_solve_takes_a_plan_off_the_roads():
    day = solved(ROUND, roads=FAST)
    with pytest.raises(ConflictError, match="made on roads"):
        cancel_request(*day, "easy")
    with pytest.raises(InputError, match="needs a road server"):
        check(*day)
    round_, plan = advance(*day, at(1))
    assert solved(round_, previous=plan)[1].travel_source == "estimate"
