"""Delivery, to a receiver that checks each message with the public verifier."""

import logging
import socket
import threading
from contextlib import ExitStack, nullcontext, suppress
from datetime import timedelta
from email.utils import format_datetime

import pytest
from sqlalchemy import select, update

from app.notices import deliveries
from app.notices.endpoints import list_endpoints
from app.notices.sender import Sender
from app.notices.tables import MessageRow
from app.platform.columns import now
from app.platform.logs import JsonLines
from app.runtime.sweeper import Sweeper
from tests.service.clients import wait_for
from tests.service.databases import production_settings
from tests.service.dispatching import Desk
from tests.service.documents import DEPOT, small_round
from tests.service.listening import send
from tests.service.receiver import receiving, subscribe
from tests.service.running import kill_tree, run_command, running
from tests.service.servers import free_port
from tests.solver.street import ride, street

A, B = ride("a", 10, 20, (60, 90), rider_id="Quillfeather"), ride("b", 25, 30, (75, 120))


@pytest.fixture
def make_receiver():
    with ExitStack() as stack:

        def make(service, **options):
            receiver = stack.enter_context(receiving())
            receiver.secret = subscribe(service, receiver.url, **options)
            return receiver

        yield make


def promise(api, *requests):
    desk = Desk.planned(api, street(*requests))
    desk.do("POST", "/confirm")
    return desk


def listed(api):
    with api.database.read() as session:
        return list_endpoints(session)


@pytest.fixture
def wait(monkeypatch):
    """Puts the senders' clock that many seconds ahead."""
    return lambda seconds: monkeypatch.setattr(deliveries, "now", lambda: now() + timedelta(seconds=seconds))


def test_a_message_is_repeated_with_its_id_at_longer_pauses_and_erased_once_taken(api, make_receiver, wait):
    receiver, pauses_s = make_receiver(api), []
    receiver.answer = lambda _: (503 if len(receiver.attempts) < 9 else 200, {})
    promise(api, A)

    for attempt in range(9):
        wait(1000 * attempt)
        before = deliveries.now()
        send(api)
        with api.database.read() as session:
            due_at = session.scalar(select(MessageRow.due_at))
        pauses_s.append(((due_at - deliveries.now()).total_seconds(), (due_at - before).total_seconds()))
    assert all(
        low <= s <= high
        for s, (low, high) in zip([2, 4, 8, 16, 32, 64, 128, 256, 300], pauses_s, strict=True)
    )
    assert listed(api)[0][1:] == (1, "HTTP 503")
    wait(9000)
    send(api)

    assert [message["id"] for message in receiver.attempts] == [receiver.accepted[0]["id"]] * 10
    assert receiver.accepted[0]["headers"]["Content-Type"] == "application/json"
    assert listed(api)[0][1:] == (0, None)


def test_a_refused_message_holds_back_only_later_ones_about_its_request(api, make_receiver, wait):
    receiver = make_receiver(api)
    receiver.answer = lambda message: (500 if message["data"]["request"] == "a" else 204, {})
    desk = promise(api, A, B)
    for name in "ab":
        desk.do("DELETE", f"/requests/{name}")

    send(api)
    assert receiver.heard() == [("pickup.promised", "b"), ("pickup.cancelled", "b")]
    assert "pickup.cancelled" not in [m["type"] for m in receiver.attempts if m["data"]["request"] == "a"]
    receiver.answer = lambda _: (204, {})
    wait(400)
    send(api)
    assert receiver.heard()[2:] == [("pickup.promised", "a"), ("pickup.cancelled", "a")]


def test_an_endpoint_that_hangs_delays_no_other_and_no_call(api, make_receiver):
    slow, quick = make_receiver(api), make_receiver(api)
    slow.awake.clear()
    desk = promise(api, A, B)
    sender = Sender(api.settings.model_copy(update={"webhook_timeout_s": 300}), api.database, None)
    sender.send_due_messages()
    wait_for(lambda: len(slow.attempts) == 2)

    desk.do("DELETE", "/requests/a")
    wait_for(lambda: sender.send_due_messages() or len(quick.heard()) == 3)

    assert (len(slow.attempts), api.dispatcher.delete(desk.path).status_code) == (2, 204)
    slow.awake.set()
    sender.stop(patience_s=60)
    assert len(slow.attempts) == 2


def test_senders_that_race_send_each_message_once(api, make_receiver):
    receiver = make_receiver(api)
    promise(api, *(ride(f"r{k}", 1, 2, (10 * k + 1, 10 * k + 5)) for k in range(20)))
    senders = [threading.Thread(target=send, args=[api]) for _ in range(3)]

    for step in (threading.Thread.start, threading.Thread.join):
        for sender in senders:
            step(sender)

    assert len(receiver.attempts) == len(receiver.heard()) == 20


