"""A part: a small problem with a plan to improve on. It needs nothing else, and can be sent as bytes."""

import io
import math
import zlib
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict

from solver.documents.policy import Risk, TravelSource
from solver.engine.options import Options
from solver.engine.search import Search, tidied
from solver.kernel import Halt
from solver.kernel.instance import compile_problem
from solver.model.problem import NO_TABLE, Problem, Solution, Tour, Trip, VehicleType
from solver.model.tables import Tabulator, TravelTerms, place_of
from solver.travel.estimate import Estimate
from solver.travel.matrices import Matrices


@dataclass(frozen=True)
class Part:
    problem: Problem
    start: list[Tour]
    seed: int
    effort: float
    """For how many seconds to search, or for how much work. With none, it only inserts what `start` lacks."""
    counts_work: bool = False
    temperatures: tuple[float, float] | None = None
    """At the start and the end of its stretch of the whole round's cooling. Without them, it cools alone."""

    def halt(self) -> Halt:
        """Only a request makes it due, as `effort` limits the search."""
        return Halt(math.inf, 1e18 if self.counts_work else math.inf)

    def solve(self, halt: Halt) -> "PartResult":
        instance = compile_problem(self.problem)
        search = Search(instance, seed=self.seed)
        search.construct(self.start, halt)
        if self.temperatures:
            found = Solution(search.wander(*self.temperatures, self.effort, halt), 0.0)
        else:
            search.improve_for(self.effort, halt)
            found = search.best()
        options = Options(work_limit=1 if self.counts_work else math.inf)
        best = tidied(instance, found, self.start, options)
        return PartResult(tours=list(best.tours), iterations=search.iterations, spent=halt.elapsed)


class PartResult(BaseModel):
    tours: list[Tour]
    iterations: int
    spent: float
    """Seconds, or work."""


class _Packed(BaseModel):
    model_config = ConfigDict(ser_json_inf_nan="constants")

    trips: list[Trip]
    vehicle_types: list[VehicleType]
    risk: Risk
    metric: bool
    move_cost: float
    extra_ride_cost: float
    safe_factor: float | None
    terms: TravelTerms
    source: Estimate | TravelSource
    start: list[Tour]
    seed: int
    effort: float
    temperatures: tuple[float, float] | None


_OF_PROBLEM = ("trips", "vehicle_types", "risk", "metric", "move_cost", "extra_ride_cost", "safe_factor")


def pack(part: Part) -> bytes:
    """Zipped JSON. Tables go with it only where the source is a road server or a matrix."""
    problem, tabulator = part.problem, part.problem.tabulator
    assert tabulator
    source = tabulator.source
    packed = _Packed.model_construct(
        **{name: getattr(problem, name) for name in _OF_PROBLEM},
        terms=tabulator.terms,
        source=source if isinstance(source, Estimate) else source.source,
        start=part.start,
        seed=part.seed,
        effort=part.effort,
        temperatures=part.temperatures,
    )
    arrays: dict[str, Any] = {
        "json": np.frombuffer(zlib.compress(packed.model_dump_json().encode(), 1), np.uint8)
    }
    if not isinstance(source, Estimate):
        places = list(map(place_of, problem.places))
        given = source.among(places).only(places)
        arrays["minutes"] = given.minutes_table
        if given.km_table is not None and tabulator.terms.cost_per_km:
            arrays["km"] = given.km_table
    np.savez(file := io.BytesIO(), **arrays)
    return file.getvalue()


def unpack(data: bytes) -> Part:
    arrays = np.load(io.BytesIO(data), allow_pickle=False)
    packed = _Packed.model_validate_json(zlib.decompress(arrays["json"].tobytes()))
    fields = {name: getattr(packed, name) for name in _OF_PROBLEM}
    problem = Problem(minutes=NO_TABLE, cost_table=NO_TABLE, cost_scale=0.0, **fields)
    if isinstance(packed.source, Estimate):
        tabulator = Tabulator(packed.source, packed.terms)
    else:
        rows = {place: row for row, place in enumerate(dict.fromkeys(map(place_of, problem.places)))}
        tabulator = Tabulator(
            Matrices(packed.source, rows, arrays["minutes"], arrays.get("km")), packed.terms
        )
    return Part(
        replace(problem, tabulator=tabulator),
        packed.start,
        packed.seed,
        packed.effort,
        temperatures=packed.temperatures,
    )


def solve_part(data: bytes, halt: Halt | None = None) -> bytes:
    """What a `PartRunner` has done elsewhere, on one core. `halt.request()` ends it early, with a result."""
    part = unpack(data)
    return part.solve(halt or part.halt()).model_dump_json().encode()
