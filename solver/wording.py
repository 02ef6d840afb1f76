"""How times, amounts and users' text read in a sentence."""

import unicodedata
from collections.abc import Sequence
from datetime import datetime
from typing import Self

_HIDDEN = ("Cc", "Cs", "Zl", "Zp")
_DIRECTION_MARKS = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"

Values = dict[str, str | float | list[str]]


class Sentence(str):
    """English that also carries a code and its values, from which a screen words it in its own way.

    It passes wherever text does. Among the values, a time is HH:MM, and a distance is in kilometres.
    """

    code: str
    values: Values

    def __new__(cls, text: str, code: str = "", /, **values: str | float | list[str]) -> Self:
        sentence = super().__new__(cls, text)
        sentence.code, sentence.values = code, values
        return sentence


def coding(text: str) -> dict[str, str | Values]:
    """The `code` and `values` that go beside it in a reply, if it has them."""
    return {"code": text.code, "values": text.values} if isinstance(text, Sentence) else {}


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
