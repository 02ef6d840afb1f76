"""The words for how a rider gets about."""

import re

from solver.formats.tables import values

CHOICES = ("ambulatory", "wheelchair", "large wheelchair", "stretcher", "lift", "ramp")
"""A word for each aid."""
_AIDS = {
    "": r"none|am|amb|ambulatory|ambulant|cane|walker|crutches",
    "wheelchairs": r"w/?c|wh|((manual|power|electric) )?wheel ?chair|(manual|power|electric) chair|scooter",
    "large_wheelchairs": r"(xl|large|wide|oversized?|bariatric) (wheel ?chair|w/?c)",
    "stretchers": r"stretcher|gurney",
    "lift": r"(needs )?lift",
    "ramp": r"(needs )?ramp",
}


def aids(cell: str) -> set[str]:
    """Each is the column that counts it, or a vehicle's feature, or "" for a rider who walks."""
    named = {aid_named(name) for name in values.names(cell)}
    if None in named:
        raise ValueError("is not a known mobility aid; say which it is with --code mobility:CODE=wheelchair")
    return {aid for aid in named if aid is not None}


def aid_named(word: str) -> str | None:
    return next((aid for aid, words in _AIDS.items() if re.fullmatch(words, word, re.IGNORECASE)), None)
