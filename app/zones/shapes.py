"""A zone: an area or a group of stops, as a GeoJSON feature."""

from functools import cached_property
from math import cos, radians
from typing import Any, Literal, NamedTuple, Self

import numpy as np
import shapely
from numpy.typing import NDArray
from pydantic import ConfigDict, Field, model_validator
from shapely.geometry import mapping, shape
from shapely.geometry.base import BaseGeometry

from app.platform.fields import Text
from solver.documents.fields import Document, Label, invalid

AT_A_STOP_KM = 0.1
"""An address or a pin this near to a stop counts as that stop."""
_KM_A_DEGREE = 111.2


class Geometry(Document):
    model_config = ConfigDict(extra="ignore")

    type: Literal["Polygon", "MultiPolygon", "MultiPoint"]
    coordinates: list[Any]
    """Longitude comes first."""

    @model_validator(mode="before")
    @classmethod
    def _tidied(cls, data: Any) -> Any:
        """Rings are closed and turned as RFC 7946 asks, and heights are dropped."""
        if not isinstance(data, dict):
            return data
        if data.get("type") == "Point":
            data = {"type": "MultiPoint", "coordinates": [data.get("coordinates")]}
        if (kind := data.get("type")) not in ("Polygon", "MultiPolygon", "MultiPoint"):
            raise invalid(f"must be a Polygon or a MultiPolygon, or points for stops, not {kind!a:.30}")
        try:
            figure = shapely.force_2d(shape(data))
        except (ValueError, TypeError, LookupError, OverflowError, shapely.errors.ShapelyError):
            raise invalid(
                "needs [longitude, latitude] pairs, and a polygon a list of rings of three or more"
            ) from None
        west, south, east, north = figure.bounds
        if figure.is_empty:
            raise invalid("is empty")
        if not (-180 <= west <= east <= 180 and -90 <= south <= north <= 90):
            raise invalid("must be in degrees, with longitude first; save the file as WGS 84 (EPSG:4326)")
        if not figure.is_valid:
            raise invalid(f"has an outline that crosses itself or another: {shapely.is_valid_reason(figure)}")
        return {"type": kind, "coordinates": _listed(mapping(shapely.orient_polygons(figure))["coordinates"])}


def _listed(nested: Any) -> Any:
    return nested if isinstance(nested, float) else list(map(_listed, nested))


class ZoneNames(Document):
    name: Text
    stops: list[Label] = Field(default=[], exclude_if=lambda stops: not stops)
    """For a group of stops: the name of each, in their order."""


class Nearest(NamedTuple):
    km: float
    name: str
    is_stop: bool


class ServiceZone(Document):
    type: Literal["Feature"] = "Feature"
    id: Text
    properties: ZoneNames
    geometry: Geometry

    @model_validator(mode="after")
    def _each_stop_named(self) -> Self:
        names, count = self.properties, len(self.geometry.coordinates) if self.is_stops else 0
        if names.stops and len(names.stops) != count:
            raise invalid(f"names {len(names.stops)} stops, but has {count}")
        names.stops = [name.strip() or names.name for name in names.stops or [""] * count]
        return self

    @property
    def name(self) -> str:
        return self.properties.name

    @property
    def is_stops(self) -> bool:
        return self.geometry.type == "MultiPoint"

    @cached_property
    def figure(self) -> BaseGeometry:
        return shape(dict(self.geometry))

    def holds(self, lat: float, lon: float) -> bool:
        if self.is_stops:
            return self.nearest(lat, lon).km <= AT_A_STOP_KM
        return bool(self.figure.covers(shapely.Point(lon, lat)))

    def nearest(self, lat: float, lon: float) -> Nearest:
        """The distance is taken on a flat map about that point, which is exact enough within a county."""
        scale = (_KM_A_DEGREE * cos(radians(lat)), _KM_A_DEGREE)
        if self.is_stops:
            distances = (((self.corners - (lon, lat)) * scale) ** 2).sum(axis=1) ** 0.5
            return Nearest(float(distances.min()), self.properties.stops[distances.argmin()], True)
        flat = shapely.transform(self.figure, lambda corners: (corners - (lon, lat)) * scale)
        return Nearest(flat.distance(shapely.Point(0, 0)), self.name, False)

    @property
    def corners(self) -> NDArray[np.float64]:
        return shapely.get_coordinates(self.figure)
