from datetime import UTC, date, datetime, timedelta

import time_machine

from app.platform.http.examples.dates import with_coming_dates
from app.platform.http.examples.rounds import ROUND
from solver.documents.round import Round


def test_the_example_round_is_always_a_tuesday_morning_a_few_days_ahead():
    for days in range(0, 3000, 37):
        now = datetime(2026, 12, 1, 23, tzinfo=UTC) + timedelta(days=days)
        with time_machine.travel(now.timestamp()):
            start = Round.model_validate(with_coming_dates(ROUND)).start
        assert f"{start:%a %H:%M}" == "Tue 06:00"
        assert timedelta(days=2) < start - now < timedelta(days=10)


def test_a_service_that_keeps_running_moves_its_examples_on(sqlite_api):
    for today, wednesday in ((date(2027, 3, 2), "2027-03-10"), (date(2031, 7, 4), "2031-07-09")):
        with time_machine.travel(today):
            booking = sqlite_api.app.openapi()["paths"]["/v1/trips"]["post"]["requestBody"]
        assert booking["content"]["application/json"]["schema"]["examples"][0]["date"] == wednesday
