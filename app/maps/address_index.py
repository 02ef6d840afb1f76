"""Finds addresses in the map. An entry is a match only if it accounts for every word of the text."""

import math
import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from app.maps.phrases import ABBREVIATIONS, phrase, without
from app.maps.store import open_index
from app.platform.words import words
from solver import limits
from solver.documents.location import Location
from solver.formats.addresses import Likeness
from solver.travel.flats import split_flat
from solver.travel.nominatim import Box

_MOST_WORDS, _MOST_ALIKE, _MOST_RESULTS = 20, 300, 40
_POSTCODE = "[0-9]{4,6}"
_COUNTRY = re.compile(r"[ ,]+(usa?|u\.s\.(a\.)?|united states( of america)?|canada)$", re.IGNORECASE)
_ZIP_PLUS_FOUR = re.compile(r"(?<=\b[0-9]{5})-[0-9]{4}$")
_STATE = re.compile(r"(?P<comma>,)? *\b(?!nw|sw|se)(?P<state>[a-z]{2})\.?(?=[ ,]+[0-9]{5}$|$)", re.IGNORECASE)
_COUNTRY_OF_POSTCODE = re.compile(r"(?<=,) *[A-Z]{1,2}-(?=[0-9]{4})")


class IndexedAddress(NamedTuple):
    lat: float
    lon: float
    precision: str
    name: str
    line: str
    """The street and the number, as on an envelope."""
    town: str
    name_key: str
    """This and the rest are phrases."""
    street_key: str
    house_key: str
    postcode_key: str
    area_keys: str
    """Between commas, the longest first."""


def write_entries(index: sqlite3.Connection, entries: Sequence[IndexedAddress]) -> None:
    index.execute(f"CREATE TABLE entries ({', '.join(IndexedAddress._fields)})")
    index.executemany(f"INSERT INTO entries VALUES ({', '.join('?' * len(IndexedAddress._fields))})", entries)
    index.executescript("""
        CREATE INDEX by_name ON entries (name_key);
        CREATE INDEX by_street ON entries (street_key, house_key);
        CREATE VIRTUAL TABLE words USING fts5 (text, content='', detail=none, prefix='1 2 3');
    """)
    index.executemany("INSERT INTO words (rowid, text) VALUES (?, ?)", enumerate(map(_words_of, entries), 1))


def _words_of(entry: IndexedAddress) -> str:
    """Also as they are written, since the start of a word may be no start of its short form."""
    keys = [entry.name_key, entry.street_key, entry.house_key, entry.postcode_key, entry.area_keys]
    return " ".join([*keys, *words(f"{entry.name} {entry.line} {entry.town}")])


class _Query(NamedTuple):
    key: str
    before_town: str
    """The phrase up to the first comma."""
    words: list[str]
    flat: str

    @classmethod
    def of(cls, text: str) -> Self:
        """Without the state and the country, which a map of one region seldom names."""
        address, flat = split_flat(text)
        address = _ZIP_PLUS_FOUR.sub("", _COUNTRY.sub("", _COUNTRY_OF_POSTCODE.sub(" ", address)))
        state = _STATE.search(address)
        # In "12 Oak Ct" it is the street's, and in "12 Oa" a word that is still being typed.
        if state and (
            state["comma"] or (state["state"].isupper() and state["state"].lower() not in ABBREVIATIONS)
        ):
            address = f"{address[: state.start()]},{address[state.end() :]}"
        return cls(phrase(address), phrase(address.partition(",")[0]), words(address)[:_MOST_WORDS], flat)


@dataclass(frozen=True)
class AddressIndex:
    folder: Path

    def search_all(self, texts: Iterable[str], near: Box | None) -> Iterator[list[Location]]:
        """For a file: what each text says exactly, or else what is like it, for a person to choose from."""
        with closing(open_index(self.folder)) as index:
            for query in map(_Query.of, texts):
                found = _exact(index, query.key)
                if found:
                    yield _locations(found, query, near, Location)
                    continue
                alike = _alike(index, query) or _exact(index, query.before_town, streets=False)
                if alike:
                    yield _locations(alike, query, near, Likeness)[:_MOST_RESULTS]
                else:
                    yield _locations(_street_of(index, query), query, near, Location)

    def suggest(self, text: str, near: Box | None) -> list[Location]:
        """For a person who is typing: what the text says exactly, then what it may be the start of."""
        query = _Query.of(text)
        with closing(open_index(self.folder)) as index:
            exact, alike = _exact(index, query.key), _alike(index, query)
            groups = [exact, alike] if exact else [_street_of(index, query), alike]
        found = [
            place for group in groups for place in _locations(group, query, near, Location)[:_MOST_RESULTS]
        ]
        return list({(place.label, place.lat, place.lon): place for place in found}.values())


