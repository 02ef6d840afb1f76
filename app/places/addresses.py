"""Finds where an address is: among the places used before, and then by the geocoder or in the map.

All of this may wait for the geocoder, so it runs outside any transaction and opens short ones of its own.
"""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from typing import Literal

from app.directory import places, riders
from app.directory.places import Use
from app.fleet import templates
from app.maps.address_index import AddressIndex
from app.places import geocodes
from app.platform.database import Database
from app.platform.settings import Settings
from app.platform.words import searchable, words
from solver.documents.location import Location
from solver.errors import GeocoderError
from solver.formats.addresses import Address, distinct
from solver.travel.nominatim import Box, Nominatim, box_around, search_query

_SHORTEST_QUERY = 3
_NO_GEOCODER = (
    "has not been used before, and no map or geocoder is set up; give its coordinates, or point it out"
)
_PERSONAL = {
    "home",
    "house",
    "residence",
    "work",
    "job",
    "office",
    "school",
    "church",
    "doctor",
    "mom",
    "dad",
}
"""Such a label is another place for each rider."""


class FoundPlace(Location):
    source: Literal["used", "geocoder"]


def is_personal(label: str) -> bool:
    return set(words(label)) - {"my", "the"} <= _PERSONAL


class Addresses:
    def __init__(self, settings: Settings, database: Database, near: Box | None = None) -> None:
        self._database, self._near = database, near
        url = settings.geocoder_url
        self._geocoder = Nominatim(url, settings.data_dir, proxy=settings.geocoder_proxy) if url else None
        folder = None if url else settings.map_folder()
        self._index = folder and AddressIndex(folder)
        self.not_found = Nominatim.NOT_FOUND if url or folder else _NO_GEOCODER
        self.credit: str | None = None

    def search(
        self, text: str, known: Callable[..., list[Location]], *, limit: int, geocoder: bool
    ) -> tuple[list[FoundPlace], str | None]:
        """`known` searches the places used before. With a notice where only the geocoder failed."""
        with self._database.read() as session:
            used = known(session, text=text, limit=limit)
        found = [FoundPlace(**dict(place), source="used") for place in used]
        if not geocoder or len(text.strip()) < _SHORTEST_QUERY:
            return found, None
        try:
            answers = (
                self._index.suggest(text, self._box()) if self._index else self._ask([text]).get(text, [])
            )
        except GeocoderError as error:
            if not found:
                raise
            return found, f"{error} These are the places used before."
        namesakes = defaultdict(list)
        for place in (*used, *answers):
            namesakes[searchable(place.label or "")].append(place)
        new = [place for group in namesakes.values() for place in distinct(group) if place not in used]
        return [*found, *(FoundPlace(**dict(place), source="geocoder") for place in new)][:limit], None

    def look_up(self, addresses: Collection[Address]) -> dict[Address, list[Location]]:
        """Everywhere that each address may be."""
        with self._database.read() as session:
            uses = places.uses_of(session, {address.text for address in addresses})
            at_home = {a.rider_id for a in addresses if a.rider_id and a.is_home}
            homes = {rider.id: rider.home for rider in riders.read_riders(session, at_home).values()}
        found, unsettled = {}, []
        for address in addresses:
            if address.is_home and (home := homes.get(address.rider_id or "")):
                found[address], settled = [home], True
            else:
                found[address], settled = _used_before(address, uses[searchable(address.text)])
            unsettled += [] if settled else [address]
        answers = self._ask({address.text for address in unsettled})
        self.credit = Nominatim.CREDIT_NOTICE if any(answers.values()) else None
        for address in unsettled:
            found[address] = [*found[address], *answers.get(address.text, [])]
        return found

    def _ask(self, texts: Collection[str]) -> dict[str, list[Location]]:
        """What was answered before an outage is cached, so a second try goes on from there."""
        if self._index:
            return dict(zip(texts, self._index.search_all(texts, self._box()), strict=True))
        if not (geocoder := self._geocoder) or not texts:
            return {}
        near = self._box()
        with self._database.read() as session:
            digests = {text: _digest(geocoder.url, near, text) for text in texts}
            answers = geocodes.read_answers(session, digests.values())
        missing = {digest: text for text, digest in digests.items() if digest not in answers}
        fresh: dict[str, list[Location]] = {}
        try:
            for digest, reply in zip(missing, geocoder.search_all(missing.values(), near), strict=True):
                fresh[digest] = answers[digest] = reply
        finally:
            if fresh:
                with self._database.write() as session:
                    geocodes.save_answers(session, fresh)
        return {text: answers[digest] for text, digest in digests.items()}

    def _box(self) -> Box | None:
        with self._database.read() as session:
            return self._near or box_around(templates.read_depots(session))


def _used_before(address: Address, uses: Sequence[Use]) -> tuple[list[Location], bool]:
    """The places, and whether they settle it. One other rider's "19 Main St" may be in another town."""
    own = [use for use in uses if address.rider_id and use.rider_id == address.rider_id]
    for_all = [use for use in uses if use.rider_id is None and use.corrected]
    personal = is_personal(address.text)
    for chosen in ([use for use in own if use.corrected], [] if personal else for_all, own, for_all):
        if chosen:
            return [use.place for use in chosen], True
    if personal:
        return [], True
    shared = [use.place for use in uses]
    return shared, len({use.rider_id for use in uses}) > 1 and len(distinct(shared)) == 1


def _digest(server: str, near: Box | None, text: str) -> str:
    query = search_query(" ".join(text.casefold().split()), near)
    return hashlib.sha256(ascii((server, query)).encode()).hexdigest()
