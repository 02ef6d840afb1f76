"""What a booking file says of vehicles and of other bookings: pins, needs and returns."""

import re
from collections import defaultdict
from collections.abc import Sequence

from solver.documents.request import Place, Request
from solver.documents.round import Round
from solver.documents.rule_faults import pin_faults, return_faults
from solver.documents.vehicle import spelled_as_in
from solver.formats.tables.table import Row, Table
from solver.wording import counted


def link_bookings(table: Table, read: Sequence[tuple[Row, Request]], round_: Round) -> list[Request]:
    """The requests whose links to the round hold. The table gains faults for the others, and notices."""
    requests = _with_fleets_features(table, [request for _, request in read], round_)
    requests = _with_returns(table, _with_pins(table, requests, round_), round_)
    rows = {request.id: row for row, request in read}
    # A row that is skipped may be the trip out of another.
    while True:
        everyone = [*round_.requests, *requests]
        faults = [*pin_faults(everyone, round_.vehicles), *return_faults(everyone)]
        if not faults:
            return requests
        for (_, index, *field), cause in faults:
            row, column = rows[everyone[int(index)].id], "_".join(map(str, field))
            row.refuse(column if column in row.cells else "pickup_time", cause)
        requests = [request for request in requests if not rows[request.id].faulty]


def _with_fleets_features(table: Table, requests: list[Request], round_: Round) -> list[Request]:
    features = {name for vehicle in round_.vehicles for name in vehicle.features}
    for request in requests:
        if request.needs:
            request.needs = spelled_as_in(round_.vehicles, request.needs)
    if unknown := sorted({need for r in requests for need in r.needs if need not in features}):
        names = " or ".join(repr(need[:60]) for need in unknown[:5])
        table.notices.append(
            f"No vehicle has the feature {names}, so whoever needs it will go unserved. "
            "Add it to a vehicle's features, or leave the column unread with --column needs=."
        )
    return requests


def _with_pins(table: Table, requests: list[Request], round_: Round) -> list[Request]:
    """Another program's export may have a column of this name, which pins nobody."""
    pins = [request.vehicle for request in requests if request.vehicle]
    if not pins:
        return requests
    types = {vehicle.id for vehicle in round_.vehicles}
    if any(re.sub(r"-\d+$", "", pin) in types for pin in pins):
        table.notices.append(f"Pinned {counted(len(pins), 'booking')}; --column vehicle= leaves them free.")
        return requests
    table.notices.append("The vehicle column names none of this round's vehicles, and is ignored.")
    return [request.model_copy(update={"vehicle": None}) for request in requests]


def _with_returns(table: Table, requests: list[Request], round_: Round) -> list[Request]:
    """A will-call is the return of its rider's one timed trip the other way."""
    everyone = [*round_.requests, *requests]
    taken = {request.return_of for request in everyone}
    trips_out = defaultdict(list)
    for out in everyone:
        if out.rider_id and not (out.will_call or out.return_of or out.id in taken):
            trips_out[out.rider_id, _point(out.pickup), _point(out.dropoff)].append(out.id)
    linked = 0
    for back in requests:
        if back.will_call and not back.return_of and back.id not in taken:
            ids = trips_out.pop((back.rider_id or "", _point(back.dropoff), _point(back.pickup)), [])
            if len(ids) == 1:
                back.return_of, linked = ids[0], linked + 1
    if linked:
        table.notices.append(f"Linked {counted(linked, 'will-call')} to the same rider's trip the other way.")
    return requests


def _point(place: Place) -> tuple[float | None, float | None]:
    return place.lat, place.lon
