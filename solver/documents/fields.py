"""The field types and the base class that the documents share."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

from solver import limits

Path = tuple[str | int, ...]
Faults = Iterator[tuple[Path, str]]

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_DATE_AND_HOUR = re.compile(r"\d{4}-?\d\d-?\d\d[Tt ]\d")
_MOST_FIELDS = 30
_YEARS = range(1971, 9000)


def invalid(cause: str) -> PydanticCustomError:
    """A validation error whose message is exactly `cause`."""
    return PydanticCustomError("invalid", "{cause}", {"cause": cause})


def is_none(value: object) -> bool:
    """For `exclude_if`, where a field is written only if it has a value."""
    return value is None


def _storable(text: str) -> str:
    if _UNSTORABLE.search(text):
        raise invalid("holds a NUL or a broken Unicode character")
    return text


def _moment(value: object) -> datetime:
    if isinstance(value, str) and _DATE_AND_HOUR.match(value):
        try:
            value = datetime.fromisoformat(value.upper())
        except ValueError as error:
            raise invalid("is not a valid ISO 8601 time, such as 2027-03-02T06:30") from error
    if not isinstance(value, datetime):
        raise invalid("must be an ISO 8601 date and time, such as 2027-03-02T06:30")
    if value.year not in _YEARS:
        raise invalid(f"must lie between the years {_YEARS[0]} and {_YEARS[-1]}")
    return value


def _not_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise invalid("must be a number")
    return value


Numeric = BeforeValidator(_not_boolean)
Label = Annotated[str, Field(max_length=limits.MAX_NAME_LENGTH), AfterValidator(_storable)]
Name = Annotated[str, Field(min_length=1, max_length=limits.MAX_NAME_LENGTH), AfterValidator(_storable)]
VehicleName = Annotated[str, Field(max_length=limits.MAX_NAME_LENGTH + len(f"-{limits.MAX_VEHICLES}"))]
Features = Annotated[list[Name], Field(max_length=limits.MAX_FEATURES)]
Note = Annotated[str, Field(max_length=limits.MAX_NOTE_LENGTH), AfterValidator(_storable)]
Moment = Annotated[datetime, BeforeValidator(_moment)]
People = Annotated[int, Field(ge=0, le=limits.MAX_PEOPLE), Numeric]
Units = Annotated[int, Field(ge=0, le=limits.MAX_LOAD), Numeric]
Minutes = Annotated[float, Field(ge=0, le=limits.MAX_MINUTES), Numeric]
Cost = Annotated[float, Field(ge=0, le=limits.MAX_COST), Numeric]
Rate = Annotated[float, Field(ge=0, le=limits.MAX_RATE), Numeric]


class Document(BaseModel):
    """Input: an unknown field is an error, and a null stands for the default."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _given_fields(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        if any(value is None for value in data.values()):
            known = cls.__pydantic_fields__
            data = {key: value for key, value in data.items() if value is not None or key not in known}
        if len(data) > _MOST_FIELDS:
            unknown = [key for key in data if key not in cls.model_fields]
            raise invalid(f"has {len(unknown):,} unknown fields, such as {unknown[0]!a:.50}")
        return data
