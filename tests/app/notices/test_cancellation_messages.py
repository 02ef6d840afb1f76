"""Whoever loses a ride is told, however they lose it. The clock stands two days before the round."""

from datetime import timedelta

import pytest
import time_machine
from typer.testing import CliRunner

from app.cli.main import cli
from tests.service.agency import ok
from tests.service.documents import at, booking, small_round
from tests.service.listening import listening
from tests.solver.street import START

CANCELLED, PROMISED = "pickup.cancelled", "pickup.promised"
on_sqlite = pytest.mark.parametrize("api", ["sqlite"], indirect=True)


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(START - timedelta(days=2)) as traveller:
        yield traveller


@pytest.fixture
def news(api):
    with listening(api) as news:
        yield news


def promised(api, news, **fields):
    """A round in which rider-1 to rider-3 have been told their promises for r1 to r3."""
    path = api.solved(small_round(**fields))
    ok(api.dispatcher.post(f"{path}/confirm"))
    news()
    return path


def report(api, path, request, kind, minute):
    ok(api.dispatcher.post(f"{path}/requests/{request}/events", json={"kind": kind, "time": at(minute)}))


@on_sqlite
def test_erasing_a_round_cancels_the_promises_of_those_who_still_wait(api, news):
    path = promised(api, news)
    ok(api.dispatcher.post(f"{path}/requests", json=booking(9)))
    report(api, path, "r1", "picked_up", 30)
    news()

    ok(api.dispatcher.delete(path))

    assert sorted(news()) == [(CANCELLED, "r2", "rider-2"), (CANCELLED, "r3", "rider-3")]


def test_of_an_erased_rounds_waiting_messages_only_the_cancellations_are_sent(api, news):
    path = api.solved(small_round(2))
    ok(api.dispatcher.post(f"{path}/confirm"))
    ok(api.dispatcher.delete(f"{path}/requests/r1"))

    ok(api.dispatcher.delete(path))

    assert sorted(news()) == [(CANCELLED, "r1", "rider-1"), (CANCELLED, "r2", "rider-2")]


@on_sqlite
@pytest.mark.parametrize("how", ["delete", "purge"])
def test_a_round_that_is_over_is_erased_with_its_messages_and_tells_nobody(api, news, clock, how):
    path = promised(api, news)
    ok(api.dispatcher.delete(f"{path}/requests/r1"))
    assert b"rider-1" in api.stored_bytes()
    clock.shift(timedelta(days=2, hours=23))

    if how == "delete":
        ok(api.dispatcher.delete(path))
    else:
        folder = {"MICROTRANSIT_DATA_DIR": str(api.settings.data_dir), "MICROTRANSIT_DATABASE_URL": None}
        assert "Erased 1 round" in CliRunner().invoke(cli, "purge --older-than 1h", env=folder).stdout

    assert b"rider-1" not in api.stored_bytes()
    assert news() == []


@on_sqlite
def test_a_booking_that_is_given_to_another_rider_is_cancelled_for_the_first(api, news):
    path = promised(api, news)

    def give(request, rider_id, **params):
        ok(api.dispatcher.patch(f"{path}/requests/{request}", json={"rider_id": rider_id}, params=params))
        return news()

    assert give("r1", "ann", dry_run=True) == []
    assert give("r1", "ann") == [(CANCELLED, "r1", "rider-1"), (PROMISED, "r1", "ann")]
    assert give("r1", "ann") == []
    assert give("r2", None) == [(CANCELLED, "r2", "rider-2"), (PROMISED, "r2", None)]
    assert give("r2", "bo") == [(PROMISED, "r2", "bo")]

    report(api, path, "r1", "picked_up", 30)
    news()
    assert give("r1", "cy") == []


@on_sqlite
def test_a_move_is_told_even_if_its_round_is_erased_at_once(api, news):
    source, target = promised(api, news, size=1), api.post(small_round(0), solve=False)

    ok(api.dispatcher.post(f"{source}/requests/r1/move", json={"to_round": target.rpartition("/")[2]}))
    ok(api.dispatcher.delete(source))

    assert news() == [(CANCELLED, "r1", "rider-1")]
