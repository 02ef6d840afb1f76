"""What happens around every route under /v1: key, rate limit, query, body, transaction, replay and ETag."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Sequence
from contextlib import asynccontextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol, TypeVar
from urllib.parse import unquote

from anyio import current_time, from_thread, to_thread
from fastapi import APIRouter, HTTPException, Request, Response, params
from fastapi.routing import APIRoute
from pydantic import TypeAdapter
from sqlalchemy.orm import Session
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import State

from app.platform.callers import ANONYMOUS, Caller
from app.platform.database import ERASED, OUTAGES, QUEUED, is_lock_timeout, is_read_only
from app.platform.drives import DrivesMissing, FetchedDrives
from app.platform.http import access, etags
from app.platform.http.bodies import FORM, ReadRequest, file_in, parse_body, read_body
from app.platform.http.idempotency import IdempotencyKey
from app.platform.http.problems import TRY_AGAIN
from app.platform.http.queries import Parameters
from app.platform.http.service import Service
from app.platform.http.turns import Turn
from solver.documents.round import Round
from solver.errors import Fault, InputError, NotFoundError

T = TypeVar("T")
Handler = Callable[[Request], Awaitable[Response]]
PATIENCE_S = 20.0
"""How long a change may wait for its turn and its locks."""
_MOST_RUNS = 100
_SMALL_BODY = 2 * 2**10
"""In bytes. It is parsed in less time than it takes to hand it to a thread."""


class Versioned(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def version(self) -> int: ...


@dataclass
class Call:
    service: Service
    caller: Caller
    session: Session
    shared: State
    """What the features keep for all calls to this process."""
    turn: Turn
    round: Versioned | None = None
    """The round that it read or changed. A kept reply is erased with it."""
    other_round_id: str | None = None
    """A second round that the reply tells of. A kept reply is erased with that one too."""
    version: int | None = None
    """The version of `round`, where the route knows it without reading the row."""
    last_change: int | None = None
    """Of the trip or record that it read or changed. The ETag then names this, and no round's version."""
    keep_reply: bool = True
    dry_run: bool = False
    override: bool = False
    """A dispatcher books past the agency's zones, hours, notice and eligibility."""
    has_paused: bool = False

    def outside_transaction(self, work: Callable[[], T]) -> T:
        """Does slow work, such as reading a file or asking another server, with no lock or turn held.

        The transaction so far is rolled back, and the session's next use begins another.
        """
        self.session.close()
        self.has_paused = True
        return from_thread.run(self.turn.pause_for, work, self.service.slow_workers)

    @property
    def round_id(self) -> str | None:
        return self.round.id if self.round else None


async def _marks_only() -> None:
    pass


WITHOUT_TURN = params.Depends(_marks_only)
"""Among the dependencies of a route that never uses the call's session, and so need not queue for it.

Such a route reads its own body, which may then be larger than memory.
"""


def operation_id(route: APIRoute) -> str:
    return route.name


def v1_router(tag: str) -> APIRouter:
    return APIRouter(
        prefix="/v1", tags=[tag], route_class=GuardedRoute, generate_unique_id_function=operation_id
    )


class GuardedRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handler = super().get_route_handler()
        roles = [
            role
            for item in self.dependencies
            if isinstance(item, params.Security)
            for role in item.scopes or ()
        ]
        if not roles:
            raise TypeError(f"{self.path} must name who may call it, as in dependencies=[DISPATCHER]")
        model: TypeAdapter[object] | None = None
        if self.body_field and self.body_field.field_info.annotation:
            model = TypeAdapter(self.body_field.field_info.annotation)

        takes_round = self.body_field is not None and self.body_field.field_info.annotation is Round
        without_turn = WITHOUT_TURN in self.dependencies
        takes_file = FORM in (self.openapi_extra or {}).get("requestBody", {}).get("content", ())
        parameters = Parameters(self)

        async def guarded(request: Request) -> Response:
            service: Service = request.app.state.service
            caller = await _admit(service, request, roles)
            parameters.refuse_others(request)
            if without_turn or request.method in ("GET", "HEAD"):
                return await _with_drives(
                    service, partial(_read, service, request, caller, handler, without_turn)
                )
            # No connection is held while the body arrives, which a slow caller can drag out.
            body = await read_body(request, caller, is_round=takes_round)
            once = IdempotencyKey.of(request, caller, body)
            body = await file_in(ReadRequest(request, body)) if takes_file else body
            read = ReadRequest(request, body, await _parse(service, body, model) if model and body else None)
            return await _with_drives(service, partial(_write, service, read, caller, handler, once))

        return guarded


