from contextlib import closing
from datetime import timedelta

from sqlalchemy import func, select, update

from app.accounts.tables import TokenRow
from app.platform import queue
from app.platform.columns import now
from app.platform.http.replies import ReplyRow
from app.solving import leases, sweep
from tests.service.documents import small_round
from tests.service.servers import own_redis


def test_a_run_that_cannot_be_taken_back_keeps_no_other_from_being_sent(sqlite_api, monkeypatch):
    api, sent = sqlite_api, []
    api.post(small_round())
    api.post(small_round())
    stuck, waiting = api.queued()
    with api.database.write() as session:
        leases.claim(session, run_id=stuck, lease_s=-1)
    monkeypatch.setattr(sweep, "take_back", lambda session, **_: 1 / 0)
    monkeypatch.setattr(queue, "send_tasks", lambda celery, task, ids: sent.extend(ids))

    api.app.state.sweeper.sweep()

    assert sent == [waiting]


def test_redis_does_not_fill_up_while_no_worker_listens(make_api, monkeypatch):
    monkeypatch.setattr(queue, "MOST_MESSAGES", 3)
    with own_redis() as redis, closing(redis.client):
        api = make_api(broker_url=redis.url, lease_s=1e-6)
        api.post(small_round())

        def messages_after(sweeps):
            for _ in range(sweeps):
                api.app.state.sweeper.sweep()
            return redis.client.llen(api.settings.queue)

        assert messages_after(6) == 3
        redis.client.flushall()
        assert messages_after(1) == 1


def test_expired_tokens_and_day_old_replies_are_erased(api):
    for name in ("old", "new"):
        api.rider(name)
        api.dispatcher.post("/v1/rounds?solve=false", json=small_round(), headers={"Idempotency-Key": name})
        if name == "old":
            with api.database.write() as session:
                session.execute(update(TokenRow).values(expires_at=now()))
                session.execute(update(ReplyRow).values(created_at=now() - timedelta(hours=25)))

    api.app.state.sweeper.sweep()

    with api.database.read() as session:
        assert session.scalars(select(TokenRow.rider_id)).all() == ["new"]
        assert session.scalar(select(func.count()).select_from(ReplyRow)) == 1
