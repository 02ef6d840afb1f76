"""Puts the API together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI

from app.api import exports, keys, loads, operations, plans, reports, riders, rounds, runs, stream
from app.api.agency import orders, places, templates, trips, uploads
from app.api.agency import riders as records
from app.api.day import bookings, dispatch, drivers, on_demand, sequence
from app.api.http import openapi
from app.api.http.middleware import Envelope
from app.api.http.problems import add_problem_handlers
from app.api.http.service import Service
from app.settings import Settings
from app.store.database import Database
from app.web.routes import add_pages

# They are tried in this order, so the polls and lookups come first.
ROUTERS = [
    runs.router,
    riders.router,
    rounds.router,
    stream.router,
    plans.router,
    bookings.router,
    dispatch.router,
    drivers.router,
    on_demand.router,
    sequence.router,
    trips.router,
    records.router,
    orders.router,
    templates.router,
    places.router,
    uploads.router,
    exports.router,
    reports.router,
    loads.router,
    keys.router,
    operations.router,
]


class Api(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is None:
            openapi.complete(super().openapi(), ROUTERS)
        return super().openapi()


def create_app(settings: Settings, database: Database) -> FastAPI:
    app = Api(
        title="microtransit",
        version=version("microtransit"),
        summary="Post a round of bookings, poll its status, then read its schedule, risk and pickups.",
        openapi_tags=[{"name": name} for name in ("rounds", "solving", "plans", "riders")],
        lifespan=_lifespan,
        docs_url=None,
        redoc_url=None,
        swagger_ui_oauth2_redirect_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = Service(settings, database)
    app.add_middleware(Envelope)
    add_problem_handlers(app)
    openapi.add_docs_page(app)
    add_pages(app, settings)
    for router in ROUTERS:
        app.include_router(router)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    with app.state.service.sweeper.running():
        yield
    await app.state.service.glances.close()
    app.state.service.database.close()
