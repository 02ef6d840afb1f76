"""Stores a setting of the whole agency. A new kind needs a model and a name, and no migration.

    FARES = Setting("fares", Fares)

Its GET returns `FARES.show(call)`, its PUT `FARES.save(call, fares, seen)`, and other code asks
`FARES.read(session)`. Every field needs a default, and a null stands for it. A `Secret` is masked in
replies and in the log, and one that is sent back masked keeps its value.
"""

from functools import reduce
from typing import Annotated, Any, Generic, TypeVar

from pydantic import BaseModel, SecretStr, WithJsonSchema
from pydantic_core import to_jsonable_python
from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.agency.tables import SettingRow
from app.log import clashes
from app.log.changes import Author, Entry, add_change
from app.log.clashes import Precondition
from app.platform.batches import insert_missing, upsert
from app.platform.fields import new_id
from app.platform.http.routing import Call
from solver.documents.differences import differences
from solver.errors import Fault, InputError, validated

Model = TypeVar("Model", bound=BaseModel)
MASK = str(SecretStr("any"))
Secret = Annotated[SecretStr, WithJsonSchema({"type": "string", "format": "password"})]
"""Not write-only, since replies show its mask."""
_NAMED = SettingRow.name == bindparam("name")
_REVISION = select(SettingRow.revision).where(_NAMED)
_DOCUMENT = select(SettingRow.revision, SettingRow.document).where(_NAMED)


class Setting(Generic[Model]):
    def __init__(self, name: str, model: type[Model]) -> None:
        self.name, self.model = name, model
        self._parsed: tuple[str, Model] | None = None

    def read(self, session: Session) -> Model:
        """The defaults until it is saved. All callers in a process share the result, so none may alter it."""
        connection, parsed = session.connection(), self._parsed
        if parsed and parsed[0] == connection.scalar(_REVISION, {"name": self.name}):
            return parsed[1]
        revision, document = connection.execute(_DOCUMENT, {"name": self.name}).first() or ("", {})
        self._parsed = parsed = revision, self.model.model_validate(document)
        return parsed[1]

    def show(self, call: Call) -> Model:
        """Reads it for a reply, whose ETag a later save can name."""
        clashes.mark(call, "setting", self.name)
        return self.read(call.session)

    def lock(self, session: Session) -> Model:
        """Reads it and holds it still. It comes after the calendar's lock, and before any round's."""
        insert_missing(session, SettingRow, [{"name": self.name, "revision": "", "document": {}}])
        session.execute(_REVISION.with_for_update(), {"name": self.name})
        return self.read(session)

    def save(self, call: Call, sent: Model, seen: Precondition) -> Model:
        """Returns it as stored, with what colleagues changed in other fields. 412 where they clash."""
        stored = _revealed(self.lock(call.session).model_dump(exclude_none=True))
        mine = _revealed(sent.model_dump(exclude_none=True), stored)
        merged = validated(self.model.model_validate, seen.merged("setting", self.name, stored, mine))
        self.write(call.session, merged, Author.of(call.caller))
        return self.show(call)

    def write(self, session: Session, value: Model, author: Author) -> None:
        """Replaces it whatever was there, and logs the fields that this changes."""
        dumps = [each.model_dump(exclude_none=True) for each in (self.lock(session), value)]
        old, new = map(_revealed, dumps)
        if paths := differences(old, new):
            upsert(session, SettingRow, [{"name": self.name, "revision": new_id(), "document": new}])
            before, after = (
                {path: _at(masked, path) for path in paths} for masked in to_jsonable_python(dumps)
            )
            # Without a difference in the log, a new secret would clash with nothing.
            after |= {path: f"{MASK} (new)" for path in paths if before[path] == after[path] == MASK}
            add_change(
                session, author, "setting", [Entry("setting", self.name, "changed", None, before, after)]
            )


def _revealed(value: Any, stored: Any = None, place: str = "") -> Any:
    """As JSON with its secrets. One that is masked is taken from the same place in `stored`."""
    if isinstance(value, SecretStr):
        if value.get_secret_value() != MASK:
            return value.get_secret_value()
        if stored is None:
            raise InputError(Fault(place.lstrip("."), "has no stored value to keep; give the secret itself"))
        return stored
    if isinstance(value, dict):
        named = {str(name): inner for name, inner in value.items()}
        return {name: _revealed(named[name], _at(stored, name), f"{place}.{name}") for name in named}
    if isinstance(value, list) and any(isinstance(inner, dict | SecretStr) for inner in value):
        return [_revealed(inner, None, f"{place}[{number}]") for number, inner in enumerate(value)]
    return to_jsonable_python(value)


def _at(document: Any, path: str) -> Any:
    return reduce(
        lambda part, name: part.get(name) if isinstance(part, dict) else None, path.split("."), document
    )
