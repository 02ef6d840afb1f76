"""An upgrade is killed while it stores the rounds anew."""

import multiprocessing
import os
import signal
from contextlib import closing
from datetime import datetime

import pytest
import time_machine
from sqlalchemy import func, select

from app.log.tables import ChangeRow
from app.platform.database import Database
from app.upgrade import rounds
from app.upgrade.schema import open_database
from tests.release.opened import dumps, lost_from_reads, restored, served
from tests.release.recorded import recorded
from tests.release.test_agency import MAY_DIFFER


def upgrade_until_killed(settings, then):
    """It dies once it has written the third round, before it commits."""
    store, stored = rounds._store, []

    def store_and_die(*arguments):
        stored.append(store(*arguments))
        if len(stored) == 3:
            os.kill(os.getpid(), signal.SIGKILL)

    rounds._store = store_and_die
    with time_machine.travel(then):
        open_database(settings)


def upgraded(database):
    with database.read() as session:
        return session.scalar(select(func.count()).where(ChangeRow.kind == "upgrade"))


@pytest.mark.slow
@pytest.mark.parametrize("dump", dumps("agency-sqlite", "agency-postgres"))
def test_an_upgrade_that_is_killed_loses_nothing_and_goes_on(dump, tmp_path):
    then = datetime.fromisoformat(recorded(dump.parent, dump.stem)["time"])
    with restored(dump, tmp_path) as settings:
        process = multiprocessing.get_context("spawn").Process(
            target=upgrade_until_killed, args=[settings, then]
        )
        process.start()
        process.join()
        with closing(Database(settings)) as database:
            assert (process.exitcode, upgraded(database)) == (-signal.SIGKILL, 2)

        with time_machine.travel(then), served(dump, settings) as api:
            assert upgraded(api.database) == 4
            assert [loss for loss in lost_from_reads(api) if not MAY_DIFFER.match(loss)] == []
