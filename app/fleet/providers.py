"""The taxi firms and other providers to which the agency refers trips."""

from collections import Counter
from typing import Annotated, Self

from pydantic import ConfigDict, Field, model_validator

from app.agency.settings import Setting
from app.platform.columns import Json
from app.platform.fields import Text
from solver import limits
from solver.documents.fields import Cost, Document, Label, invalid
from solver.documents.taxi import Taxi

EXAMPLE: Json = {
    "providers": [{"name": "City Cab", "phone": "312-555-0190", "base_fare": 3.25, "per_km": 1.4}],
    "taxi_penalty": 1000,
}


class _Firm(Document):
    name: Text
    phone: Label | None = None
    """Riders are given it."""


class Provider(Taxi, _Firm):
    pass


class Providers(Document):
    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    providers: Annotated[list[Provider], Field(max_length=limits.MAX_TAXIS)] = Field(default=[])
    taxi_penalty: Cost = 0
    """The planner adds it to each fare. With 1,000, a taxi gets only what the vans have no room for."""

    @model_validator(mode="after")
    def _named_once(self) -> Self:
        for name, count in Counter(provider.name.casefold() for provider in self.providers).items():
            if count > 1:
                raise invalid(f"two providers have the name {name!r}")
        return self

    def named(self, name: str) -> Provider | None:
        return next((each for each in self.providers if each.name.casefold() == name.casefold()), None)

    @property
    def policy(self) -> Json:
        """The fields that they set in the policy of each round that a template makes."""
        taxis = [Taxi(**each.model_dump(include=set(Taxi.model_fields))) for each in self.providers]
        return {"taxis": taxis, "taxi_penalty": self.taxi_penalty if taxis else 0}


PROVIDERS = Setting("providers", Providers)
