"""Describes in the OpenAPI document a body that is part of a record, such as that of a PATCH."""

from collections.abc import Collection
from functools import cache
from typing import Annotated, Any, Optional

from pydantic import BaseModel, BeforeValidator, Field, create_model

from solver.documents.fields import Document

_MEANING = "Only the fields that are given change, and a null restores a field's default."


def changes_to(
    record: type[BaseModel], name: str, *, only: Collection[str] = (), merged: Collection[str] = ()
) -> BeforeValidator:
    """Annotates a dict. It checks nothing, since the changes are valid only together with the record.

    A field among `merged` is itself changed field by field.
    """
    model = _optional(record, name, tuple(only), tuple(merged))
    return BeforeValidator(lambda changes: changes, json_schema_input_type=model)


def part_of(
    record: type[BaseModel], name: str, meaning: str, *, required: Collection[str]
) -> BeforeValidator:
    """Annotates a dict from which the route makes a whole record. It checks nothing either."""
    kept: dict[str, Any] = {
        key: (field.annotation, field) for key, field in record.model_fields.items() if key in required
    }
    model = create_model(name, __base__=_optional(record, name), __doc__=meaning, **kept)
    return BeforeValidator(lambda part: part, json_schema_input_type=model)


@cache
def _optional(
    record: type[BaseModel], name: str, only: tuple[str, ...] = (), merged: tuple[str, ...] = ()
) -> type[BaseModel]:
    fields: dict[str, Any] = {}
    for key, field in record.model_fields.items():
        if key in (only or record.model_fields):
            kind: Any = field.annotation
            kind = _optional(kind, f"{kind.__name__}Patch") if key in merged else kind
            limited = Annotated[kind, *field.metadata] if field.metadata else kind
            default = Field(default=None, alias=field.alias, description=field.description)
            fields[key] = Optional[limited], default  # noqa: UP045
    return create_model(name, __base__=Document, __doc__=_MEANING, **fields)
