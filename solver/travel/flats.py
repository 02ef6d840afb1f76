"""Takes the apartment out of an address, since no map knows one and Nominatim would then find nothing."""

import re

_FLAT = re.compile(
    r"""(?:^|[ ,]+) (?P<flat>
        (?: (?P<inside>apt|apartment|suite|ste|room|rm)\b[. \#]* | (?:unit|lot)\b[. \#]* | (?P<sign>\#)\ ? )
        (?: [a-z]?-?[0-9][\w-]* | [a-z] )\b )""",
    re.IGNORECASE | re.VERBOSE,
)
_NUMBERED_ROAD = re.compile(
    r"""\b( highway|hwy|route|rte|rt|interstate|us|sr|cr|fm|rr|concession
          | ([0-9]+|county|co|state|parish|township|twp|farm|market|ranch|range|forest|service)\.?\ (road|rd)
        )\.?$""",
    re.IGNORECASE | re.VERBOSE,
)
_NUMBER = re.compile("[0-9]")


def split_flat(address: str) -> tuple[str, str]:
    """The address without its apartment, and the apartment as it is written there, or ""."""
    flats = [match for match in _FLAT.finditer(address) if _is_flat(match)]
    for match in reversed(flats):
        address = address[: match.start()] + address[match.end() :]
    return address.strip(" ,"), " ".join(match["flat"] for match in flats)


def _is_flat(match: re.Match[str]) -> bool:
    """In Fire Station #2, Parking Lot 5 and 1200 Highway #12, the number is part of a name."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    if match["inside"]:
        return bool(before or after)
    if not before:
        return bool(re.match(r"[ ,]+[0-9]|,.*[0-9]", after))
    if match["sign"] and "," not in match[0] and _NUMBERED_ROAD.search(before):
        return False
    return bool(_NUMBER.search(before.rpartition(",")[2]))
