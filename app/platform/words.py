"""Names and addresses as they are searched: by the starts of their words, without case or accents."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial

from sqlalchemy import ColumnElement, SQLColumnExpression, and_, false

_MOST_WORDS = 12
# Unicode does not take these letters apart.
_PLAIN = str.maketrans(
    {
        "ø": "o",
        "ł": "l",
        "đ": "d",
        "ð": "d",
        "þ": "th",
        "æ": "ae",
        "œ": "oe",
        "\N{LATIN SMALL LETTER DOTLESS I}": "i",
    }
    | dict.fromkeys("'`\N{RIGHT SINGLE QUOTATION MARK}\N{MODIFIER LETTER APOSTROPHE}", "")
)
_PHONE = re.compile(r"[+(]*[0-9][0-9 ()./-]{2,}")
_NOT_ASCII = re.compile(r"[^\0-\x7f]")
# Chinese and Japanese set no spaces, so each of their signs counts as a word.
_WORD = re.compile(r"[\u3040-\u9fff]|[^\W_\u3040-\u9fff]+")


def words(text: str) -> list[str]:
    """ "O'Néill-Smith" gives oneill and smith."""
    if not text.isascii():
        text = _NOT_ASCII.sub(_unless_a_mark, unicodedata.normalize("NFKD", text))
    return _WORD.findall(text.casefold().translate(_PLAIN))


def searchable(text: str) -> str:
    """Each word after a space. Two spellings of one name give the same."""
    return "".join(f" {word}" for word in words(text))


def name_key(name: str) -> str:
    """The same for "Mary Johnson" and "JOHNSON, Mary"."""
    return " ".join(sorted(words(name))) or name


def matches(column: SQLColumnExpression[str], text: str) -> ColumnElement[bool]:
    """Does each word of the text start a word of the column?"""
    return each_word(text, partial(has_word, column))


def each_word(text: str, test: Callable[[str], ColumnElement[bool]]) -> ColumnElement[bool]:
    """The longest rules out most, so it goes first."""
    wanted = sorted(set(words(text)), key=lambda word: (-len(word), word))[:_MOST_WORDS]
    return and_(*map(test, wanted)) if wanted else false()


def has_word(column: SQLColumnExpression[str], start: str) -> ColumnElement[bool]:
    return column.like(f"% {start}%")


def has_number(column: SQLColumnExpression[str], text: str) -> ColumnElement[bool]:
    """Where the text is written like a phone number: are its digits any part of the column?"""
    return column.like(f"%{digits(text)}%") if _PHONE.fullmatch(text) else false()


def digits(phone: str) -> str:
    return re.sub(r"[^0-9]", "", phone)


def _unless_a_mark(found: re.Match[str]) -> str:
    return "" if unicodedata.category(found[0]).startswith("M") else found[0]
