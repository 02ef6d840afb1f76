"""What goes wrong in the worker itself, around the solve."""

from datetime import timedelta

from sqlalchemy import select, text

from app.rounds.solve_tables import SolveRow
from app.solving import leases
from tests.service.clients import wait_for
from tests.service.documents import small_round
from worker import attempt


def test_a_plan_that_cannot_be_stored_fails_its_round_with_the_cause(sqlite_api, monkeypatch):
    def refuse(*_, **__):
        raise OverflowError("too long")

    monkeypatch.setattr(leases, "finish", refuse)
    path = sqlite_api.post(small_round())

    sqlite_api.work()

    status = sqlite_api.status(path)
    assert (status["state"], status["attempts"]) == ("failed", 3)
    assert "OverflowError: too long" in status["error"]


def test_an_older_worker_says_to_upgrade(sqlite_api):
    path = sqlite_api.solved(small_round())
    sqlite_api.dispatcher.post(f"{path}/solve")
    with sqlite_api.database.write() as session:
        session.execute(text("UPDATE plans SET format_version = 2"))

    sqlite_api.work()

    status = sqlite_api.status(path)
    assert (status["state"], status["attempts"], "Upgrade" in status["error"]) == ("failed", 1, True)


def test_the_lease_is_kept_while_a_plan_is_taken_in(make_api, monkeypatch):
    api, adopted = make_api(lease_s=0.6), attempt.adopted

    def due_at():
        with api.database.read() as session:
            return session.scalar(select(SolveRow.due_at))

    def outlasting_the_lease(*arguments):
        first = due_at()
        wait_for(lambda: due_at() > first + timedelta(seconds=0.6), timeout_s=30)
        return adopted(*arguments)

    monkeypatch.setattr(attempt, "adopted", outlasting_the_lease)

    assert api.status(api.solved(small_round()))["attempts"] == 1
