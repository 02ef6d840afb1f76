"""What a route can ask for."""

from typing import Annotated

from fastapi import Depends, Header, Query, Request
from sqlalchemy.orm import Session

from app.platform.callers import Caller
from app.platform.http.routing import Call
from app.platform.http.service import Service
from solver import limits

DEFAULT_TIME_LIMIT_S = 60


# These are coroutines only because FastAPI would spend a thread's turn on a plain function.
async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def _call(request: Request) -> Call:
    call: Call = request.state.call
    return call


async def _session(request: Request) -> Session:
    return (await _call(request)).session


async def _caller(request: Request) -> Caller:
    return (await _call(request)).caller


async def _file(request: Request) -> bytes:
    """The guard has taken it out of any form."""
    return await request.body()


SentFile = Annotated[bytes, Depends(_file)]
ThisService = Annotated[Service, Depends(_service)]
ThisCall = Annotated[Call, Depends(_call)]
ThisCaller = Annotated[Caller, Depends(_caller)]
Transaction = Annotated[Session, Depends(_session)]
"""A snapshot for a GET. Otherwise it is committed after the route returns, and rolled back if it raises."""
TimeLimit = Annotated[
    float, Query(gt=0, le=limits.MAX_TIME_LIMIT_S, description="The most seconds that the solve may take.")
]
IfMatch = Annotated[
    str | None, Header(description="The ETag of what you read; 412 if somebody has changed it since.")
]
