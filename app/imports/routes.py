"""Previews of spreadsheets, and loading riders and standing orders from them."""

from functools import partial

from app.directory.files import RIDERS
from app.imports import loading
from app.imports.loading import Loaded
from app.imports.options import TABLE_CONTENT, Previewed, Uploaded
from app.imports.previews import Preview
from app.orders.files import ORDERS
from app.orders.revisions import ThisReviser
from app.platform.http.access import DISPATCHER
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN
from app.zones.gate import OVERRIDE

router = v1_router("spreadsheets")
_takes_file = partial(
    router.post,
    dependencies=[DISPATCHER],
    openapi_extra={"requestBody": {"required": True, "content": TABLE_CONTENT}},
)


@_takes_file("/riders/preview")
def preview_riders(upload: Previewed) -> Preview:
    """How a file of riders would be read."""
    return upload.preview(RIDERS, upload.riders)


@_takes_file("/standing-orders/preview")
def preview_orders(upload: Previewed) -> Preview:
    """How a file of standing orders would be read."""
    return upload.preview(ORDERS, upload.orders)


@_takes_file("/riders/import", dependencies=[DISPATCHER, DRY_RUN])
def load_riders(upload: Uploaded, reviser: ThisReviser) -> Loaded:
    """Adds or updates a file's riders: all or none. Their orders and coming trips follow."""
    reader = partial(loading.read_file, upload.riders, "rider_id")
    return loading.load_riders(reviser, *upload.read(RIDERS, reader))


@_takes_file("/standing-orders/import", dependencies=[DISPATCHER, DRY_RUN, OVERRIDE])
def load_orders(upload: Uploaded, reviser: ThisReviser) -> Loaded:
    """Adds or replaces a file's standing orders: all or none. Their coming trips follow."""
    reader = partial(loading.read_file, upload.orders, "id")
    return loading.load_orders(reviser, *upload.read(ORDERS, reader))
