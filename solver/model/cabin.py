"""The seats that a vehicle has, which depend on how many wheelchairs it carries."""

from collections.abc import Sequence
from typing import Protocol


class Room(Protocol):
    @property
    def seats(self) -> int: ...

    @property
    def wheelchairs(self) -> int: ...


class Cabin(Room, Protocol):
    """A vehicle type, as stated or in numbers."""

    @property
    def layouts(self) -> Sequence[Room]: ...


def wheelchair_places(cabin: Cabin) -> int:
    return max(x.wheelchairs for x in (cabin, *cabin.layouts)) if cabin.layouts else cabin.wheelchairs


def seats_beside(wheelchairs: int, cabin: Cabin) -> int:
    """The seats of the best layout for so many wheelchairs, or else for as many as there are places."""
    if not cabin.layouts:
        return cabin.seats
    needed = min(wheelchairs, wheelchair_places(cabin))
    return max(layout.seats for layout in (cabin, *cabin.layouts) if layout.wheelchairs >= needed)
