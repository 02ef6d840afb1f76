"""An idle worker solves the parts of another's large run, until any other work waits."""

import logging
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

from sqlalchemy.orm import Session

from app.platform.database import Database
from app.platform.settings import Settings
from app.solving import parts, priority
from app.studies import trials
from solver.engine.parts.part import solve_part
from solver.kernel import Halt
from worker.process import SolveProcess
from worker.solving import Failure

log = logging.getLogger(__name__)
_BEAT_S, _LOOK_EVERY_S = 0.2, 0.05
_HAND_IN_S = 0.5
"""How long it has for what it has found, once it must leave."""


def assist(settings: Settings, database: Database, run_id: int, stopping: threading.Event) -> None:
    with database.write() as session:
        if _waiting_work(session):
            return
        assistant_id = parts.join(session, run_id=run_id, threads=settings.solver_threads)
    if assistant_id is None:
        return

    def is_wanted(session: Session) -> bool:
        """Only as many leave as are needed elsewhere, and the last to join go first."""
        waiting = _waiting_work(session)
        needed_elsewhere = waiting and waiting > parts.later_assistants(session, assistant_id=assistant_id)
        return not needed_elsewhere and parts.stay(session, assistant_id=assistant_id, run_id=run_id)

    log.info("assisting", extra={"run_id": run_id})
    with closing(SolveProcess(partial(solve_parts, settings, run_id, assistant_id))) as process:
        deadline = math.inf
        while (last := next(process.messages(wait_s=_BEAT_S), None)) is None and time.monotonic() < deadline:
            with database.write() as session:
                if deadline == math.inf and (stopping.is_set() or not is_wanted(session)):
                    process.ask_to_stop()
                    deadline = time.monotonic() + _HAND_IN_S
    with database.write() as session:
        parts.leave(session, assistant_id=assistant_id)
    if isinstance(last, Failure):
        log.warning("assisting failed", extra={"run_id": run_id, "cause": last.trace})
    else:
        log.info("assisted", extra={"run_id": run_id, "parts": last})


def _waiting_work(session: Session) -> int:
    return priority.count_waiting(session) + trials.count_waiting(session)


def solve_parts(
    settings: Settings, run_id: int, assistant_id: int, _send: Callable[[int], None], stop: threading.Event
) -> int:
    """Returns how many. One that fails ends them all, and the solve finds their assistant gone."""
    halt = Halt(math.inf)

    def one_by_one() -> int:
        solved = 0
        try:
            while not stop.is_set():
                with database.write() as session:
                    taken = parts.take_part(session, assistant_id=assistant_id, run_id=run_id)
                if taken is None:
                    stop.wait(_LOOK_EVERY_S)
                    continue
                outcome = solve_part(taken[1], halt.within(math.inf))
                with database.write() as session:
                    parts.hand_in(session, part_id=taken[0], outcome=outcome)
                solved += 1
        finally:
            stop.set()
        return solved

    with closing(Database(settings)) as database, ThreadPoolExecutor(settings.solver_threads) as pool:
        threads = [pool.submit(one_by_one) for _ in range(settings.solver_threads)]
        stop.wait()
        halt.request()
        return sum(thread.result() for thread in threads)
