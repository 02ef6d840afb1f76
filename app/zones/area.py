"""The agency's zones, and the services that run between them."""

from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from app.agency.settings import Setting
from app.platform.columns import Json
from app.platform.fields import Text
from app.zones.hours import BookingNotice, Hours, ServiceDays
from app.zones.shapes import ServiceZone
from solver.documents.fields import Document, Name, invalid
from solver.documents.round import TimeZone

MOST_ZONES, MOST_SERVICES, MOST_CORNERS, MOST_LINKS = 200, 1_000, 100_000, 50_000
_SQUARE = [[-87.8, 41.85], [-87.7, 41.85], [-87.7, 41.93], [-87.8, 41.93], [-87.8, 41.85]]
_AUSTIN = {"type": "Feature", "id": "austin", "properties": {"name": "Austin"}}
_WEEKDAYS = {
    "name": "Weekdays",
    "days": {"weekdays": ["mon", "tue", "wed", "thu", "fri"]},
    "hours": {"opens": "06:00", "closes": "20:00"},
    "notice": {"min_minutes": 30},
}
EXAMPLE: Json = {
    "type": "FeatureCollection",
    "features": [_AUSTIN | {"geometry": {"type": "Polygon", "coordinates": [_SQUARE]}}],
    "services": [_WEEKDAYS],
}
_ZoneIds = Annotated[list[Name], Field(max_length=MOST_ZONES)]


class ZoneService(Document):
    """Rides from any of its `origins` to any of its `destinations`."""

    name: Text
    origins: _ZoneIds = Field(default=[])
    destinations: _ZoneIds = Field(default=[])
    """Zones, by their ids. Left out, each list is filled with all that there are."""
    days: ServiceDays = Field(default_factory=ServiceDays)
    hours: Hours = Field(default_factory=Hours)
    dropoff_hours: Hours | None = None
    """Where they differ from the `hours` of its pickups."""
    notice: BookingNotice = Field(default_factory=BookingNotice)


class Publisher(Document):
    """What the GTFS feed says of the agency."""

    name: Text | None = None
    url: Annotated[Name, Field(pattern=r"^https?://\S+$")] | None = None
    phone: Text | None = None
    timezone: TimeZone | None = None
    """Of the services' hours. By default, the calendar's."""


class ServiceArea(Document):
    """A GeoJSON FeatureCollection. A ride may be booked if any one of its `services` takes it."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    type: Literal["FeatureCollection"] = "FeatureCollection"
    features: Annotated[list[ServiceZone], Field(max_length=MOST_ZONES)] = Field(default=[])
    """The zones. Without any, rides may go anywhere."""
    services: Annotated[list[ZoneService], Field(max_length=MOST_SERVICES)] = Field(default=[])
    """Left out, there is one between all zones, at any hour and without notice."""
    agency: Publisher = Field(default_factory=Publisher)

    @model_validator(mode="after")
    def _in_one_form(self) -> Self:
        """What means the same is stored the same, so that the feed loads back unchanged."""
        self.features.sort(key=lambda zone: zone.is_stops)
        ids = [zone.id for zone in self.features]
        if twice := [name for name, count in Counter(ids).items() if count > 1]:
            raise invalid(f"two zones have the id {twice[0]!r}")
        if sum(len(zone.corners) for zone in self.features) > MOST_CORNERS:
            raise invalid(f"the zones have at most {MOST_CORNERS:,} corners in all; simplify their outlines")
        if ids and not self.services:
            self.services = [ZoneService(name="All zones")]
        for service in self.services:
            if unknown := {*service.origins, *service.destinations} - {*ids}:
                raise invalid(f"the service {service.name!r} names {min(unknown)!r}, which is no zone's id")
            service.origins, service.destinations = (
                [name for name in ids if name in named]
                for named in ({*service.origins} or ids, {*service.destinations} or ids)
            )
            if service.dropoff_hours == service.hours:
                service.dropoff_hours = None
        if sum(len(service.origins) * len(service.destinations) for service in self.services) > MOST_LINKS:
            raise invalid(
                f"the services link at most {MOST_LINKS:,} pairs of zones; join small zones into one"
            )
        return self


AREA = Setting("zones", ServiceArea)
