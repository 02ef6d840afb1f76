"""A type of vehicle, with its cabin, its depots and its driver's shift."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from solver import limits
from solver.documents.fields import Cost, Document, Features, Minutes, Moment, Name, Numeric, People, Rate
from solver.documents.request import Place

_Length = Annotated[float, Field(ge=1, le=limits.MAX_MINUTES), Numeric]


class Break(Document):
    """Not due on a route that ends by `latest`, or that starts after it could have been taken."""

    earliest: Moment
    latest: Moment
    """For its start."""
    duration_min: _Length


class Layout(Document):
    """A way to set the cabin up, as by folding seats away for a wheelchair."""

    seats: People
    wheelchairs: People = 0


class VehicleType(Document):
    id: Name
    count: Annotated[int, Field(ge=0, le=limits.MAX_VEHICLES), Numeric] = 1
    seats: People
    wheelchairs: People = 0
    layouts: Annotated[list[Layout], Field(max_length=limits.MAX_LAYOUTS)] = Field(default=[])
    """Further to its own `seats` and `wheelchairs`."""
    features: Features = Field(default=[])
    """What it offers to requests with `needs`, such as `lift`."""
    start: Place
    end: Place | None = None
    available_from: Moment | None = None
    available_until: Moment | None = None
    max_duration_min: Minutes | None = None
    breaks: Annotated[list[Break], Field(max_length=limits.MAX_BREAKS)] = Field(default=[])
    max_work_min: _Length | None = None
    """The longest stretch without a break of `break_min`."""
    break_min: _Length = 30
    fixed_cost: Cost = 0
    cost_per_duty_min: Rate = 0
    """From leaving `start` to reaching `end`, waiting and breaks included."""

    @property
    def names(self) -> list[str]:
        """Its vehicles: `van-1`, `van-2` and so on."""
        return [f"{self.id}-{number}" for number in range(1, self.count + 1)]


def spelled_as_in(fleet: Iterable[VehicleType], needs: Iterable[str]) -> list[str]:
    """A need that is typed as "Lift" means the fleet's "lift"."""
    features = [name for vehicle in fleet for name in vehicle.features]
    by_letters = {name.casefold(): name for name in features}
    return [need if need in features else by_letters.get(need.casefold(), need) for need in needs]
