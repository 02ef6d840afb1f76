"""Time zones, by the rules of the `tzdata` package."""

from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError


class Zone(ZoneInfo):
    """Use it in place of ZoneInfo, which prefers the system's rules, however old they are.

    Emptying ZoneInfo's search path would do too, but would change the zones of a program that imports us.
    """

    def __new__(cls, key: str) -> "Zone":
        return _read(key)

    def __reduce__(self) -> tuple[type["Zone"], tuple[str]]:
        return Zone, (self.key,)  # ZoneInfo refuses to pickle or copy a zone that was read from a file.


@cache
def _read(key: str) -> Zone:
    if key not in files("tzdata").joinpath("zones").read_text().split():
        raise ZoneInfoNotFoundError(key)
    with files("tzdata.zoneinfo").joinpath(key).open("rb") as rules:
        return Zone.from_file(rules, key)
