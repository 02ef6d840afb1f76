"""Addresses for `microtransit import`, which has no database of places used before."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from app.platform.settings import load_settings
from solver.documents.location import Location
from solver.documents.round import Round
from solver.formats.addresses import Address
from solver.formats.bookings.places import depots_of

if TYPE_CHECKING:
    from app.maps.address_index import AddressIndex
    from solver.travel.nominatim import Box, Nominatim


@dataclass
class GeocoderBook:
    """Knows no places of its own, and keeps no answers."""

    geocoder: "Nominatim | AddressIndex"
    near: "Box | None"
    not_found: str
    credit: str | None

    def look_up(self, addresses: Collection[Address]) -> Mapping[Address, Sequence[Location]]:
        texts = {address.text for address in addresses if not address.is_home}
        found = dict(zip(texts, self.geocoder.search_all(texts, self.near), strict=True))
        return {address: found.get(address.text, []) for address in addresses}


def address_book(round_: Round) -> GeocoderBook | None:
    settings = load_settings()
    if (source := settings.geocoder_url or settings.map_folder()) is None:
        return None
    from app.maps.address_index import AddressIndex
    from solver.travel.nominatim import Nominatim, box_around  # httpx is slow to load

    geocoder = (
        Nominatim(source, settings.data_dir, proxy=settings.geocoder_proxy)
        if isinstance(source, str)
        else AddressIndex(source)
    )
    return GeocoderBook(geocoder, box_around(depots_of(round_)), Nominatim.NOT_FOUND, Nominatim.CREDIT_NOTICE)
