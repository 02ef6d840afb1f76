"""The real van and driver of a run, and when each of them is taken."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Literal, NamedTuple

from solver.documents.fields import Document, Label, Moment, Name
from solver.wording import Sentence

Part = Literal["vehicle", "driver"]
PARTS: tuple[Part, ...] = ("vehicle", "driver")


class Crew(Document):
    """The ids are those of the agency's records, and the names are as they stood on that day."""

    vehicle: Name
    vehicle_name: Label | None = None
    driver: Name | None = None
    driver_name: Label | None = None

    def id_of(self, part: Part) -> str | None:
        return self.vehicle if part == "vehicle" else self.driver

    def name_of(self, part: Part) -> str | None:
        """What people call the van or the driver."""
        return (self.vehicle_name if part == "vehicle" else self.driver_name) or self.id_of(part)


class EarlierCrew(Crew):
    until: Moment
    """When the next one took over."""


class Stint(NamedTuple):
    """The part of a run that one crew has."""

    run: str
    crew: Crew
    start: datetime
    end: datetime


class Overlap(NamedTuple):
    """A van or a driver in two places. The `second` stint starts no sooner than the `first`."""

    part: Part
    first: Stint
    second: Stint

    def sentence(self) -> Sentence:
        first, second, name = self.first, self.second, self.second.crew.name_of(self.part) or ""
        start, end = f"{second.start:%H:%M}", f"{min(first.end, second.end):%H:%M}"
        text = f"{name} cannot be on both {first.run} and {second.run} from {start} to {end}"
        if first.start.date() != second.start.date():
            text += f", since {first.run} starts on the day before"
        return Sentence(text, "in_two_places", name=name, runs=[first.run, second.run], start=start, end=end)


def overlaps(stints: Iterable[Stint]) -> Iterator[Overlap]:
    """One run may start at the very time that another ends."""
    taken = defaultdict[tuple[Part, str], list[Stint]](list)
    for stint in sorted(stints, key=lambda stint: stint.start):
        for part in PARTS:
            if (name := stint.crew.id_of(part)) and stint.start < stint.end:
                before = taken[part, name]
                if before and (last := max(before, key=lambda other: other.end)).end > stint.start:
                    yield Overlap(part, last, stint)
                before.append(stint)
