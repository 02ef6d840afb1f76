"""The test plays the assistants, one step at a time, beside a solve's real runner."""

import threading
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from app.platform import queue
from app.platform.columns import now
from app.rounds.solve_tables import AssistantRow, PartRow
from app.runtime.sweeper import Sweeper
from app.solving import leases, parts
from benchmarks.synthetic import synthetic_round
from solver.check import check
from solver.documents.round import Round
from solver.solve import solve
from tests.app.solving.test_leases import claim, step
from tests.service.clients import wait_for
from tests.service.documents import small_round
from tests.solver.engine.parts.rounds import make_large
from worker.assisting import assist
from worker.sharing import PartLostError, SharedParts


class Sharing:
    """A solve that has one assistant."""

    def __init__(self, api, path, lease, runner):
        self.api, self.path, self.lease, self.runner = api, path, lease, runner
        assert runner.slots == 0
        self.assistant = wait_for(lambda: step(api, parts.join, run_id=lease.run_id, threads=4))
        wait_for(lambda: self.stays() and runner.slots == 5)

    def stays(self):
        return step(self.api, parts.stay, assistant_id=self.assistant, run_id=self.lease.run_id)

    def take(self):
        self.stays()
        return step(self.api, parts.take_part, assistant_id=self.assistant, run_id=self.lease.run_id)

    def stored(self):
        with self.api.database.read() as session:
            return session.scalars(select(PartRow.packed)).all()

    def submit(self, part):
        future = self.runner.submit(part, 0.1)
        wait_for(lambda: self.stays() and part in self.stored())
        return future


@pytest.fixture
def sharing(api):
    path = api.post(small_round())
    lease = claim(api)
    with SharedParts(api.settings, lease).running() as runner:
        yield Sharing(api, path, lease, runner)


def test_outcomes_come_back_and_a_silent_assistant_costs_only_its_part(sharing, api):
    first, second, stale = map(sharing.submit, [b"first", b"second", b"stale"])
    stale.cancel()
    wait_for(lambda: sharing.stays() and b"stale" not in sharing.stored())
    (part_id, packed), _ = sharing.take(), sharing.take()
    step(api, parts.hand_in, part_id=part_id, outcome=packed.upper())
    assert (first.result(60), sharing.take(), api.status(sharing.path)["assistants"]) == (b"FIRST", None, 1)

    with api.database.write() as session:
        session.execute(update(AssistantRow).values(seen_at=now() - timedelta(seconds=10)))

    assert isinstance(second.exception(60), PartLostError)
    assert (sharing.runner.slots, sharing.stored(), api.status(sharing.path)["assistants"]) == (0, [], 0)
    metrics = api.anonymous.get("/metrics").text
    assert "microtransit_parts_solved 1.0" in metrics
    assert "microtransit_parts_lost 1.0" in metrics


@pytest.mark.parametrize("ending", ["erasure", "handing back", "deletion"])
def test_no_place_stays_behind(sharing, api, ending):
    waiting = sharing.submit(b"a rider's door")

    if ending == "erasure":
        assert api.admin.delete("/v1/riders/rider-1?cancel_trips=true").is_success
    elif ending == "deletion":
        assert api.admin.delete(sharing.path).is_success
    else:
        step(api, leases.hand_back, lease=sharing.lease)

    assert (sharing.stored(), sharing.stays()) == ([], False)
    assert isinstance(waiting.exception(60), PartLostError)
    sharing.runner.submit(b"the same door", 0.1)
    found = parts.Exchange(0, 0, {})
    assert step(api, parts.settle, lease=sharing.lease, found=found, given_up=[], new=[b"again"]) is None
    assert (sharing.runner.slots, sharing.stored()) == (0, [])


def test_cancelling_dismisses_the_assistants(sharing, api):
    api.dispatcher.post(f"{sharing.path}/cancel")

    assert not sharing.stays()
    assert step(api, parts.join, run_id=sharing.lease.run_id, threads=1) is None


def test_calls_for_assistants_neither_pile_up_nor_hold_up_a_solve(sharing, api):
    celery, sweeper = queue.celery_app(api.settings), Sweeper(api.settings, api.database, beside_calls=True)
    celery.control.purge()
    for _ in range(3):
        sweeper.sweep()
    assert queue.count_messages(celery) == 1
    celery.control.purge()

    api.post(small_round())
    assist(api.settings, api.database, sharing.lease.run_id, threading.Event())

    assert step(api, parts.later_assistants, assistant_id=sharing.assistant) == 0


@pytest.mark.slow
def test_an_assistant_that_answers_nonsense_costs_only_its_parts(sharing, api, monkeypatch):
    make_large(monkeypatch)
    round_, stop, answered = Round.model_validate(synthetic_round(120, seed=0)), threading.Event(), []

    def answer():
        for nonsense in b"", b"\xff{", b'{"tours": [[0, [7, 7, 9999]]], "iterations": 1, "spent": 1}', b"":
            step(api, parts.hand_in, part_id=wait_for(sharing.take)[0], outcome=nonsense)
            answered.append(nonsense)
        stop.set()

    threading.Thread(target=answer, daemon=True).start()
    plan = solve(round_, time_limit=100, threads=1, runner=sharing.runner, stop=stop)

    assert (len(answered), check(round_, plan), plan.unserved) == (4, [], [])
