"""Seeded days by a moving clock, with automatic planning, two dispatchers and drivers without a signal.

For a longer run: MICROTRANSIT_TEST_DAYS=200 pytest -m '' this_file.
"""

import os

import pytest
import time_machine

from tests.service.messy.calendar_day import CalendarDay
from tests.service.messy.day import MessyDay
from tests.solver.street import at

QUICK = 2
FOUND_FAULTS = {53, 86, 103, 111, 143, 179}
SEEDS = sorted({*range(int(os.environ.get("MICROTRANSIT_TEST_DAYS", 9))), *FOUND_FAULTS})


@pytest.mark.parametrize("seed", [pytest.param(s, marks=[pytest.mark.slow] * (s >= QUICK)) for s in SEEDS])
def test_no_trip_is_lost_and_nobody_planned_in_the_past(make_api, seed):
    kind = "postgres" if seed % 5 == 4 else "sqlite"
    day = CalendarDay if seed % 3 == 1 else MessyDay
    with time_machine.travel(at(-60), tick=False) as traveller:
        day(seed, [make_api(kind), make_api(kind, emptied=False)], traveller).run()