def test_the_api_sends_a_few_messages_a_sweep_and_leaves_a_backlog_to_the_workers(sqlite_api, make_receiver):
    receiver, sweeper = make_receiver(sqlite_api), sqlite_api.app.state.sweeper
    promise(sqlite_api, *(ride(f"r{k}", 1, 2, (10 * k + 1, 10 * k + 5)) for k in range(12)))

    sweeper.sweep()
    for thread in sweeper._sender._threads.values():
        thread.join()

    assert sorted(name for _, name in receiver.heard()) == [f"r{k}" for k in range(8)]


def test_a_reply_that_trickles_in_runs_out_of_time(make_api):
    api = make_api(webhook_timeout_s=0.2)

    def trickle():
        with suppress(OSError), listener.accept()[0] as connection:
            connection.sendall(b"HTTP/1.1 200 OK\r\nPadding: ")
            while not threading.Event().wait(0.02):
                connection.sendall(b".")

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=trickle, daemon=True).start()
        subscribe(api, f"http://127.0.0.1:{listener.getsockname()[1]}")
        promise(api, A)
        send(api)

    assert listed(api)[0][1:] == (1, "no answer within 0.2 s")


def test_an_endpoint_that_is_down_is_tried_with_a_few_messages_only(sqlite_api, monkeypatch):
    subscribe(sqlite_api, f"http://127.0.0.1:{free_port()}")
    promise(sqlite_api, *(ride(f"r{k}", 1, 2, (10 * k + 1, 10 * k + 5)) for k in range(12)))
    monkeypatch.setattr(deliveries, "now", lambda moment=now(): moment)  # noqa: B008

    send(sqlite_api)

    with sqlite_api.database.read() as session:
        assert sorted(session.scalars(select(MessageRow.attempts))) == [0] * 4 + [1] * 8
    assert listed(sqlite_api)[0].failure == "cannot connect"


@pytest.mark.parametrize("form", ["seconds", "date"])
def test_retry_after_holds_back_all_of_an_endpoints_messages(sqlite_api, make_receiver, wait, form):
    api, receiver = sqlite_api, make_receiver(sqlite_api)
    header = "900" if form == "seconds" else format_datetime(now() + timedelta(seconds=900), usegmt=True)
    receiver.answer = lambda _: (429, {"Retry-After": header})
    promise(api, A)
    send(api)
    promise(api, B)
    receiver.answer = lambda _: (204, {})

    for seconds, heard in ((600, 0), (901, 2)):
        wait(seconds)
        send(api)
        assert len(receiver.heard()) == heard


@pytest.mark.parametrize("status", [429, 502, 503, 504])
def test_an_overloaded_endpoint_gets_one_message_at_longer_pauses_until_it_recovers(
    sqlite_api, make_receiver, monkeypatch, status
):
    api, receiver = sqlite_api, make_receiver(sqlite_api)
    receiver.answer = lambda message: (status if message["data"]["request"] == "r0" else 204, {})
    promise(api, *(ride(f"r{k}", 1, 2, (10 * k + 1, 10 * k + 5)) for k in range(20)))
    start = now()

    def attempts_at(seconds):
        monkeypatch.setattr(deliveries, "now", lambda: start + timedelta(seconds=seconds))
        before = len(receiver.attempts)
        send(api)
        return len(receiver.attempts) - before

    assert attempts_at(0) == 8
    receiver.answer = lambda _: (status, {})
    assert [attempts_at(seconds) for seconds in (1, 2, 5, 6, 13, 14)] == [0, 1, 0, 1, 0, 1]
    receiver.answer = lambda _: (204, {})
    assert [attempts_at(seconds) for seconds in (29, 30)] == [0, 13]
    assert len(receiver.heard()) == 20 and listed(api)[0].endpoint.overloads == 0


def test_an_endpoint_that_is_gone_gets_nothing_more(api, make_receiver):
    receiver = make_receiver(api)
    receiver.answer = lambda _: (410, {})
    desk = promise(api, A)
    desk.do("DELETE", "/requests/a")

    send(api)
    promise(api, B)

    [(endpoint, waiting, _)] = listed(api)
    assert (endpoint.disabled, waiting, len(receiver.attempts)) == (True, 0, 1)