async def _with_drives(
    service: Service, transaction: Callable[[FetchedDrives], Awaitable[Response]]
) -> Response:
    """Runs it again each time that it lacks drives that the road server must give."""
    drives = FetchedDrives()
    for _ in range(_MOST_RUNS):
        try:
            return await transaction(drives)
        except DrivesMissing as missing:
            await to_thread.run_sync(missing.fetch, limiter=service.slow_workers)
    raise HTTPException(
        503, "The round changed again and again while this call waited. Try again.", TRY_AGAIN
    )


async def _read(
    service: Service,
    request: Request,
    caller: Caller,
    handler: Handler,
    without_turn: bool,
    drives: FetchedDrives,
) -> Response:
    turn = Turn(nullcontext if without_turn else lambda: service.readers)
    async with _session(service.database.read(), turn) as session:
        drives.serve_route(session)
        call = request.state.call = Call(service, caller, session, request.app.state, turn)
        response = await handler(request)
        request.state.round_id = call.round_id
        return etags.unless_unchanged(request, response) if _tag(call, response) else response


async def _write(
    service: Service,
    request: Request,
    caller: Caller,
    handler: Handler,
    once: IdempotencyKey | None,
    drives: FetchedDrives,
) -> Response:
    """While it waits for a lock it gives up its turn again and again, so that other changes get by."""
    deadline, round_id = current_time() + PATIENCE_S, request.path_params.get("round_id")
    reconnected = False
    while True:
        turn = Turn(lambda: service.writers.take(round_id, deadline=current_time() + PATIENCE_S))
        try:
            async with _session(service.database.writing_session(), turn) as session:
                drives.serve_route(session)
                return await _act(
                    Call(service, caller, session, request.app.state, turn), request, handler, once
                )
        except OUTAGES as error:
            if is_read_only(error) and not reconnected:
                reconnected = True  # Only the old connections may be read-only, and they have been dropped.
            elif not is_lock_timeout(error) or current_time() >= deadline:
                raise


async def _act(call: Call, request: Request, handler: Handler, once: IdempotencyKey | None) -> Response:
    if once and (earlier := await run_in_threadpool(once.earlier_reply, call.session)):
        return earlier
    request.state.call = call
    try:
        response = await handler(request)
    except InputError:
        await run_in_threadpool(call.session.rollback)
        if earlier := await _answered_meanwhile(call, once):
            return earlier
        raise
    if earlier := await _answered_meanwhile(call, once):
        return earlier
    await run_in_threadpool(_commit, call, once, response)
    request.state.round_id = call.round_id
    return response


async def _answered_meanwhile(call: Call, once: IdempotencyKey | None) -> Response | None:
    """A call that has paused did not hold its key meanwhile, so a repeat may have overtaken it."""
    return await run_in_threadpool(once.earlier_reply, call.session) if once and call.has_paused else None


async def _parse(service: Service, body: bytes, model: TypeAdapter[object]) -> object:
    if len(body) <= _SMALL_BODY:
        return parse_body(body, model)
    async with service.preparers:
        return await run_in_threadpool(parse_body, body, model)


@asynccontextmanager
async def _session(session: Session, turn: Turn) -> AsyncIterator[Session]:
    await turn.take()
    cancelled = False
    try:
        yield session
    except asyncio.CancelledError:
        cancelled = True
        raise
    finally:
        try:
            if session.in_transaction():
                closed = asyncio.get_running_loop().run_in_executor(None, session.close)
                # The server is stopping, and its 503 must not wait for a lock that the route waits for.
                if not cancelled:
                    await closed
        finally:
            await turn.give_up()


async def _admit(service: Service, request: Request, roles: Sequence[str]) -> Caller:
    caller = ANONYMOUS if ANONYMOUS.role in roles else await access.identify(service, request)
    request.state.key_id = caller.key_id
    service.rate_limit.admit(caller)
    access.require_role(caller, roles)
    ids = request.scope["path_params"] = {name: unquote(text) for name, text in request.path_params.items()}
    if any("\0" in text for text in ids.values()):
        raise NotFoundError(Fault("", "No id holds a NUL character."))
    access.require_own_run(caller, ids)
    return caller


def _tag(call: Call, response: Response) -> bool:
    taggable = 200 <= response.status_code < 300 and hasattr(response, "body")
    if taggable:
        etags.tag(response, call.round.version if call.round else call.version, call.last_change)
    return taggable


def _commit(call: Call, once: IdempotencyKey | None, response: Response) -> None:
    session = call.session
    if call.dry_run:
        call.round = None
        session.rollback()
        return
    if call.round or call.last_change is not None:
        _tag(call, response)
    if once and call.keep_reply:
        once.keep(session, response, round_id=call.round_id, other_round_id=call.other_round_id)
    session.commit()
    if session.info.get(QUEUED):
        call.service.wake_sweeper()
    if session.info.get(ERASED):
        call.service.database.scrub()
