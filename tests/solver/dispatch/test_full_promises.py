from datetime import timedelta

import pytest

from solver.dispatch.reading import resume_day
from solver.formats.rounds import validate_round
from solver.rules.promises import promised
from tests.service.documents import at, booking, small_round

SOFT = {"window": "soft", "max_late_min": 20}


@pytest.mark.parametrize(
    ("window", "planned", "cut", "full"),
    [
        ({"latest": at(75)}, 60, (60, 70), (60, 75)),
        ({"latest": at(75)}, 75, (70, 75), (60, 75)),
        ({"latest": at(75)} | SOFT, 74, (69, 84), (60, 75)),
        ({"latest": at(75)} | SOFT, 80, (75, 90), (65, 80)),
        ({"latest": at(68)}, 62, (60, 68), (60, 68)),
        ({"latest": at(150)}, 100, (95, 110), (95, 110)),
    ],
)
def test_a_full_promise_is_shifted_into_the_window(window, planned, cut, full):
    request = booking(1, pickup={"lat": 41.9, "lon": -87.76, "earliest": at(60)} | window)

    def promise(**policy):
        day = resume_day(validate_round(small_round(requests=[request], policy=policy)), None)
        made = promised(day, day.requests["r1"], day.clock.moment(planned))
        ends = made.promised_from, made.promised_until
        return tuple((end - day.settings.start) / timedelta(minutes=1) for end in ends)

    assert (promise(), promise(promise_in_full=True)) == (cut, full)
