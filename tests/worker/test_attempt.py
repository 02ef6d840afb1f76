"""What goes wrong in the worker itself, around the solve."""

from sqlalchemy import text

from app.solving import leases
from tests.service.documents import small_round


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
