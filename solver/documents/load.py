"""How many seats a party needs, and how unsure that is."""

from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from solver import limits
from solver.documents.fields import Document, Numeric, People, Units, invalid

_TOLERANCE = 1e-9
_Weight = Annotated[float, Field(ge=0, le=1e12), Numeric]


@dataclass(frozen=True, slots=True)
class Party:
    """A load with every default filled in. `histogram` holds (size, probability) pairs, where known."""

    booked: int
    mean: float
    min: int
    max: int
    variance: float
    histogram: tuple[tuple[int, float], ...] | None


class Load(Document):
    """Seats: a whole number, or `booked` with a range and its mean, or `booked` with a histogram."""

    booked: Units
    min: People | None = None
    max: People | None = None
    mean: Annotated[float, Field(ge=0, le=limits.MAX_PEOPLE), Numeric] | None = None
    variance: Annotated[float, Field(ge=0), Numeric] | None = None
    histogram: Annotated[dict[People, _Weight], Field(fail_fast=True)] | None = None
    """Party size → weight."""

    @property
    def party(self) -> Party:
        if self.histogram is not None:
            total = sum(self.histogram.values())
            law = tuple((size, weight / total) for size, weight in sorted(self.histogram.items()) if weight)
            low, high = law[0][0], law[-1][0]
            mean = min(max(sum(size * chance for size, chance in law), low), high)
            variance = sum((size - mean) ** 2 * chance for size, chance in law)
            return Party(self.booked, mean, low, high, variance, law)
        low = self.booked if self.min is None else self.min
        high = self.booked if self.max is None else self.max
        mean = self.booked if self.mean is None else self.mean
        variance = (mean - low) * (high - mean) if self.variance is None else self.variance
        return Party(self.booked, mean, low, high, variance, ((low, 1.0),) if low == high else None)

    def with_more(self, seats: int) -> Self:
        """The same load, with more people who are sure to come."""
        sizes = self.model_dump(include={"booked", "min", "max", "mean"}, exclude_none=True)
        law = self.histogram and {size + seats: weight for size, weight in self.histogram.items()}
        more = {name: size + seats for name, size in sizes.items()}
        return self.model_copy(update=more | ({"histogram": law} if law else {}))

    @model_validator(mode="before")
    @classmethod
    def _from_number(cls, data: Any) -> Any:
        return {"booked": data} if isinstance(data, int | float | str) else data

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.model_fields_set == {"booked"}:
            return self
        if self.histogram is not None:
            if (self.min, self.max, self.mean, self.variance) != (None,) * 4:
                raise invalid("a histogram sets min, max, mean and variance; give it with booked alone")
            if not any(self.histogram.values()):
                raise invalid("the histogram needs a weight above 0")
        party = self.party
        if party.min < party.max > limits.MAX_PEOPLE:
            raise invalid(f"an uncertain party has at most {limits.MAX_PEOPLE} people")
        bounds = f"min {party.min} and max {party.max}"
        if not party.min <= party.booked <= party.max:
            raise invalid(f"booked {party.booked} must lie between {bounds}")
        if party.min < party.max and self.mean is None and self.histogram is None:
            raise invalid("mean is required where min is below max")
        if not party.min <= party.mean <= party.max:
            raise invalid(f"mean {party.mean:g} must lie between {bounds}")
        largest = (party.mean - party.min) * (party.max - party.mean)
        if party.variance > largest + _TOLERANCE:
            raise invalid(f"variance {party.variance:g} is above {largest:g}, the most that {bounds} allow")
        return self
