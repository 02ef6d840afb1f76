"""Whose trips and places a call may reach."""

from typing import Annotated

from fastapi import Depends, HTTPException, Query

from app.platform.callers import Caller
from app.platform.http.dependencies import ThisCaller
from solver.documents.fields import Name

_NAMED = "Reach only this rider's. A rider's token needs none."


def rider_meant(caller: Caller, named: str | None) -> str | None:
    """A token stands for its own rider. Naming another gets 403, whether or not there is such a rider."""
    if named and not caller.reaches(named):
        raise HTTPException(403, "This token is for another rider.")
    return named or caller.rider_id


async def _named_rider(
    caller: ThisCaller, rider_id: Annotated[Name | None, Query(description=_NAMED)] = None
) -> str | None:
    return rider_meant(caller, rider_id)


NamedRider = Annotated[str | None, Depends(_named_rider)]
