"""One attempt at a study's trial. It gives up its worker as soon as a round needs one."""

import logging
import threading
from collections.abc import Callable
from contextlib import closing
from functools import partial

from app.platform.columns import Json
from app.platform.database import Database
from app.platform.settings import Settings, roads
from app.studies import trials
from app.studies.method import Sources, StudyStep
from app.studies.methods import METHODS
from app.studies.trials import Claim
from solver.travel.cache import MemoryCache
from worker.process import SolveProcess
from worker.solving import Failure

log = logging.getLogger(__name__)
_BEAT_S = 0.1


def attempt_trial(settings: Settings, database: Database, trial_id: int, stopping: threading.Event) -> None:
    lease_s, attempts = settings.lease_s, settings.max_attempts
    with database.write() as session:
        claim = trials.claim(session, trial_id=trial_id, lease_s=lease_s, max_attempts=attempts)
    if claim is None:
        return
    with closing(SolveProcess(partial(run_trial, settings, claim))) as process:
        while (result := next(process.messages(wait_s=_BEAT_S), None)) is None:
            with database.write() as session:
                if not trials.keep_going(session, claim, lease_s=lease_s, stopping=stopping.is_set()):
                    return
    with database.write() as session:
        if isinstance(result, Failure):
            log.warning("trial failed", extra={"study_id": claim.study_id, "cause": result.trace})
            trials.fail(
                session, claim, cause=result.cause, retry_in_s=result.retry_in_s, max_attempts=attempts
            )
        else:
            trials.finish(session, claim, result)


def run_trial(
    settings: Settings, claim: Claim, _send: Callable[[Json | StudyStep], None], _stop: threading.Event
) -> Json | StudyStep:
    method = METHODS[claim.kind]
    if claim.trial is None:
        return method.next_step(claim.question, claim.tried)
    with closing(Database(settings)) as database:
        # A cache on disk would keep riders' places where no erasure finds them.
        return method.run(claim.question, claim.trial, Sources(database, roads(settings, MemoryCache())))
