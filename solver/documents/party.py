"""The seats, wheelchairs and needs with which somebody usually travels."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from solver import limits
from solver.documents.fields import Document, Features, People, invalid
from solver.documents.load import Load

NO_PLACE = "a rider needs a seat or a wheelchair place; load and wheelchairs are both 0"
Seats = Annotated[Load, BeforeValidator(lambda load: load, json_schema_input_type=People | Load)]


class UsualParty(Document):
    load: Seats = Field(default_factory=lambda: Load(booked=1))
    """Seats. Left out, it is 1, or 0 for a rider with a wheelchair."""
    wheelchairs: People = 0
    needs: Features = Field(default=[])

    @model_validator(mode="after")
    def _seated_once(self) -> Self:
        if self.wheelchairs and "load" not in self.model_fields_set:
            self.load = Load(booked=0)
        if not self.wheelchairs and not self.load.booked:
            raise invalid(NO_PLACE)
        if self.load.booked > limits.MAX_PEOPLE:
            raise invalid(f"a party has at most {limits.MAX_PEOPLE} people")
        return self

    def party_with(
        self, load: Load | None = None, wheelchairs: int | None = None, needs: list[str] | None = None
    ) -> dict[str, Any]:
        """A trip's `load`, `wheelchairs` and `needs`: those given, and the rest from this record."""
        wheelchairs = self.wheelchairs if wheelchairs is None else wheelchairs
        if load is None:
            alone = self.load.party.max + self.wheelchairs == 1
            on_foot = max(self.wheelchairs - wheelchairs, 0)
            load = Load(booked=0) if alone and wheelchairs else self.load.with_more(on_foot)
        if not wheelchairs and not load.booked:  # The rider has given up their wheelchair since it was said.
            load = load.with_more(1)
        return {"load": load, "wheelchairs": wheelchairs, "needs": self.needs if needs is None else needs}
