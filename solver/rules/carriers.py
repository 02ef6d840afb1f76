"""Which vehicles may carry a request."""

from typing import Literal

from solver.documents.request import Request
from solver.model.timetable import Vehicle


def barriers(request: Request, vehicle: Vehicle) -> list[Literal["needs", "pin"]]:
    """The rules that the request would break by riding this vehicle."""
    broken: list[Literal["needs", "pin"]] = []
    if not vehicle.features.issuperset(request.needs):
        broken.append("needs")
    if request.vehicle not in (None, vehicle.name):
        broken.append("pin")
    return broken