def _exact(index: sqlite3.Connection, key: str, *, streets: bool = True) -> list[IndexedAddress]:
    parts = key.split()[:_MOST_WORDS]
    runs = [" ".join(parts[start:end]) for end in range(1, len(parts) + 1) for start in range(end)]
    listed = ", ".join("?" * len(runs)) or "NULL"
    rows = index.execute(
        f"SELECT * FROM entries WHERE name_key IN ({listed})"
        f" OR street_key IN ({listed}) AND house_key IN ('', {listed}) ORDER BY rowid",
        runs * 3,
    )
    return [
        entry
        for entry in map(IndexedAddress._make, rows)
        if _says(key, entry) and (streets or _is_door(entry))
    ]


def _is_door(entry: IndexedAddress) -> bool:
    return entry.precision == "address"


def _says(key: str, entry: IndexedAddress) -> bool:
    """Does the text name it, by street and number or by name, and say nothing else but where it lies?"""
    if entry.precision == "street":
        ways = [[entry.street_key]]
    else:
        by_number = [entry.street_key, entry.house_key]
        ways = [by_number, [entry.name_key], [entry.name_key, *by_number], [entry.name_key, entry.street_key]]
    for parts in ways:
        rest = without(key, *parts)
        if rest is not None and _is_whereabouts(rest, key, entry, parts):
            return True
    return False


def _is_whereabouts(rest: str, key: str, entry: IndexedAddress, named: list[str]) -> bool:
    """Where the map has no postcode, any will do, unless it could be a house number."""
    for part in (entry.postcode_key, *entry.area_keys.split(",")):
        while (shorter := without(rest, part)) is not None:
            rest = shorter
    leads_the_street = without(key, f"{rest} {entry.street_key}") is not None
    any_postcode = not entry.postcode_key and entry.house_key in named and not leads_the_street
    return not rest or (any_postcode and bool(re.fullmatch(_POSTCODE, rest)))


def _street_of(index: sqlite3.Connection, query: _Query) -> list[IndexedAddress]:
    """For a house number that the map lacks. Any number may be the house's, perhaps with a letter."""
    for number in re.finditer(r"\b([0-9]+)(?: [a-z]\b)?", query.key):
        for house in (number[1], number[0]):
            rest = without(query.key, house) or ""
            for key in (rest, re.sub(rf" {_POSTCODE}\b", "", rest)):
                if streets := [entry for entry in _exact(index, key) if entry.precision == "street"]:
                    return streets
    return []


def _alike(index: sqlite3.Connection, query: _Query) -> list[IndexedAddress]:
    """What has all the text's words. The last may be unfinished, unless it is a number: 3 is not 38."""
    if not query.key:
        return []
    *first, last = query.words
    terms = [f'"{word}"' for word in phrase(" ".join(first)).split()]
    ending, whole = "" if last.isdecimal() else "*", '" AND "'.join(phrase(last).split())
    terms.append(f'("{last}"{ending} OR "{whole}"{ending})')
    rows = index.execute(
        "SELECT * FROM entries WHERE rowid IN (SELECT rowid FROM words WHERE words MATCH ? LIMIT ?)",
        [" AND ".join(terms), _MOST_ALIKE],
    )
    return list(map(IndexedAddress._make, rows))


def _locations(
    entries: list[IndexedAddress], query: _Query, near: Box | None, kind: type[Location]
) -> list[Location]:
    """Settlements and streets first, then the nearest to the depots."""

    middle = near and ((near[1] + near[3]) / 2, (near[0] + near[2]) / 2)

    def order(entry: IndexedAddress) -> tuple[bool, bool, float]:
        return not _is_named(entry, query), _is_door(entry), math.dist(entry[:2], middle) if middle else 0

    return [
        kind.model_validate(
            {"lat": entry.lat, "lon": entry.lon, "label": _label(entry, query), "precision": entry.precision}
        )
        for entry in sorted(entries, key=order)
    ]


def _is_named(entry: IndexedAddress, query: _Query) -> bool:
    """Does the text's first word stand in its own name or address, and not just in its town's?"""
    by_name = entry.name and not _by_number(entry, query)
    own = entry.name_key if by_name else f"{entry.street_key} {entry.house_key}"
    return f" {query.key.partition(' ')[0]}" in f" {own}"


def _by_number(entry: IndexedAddress, query: _Query) -> bool:
    """Does the text have its house number, and no word that only its name has?"""
    own_words = set(entry.name_key.split()) - {*entry.street_key.split(), *re.split("[ ,]", entry.area_keys)}
    return without(query.key, entry.house_key) is not None and own_words.isdisjoint(query.key.split())


def _label(entry: IndexedAddress, query: _Query) -> str:
    """Someone who lives above a shop is not to be fetched under its name."""
    name = None if _by_number(entry, query) else entry.name
    parts = [name, f"{entry.line} {query.flat}".strip(), entry.town]
    return ", ".join(dict.fromkeys(filter(None, parts)))[: limits.MAX_NAME_LENGTH]
