"""A type of vehicle, with its depots and its shift."""

from typing import Annotated

from pydantic import Field

from solver import limits
from solver.documents.fields import Cost, Document, Minutes, Moment, Name, Numeric, People
from solver.documents.request import Place

VehicleName = Annotated[str, Field(max_length=limits.MAX_NAME_LENGTH + len(f"-{limits.MAX_VEHICLES}"))]


class VehicleType(Document):
    id: Name
    count: Annotated[int, Field(ge=0, le=limits.MAX_VEHICLES), Numeric] = 1
    seats: People
    wheelchairs: People = 0
    start: Place
    end: Place | None = None
    available_from: Moment | None = None
    available_until: Moment | None = None
    max_duration_min: Minutes | None = None
    fixed_cost: Cost = 0

    @property
    def names(self) -> list[str]:
        """Its vehicles: `van-1`, `van-2` and so on."""
        return [f"{self.id}-{number}" for number in range(1, self.count + 1)]
