"""Serves the built pages under a policy that admits no other code."""

import mimetypes
from pathlib import Path
from urllib.parse import urlsplit

from fastapi import FastAPI, Response
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.responses import FileResponse, RedirectResponse
from fastapi.staticfiles import StaticFiles
from starlette.types import Scope

from app.platform.settings import Settings

SETTINGS_PATH = "/dashboard/settings.json"
_BUILT = Path(__file__).with_name("dist")
_DISPLAY_SETTINGS = {"tile_url", "tile_attribution", "distance_unit", "clock", "currency"}


class _Files(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        # A browser may keep a file but must ask each time, so that an upgrade never mixes two versions.
        response.headers["Cache-Control"] = "no-cache"
        return response


class _DriverPage(_Files):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        response.headers.update({"Content-Security-Policy": _policy(None), "Referrer-Policy": "no-referrer"})
        return response


class _RiderFiles(_Files):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        response.headers["Service-Worker-Allowed"] = (
            "../ride"  # The page lies just outside its files' folder.
        )
        return response


def display_settings(settings: Settings) -> dict[str, object]:
    return settings.model_dump(include=_DISPLAY_SETTINGS)


def add_pages(app: FastAPI, settings: Settings) -> None:
    # Windows may call it text/plain, which browsers refuse for a module.
    mimetypes.add_type("text/javascript", ".js")
    headers = {"Content-Security-Policy": _policy(settings.tile_url), "Referrer-Policy": "strict-origin"}

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page() -> FileResponse:
        return FileResponse(_BUILT / "desk/index.html", headers=headers)

    @app.get(SETTINGS_PATH, include_in_schema=False)
    async def read_display_settings() -> dict[str, object]:
        return display_settings(settings)

    @app.api_route("/ride", methods=["GET", "HEAD"], include_in_schema=False)
    async def rider_page() -> FileResponse:
        return FileResponse(_BUILT / "rider/index.html", headers=headers)

    @app.get("/ride/", include_in_schema=False)
    async def rider_page_with_slash() -> RedirectResponse:
        return RedirectResponse("../ride")

    app.mount("/ride", GZipMiddleware(_RiderFiles(directory=_BUILT / "rider", check_dir=False)))
    app.mount("/dashboard", _Files(directory=_BUILT / "desk", check_dir=False))
    app.mount("/driver", _DriverPage(directory=_BUILT / "driver", check_dir=False, html=True))


def _policy(tile_url: str | None) -> str:
    # Leaflet drops a tile that is still loading by pointing it at a data: address.
    images = ["'self'", "data:"]
    if tile_url:
        address = urlsplit(tile_url)
        images.append(f"{address.scheme}://{address.netloc.replace('{s}', '*')}")
    own = [f"{kind}-src 'self'" for kind in ("script", "style", "connect")]
    none = [f"{kind} 'none'" for kind in ("default-src", "base-uri", "form-action", "frame-ancestors")]
    return "; ".join([*none, *own, f"img-src {' '.join(images)}"])
