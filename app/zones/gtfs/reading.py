"""Reads a feed's zones and services, in today's form or the draft's, and says which routes it leaves out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple, TypeVar

from pydantic import ValidationError

from app.platform.columns import Json
from app.platform.fields import WEEKDAYS
from app.zones.area import MOST_LINKS, Publisher, ServiceArea
from app.zones.geojson import features_of
from app.zones.gtfs.files import NO_END, NO_START, FeedFiles, FeedRow, day, one_of, whole, within
from app.zones.hours import BookingNotice, Hours, ServiceDays
from solver import limits
from solver.documents.fields import Document
from solver.documents.plan import Result
from solver.errors import Fault, InputError, LimitError, validated
from solver.formats.jsontext import parse_json
from solver.formats.tables.values import latitude, longitude
from solver.wording import counted

Part = TypeVar("Part", bound=Document)
OPENS, CLOSES = "start_pickup_drop_off_window", "end_pickup_drop_off_window"
DAY_COLUMNS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
NOTICE_COUNTS = {
    "min_minutes": "prior_notice_duration_min",
    "max_minutes": "prior_notice_duration_max",
    "min_days": "prior_notice_last_day",
    "max_days": "prior_notice_start_day",
}
NOTICE_TIMES = {"by_time": "prior_notice_last_time", "from_time": "prior_notice_start_time"}
_NONE = 1
"""The `pickup_type` or `drop_off_type` of a stop that has none."""
_WHY = {
    "fixed_route": "keeps to a timetable, and we plan only rides on demand",
    "deviated_route": "keeps to a timetable at its stops and deviates between them, and we plan no timetable",
    "no_rides": "has no pickup that a drop-off follows",
}


class LeftOut(Result):
    """A route of the feed, with trips that we cannot run."""

    route_id: str
    name: str
    trips: int
    reason: str
    """`fixed_route`, `deviated_route` or `no_rides`."""
    detail: str


class _Terms(NamedTuple):
    """What the pairs of zones in one service have in common."""

    route_id: str
    service_id: str
    hours: tuple[str, str]
    dropoff_hours: tuple[str, str]
    rule_id: str | None


def read_feed(data: bytes, assumed: Publisher) -> tuple[ServiceArea, list[LeftOut]]:
    """What the feed says of the agency is kept where it differs from what is `assumed`."""
    feed = _FeedReader(FeedFiles(data))
    if not (services := list(feed.services())):
        faults = [Fault(f"route {route.route_id}", route.detail) for route in feed.left_out()]
        advice = " To serve its zones on demand, load its locations.geojson." if feed.has_areas else ""
        raise InputError(*faults, Fault("", f"The feed has no service that we can run.{advice}"))
    agency = {name: value for name, value in feed.publisher() if value != getattr(assumed, name)}
    area = validated(
        ServiceArea.model_validate,
        {"features": [*feed.zones.values()], "services": services, "agency": agency},
    )
    return area, feed.left_out()


class _FeedReader:
    def __init__(self, files: FeedFiles) -> None:
        self._files = files
        self._routes = files.by_key("routes.txt", "route_id", needed=True)
        self._stops = files.by_key("stops.txt", "stop_id")
        self._rules = files.by_key("booking_rules.txt", "booking_rule_id")
        self._calendars = _calendars(files)
        self.zones = _areas(files)
        self.has_areas = bool(self.zones)
        self._members = self._read_groups()
        self._hours: dict[tuple[str, str], Hours] = {}
        self._left_out = defaultdict[tuple[str, str], int](int)

    def services(self) -> Iterator[Json]:
        """The origins that share their terms and their destinations make one service."""
        for terms, links in self._links().items():
            origins = defaultdict(list)
            for origin, destinations in links.items():
                origins[frozenset(destinations)].append(origin)
            shared = {
                "name": self._route_name(terms.route_id),
                "days": self._calendars[terms.service_id],
                "hours": self._hours[terms.hours],
                "dropoff_hours": self._hours[terms.dropoff_hours],
                "notice": self._notice(self._rules[terms.rule_id]) if terms.rule_id else None,
            }
            yield from (shared | {"origins": start, "destinations": [*end]} for end, start in origins.items())

    def left_out(self) -> list[LeftOut]:
        found = []
        for (route_id, reason), trips in self._left_out.items():
            name = self._route_name(route_id)
            detail = f"{name} ({counted(trips, 'trip')}) cannot be run: it {_WHY[reason]}."
            found.append(LeftOut(route_id=route_id, name=name, trips=trips, reason=reason, detail=detail))
        return found

    def publisher(self) -> Publisher:
        for agency in self._files.records("agency.txt", "agency_name"):
            return _part(
                Publisher, agency, {name: agency.get(f"agency_{name}") for name in Publisher.model_fields}
            )
        return Publisher()

    def _links(self) -> dict[_Terms, dict[str, set[str]]]:
        trips, calls = self._files.by_key("trips.txt", "trip_id", needed=True), defaultdict(list)
        for call in self._files.records("stop_times.txt", "trip_id", needed=True):
            calls[call.find("trip_id", trips, "trips.txt")["trip_id"]].append(call)
        links = defaultdict[_Terms, dict[str, set[str]]](lambda: defaultdict(set))
        pairs = 0
        for trip_id, trip in trips.items():
            route_id = trip.find("route_id", self._routes, "routes.txt")["route_id"]
            if trip.find("service_id", self._calendars, "calendar.txt or calendar_dates.txt") is None:
                continue
            own = sorted(calls[trip_id], key=lambda call: call.read("stop_sequence", whole))
            if timed := [call for call in own if not (call.get(OPENS) or call.get(CLOSES))]:
                self._left_out[route_id, "fixed_route" if len(timed) == len(own) else "deviated_route"] += 1
                continue
            _within_limit(pairs := pairs + len(own) * (len(own) - 1) // 2)
            if not (rides := _rides(own)):
                self._left_out[route_id, "no_rides"] += 1
            for pickup, dropoff in rides:
                windows = self._window(pickup), self._window(dropoff)
                ours = links[_Terms(route_id, trip["service_id"], *windows, self._rule_of(pickup, dropoff))]
                origins, destinations = self._zones_of(pickup), self._zones_of(dropoff)
                _within_limit(pairs := pairs + len(origins) * len(destinations))
                for origin in origins:
                    ours[origin].update(destinations)
        return links

    def _window(self, call: FeedRow) -> tuple[str, str]:
        if (window := (call[OPENS], call[CLOSES])) not in self._hours:
            self._hours[window] = _part(Hours, call, {"opens": window[0], "closes": window[1]})
        return window

    def _rule_of(self, pickup: FeedRow, dropoff: FeedRow) -> str | None:
        for call, column in ((pickup, "pickup_booking_rule_id"), (dropoff, "drop_off_booking_rule_id")):
            if call.get(column):
                return call.find(column, self._rules, "booking_rules.txt")["booking_rule_id"]
        return None

    def _notice(self, rule: FeedRow) -> BookingNotice:
        fields: Json = {name: rule.optional(column, whole) for name, column in NOTICE_COUNTS.items()}
        fields |= {name: rule.get(column) for name, column in NOTICE_TIMES.items()}
        if needed := {1: "min_minutes", 2: "min_days"}.get(rule.read("booking_type", one_of(0, 1, 2))):
            fields[needed] = rule.read(NOTICE_COUNTS[needed], whole)
        if rule.get(column := "prior_notice_service_id"):
            fields["counted_days"] = rule.find(column, self._calendars, "calendar.txt")
        return _part(BookingNotice, rule, fields)

    def _zones_of(self, call: FeedRow) -> Sequence[str]:
        """The draft has zones and groups in `stop_id` too."""
        column = next(filter(call.get, ("location_id", "location_group_id")), "stop_id")
        return self._members.get(call[column]) or [self._zone(call, column)]

    def _zone(self, record: FeedRow, column: str) -> str:
        """A single stop is made a zone of its own."""
        if (name := record[column]) not in self.zones:
            stop = record.find(
                column, self._stops, "locations.geojson, location_group_stops.txt or stops.txt"
            )
            self.zones[name] = _group(name, stop.get("stop_name"), [stop])
        return name

    def _read_groups(self) -> dict[str, list[str]]:
        """Makes a zone of each group of stops. Returns the zones in each of the draft's groups."""
        names, stops, members = {}, defaultdict(list), defaultdict(list)
        for group in self._files.records("location_groups.txt", "location_group_id"):
            names[group["location_group_id"]] = group.get("location_group_name")
            if group.get("location_id"):
                members[group["location_group_id"]].append(self._zone(group, "location_id"))
        for link in self._files.records("location_group_stops.txt", "location_group_id"):
            stops[link["location_group_id"]].append(link.find("stop_id", self._stops, "stops.txt"))
        self.zones |= {name: _group(name, names.get(name), own) for name, own in stops.items()}
        return members

    def _route_name(self, route_id: str) -> str:
        parts = map(self._routes[route_id].get, ("route_short_name", "route_long_name"))
        return (": ".join(filter(None, parts)) or route_id)[: limits.MAX_NAME_LENGTH]