def test_no_redirect_is_followed_and_no_proxy_used_but_the_one_that_is_set(make_api, monkeypatch, wait):
    with receiving() as receiver, receiving() as other:
        api = make_api()
        receiver.secret = other.secret = subscribe(api, receiver.url)
        receiver.answer = lambda _: (307, {"Location": other.url})
        for name in ("HTTP_PROXY", "http_proxy", "ALL_PROXY", "NO_PROXY", "no_proxy"):
            monkeypatch.setenv(name, "" if name.lower() == "no_proxy" else other.url)
        promise(api, A)

        send(api)
        assert (len(receiver.attempts), other.attempts) == (1, [])
        assert listed(api)[0].failure == "HTTP 307, a redirect, which is not followed"

        wait(400)
        send(make_api(emptied=False, webhook_proxy=other.url))
        assert [message["path"] for message in other.accepted] == [receiver.url]


def test_a_failure_is_logged_without_the_secret_the_url_or_the_rider(sqlite_api, make_receiver, caplog):
    receiver = make_receiver(sqlite_api)
    receiver.answer = lambda _: (500, {})
    subscribe(sqlite_api, receiver.url.replace("http://", "https://agency:hunter2@"))
    promise(sqlite_api, A)

    with caplog.at_level(logging.DEBUG, logger="app"):
        send(sqlite_api)

    lines = [JsonLines().format(record) for record in caplog.records if record.name.startswith("app.notices")]
    for endpoint, _, failure in listed(sqlite_api):
        assert any(endpoint.id in line and failure in line for line in lines)
    assert listed(sqlite_api)[1].failure.startswith("TLS failed")
    assert not [word for word in ("Quillfeather", "whsec", "hunter2", "/hooks") if word in "".join(lines)]


def test_a_message_is_given_up_after_three_days(api, caplog):
    subscribe(api)
    promise(api, A, B)
    with api.database.write() as session:
        for name, hours in (("a", 73), ("b", 71)):
            times = {"created_at": now() - timedelta(hours=hours), "due_at": now() + timedelta(hours=1)}
            session.execute(update(MessageRow).filter_by(request_id=name).values(times))

    Sweeper(api.settings, api.database).sweep()

    with api.database.read() as session:
        assert session.scalars(select(MessageRow.request_id)).all() == ["b"]
    assert "gave up on 1 " in caplog.text
    gauges = dict(line.split()[:2] for line in api.anonymous.get("/metrics").text.splitlines())
    assert float(gauges["microtransit_webhooks_waiting"]) == 1
    assert float(gauges["microtransit_webhooks_age_seconds"]) // 3600 == 71


@pytest.mark.parametrize(
    "mode", [pytest.param(mode, marks=pytest.mark.slow) for mode in ("embedded", "postgres")]
)
def test_a_running_service_tells_a_whole_day_through_a_kill(tmp_path, mode):
    def soon(minutes):
        return (now() + timedelta(minutes=minutes)).isoformat(timespec="seconds")

    def trip(name, minutes):
        pickup = DEPOT | {"earliest": soon(minutes), "latest": soon(minutes + 20)}
        return {"id": name, "rider_id": "Quillfeather", "pickup": pickup, "dropoff": DEPOT | {"lat": 41.9}}

    with (
        production_settings() if mode == "postgres" else nullcontext({}) as settings,
        running(tmp_path, webhook_timeout_s=2, log_level="DEBUG", **settings) as service,
        receiving() as receiver,
    ):
        added = run_command("webhooks", "add", receiver.url, data_dir=service.settings.data_dir, **settings)
        receiver.secret = added.stdout.strip()
        requests = [trip("near", 15.25), trip("far", 90)]
        path = service.solved(small_round(start=soon(-10), end=soon(180), requests=requests))
        wait_for(receiver.heard)
        receiver.awake.clear()
        assert service.dispatcher.post(f"{path}/confirm").is_success
        cut_off = wait_for(lambda: [m["id"] for m in receiver.attempts if m["type"] == "pickup.promised"])
        assert service.dispatcher.patch(f"{path}/requests/far", json={"vehicle": "van-2"}).is_success
        assert service.dispatcher.delete(f"{path}/requests/far").is_success

        for process in service.processes:
            kill_tree(process.pid)
        receiver.awake.set()
        service.start_server()

        wait_for(lambda: ("pickup.approaching", "near") in receiver.heard())
        assert service.dispatcher.post(f"{path}/requests/near/events", json={"kind": "arrived"}).is_success
        wait_for(lambda: listed(service)[0].waiting == 0)
        logs = service.logs()

    def about(request):
        return [type_.partition(".")[2] for type_, name in receiver.heard() if name == request]

    assert (about(None), about("far")) == (["solved"], ["promised", "changed", "cancelled"])
    assert {"promised", "approaching", "arrived"} <= set(about("near"))
    assert set(cut_off) <= {message["id"] for message in receiver.accepted}
    assert not [word for word in ("Quillfeather", receiver.secret, receiver.url) if word in logs]
