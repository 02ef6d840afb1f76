"""Each process keeps Days in memory, and none may go on from one that the database does not hold."""

import sqlite3
from contextlib import closing

import pytest

from app.booking.commands import Cancel
from app.log.changes import SERVICE
from tests.service.dispatching import Desk
from tests.solver.street import ride, street, times, van


def booking(number):
    return ride(f"r{number}", number, number + 1, (20 * number, 20 * number + 10))


@pytest.fixture
def desks(make_api):
    one = make_api()
    desk = Desk.planned(one, street(booking(1), booking(2), vehicles=[van(2)]))
    return desk, Desk(make_api(emptied=False), desk.path)


def book_in_turn(desks, numbers):
    for k, number in enumerate(numbers):
        assert desks[k % len(desks)].ask(booking(number)).json()["accepted"]


def test_a_change_that_fails_midway_is_forgotten(desks):
    first, second = desks
    opener = first.api.app.state.rounds
    with first.api.database.writing_session() as session:
        opener.lock(session, first.id, SERVICE).do(Cancel("r1"))
        assert "r1" not in opener.lock(session, first.id, SERVICE).day.requests
    book_in_turn([second, first], [3, 4, 5])
    assert times(first.plan()).keys() == {"r1", "r2", "r3", "r4", "r5"}


def test_a_restored_database_is_read_afresh(desks):
    first, second = desks
    book_in_turn([first], [3])
    with closing(sqlite3.connect(":memory:")) as backup:
        with closing(first.api.database.engine.raw_connection()) as live:
            live.driver_connection.backup(backup)
        book_in_turn([first], [4])
        with closing(first.api.database.engine.raw_connection()) as live:
            backup.backup(live.driver_connection)
    second.api.app.state.rounds.days.forget(second.id)
    book_in_turn([second, second, first, second], [5, 6, 7, 8])
    assert times(first.plan()).keys() == {f"r{number}" for number in (1, 2, 3, 5, 6, 7, 8)}
