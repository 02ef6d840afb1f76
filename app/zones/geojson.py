"""Reads zones from GeoJSON, as map programs save it."""

from typing import Any

from app.platform.columns import Json
from app.zones.area import ServiceArea
from solver.errors import Fault, InputError, validated

_NAMES = ("name", "stop_name", "zone_name", "title", "zone")
_OURS = ("services", "agency")


def read_geojson(document: object) -> ServiceArea:
    """Takes a FeatureCollection, one Feature or a bare geometry."""
    features = features_of(document)
    assert isinstance(document, dict)
    # Other members are a map program's own, but a slip of ours would silently lift the hours.
    if slip := next((n for n in document if n.casefold() in ("service", "hours", "notice")), None):
        raise InputError(Fault(slip, "is not read; hours and notice belong to each item of `services`"))
    return validated(
        ServiceArea.model_validate,
        {"features": features} | {name: document[name] for name in _OURS if name in document},
    )


def features_of(document: object) -> list[Any]:
    """With only the members that a zone has."""
    if not isinstance(document, dict) or not document.keys() & {"type", "features", "services"}:
        raise InputError(Fault("", "this is not GeoJSON: a FeatureCollection of polygons is expected"))
    match document.get("type", "FeatureCollection"):
        case "FeatureCollection":
            features = document.get("features", [] if "services" in document else None)
        case "Feature":
            features = [document]
        case _:
            features = [{"geometry": document}]
    if not isinstance(features, list):
        raise InputError(Fault("features", "must be a list of the zones"))
    return [_zone(each, n) if isinstance(each, dict) else each for n, each in enumerate(features, 1)]


def _zone(feature: Json, number: int) -> Json:
    given = feature.get("properties")
    named = {name.casefold(): value for name, value in given.items()} if isinstance(given, dict) else {}
    stated = next(
        (str(each) for each in (feature.get("id"), named.get("id")) if each not in (None, "")), None
    )
    name = next((str(named[key]) for key in _NAMES if named.get(key)), stated or f"Zone {number}")
    stops = named["stops"] if isinstance(named.get("stops"), list) else None
    properties = {"name": name, "stops": stops}
    return {"id": stated or f"zone-{number}", "properties": properties, "geometry": feature.get("geometry")}
