"""Keeps the tests' clock away from the date that their rounds state.

Around a round's own date the service goes by the clock, and refuses the stated times with which the tests
play a day through. So in the fortnight around that date, they run a fortnight earlier.
"""

import os
import runpy
from datetime import UTC, datetime, timedelta
from pathlib import Path

_STATED = datetime(2027, 3, 2, tzinfo=UTC)
_FOLDER = Path(__file__).parent
BEHIND = "TESTS_CLOCK_BEHIND_S"


def keep_away_from_the_stated_date():
    if abs(datetime.now(UTC) - _STATED) < timedelta(days=6) and BEHIND not in os.environ:
        os.environ[BEHIND] = str(timedelta(weeks=2).total_seconds())
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(_FOLDER), os.environ.get("PYTHONPATH")]))
        runpy.run_path(str(_FOLDER / "sitecustomize.py"))


def in_step(context):
    """Gives a browser's window the tests' clock."""
    if BEHIND in os.environ:
        context.clock.set_system_time(datetime.now(UTC))
    return context
