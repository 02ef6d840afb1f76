"""Spreadsheets of bookings, riders and standing orders. They are read with no transaction open."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from app.directory import riders
from app.directory.files import read_riders
from app.directory.rider import Rider
from app.fleet import templates
from app.imports import upload_choices
from app.imports.previews import Preview, preview
from app.orders.files import read_orders
from app.orders.order import StandingOrder
from app.places.addresses import Addresses
from app.platform.database import Database
from app.platform.http.routing import Call
from app.platform.words import name_key
from solver.documents.round import Round
from solver.errors import InputError
from solver.formats.bookings.days import DayRows
from solver.formats.bookings.places import Centres, depots_of
from solver.formats.bookings.reader import Bookings, bookings_of
from solver.formats.bookings.settled import Settled
from solver.formats.tables.columns import TableKind
from solver.formats.tables.profile import Profile
from solver.formats.tables.table import Table
from solver.travel.nominatim import box_around
from solver.wording import Sentence

Items = TypeVar("Items")
_OPTION = re.compile(r"(?<!\S)--([a-z-]+)( (?=\w+[=:]|'|read\b))?")


def in_query_terms(read: Callable[[], tuple[Items, list[str]]]) -> tuple[Items, list[str]]:
    """A reader's faults and notices advise the command's options, which the API takes in the query."""

    def parameter(option: re.Match[str]) -> str:
        name = option[1].replace("-", "_")
        if name in ("column", "code"):
            return f"?{name}="
        known = Profile.model_fields.get(name)
        return f"?{name}={'true' if known.annotation is bool else ''}" if known else option[0]

    def reworded(text: str) -> str:
        words = _OPTION.sub(parameter, text)
        return Sentence(words, text.code, **text.values) if isinstance(text, Sentence) else words

    try:
        items, notices = read()
    except InputError as error:
        faults = (replace(fault, cause=reworded(fault.cause)) for fault in error.faults)
        raise type(error)(*faults) from error
    return items, list(map(reworded, notices))


@dataclass(frozen=True)
class Upload:
    call: Call
    data: bytes
    profile: Profile
    remember: bool = False
    readings: list[Any] = field(default_factory=list)
    """The file as it has been read. It outlasts a transaction that waited too long for a lock."""

    @property
    def database(self) -> Database:
        return self.call.service.database

    def read(self, layout: TableKind, reader: Callable[[Table], Items]) -> tuple[Items, list[str]]:
        """With its notices. It ends the call's transaction, so it comes before any lock or change."""

        def whole() -> tuple[tuple[Items, list[str]], list[str]]:
            table = Table(self.data, layout, self.profile)
            return (reader(table), table.header), table.notices

        if not self.readings:
            self.readings.append(self.call.outside_transaction(partial(in_query_terms, whole)))
        [((items, header), notices)] = self.readings
        if self.remember:
            digest = upload_choices.digest_of(layout, header)
            upload_choices.save_choices(self.call.session, digest=digest, profile=self.profile)
        return items, notices

    def preview(self, layout: TableKind, reader: Callable[[Table], object]) -> Preview:
        shown = partial(preview, self.database, self.data, layout, self.profile, reader)
        return self.call.outside_transaction(shown)

    def bookings(self, table: Table, rows: DayRows, round_: Round, settled: Settled) -> Bookings:
        addresses = self._addresses(depots_of(round_))
        return bookings_of(table, rows, round_, addresses, lambda ids: self._find_riders(ids, ())[0], settled)

    def riders(self, table: Table) -> list[Rider]:
        depots = self._depots()
        return read_riders(table, depots, self._addresses(depots))

    def orders(self, table: Table) -> list[StandingOrder]:
        depots = self._depots()
        return read_orders(table, depots, self._addresses(depots), self._find_riders)

    def _addresses(self, depots: Centres) -> Addresses:
        return Addresses(self.call.service.settings, self.database, box_around(depots))

    def _depots(self) -> Centres:
        with self.database.read() as session:
            return set(templates.read_depots(session))

    def _find_riders(
        self, ids: Collection[str], names: Collection[str]
    ) -> tuple[dict[str, Rider], dict[str, list[Rider]]]:
        with self.database.read() as session:
            namesakes, wanted = defaultdict(list), set(map(name_key, names))
            for rider_id, (name, _) in (riders.read_names(session) if names else {}).items():
                if (key := name_key(name)) in wanted:
                    namesakes[key].append(rider_id)
            named = [rider_id for group in namesakes.values() for rider_id in group]
            found = riders.read_riders(session, [*(text for text in ids if "\0" not in text), *named])
        return found, {name: [found[rider_id] for rider_id in namesakes[name_key(name)]] for name in names}
