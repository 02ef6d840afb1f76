"""Giving, reading and removing the map, and its tiles."""

import logging
import tempfile
import threading
from contextlib import ExitStack, suppress
from typing import Annotated, BinaryIO, Literal

from anyio import to_thread
from fastapi import Path, Query, Request, Response

from app.log.changes import Author
from app.maps.adding import Addition, refuse_too_large
from app.maps.coverage import remove_map
from app.maps.store import CREDIT, CREDIT_URL, MapFacts, MapProgress, MapStore
from app.maps.tiles import Tile, tile_json
from app.platform.fields import Text
from app.platform.http.access import ANY_ROLE, DISPATCHER, VIEWER
from app.platform.http.dependencies import ThisCall, ThisService
from app.platform.http.routing import WITHOUT_TURN, v1_router
from app.platform.settings import Settings
from solver.documents.plan import Result
from solver.errors import ConflictError, Fault, InputError

log = logging.getLogger(__name__)
router = v1_router("map")

Source = Literal["server", "map", "none"]
_DEEPEST_ZOOM = 20
_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
TileNumber = Annotated[int, Path(ge=0, lt=2**_DEEPEST_ZOOM)]


class MapStatus(Result):
    map: MapFacts | None
    """The one in use."""
    adding: MapProgress | None
    """The last file that was given, while it is being prepared or if that has failed."""
    roads: Source
    """Where driving times come from. An outside server that is set goes before the map."""
    addresses: Source
    tiles: Source
    attribution: str = CREDIT
    """The map's licence asks that this is shown with whatever comes from it."""
    attribution_url: str = CREDIT_URL


@router.get("/map", dependencies=[VIEWER, WITHOUT_TURN])
def read_map(service: ThisService) -> MapStatus:
    """The map in use, and how far a new one has got."""
    return _status(service.settings)


@router.put(
    "/map",
    status_code=202,
    dependencies=[DISPATCHER, WITHOUT_TURN],
    openapi_extra={"requestBody": {"required": True, "content": _FILE}},
)
async def add_map(
    request: Request,
    call: ThisCall,
    name: Annotated[Text, Query(description="What to call the file.")] = "map.osm.pbf",
) -> MapStatus:
    """The body is an OpenStreetMap extract. Poll `GET /v1/map` until `adding` is null, or has failed.

    The old map stays if the file is damaged, or lacks the roads to a depot or a coming trip.
    """
    settings, by = call.service.settings, Author.of(call.caller).name
    refuse_too_large(int(request.headers.get("content-length", 0)))
    with ExitStack() as opened:
        try:
            file = opened.enter_context(tempfile.TemporaryFile(dir=MapStore(settings).made()))
            async for chunk in request.stream():
                await to_thread.run_sync(file.write, chunk)
                refuse_too_large(file.tell())
        except OSError as error:
            raise ConflictError(
                Fault("", f"The data folder cannot take the file: {error.strerror}.")
            ) from None
        addition = await to_thread.run_sync(
            lambda: Addition(settings, call.service.database, file, name=name, by=by)
        )
        opened.pop_all()
    threading.Thread(target=_prepare, args=[addition, file], name="map", daemon=True).start()
    return await to_thread.run_sync(_status, settings)


@router.delete("/map", status_code=204, dependencies=[DISPATCHER, WITHOUT_TURN])
def delete_map(call: ThisCall) -> None:
    """Driving times go back to estimates, also in the days that are planned."""
    remove_map(call.shared.rounds, call.service.database)


@router.get(
    "/map/tiles/{z}/{x}/{y}",
    dependencies=[ANY_ROLE, WITHOUT_TURN],
    response_model=Tile,
    responses={204: {"description": "There is no map."}},
)
def read_tile(
    z: Annotated[int, Path(ge=0, le=_DEEPEST_ZOOM)], x: TileNumber, y: TileNumber, service: ThisService
) -> Response:
    """The streets on a square of 512 pixels, numbered as Web Mercator tiles are. Credit OpenStreetMap."""
    if folder := service.settings.map_folder():
        return Response(tile_json(folder, z, x, y), media_type="application/json")
    return Response(status_code=204)


def _status(settings: Settings) -> MapStatus:
    store = MapStore(settings)
    adding, facts = store.progress(), store.facts()  # In this order, a map that is just done is not missed.

    def source(server: str | None) -> Source:
        return "server" if server else "map" if facts else "none"

    roads, addresses, tiles = map(source, (settings.osrm_url, settings.geocoder_url, settings.tile_url))
    return MapStatus(map=facts, adding=adding, roads=roads, addresses=addresses, tiles=tiles)


def _prepare(addition: Addition, file: BinaryIO) -> None:
    try:
        with file, suppress(InputError):  # The status tells of it.
            addition.run()
    except Exception:
        log.exception("preparing a map failed")
