"""A third party that carries what the fleet does not, and what it charges."""

from typing import Literal

from pydantic import Field

from solver import limits
from solver.documents.fields import Cost, Document, Features, People, Rate
from solver.documents.request import Request

Lack = Literal["wheelchairs", "seats", "features"]


class Taxi(Document):
    base_fare: Cost = 0
    per_km: Rate = 0
    per_min: Rate = 0
    """Like `per_km`, for the direct drive."""
    minimum_fare: Cost = 0
    per_wheelchair: Cost = 0
    """Beyond the minimum too."""
    seats: People = 4
    wheelchairs: People = 0
    """How many it takes at once."""
    features: Features = Field(default=[])
    """It carries only riders whose `needs` are all among these."""

    def lack(self, request: Request) -> Lack | None:
        """What it has too little of to carry the request."""
        if request.wheelchairs > self.wheelchairs:
            return "wheelchairs"
        if request.load.booked > self.seats:
            return "seats"
        features = {feature.casefold() for feature in self.features}
        return None if all(need.casefold() in features for need in request.needs) else "features"

    def fare(self, request: Request, *, km: float, minutes: float) -> float:
        metered = max(self.base_fare + self.per_km * km + self.per_min * minutes, self.minimum_fare)
        return round(min(metered + self.per_wheelchair * request.wheelchairs, limits.MAX_COST), 2)
