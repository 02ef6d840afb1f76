from datetime import UTC, datetime

import pytest

from app.demo.drivers import Mishaps
from benchmarks.bad_day import BadDay, as_a_calendar_day, in_the_future, in_the_past
from benchmarks.replay import Replay
from benchmarks.service import throwaway_service
from solver.documents.policy import Replanning
from solver.documents.round import Round
from tests.service.documents import small_round
from tests.service.fixtures import embedded  # noqa: F401


def test_a_past_day_is_moved_to_the_same_weekday_and_local_times():
    old = Round.model_validate_json(
        Round.model_validate(small_round()).model_dump_json().replace("2027-03-02", "2021-03-02")
    )
    new = in_the_future(old)
    assert new.start > datetime.now(UTC)
    assert {f"{each.requests[0].pickup.earliest:%a %H:%M}" for each in (old, new)} == {"Tue 06:30"}


@pytest.mark.slow
def test_every_trip_is_reported_and_slower_drivers_are_less_often_on_time(embedded):  # noqa: F811
    document = small_round(8)
    document["vehicles"][0]["count"] = 3
    round_, shares = in_the_future(Round.model_validate(document)), []
    for slowness, replanning in (
        (0.5, Replanning()),
        (4, Replanning(when_stale=True, overdue_min=15, time_limit_s=0.2)),
    ):
        replay = Replay(embedded.dispatcher, round_)
        replay.solve_and_confirm(round_.start, 2)
        mishaps = Mishaps(seed=0, late_share=0, slowness=slowness, no_show_share=0.3)

        report = BadDay(replay, round_, mishaps, replanning).play([])

        away = sum(mishaps.stays_away(request.id) for request in round_.requests)
        assert (report["completed"], report["unreported"], away > 0) == (8 - away, 0, True)
        assert (report["solves"] > 0) == replanning.when_stale
        shares.append(report["on_time_share"])
    assert shares[0] > shares[1]


@pytest.mark.slow
def test_a_day_that_is_played_in_the_past_teaches_the_service():
    round_ = in_the_future(Round.model_validate(small_round(8)))
    past = in_the_past(round_, 7)
    with throwaway_service() as client:
        replay = Replay(client, past)
        replay.solve_and_confirm(past.start, 1)
        BadDay(replay, past, Mishaps(0, late_share=0, slowness=1.2, no_show_share=0), Replanning()).play([])
        as_a_calendar_day(client, round_)

        assert client.post("/v1/driving-times/fit").json()["days"] == 1
