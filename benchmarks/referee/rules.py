"""A round's rules: what a route costs, and whether it may be driven."""

import json
import math
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import pairwise
from zoneinfo import ZoneInfo

from benchmarks.referee.seats import EPS, Json, Load, read_load, seats_fit

Window = tuple[float, float]
Gap = tuple[int, int, float]
"""(i, j, d) means t[j] ≥ t[i] + d."""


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


class Rules:
    """A round document with its defaults filled in and its times in minutes from the start."""

    def __init__(self, document: Json) -> None:
        document = json.loads(json.dumps(document), object_hook=_without_nulls)
        self.zone = ZoneInfo(document.get("timezone", "UTC"))
        self.start = self._instant(document["start"])
        self.horizon = self.minute(document["end"])
        self.travel: Json = document.get("travel", {})
        if self.travel.get("source") == "osrm":
            raise ValueError("give the road times as a matrix")
        self.policy: Json = document.get("policy", {})
        self.risk: Json = document.get("risk", {})
        self.vehicles: dict[str, Vehicle] = {v["id"]: self._vehicle(v) for v in document["vehicles"]}
        self.requests: dict[str, Request] = {r["id"]: self._request(r) for r in document["requests"]}

    @property
    def stops(self) -> list[Stop]:
        """All pickups, then all drop-offs."""
        requests = self.requests.values()
        return [request.pickup for request in requests] + [request.dropoff for request in requests]

    def minute(self, text: str | None, default: float = math.nan) -> float:
        return default if text is None else (self._instant(text) - self.start).total_seconds() / 60

    def km(self, a: Json, b: Json) -> float:
        if self.travel.get("source") == "matrix":
            return float(self.travel["km"][a["index"]][b["index"]]) if "km" in self.travel else 0.0
        lat_a, lat_b, turn = map(math.radians, (a["lat"], b["lat"], b["lon"] - a["lon"]))
        h = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin(turn / 2) ** 2
        return 2 * 6371.0088 * math.asin(math.sqrt(h)) * float(self.travel.get("detour", 1.3))

    def minutes(self, a: Json, b: Json) -> float:
        if self.travel.get("source") == "matrix":
            return float(self.travel["minutes"][a["index"]][b["index"]])
        return 60 * self.km(a, b) / float(self.travel.get("speed_kmh", 30))

    def cost(self, a: Json, b: Json) -> float:
        per_min, per_km = self.policy.get("cost_per_min", 1.0), self.policy.get("cost_per_km", 0.0)
        return float(per_min * self.minutes(a, b) + per_km * self.km(a, b))

    def fits(self, on_board: list[str], vehicle: Vehicle) -> bool:
        riders = [self.requests[name] for name in on_board]
        if sum(rider.wheelchairs for rider in riders) > vehicle.wheelchairs:
            return False
        return seats_fit([rider.load for rider in riders], vehicle.seats, self.risk)

    def timing_rules(self, vehicle: Vehicle, stops: list[Stop]) -> tuple[list[Window], list[Gap]]:
        """With a depot at each end."""
        shift = (vehicle.earliest, vehicle.latest)
        windows = [shift] + [(stop.earliest, stop.deadline) for stop in stops] + [shift]
        places = [vehicle.start] + [stop.place for stop in stops] + [vehicle.end]
        service = [0.0] + [stop.service for stop in stops]
        gaps = [(i, i + 1, service[i] + self.minutes(*leg)) for i, leg in enumerate(pairwise(places))]
        boarded = {}
        for i, stop in enumerate(stops, 1):
            if stop.kind == "pickup":
                boarded[stop.request] = i
            else:
                j = boarded[stop.request]
                gaps.append((i, j, -service[j] - self.requests[stop.request].max_ride))
        return windows, [*gaps, (len(stops) + 1, 0, -vehicle.max_duration)]

    def route_cost(self, vehicle: Vehicle, stops: list[Stop]) -> float | None:
        """The cost under the earliest feasible timing, which is also the least late one."""
        times = earliest_times(*self.timing_rules(vehicle, stops))
        if times is None:
            return None
        places = [vehicle.start] + [stop.place for stop in stops] + [vehicle.end]
        travel = sum(self.cost(*leg) for leg in pairwise(places))
        return vehicle.fixed_cost + travel + lateness_cost(stops, times[1:-1])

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
        )


def earliest_times(windows: list[Window], gaps: list[Gap]) -> list[float] | None:
    times = [earliest for earliest, _ in windows]
    for _ in range(len(times) + 1):
        moved = False
        for i, j, gap in gaps:
            if times[i] + gap > times[j] + EPS:
                times[j], moved = times[i] + gap, True
        if any(time > latest + 10 * EPS for time, (_, latest) in zip(times, windows, strict=True)):
            return None
        if not moved:
            return times
    return None


def lateness_cost(stops: list[Stop], times: list[float]) -> float:
    return sum(stop.late_cost * max(0.0, time - stop.latest) for stop, time in zip(stops, times, strict=True))


def _without_nulls(fields: Json) -> Json:
    return {name: value for name, value in fields.items() if value is not None}
