"""A plan as GeoJSON: a line for each route, and a point for each stop."""

from collections.abc import Iterator
from typing import Any

from solver.documents.plan import Plan, Route
from solver.documents.request import Place, Request
from solver.documents.round import Round
from solver.formats.exports.sheets import People, Reports, depots, stops_with_breaks
from solver.travel.sources import Roads

Feature = dict[str, Any]


def plan_geojson(round_: Round, plan: Plan, roads: Roads | None = None) -> Feature:
    """Lines follow the streets where the plan was made on them and `roads` is given."""
    requests = {request.id: request for request in round_.requests}
    roads = roads if plan.travel_source == "osrm" else None
    reports = Reports(round_)
    features = [each for route in plan.routes for each in _route(round_, route, requests, reports, roads)]
    for unserved in plan.unserved:
        pickup = requests[unserved.request].pickup
        features.append(_point(pickup, {"kind": "unserved", **unserved.model_dump()}))
    return {"type": "FeatureCollection", "features": features}


def _route(
    round_: Round, route: Route, requests: dict[str, Request], reports: Reports, roads: Roads | None
) -> Iterator[Feature]:
    start, end = depots(round_, route)
    stops = [requests[visit.request].stop(visit.kind) for visit in route.stops]
    places = [start, *stops, end]
    line = None
    if all(place.lat is not None for place in places):
        points = roads.geometry(places) if roads else [(place.lat, place.lon) for place in places]
        line = {"type": "LineString", "coordinates": [[lon, lat] for lat, lon in points]}
    properties = {
        "kind": "route",
        **route.model_dump(mode="json", exclude={"stops", "breaks"}),
        "on_roads": bool(roads),
        **People(round_, None).crew(route.vehicle, route.end_time),
    }
    yield {"type": "Feature", "geometry": line, "properties": properties}
    for number, ((visit, breaks), stop) in enumerate(zip(stops_with_breaks(route), stops, strict=True), 1):
        times = {
            name: time and time.isoformat() for name, time in reports.times(visit, route.vehicle).items()
        }
        yield _point(
            stop, {"vehicle": route.vehicle, "stop": number, **visit.model_dump(mode="json"), **times}
        )
        for taken in breaks:
            yield _point(stop, {"kind": "break", "vehicle": route.vehicle, **taken.model_dump(mode="json")})


def _point(place: Place, properties: dict[str, Any]) -> Feature:
    geometry = None if place.lat is None else {"type": "Point", "coordinates": [place.lon, place.lat]}
    return {"type": "Feature", "geometry": geometry, "properties": properties | {"label": place.label}}
