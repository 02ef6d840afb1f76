"""Addresses as they are compared, so that "12 N. Elm St" and "12 North Elm Street" read the same."""

import re

from app.platform.words import words

_SHORT_FORMS = """
north:n south:s east:e west:w northeast:ne northwest:nw southeast:se southwest:sw
street:st str:st strasse:st saint:st sankt:st avenue:ave av:ave road:rd drive:dr doctor:dr boulevard:blvd
bd:blvd lane:ln court:ct place:pl platz:pl square:sq terrace:ter circle:cir parkway:pkwy highway:hwy route:rte
trail:trl crescent:cres expressway:expy freeway:fwy turnpike:tpke plaza:plz alley:aly heights:hts point:pt
mount:mt fort:ft center:ctr centre:ctr junior:jr first:1st second:2nd third:3rd fourth:4th fifth:5th sixth:6th
seventh:7th eighth:8th ninth:9th tenth:10th eleventh:11th twelfth:12th
"""
_SHORT = dict(pair.split(":") for pair in _SHORT_FORMS.split())
ABBREVIATIONS = frozenset(_SHORT.values())
_JOINED_STREET = re.compile(r"\b(\w{2,}?)(strasse|str)\b")
_LETTER_OF_HOUSE = re.compile(r"\b([0-9]+)([a-z])\b")
_SPELT_UMLAUT = re.compile(r"([aou])e+")


def phrase(text: str) -> str:
    """Its words in their short forms, between spaces. "Landstr. 12A" gives "land st 12 a"."""
    plain = _LETTER_OF_HOUSE.sub(r"\1 \2", _JOINED_STREET.sub(r"\1 \2", " ".join(words(text))))
    return " ".join(
        _SHORT.get(word) or _SPELT_UMLAUT.sub(r"\1", word) for word in plain.split() if word != "and"
    )


def without(whole: str, *parts: str) -> str | None:
    """The phrase with each of these taken out once. None where it lacks one, or one is empty."""
    for part in parts:
        before, found, after = f" {whole} ".partition(f" {part} ")
        if not (found and part):
            return None
        whole = f"{before} {after}".strip()
    return whole
