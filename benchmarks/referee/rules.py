"""A round's rules: who may ride with whom, how long a leg takes, and what it costs."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from benchmarks.referee.seats import Json, Load, read_load, seats_fit
from solver.documents.zones import Zone


@dataclass(frozen=True)
class Stop:
    request: str
    kind: str
    place: Json
    earliest: float
    latest: float
    deadline: float
    service: float
    late_cost: float


@dataclass(frozen=True)
class Request:
    pickup: Stop
    dropoff: Stop
    load: Load
    wheelchairs: int
    max_ride: float
    unserved_cost: float
    needs: frozenset[str]
    pin: str | None
    private: bool


@dataclass(frozen=True)
class Break:
    earliest: float
    latest: float
    duration: float


@dataclass(frozen=True)
class Vehicle:
    count: int
    seats: int
    wheelchairs: int
    start: Json
    end: Json
    earliest: float
    latest: float
    max_duration: float
    fixed_cost: float
    duty_cost: float
    breaks: tuple[Break, ...]
    max_work: float
    break_min: float
    layouts: tuple[tuple[int, int], ...]
    """The seats and wheelchair places of each further layout."""
    features: frozenset[str]


class Rules:
    """A round document with its defaults filled in and its times in minutes from the start."""

    def __init__(self, document: Json) -> None:
        document = json.loads(json.dumps(document), object_hook=_without_nulls)
        self.zone = Zone(document.get("timezone", "UTC"))
        self.start = self._instant(document["start"])
        self.horizon = self.minute(document["end"])
        self.travel: Json = document.get("travel", {})
        if self.travel.get("source") == "osrm":
            raise ValueError("give the road times as a matrix")
        self.policy: Json = document.get("policy", {})
        self.risk: Json = document.get("risk", {})
        self.vehicles: dict[str, Vehicle] = {v["id"]: self._vehicle(v) for v in document["vehicles"]}
        planned = [spec for spec in document["requests"] if not spec.get("will_call")]
        specs = {spec["id"]: spec for spec in document["requests"]}
        before = {spec["id"]: list(_legs_before(spec, specs)) for spec in planned}
        for spec in planned:
            due = [leg["dropoff"]["latest"] for leg in before[spec["id"]] if "latest" in leg["dropoff"]]
            spec["pickup"].setdefault("earliest", max(due, key=self.minute, default=None))
        self.requests: dict[str, Request] = {spec["id"]: self._request(spec) for spec in planned}
        earlier = {name: [x["id"] for x in legs if x["id"] in self.requests] for name, legs in before.items()}
        self.round_trips = [(legs[0], name) for name, legs in earlier.items() if legs]
        """Each leg with the next one, passing over will-calls."""
        self.max_wait: float = self.policy.get("max_wait_min", math.inf)
        self.extra_ride_cost: float = self.policy.get("extra_ride_cost_per_min", 0.0)

    @property
    def stops(self) -> list[Stop]:
        """All pickups, then all drop-offs."""
        requests = self.requests.values()
        return [request.pickup for request in requests] + [request.dropoff for request in requests]

    def minute(self, text: str | None, default: float = math.nan) -> float:
        return default if text is None else (self._instant(text) - self.start).total_seconds() / 60

    def km(self, a: Json, b: Json) -> float:
        if self.travel.get("source") == "matrix":
            return float(self.travel["km"][a["index"]][b["index"]] or 0) if "km" in self.travel else 0.0
        return great_circle_km(a, b) * float(self.travel.get("detour", 1.3))

    def minutes(self, a: Json, b: Json) -> float:
        if self.travel.get("source") == "matrix":
            cells = [self.travel[x][a["index"]][b["index"]] for x in ("minutes", "km") if x in self.travel]
            return math.inf if None in cells else float(cells[0])
        return 60 * self.km(a, b) / float(self.travel.get("speed_kmh", 30))

    def cost(self, a: Json, b: Json) -> float:
        per_min, per_km = self.policy.get("cost_per_min", 1.0), self.policy.get("cost_per_km", 0.0)
        return float(per_min * self.minutes(a, b) + per_km * self.km(a, b))

    def fits(self, on_board: list[str], vehicle: Vehicle) -> bool:
        riders = [self.requests[name] for name in on_board]
        if any(rider.needs - vehicle.features or (rider.private and len(riders) > 1) for rider in riders):
            return False
        wheelchairs, loads = sum(rider.wheelchairs for rider in riders), [rider.load for rider in riders]
        return any(
            wheelchairs <= places and seats_fit(loads, seats, self.risk)
            for seats, places in [(vehicle.seats, vehicle.wheelchairs), *vehicle.layouts]
        )

    def _instant(self, text: str) -> datetime:
        moment = datetime.fromisoformat(text)
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).astimezone(UTC)

    def _vehicle(self, spec: Json) -> Vehicle:
        return Vehicle(
            count=spec.get("count", 1),
            seats=spec["seats"],
            wheelchairs=spec.get("wheelchairs", 0),
            start=spec["start"],
            end=spec["end" if "end" in spec else "start"],
            earliest=self.minute(spec.get("available_from"), 0.0),
            latest=self.minute(spec.get("available_until"), self.horizon),
            max_duration=spec.get("max_duration_min", math.inf),
            fixed_cost=spec.get("fixed_cost", 0.0),
            duty_cost=spec.get("cost_per_duty_min", 0.0),
            breaks=tuple(
                Break(self.minute(x["earliest"]), self.minute(x["latest"]), x["duration_min"])
                for x in spec.get("breaks", ())
            ),
            max_work=spec.get("max_work_min", math.inf),
            break_min=spec.get("break_min", 30.0),
            layouts=tuple((x["seats"], x.get("wheelchairs", 0)) for x in spec.get("layouts", ())),
            features=frozenset(spec.get("features", ())),
        )

    def _stop(self, request: Json, kind: str) -> Stop:
        spec = request[kind]
        latest = self.minute(spec.get("latest"), self.horizon)
        slack = spec.get("max_late_min", math.inf) if spec.get("window") == "soft" else 0.0
        promise = request if kind == "pickup" else {}
        promised_from = self.minute(promise.get("promised_from"), -math.inf)
        return Stop(
            request=request["id"],
            kind=kind,
            place=spec,
            earliest=max(self.minute(spec.get("earliest"), 0.0), promised_from),
            latest=latest,
            deadline=min(latest + slack, self.horizon, self.minute(promise.get("promised_until"), math.inf)),
            service=spec.get("service_min", self.policy.get("service_min", 0.5)),
            late_cost=(self.policy | request).get("late_cost_per_min", 1.0),
        )

    def _request(self, spec: Json) -> Request:
        direct = self.minutes(spec["pickup"], spec["dropoff"])
        ride = self.policy.get("ride_factor", 1.5) * direct + self.policy.get("ride_extra_min", 15)
        return Request(
            pickup=self._stop(spec, "pickup"),
            dropoff=self._stop(spec, "dropoff"),
            load=read_load(spec.get("load", 1)),
            wheelchairs=spec.get("wheelchairs", 0),
            max_ride=spec.get("max_ride_min", ride),
            unserved_cost=(self.policy | spec).get("unserved_cost", 10_000),
            needs=frozenset(spec.get("needs", ())),
            pin=spec.get("vehicle"),
            private=spec.get("private", False),
        )


def great_circle_km(a: Json, b: Json) -> float:
    lat_a, lat_b, turn = map(math.radians, (a["lat"], b["lat"], b["lon"] - a["lon"]))
    h = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin(turn / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(h))


def _legs_before(spec: Json, specs: Json) -> Iterator[Json]:
    while "return_of" in spec:
        yield (spec := specs[spec["return_of"]])


def _without_nulls(fields: Json) -> Json:
    return {name: value for name, value in fields.items() if value is not None}
