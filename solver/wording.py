"""How times, amounts and users' text read in a sentence."""

import unicodedata
from collections.abc import Sequence
from datetime import datetime

_HIDDEN = ("Cc", "Cs", "Zl", "Zp")
_DIRECTION_MARKS = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"


def clock_time(moment: datetime) -> str:
    return f"{moment:%H:%M:%S}".removesuffix(":00")


def duration(minutes: float) -> str:
    return f"{minutes * 60:.0f} s" if minutes < 1 else f"{round(minutes, 1):g} min"


def listed(names: Sequence[str], most: int = 20) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def inert(text: str) -> str:
    """With whatever would steer a terminal or start a line written out, as in `\\x1b`."""
    if text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1] if unicodedata.category(char) in _HIDDEN or char in _DIRECTION_MARKS else char
        for char in text
    )
