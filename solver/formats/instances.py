"""The text formats of the published benchmarks: Cordeau's, Li and Lim's, and Sartori and Buriol's."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from solver import limits
from solver.documents.policy import Policy
from solver.documents.round import Round
from solver.errors import Fault, InputError, LimitError
from solver.formats.numeric import MAX_PLACES, MAX_REQUESTS, build_round

VEHICLE_COST = 10_000
"""Where a benchmark ranks plans by their vehicles first."""
_CORDEAU_HEADER = ("vehicles", "size", "route duration", "seats", "ride time")
_CORDEAU_COLUMNS = ("id", "x", "y", "service", "load", "earliest", "latest")
_LI_LIM_HEADER = ("vehicles", "seats", "speed")
_PAIRED_COLUMNS = ("id", "x", "y", "load", "earliest", "latest", "service", "pickup", "dropoff")
_WHOLE = {"vehicles", "size", "seats", "id", "load", "pickup", "dropoff", "SIZE", "CAPACITY"}
_SIGNED = {"x", "y", "load"}


class _Line(NamedTuple):
    number: int
    words: list[str]

    @property
    def place(self) -> str:
        return f"line {self.number}"


class _Node(NamedTuple):
    line: _Line
    id: float
    x: float
    y: float
    service: float
    load: float
    earliest: float
    latest: float
    pickup: float = 0
    dropoff: float = 0


def instance_round(text: str) -> Round:
    """The first line tells the formats apart."""
    filled = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip(" \t\x1a\xa0")]
    is_sartori = text.lstrip().startswith("NAME")
    if len(filled) > (2 * MAX_PLACES + 20 if is_sartori else MAX_PLACES + 1):
        raise LimitError(Fault("", f"a benchmark file holds at most {MAX_REQUESTS:,} requests"))
    lines = [_Line(number, line.rstrip("\x1a").split()) for number, line in filled]
    if is_sartori:
        return _sartori_buriol(lines)
    return _li_lim(lines) if len(lines[0].words) == len(_LI_LIM_HEADER) else _cordeau(lines)


def _cordeau(lines: Sequence[_Line]) -> Round:
    """The depot, n pickups, their n drop-offs and, in some copies, the end depot. The size is n or 2n."""
    vehicles, size, duration, seats, ride = _numbers(lines[0], _CORDEAU_HEADER, "Cordeau").values()
    nodes = [_Node(line, **_numbers(line, _CORDEAU_COLUMNS, "Cordeau")) for line in lines[1:]]
    n = (len(nodes) - 1) // 2
    if not nodes or size not in (n, 2 * n):
        cause = f"the file ends after {len(nodes)} stops, which does not match the header's size of {size:g}"
        raise InputError(Fault(lines[-1].place, cause))
    last = 2 * n + 1 if len(nodes) > 2 * n + 1 else 0
    if nodes[last].id == 0:
        nodes[last] = nodes[last]._replace(id=last)
    if (nodes[last].x, nodes[last].y) == (nodes[0].x, nodes[0].y):
        nodes[0], last = nodes[0]._replace(latest=nodes[last].latest), 0
    return _built(
        nodes,
        [(i, n + i) for i in range(1, n + 1)],
        coordinates=[(node.x, node.y) for node in nodes],
        vehicles=int(vehicles),
        seats=int(seats),
        max_duration=duration,
        max_ride=ride,
        end_depot=last or None,
        unserved_cost=Policy().unserved_cost,
    )


def _li_lim(lines: Sequence[_Line]) -> Round:
    """The header's speed is not used: the published results take distances as times."""
    vehicles, seats, _ = _numbers(lines[0], _LI_LIM_HEADER, "Li-Lim").values()
    nodes, pairs = _paired(lines[0], lines[1:], "Li-Lim")
    places = [(node.x, node.y) for node in nodes]
    fleet = {"vehicles": int(vehicles), "seats": int(seats), "fixed_cost": VEHICLE_COST}
    return _built(nodes, pairs, coordinates=places, **fleet)


