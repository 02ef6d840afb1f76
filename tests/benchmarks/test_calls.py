import pytest

from app.calendar.days import with_defaults
from benchmarks.bad_day import in_the_future
from benchmarks.calls import Effort, book_by_phone, paid_hours
from benchmarks.days import chattanooga_day
from solver.formats.rounds import validate_round
from solver.solve import solve
from tests.needs import public_data

HOURS_AT_ONCE = 76.4
"""Stated, since plans within 0.4% of the best cost take from 74.9 to 76.8, as they trade vans for hours."""


@pytest.mark.slow
def test_a_real_day_booked_by_phone_takes_within_five_percent_of_the_paid_hours():
    round_ = in_the_future(validate_round(chattanooga_day(public_data("trips").parent, 0, "paid")))

    day = book_by_phone(round_, Effort(calls=10, between=0.4, last=6), seed=0)

    assert (len(day.carriers), day.plan.breaches) == (len(round_.requests), [])
    assert paid_hours(day.plan) < 1.05 * HOURS_AT_ONCE
    assert day.plan.objective < 1.06 * solve(with_defaults(round_), work_limit=6, threads=1).objective
