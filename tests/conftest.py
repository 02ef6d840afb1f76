import os
import tempfile
from collections import Counter

from hypothesis import HealthCheck, settings

from tests.clock import keep_away_from_the_stated_date
from tests.osrm import town_graph, town_roads  # noqa: F401

keep_away_from_the_stated_date()

# Else a map in the developer's own data folder would give the tests' rounds its roads.
_DATA_HOME = tempfile.TemporaryDirectory()
os.environ["XDG_DATA_HOME"] = _DATA_HOME.name

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_terminal_summary(terminalreporter):
    """A line for each reason to skip, where pytest would give one for each test."""
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", ()))
    for reason, count in reasons.most_common():
        terminalreporter.write_line(f"{count:4} skipped: {reason.removeprefix('Skipped: ')}")
