"""Places that outlast a round, as a search for an address finds them."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from solver.documents.fields import Document, Label, Numeric, is_none

Precision = Literal["address", "street", "area"]


class Point(Document):
    lat: Annotated[float, Field(ge=-90, le=90), Numeric]
    lon: Annotated[float, Field(ge=-180, le=180), Numeric]


class Location(Point):
    """A place that outlasts a round. Any item of a search for places is one."""

    label: Label | None = None
    precision: Precision | None = Field(default=None, exclude_if=is_none)
    """How closely it was found, where a search found it."""

    @model_validator(mode="before")
    @classmethod
    def _without_source(cls, data: Any) -> Any:
        """A search also says where it found each place, which is not kept."""
        if isinstance(data, dict) and "source" not in cls.model_fields:
            return {name: value for name, value in data.items() if name != "source"}
        return data
