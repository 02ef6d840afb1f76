"""Refuses a query that a route would not read whole, since its caller counts on every part of it."""

from collections.abc import Callable, Coroutine, Iterator
from typing import Any, get_args, get_origin

from fastapi import Request, Response
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute

from solver.errors import Fault, InputError


class Parameters:
    """Those that a route takes in its query."""

    def __init__(self, route: APIRoute) -> None:
        self._repeats = dict(_declared(route.dependant))

    def refuse_others(self, request: Request) -> None:
        if faults := list(self._faults(request)):
            raise InputError(*faults)

    def _faults(self, request: Request) -> Iterator[Fault]:
        seen = set()
        for name, _ in request.query_params.multi_items():
            if name not in self._repeats:
                known = ", ".join(self._repeats) or "none"
                yield Fault(name, f"is not a parameter of this call, which takes {known}")
            elif name in seen and not self._repeats[name]:
                yield Fault(name, "is given more than once, but takes one value")
            seen.add(name)


class OpenRoute(APIRoute):
    """A route that needs no key."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handler, parameters = super().get_route_handler(), Parameters(self)

        async def checked(request: Request) -> Response:
            parameters.refuse_others(request)
            return await handler(request)

        return checked


def _declared(dependant: Dependant) -> Iterator[tuple[str, bool]]:
    """Each name, and whether it takes several values."""
    for field in dependant.query_params:
        kind = field.field_info.annotation
        yield field.alias, list in map(get_origin, (kind, *get_args(kind)))
    for needed in dependant.dependencies:
        yield from _declared(needed)
