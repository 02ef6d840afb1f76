"""The agency's vans and drivers. A record is never erased, only retired, so that its id stays its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Generic, NamedTuple, Self, TypeVar

from pydantic import AfterValidator, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.fleet.tables import DriverRow, VehicleRow
from app.log.changes import Author, Entry, add_change
from app.platform.columns import Json
from app.platform.fields import Text, new_id
from solver import limits
from solver.documents.crew import Crew, Part
from solver.documents.fields import Document, Features, Label, Note, People, invalid
from solver.documents.request import Place
from solver.documents.vehicle import Layout
from solver.errors import ConflictError, Fault, NotFoundError
from solver.wording import Sentence

OF_THE_VAN = ("seats", "wheelchairs", "layouts", "features", "start", "end")
"""The fields that a run takes from its van's record."""


def _on_the_map(place: Place) -> Place:
    if place.lat is None or place.lon is None:
        raise invalid("needs both lat and lon")
    return place


def _fit_for_a_path(name: str) -> str:
    if "/" in name or not name.strip("."):
        raise invalid("must not hold a slash, or be only dots")
    return name


Id = Annotated[Text, AfterValidator(_fit_for_a_path)]
_Depot = Annotated[Place, AfterValidator(_on_the_map)]


class Vehicle(Document):
    id: Id
    """Such as its fleet number."""
    name: Label | None = None
    """What a rider looks for, such as `White Ford 12`. By default, the id."""
    seats: People
    wheelchairs: People = 0
    layouts: Annotated[list[Layout], Field(max_length=limits.MAX_LAYOUTS)] = Field(default=[])
    features: Features = Field(default=[])
    start: _Depot
    end: _Depot | None = None
    notes: Note | None = None
    active: bool = True
    """False once it is retired."""


class Driver(Document):
    id: Id = Field(default_factory=new_id)
    """Left out, it is made up."""
    name: Text
    phone: Label | None = None
    notes: Note | None = None
    active: bool = True
    """False once they have left."""


Record = TypeVar("Record", Vehicle, Driver)


@dataclass(frozen=True)
class Records(Generic[Record]):
    """The records of one kind. Whoever changes one holds the calendar's lock."""

    part: Part
    model: type[Record]
    table: type[VehicleRow | DriverRow]

    def read_all(self, session: Session) -> dict[str, Record]:
        found = session.scalars(select(self.table.document).order_by(self.table.id))
        return {document["id"]: self.model.model_validate(document) for document in found}

    def find(self, session: Session, record_id: str) -> Record:
        if document := self._stored(session, record_id):
            return self.model.model_validate(document)
        raise NotFoundError(Fault("", f"There is no such {self.part}."))

    def add(self, session: Session, record: Record, author: Author) -> None:
        if taken := self._stored(session, record.id):
            cause = f"is taken by {'another' if taken['active'] else 'a retired'} {self.part}"
            raise ConflictError(Fault("id", cause))
        self.save(session, record, author)

    def save(self, session: Session, record: Record, author: Author) -> None:
        old, new = self._stored(session, record.id) or {}, record.model_dump(mode="json", exclude_none=True)
        if old != new:
            session.merge(self.table(id=record.id, document=new))
            entry = Entry.between(self.part, record.id, "changed" if old else "added", old, new)
            add_change(session, author, self.part, [entry])

    def _stored(self, session: Session, record_id: str) -> Json | None:
        return session.scalar(select(self.table.document).filter_by(id=record_id))


VEHICLES, DRIVERS = Records("vehicle", Vehicle, VehicleRow), Records("driver", Driver, DriverRow)


class Fleet(NamedTuple):
    """All the records, by their ids."""

    vehicles: Mapping[str, Vehicle]
    drivers: Mapping[str, Driver]

    @classmethod
    def read(cls, session: Session) -> Self:
        return cls(VEHICLES.read_all(session), DRIVERS.read_all(session))

    def crew(self, vehicle: str, driver: str | None) -> Crew:
        van, person = self.vehicles.get(vehicle), self.drivers.get(driver or "")
        return Crew(
            vehicle=vehicle,
            vehicle_name=van.name if van else None,
            driver=driver,
            driver_name=person.name if person else None,
        )

    def van_fields(self, vehicle: str) -> Json:
        return self.vehicles[vehicle].model_dump(mode="json", include={*OF_THE_VAN}, exclude_none=True)

    def why_not(self, part: Part, record_id: str | None) -> str | None:
        """Why a run cannot be given this van or driver, if so."""
        if record_id is None:
            return None
        record = self.vehicles.get(record_id) if part == "vehicle" else self.drivers.get(record_id)
        if record is None:
            return Sentence(f"there is no {part} {record_id!r}", "no_such_record", part=part, id=record_id)
        name = record.name or record.id
        return None if record.active else Sentence(f"{name} is retired", "retired", name=name)
