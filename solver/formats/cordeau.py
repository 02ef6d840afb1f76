"""The dial-a-ride benchmark format of Cordeau (2006), in the dialects in which it circulates.

A header (vehicles, size, route duration, seats, ride time) is followed by a row for the depot, the n pickups,
their n drop-offs and, in some copies, the end depot. Some headers give the size as n, others as 2n.
"""

import math
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

from solver import limits
from solver.errors import Fault, InputError, LimitError

EPOCH = datetime(2000, 1, 1, tzinfo=UTC)
MAX_REQUESTS = 2_000  # the round holds its distances as a full matrix
_HEADER = ("vehicles", "size", "route duration", "seats", "ride time")
_COLUMNS = ("id", "x", "y", "service time", "load", "earliest", "latest")
_WHOLE = {"vehicles", "size", "seats", "id", "load"}
_SIGNED = {"x", "y", "load"}


class _Node(NamedTuple):
    line: int
    id: float
    x: float
    y: float
    service: float
    load: float
    earliest: float
    latest: float


def cordeau_document(text: str) -> dict[str, Any]:
    """The round document of a Cordeau file."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip(" \t\x1a\xa0")]
    if len(lines) > 2 * MAX_REQUESTS + 3:
        raise LimitError(Fault("", f"a Cordeau file holds at most {MAX_REQUESTS:,} requests"))
    vehicles, size, duration, seats, ride = _numbers(*lines[0], _HEADER)
    nodes = [_Node(number, *_numbers(number, line, _COLUMNS)) for number, line in lines[1:]]
    n = (len(nodes) - 1) // 2
    if not nodes or size not in (n, 2 * n):
        cause = f"the file ends after {len(nodes)} stops, which does not match the header's size of {size:g}"
        raise InputError(Fault(f"line {lines[-1][0]}", cause))
    _check(nodes, n)

    def stop(index: int) -> dict[str, Any]:
        node = nodes[index]
        window = {"earliest": _moment(node.earliest), "latest": _moment(node.latest)}
        return {"index": index, "service_min": node.service, **window}

    last = 2 * n + 1 if len(nodes) > 2 * n + 1 else 0
    x, y = np.array([(node.x, node.y) for node in nodes]).T
    vehicle = {"id": "vehicle", "count": int(vehicles), "seats": int(seats), "max_duration_min": duration}
    vehicle |= {"start": {"index": 0}, "available_from": _moment(nodes[0].earliest)}
    if (x[last], y[last]) != (x[0], y[0]):
        vehicle["end"] = {"index": last}
    return {
        "start": EPOCH,
        "end": _moment(nodes[last].latest),
        "vehicles": [vehicle],
        "requests": [
            {
                "id": str(i),
                "pickup": stop(i),
                "dropoff": stop(n + i),
                "load": int(nodes[i].load),
                "max_ride_min": ride,
            }
            for i in range(1, n + 1)
        ],
        "risk": {"model": "deterministic"},
        "travel": {"source": "matrix", "minutes": np.hypot(x[:, None] - x, y[:, None] - y).tolist()},
    }


def _moment(minute: float) -> datetime:
    return EPOCH + timedelta(minutes=minute)


def _numbers(number: int, line: str, names: tuple[str, ...]) -> list[float]:
    place, words = f"line {number}", line.rstrip("\x1a").split()
    if len(words) != len(names):
        cause = f"has {len(words)} values where a Cordeau file has {len(names)}: {', '.join(names)}"
        raise InputError(Fault(place, cause))
    values = []
    for name, word in zip(names, words, strict=True):
        try:
            value = float(word.replace(",", "."))
        except ValueError:
            value = math.nan
        lowest = -limits.MAX_MINUTES if name in _SIGNED else 0
        if not lowest <= value <= limits.MAX_MINUTES or (name in _WHOLE and not value.is_integer()):
            kind = "whole number" if name in _WHOLE else "number"
            cause = f"{name} {word[:40]!r} is not a {kind} from {lowest:,.0f} to {limits.MAX_MINUTES:,.0f}"
            raise InputError(Fault(place, cause))
        values.append(value)
    return values


def _check(nodes: list[_Node], n: int) -> None:
    faults = []
    for index, node in enumerate(nodes):
        place = f"line {node.line}"
        if node.id != index and not (index > 2 * n and node.id == 0):
            raise InputError(Fault(place, f"has the id {node.id:g} where {index} should come next"))
        if node.latest < node.earliest:
            faults.append(Fault(place, "latest is before earliest"))
        if 1 <= index <= n and (node.load < 0 or nodes[n + index].load != -node.load):
            dropoff = nodes[n + index]
            cause = f"picks up {node.load:g}, but its drop-off on line {dropoff.line} has {dropoff.load:g}"
            faults.append(Fault(place, cause))
    if faults:
        raise InputError(*faults)
