"""Puts the API together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Any
from weakref import WeakValueDictionary

from fastapi import FastAPI

import app.accounts.routes
import app.accounts.session_routes
import app.accounts.staff_routes
import app.booking.offer_routes
import app.booking.request_routes
import app.booking.ride_routes
import app.booking.sequence_routes
import app.booking.trip_routes
import app.booking.zone_routes
import app.calendar.day_routes
import app.calendar.record_routes
import app.calendar.routes
import app.calendar.run_routes
import app.calendar.status_routes
import app.calendar.template_routes
import app.driving.dispatch_routes
import app.driving.driver_routes
import app.driving.following
import app.driving.sheet_routes
import app.erasure.routes
import app.fleet.routes
import app.imports.booking_routes
import app.imports.load_routes
import app.imports.routes
import app.learning.routes
import app.maps.routes
import app.messages.routes
import app.messages.stopping
import app.orders.routes
import app.places.routes
import app.reports.patterns
import app.reports.routes
import app.reports.trip_list
import app.riders.routes
import app.rounds.change_routes
import app.rounds.export_routes
import app.rounds.pickup_routes
import app.rounds.plan_routes
import app.rounds.routes
import app.runtime.operations
import app.signin.own_record
import app.signin.routes
import app.solving.routes
import app.solving.stream_routes
import app.studies.punctuality
import app.studies.rosters
import app.taxis.routes
import app.trips.routes
from app.accounts.keys import identify
from app.calendar.day_runs import after_new_settings
from app.notices.document import describe_webhooks
from app.notices.outbox import telling_of_change
from app.platform.database import Database
from app.platform.http import openapi
from app.platform.http.examples.dates import with_coming_dates
from app.platform.http.middleware import RequestMiddleware, allow_origins
from app.platform.http.problems import add_problem_handlers
from app.platform.http.service import Service
from app.platform.settings import Settings
from app.reports.service import Recorder
from app.rounds.context import Rounds
from app.runtime.sweeper import Sweeper
from app.web.routes import add_pages

# They are tried in this order, so the polls and lookups come first.
ROUTERS = [
    app.solving.routes.router,
    app.driving.following.router,
    app.rounds.pickup_routes.router,
    app.rounds.routes.router,
    app.solving.stream_routes.router,
    app.rounds.plan_routes.router,
    app.imports.booking_routes.router,
    app.booking.request_routes.router,
    app.driving.dispatch_routes.router,
    app.driving.driver_routes.router,
    app.driving.sheet_routes.router,
    app.booking.ride_routes.router,
    app.booking.sequence_routes.router,
    app.trips.routes.router,
    app.booking.offer_routes.router,
    app.booking.trip_routes.router,
    app.taxis.routes.router,
    app.riders.routes.router,
    app.orders.routes.router,
    app.fleet.routes.router,
    app.calendar.template_routes.router,
    app.calendar.routes.router,
    app.calendar.day_routes.router,
    app.learning.routes.router,
    app.booking.zone_routes.router,
    app.calendar.status_routes.router,
    app.calendar.run_routes.router,
    app.calendar.record_routes.router,
    app.places.routes.router,
    app.maps.routes.router,
    app.imports.routes.router,
    app.rounds.change_routes.router,
    app.rounds.export_routes.router,
    app.reports.routes.router,
    app.reports.trip_list.router,
    app.reports.patterns.router,
    app.imports.load_routes.router,
    app.studies.rosters.router,
    app.studies.punctuality.router,
    app.erasure.routes.router,
    app.messages.routes.router,
    app.messages.stopping.router,
    app.signin.routes.router,
    app.signin.own_record.router,
    app.accounts.routes.router,
    app.accounts.session_routes.router,
    app.accounts.staff_routes.router,
    app.runtime.operations.router,
]


class Api(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is None:
            openapi.complete(super().openapi(), ROUTERS)
            describe_webhooks(super().openapi())
        return with_coming_dates(super().openapi())


def create_app(settings: Settings, database: Database) -> FastAPI:
    api = Api(
        title="microtransit",
        version=version("microtransit"),
        summary="Post a round of bookings, poll its status, then read its schedule, risk and pickups.",
        openapi_tags=[{"name": name} for name in ("rounds", "solving", "plans", "riders")],
        lifespan=_lifespan,
        docs_url=None,
        redoc_url=None,
        swagger_ui_oauth2_redirect_url=None,
        redirect_slashes=False,
    )
    shared = api.state
    shared.sweeper = Sweeper(settings, database, beside_calls=True)
    shared.service = Service(settings, database, identify, shared.sweeper.wake)
    shared.rounds = Rounds(settings, telling_of_change, after_new_settings=after_new_settings)
    shared.watches = WeakValueDictionary()
    shared.recorder = Recorder(settings, database, shared.rounds.days)
    api.add_middleware(RequestMiddleware)
    if settings.allowed_origins:
        allow_origins(api, settings.allowed_origins)
    add_problem_handlers(api)
    openapi.add_docs_page(api)
    add_pages(api, settings)
    # Including the routers would build every route again, for a quarter of a second at the first call.
    api.routes.extend(route for router in ROUTERS for route in router.routes)
    return api


@asynccontextmanager
async def _lifespan(api: FastAPI) -> AsyncIterator[None]:
    with api.state.sweeper.running():
        yield
    await api.state.service.fast_reads.close()
    api.state.service.database.close()