def _sartori_buriol(lines: Sequence[_Line]) -> Round:
    """A header of names and values; NODES, as Li and Lim's; and EDGES, a table of minutes."""
    marks = {line.words[0]: at for at, line in enumerate(lines) if line.words[0][0].isalpha()}
    if missing := [name for name in ("SIZE:", "CAPACITY:", "NODES", "EDGES") if name not in marks]:
        raise InputError(Fault("", f"a Sartori-Buriol file needs a line that starts with {missing[0]}"))

    def stated(name: str) -> int:
        line = lines[marks[f"{name}:"]]
        return int(_numbers(line._replace(words=line.words[1:]), (name,), "Sartori-Buriol")[name])

    first, edges = marks["NODES"], marks["EDGES"]
    nodes, pairs = _paired(lines[first], lines[first + 1 : edges], "Sartori-Buriol")
    rows = lines[edges + 1 : marks.get("EOF")]
    for part, count in ((lines[first], len(nodes)), (lines[edges], len(rows))):
        if count != stated("SIZE"):
            raise InputError(Fault(part.place, f"has {count} rows after it, where SIZE is {stated('SIZE')}"))
    fleet = {"vehicles": min(len(pairs), limits.MAX_VEHICLES), "seats": stated("CAPACITY")}
    minutes = [_minutes(row, len(nodes)) for row in rows]
    return _built(nodes, pairs, minutes=minutes, fixed_cost=VEHICLE_COST, **fleet)


def _paired(header: _Line, lines: Sequence[_Line], kind: str) -> tuple[list[_Node], list[tuple[int, int]]]:
    """Rows that name their partners. Every one but the depot's has one, which names it in turn."""
    nodes = [_Node(line, **_numbers(line, _PAIRED_COLUMNS, kind)) for line in lines]
    if not nodes:
        raise InputError(Fault(header.place, "has no depot after it"))
    _check_ids(nodes)
    for node in nodes[1:]:
        other = int(node.pickup or node.dropoff)
        if not 0 < other < len(nodes) or (node.pickup and node.dropoff):
            raise InputError(
                Fault(node.line.place, "must name either its pickup or its drop-off, among the stops")
            )
        if (nodes[other].dropoff if node.pickup else nodes[other].pickup) != node.id:
            raise InputError(
                Fault(node.line.place, f"names the stop on {nodes[other].line.place}, which names another")
            )
    return nodes, [(int(node.id), int(node.dropoff)) for node in nodes[1:] if node.dropoff]


def _built(nodes: Sequence[_Node], pairs: Sequence[tuple[int, int]], **terms: Any) -> Round:
    """A request is named by its pickup's id."""
    _check_ids(nodes)
    faults = [
        Fault(node.line.place, "latest is before earliest") for node in nodes if node.latest < node.earliest
    ]
    for pickup, dropoff in ((nodes[first], nodes[second]) for first, second in pairs):
        if pickup.load < 0 or dropoff.load != -pickup.load:
            cause = f"picks up {pickup.load:g}, but its drop-off on {dropoff.line.place} has {dropoff.load:g}"
            faults.append(Fault(pickup.line.place, cause))
    if faults:
        raise InputError(*faults)
    return build_round(
        np.reshape(pairs, (-1, 2)),
        windows=[(node.earliest, node.latest) for node in nodes],
        service=[node.service for node in nodes],
        loads=[nodes[pickup].load for pickup, _ in pairs],
        ids=[str(pickup) for pickup, _ in pairs],
        **terms,
    )


def _check_ids(nodes: Sequence[_Node]) -> None:
    for index, node in enumerate(nodes):
        if node.id != index:
            raise InputError(Fault(node.line.place, f"has the id {node.id:g} where {index} should come next"))


def _minutes(line: _Line, size: int) -> Any:
    try:
        return np.array(line.words, dtype=float).reshape(size)
    except ValueError as error:
        raise InputError(Fault(line.place, f"must hold {size} numbers of minutes")) from error


def _numbers(line: _Line, names: Sequence[str], kind: str) -> Mapping[str, float]:
    if len(line.words) != len(names):
        cause = f"has {len(line.words)} values where a {kind} file has {len(names)}: {', '.join(names)}"
        raise InputError(Fault(line.place, cause))
    values = {}
    for name, word in zip(names, line.words, strict=True):
        try:
            value = float(word.replace(",", "."))
        except ValueError:
            value = math.nan
        lowest = -limits.MAX_MINUTES if name in _SIGNED else 0
        if not lowest <= value <= limits.MAX_MINUTES or (name in _WHOLE and not value.is_integer()):
            number = "whole number" if name in _WHOLE else "number"
            cause = f"{name} {word[:40]!r} is not a {number} from {lowest:,.0f} to {limits.MAX_MINUTES:,.0f}"
            raise InputError(Fault(line.place, cause))
        values[name] = value
    return values
