"""A change's effect as the log stores it."""

import json
import zlib
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, TypeVar

from pydantic import BaseModel

from app.platform.columns import Json
from solver.dispatch.effects import DayHeader, Effect, Image
from solver.documents.events import Event
from solver.documents.plan import Unserved
from solver.documents.request import Request

T = TypeVar("T")


def pack(effect: Effect) -> bytes:
    def dumped(parts: Iterable[BaseModel | None]) -> list[Json | None]:
        return [part.model_dump(mode="json", exclude_defaults=True) if part else None for part in parts]

    document = {
        "standing": effect.standing,
        "settings": effect.settings,
        "requests": {name: dumped(pair) for name, pair in effect.requests.items()},
        "events": [dumped(pair) for pair in effect.events.values()],
        "timetables": effect.timetables,
        "proven": effect.proven,
        "reasons": dumped(effect.reasons),
    }
    return zlib.compress(json.dumps(document, default=datetime.isoformat).encode(), level=1)


def unpack(packed: bytes) -> Effect:
    document = json.loads(zlib.decompress(packed))
    events = [_pair(Event.model_validate, pair) for pair in document["events"]]
    before, after = map(_standing, document["standing"])
    return Effect(
        standing=(before, after),
        settings=document["settings"] and tuple(document["settings"]),
        requests={name: _pair(Request.model_validate, pair) for name, pair in document["requests"].items()},
        events={next(filter(None, pair)).key: pair for pair in events},
        timetables={
            name: (image_of(old), image_of(new)) for name, (old, new) in document["timetables"].items()
        },
        proven=document["proven"],
        reasons=tuple(map(Unserved.model_validate, document["reasons"])),
    )


def image_of(stored: list[Any]) -> Image:
    activities, past, now = stored
    return Image(tuple(map(tuple, activities)), past, now)


def _standing(stored: list[Any]) -> DayHeader:
    start, now, told = (time and datetime.fromisoformat(time) for time in stored[:3])
    return DayHeader(start, now, told, tuple(stored[3]))


def _pair(read: Callable[[Json], T], pair: list[Json | None]) -> tuple[T | None, T | None]:
    before, after = (None if part is None else read(part) for part in pair)
    return before, after
