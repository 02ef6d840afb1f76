"""A type of vehicle, with its cabin, its depots and its driver's shift."""

from collections.abc import Iterable
from datetime import datetime
from operator import not_
from typing import Annotated

from pydantic import Field

from solver import limits
from solver.documents.crew import Crew, EarlierCrew
from solver.documents.fields import (
    Cost,
    Document,
    Features,
    Minutes,
    Moment,
    Name,
    Numeric,
    People,
    Rate,
    Units,
    is_none,
)
from solver.documents.request import Place

Length = Annotated[float, Field(ge=1, le=limits.MAX_MINUTES), Numeric]


class Break(Document):
    """A break that a driver is owed.

    It is not due on a route that ends by `latest`, or that starts after it could have been taken.
    """

    earliest: Moment
    latest: Moment
    """For its start."""
    duration_min: Length


class Layout(Document):
    """A way to set the cabin up, as by folding seats away for a wheelchair."""

    seats: Units
    wheelchairs: People = 0


class VehicleType(Document):
    id: Name
    count: Annotated[int, Field(ge=0, le=limits.MAX_VEHICLES), Numeric] = 1
    seats: Units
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
    max_work_min: Length | None = None
    """The longest stretch without a break of `break_min`."""
    break_min: Length = 30
    fixed_cost: Cost = 0
    cost_per_duty_min: Rate = 0
    """From leaving `start` to reaching `end`, waiting and breaks included."""
    cost_per_shift_min: Rate = Field(default=0, exclude_if=not_)
    """Paid for the whole shift, busy or not. No plan can change it, so no plan's cost holds it."""
    crew: Crew | None = Field(default=None, exclude_if=is_none)
    """Makes it a run: one vehicle, named by its `id` alone, with this real van and driver."""
    earlier_crews: Annotated[list[EarlierCrew], Field(max_length=limits.MAX_SWAPS)] = Field(
        default=[], exclude_if=not_
    )
    """Those who had the run before a swap, in order."""
    held_until: Moment | None = Field(default=None, exclude_if=is_none)
    """The run waits for its van or driver, who is late back from another. The service sets this."""

    @property
    def names(self) -> list[str]:
        """Its vehicles: `van-1`, `van-2` and so on."""
        numbers = range(1, self.count + 1)
        return [self.id if self.crew else f"{self.id}-{number}" for number in numbers]

    def crew_at(self, time: datetime | None) -> Crew | None:
        """Without a time, the one that has the run now, or had it last."""
        return next((crew for crew in self.earlier_crews if time and time < crew.until), self.crew)

    @property
    def van_since(self) -> datetime | None:
        """When the present van took the run over from another."""
        others = (crew for crew in self.earlier_crews if self.crew and crew.vehicle != self.crew.vehicle)
        return max((crew.until for crew in others), default=None)


def spelled_as_in(fleet: Iterable[VehicleType], needs: Iterable[str]) -> list[str]:
    """A need that is typed as "Lift" means the fleet's "lift"."""
    features = [name for vehicle in fleet for name in vehicle.features]
    by_letters = {name.casefold(): name for name in features}
    return [need if need in features else by_letters.get(need.casefold(), need) for need in needs]