def _rides(calls: Sequence[FeedRow]) -> list[tuple[FeedRow, FeedRow]]:
    def stops_for(call: FeedRow, column: str) -> bool:
        return call.optional(column, one_of(0, 1, 2, 3)) != _NONE

    # Older feeds give travel within one zone a single row.
    pairs = combinations(calls, 2) if len(calls) != 1 else [(calls[0], calls[0])]
    return [(a, b) for a, b in pairs if stops_for(a, "pickup_type") and stops_for(b, "drop_off_type")]


def _within_limit(pairs: int) -> None:
    """Each pair of calls counts beside the pairs of zones that it links."""
    if pairs > 2 * MOST_LINKS:
        raise LimitError(Fault("stop_times.txt", f"links more than {MOST_LINKS:,} pairs of zones"))


def _areas(files: FeedFiles) -> dict[str, Json]:
    if (name := "locations.geojson") not in files:
        return {}
    data = files.data(name)
    try:
        area = validated(ServiceArea.model_validate, {"features": features_of(parse_json(data))})
    except InputError as error:
        raise within(name, error) from None
    return {zone.id: zone.model_dump() for zone in area.features}


def _group(zone_id: str, name: str | None, stops: Sequence[FeedRow]) -> Json:
    points = [[stop.read("stop_lon", longitude), stop.read("stop_lat", latitude)] for stop in stops]
    properties = {"name": name or zone_id, "stops": [stop.get("stop_name") or "" for stop in stops]}
    return {
        "id": zone_id,
        "properties": properties,
        "geometry": {"type": "MultiPoint", "coordinates": points},
    }


def _calendars(files: FeedFiles) -> dict[str, ServiceDays | None]:
    """None for a service that has no day at all."""
    found: dict[str, tuple[FeedRow, Json]] = {}
    for name, record in files.by_key("calendar.txt", "service_id").items():
        runs = (record.read(column, one_of(0, 1)) for column in DAY_COLUMNS)
        first, last = record.read("start_date", day), record.read("end_date", day)
        fields: Json = {"weekdays": [weekday for weekday, on in zip(WEEKDAYS, runs, strict=True) if on]}
        fields |= {
            "first_day": None if first == NO_START else first,
            "last_day": None if last == NO_END else last,
        }
        found[name] = record, fields
    for record in files.records("calendar_dates.txt", "service_id"):
        _, fields = found.setdefault(record["service_id"], (record, {"weekdays": []}))
        added = record.read("exception_type", one_of(1, 2)) == 1
        fields.setdefault("also_on" if added else "not_on", []).append(record.read("date", day))
    return {
        name: _part(ServiceDays, record, fields) if fields["weekdays"] or "also_on" in fields else None
        for name, (record, fields) in found.items()
    }


def _part(model: type[Part], record: FeedRow, fields: Json) -> Part:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise record.fault(None, str(InputError.from_validation(error))) from None
