"""Writes the zones and services as a GTFS-Flex feed."""

import csv
import io
import json
from collections import defaultdict
from itertools import count, product
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from app.platform.columns import Json
from app.platform.fields import WEEKDAYS
from app.zones.area import Publisher, ServiceArea, ZoneService
from app.zones.gtfs.files import NO_END, NO_START
from app.zones.gtfs.reading import CLOSES, DAY_COLUMNS, NOTICE_COUNTS, NOTICE_TIMES, OPENS
from app.zones.hours import BookingNotice, ServiceDays
from app.zones.shapes import ServiceZone
from solver.errors import ConflictError, Fault

_BUS, _NONE, _BY_BOOKING = 3, 1, 2


def write_feed(area: ServiceArea, assumed: Publisher) -> bytes:
    """The same area always gives the same bytes. `assumed` fills in what it leaves unsaid of the agency."""
    if not area.features:
        raise ConflictError(Fault("", "There are no zones to publish. Draw or load one first."))
    feed = _FeedWriter(area, assumed.model_copy(update=area.agency.model_dump(exclude_none=True)))
    files = {f"{name}.txt": _table(rows) for name, rows in feed.tables.items()}
    if features := [_location(zone) for zone in area.features if not zone.is_stops]:
        files["locations.geojson"] = json.dumps({"type": "FeatureCollection", "features": features})
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, text in sorted(files.items()):
            archive.writestr(ZipInfo(name), text, ZIP_DEFLATED)
    return data.getvalue()


class _FeedWriter:
    def __init__(self, area: ServiceArea, agency: Publisher) -> None:
        self.tables = defaultdict[str, list[Json]](list)
        self._zones, self._phone = {zone.id: zone for zone in area.features}, agency.phone
        # Stops and zones share one space of ids.
        self._stop_ids = (name for number in count(1) if (name := f"stop-{number}") not in self._zones)
        self._add("agency", agency_id="agency", **{f"agency_{name}": value for name, value in agency})
        self._add("feed_info", feed_publisher_name=agency.name, feed_publisher_url=agency.url, feed_lang="en")
        for zone in area.features:
            if zone.is_stops:
                self._add_group(zone)
        for number, service in enumerate(area.services, 1):
            self._add_service(f"service-{number}", service)

    def _add(self, table: str, **cells: object) -> None:
        self.tables[table].append(cells)

    def _add_group(self, zone: ServiceZone) -> None:
        self._add("location_groups", location_group_id=zone.id, location_group_name=zone.name)
        for name, (lon, lat) in zip(zone.properties.stops, zone.geometry.coordinates, strict=True):
            stop_id = next(self._stop_ids)
            self._add("stops", stop_id=stop_id, stop_name=name, stop_lat=lat, stop_lon=lon)
            self._add("location_group_stops", location_group_id=zone.id, stop_id=stop_id)

    def _add_service(self, name: str, service: ZoneService) -> None:
        """Each pair of zones is a trip, since zones that overlap may not share one."""
        self._add("routes", route_id=name, agency_id="agency", route_long_name=service.name, route_type=_BUS)
        self._add_calendar(name, service.days)
        self._add_rule(name, service.notice)
        ends = (
            (
                service.hours,
                {"pickup_type": _BY_BOOKING, "drop_off_type": _NONE, "pickup_booking_rule_id": name},
            ),
            (
                service.dropoff_hours or service.hours,
                {"pickup_type": _NONE, "drop_off_type": _BY_BOOKING, "drop_off_booking_rule_id": name},
            ),
        )
        for number, pair in enumerate(product(service.origins, service.destinations), 1):
            self._add("trips", route_id=name, service_id=name, trip_id=(trip_id := f"{name}-{number}"))
            for sequence, (zone_id, (hours, stopping)) in enumerate(zip(pair, ends, strict=True), 1):
                place = {"location_group_id" if self._zones[zone_id].is_stops else "location_id": zone_id}
                window = {OPENS: f"{hours.opens}:00", CLOSES: f"{hours.closes}:00"}
                self._add(
                    "stop_times", trip_id=trip_id, stop_sequence=sequence, **place, **window, **stopping
                )

    def _add_calendar(self, name: str, days: ServiceDays) -> None:
        runs = {column: int(day in days.weekdays) for column, day in zip(DAY_COLUMNS, WEEKDAYS, strict=True)}
        first, last = days.first_day or NO_START, days.last_day or NO_END
        self._add(
            "calendar", service_id=name, **runs, start_date=f"{first:%Y%m%d}", end_date=f"{last:%Y%m%d}"
        )
        for kind, dates in enumerate((days.also_on, days.not_on), 1):
            for day in dates:
                self._add("calendar_dates", service_id=name, date=f"{day:%Y%m%d}", exception_type=kind)

    def _add_rule(self, name: str, notice: BookingNotice) -> None:
        kind = 2 if notice.min_days is not None else 0 if notice == BookingNotice() else 1
        stated = dict(notice) | {
            "min_minutes": notice.min_minutes if kind == 1 else None,
            "by_time": f"{notice.by_time}:00" if kind == 2 else None,
            "from_time": None if notice.max_days is None else f"{notice.from_time}:00",
        }
        cells = {column: stated[field] for field, column in (NOTICE_COUNTS | NOTICE_TIMES).items()}
        if notice.counted_days:
            self._add_calendar(counted := f"{name}-notice", notice.counted_days)
            cells["prior_notice_service_id"] = counted
        self._add("booking_rules", booking_rule_id=name, booking_type=kind, **cells, phone_number=self._phone)


def _location(zone: ServiceZone) -> Json:
    return zone.model_dump() | {"properties": {"stop_name": zone.name}}


def _table(rows: list[Json]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list({column: None for row in rows for column in row}))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
