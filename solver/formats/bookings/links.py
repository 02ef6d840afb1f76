"""What a booking file says of vehicles and of other bookings: pins, needs and returns."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from solver.documents.request import Place, Request
from solver.documents.round import Round
from solver.documents.rule_faults import MAX_LEGS, pin_faults, return_faults
from solver.documents.vehicle import spelled_as_in
from solver.errors import Fault, InputError
from solver.formats.tables.table import Table, TableRow
from solver.wording import counted


def link_bookings(
    table: Table,
    read: Sequence[tuple[TableRow, Request]],
    kept: Sequence[Request],
    round_: Round,
    backs: Collection[str],
) -> list[Request]:
    """The requests whose links hold, to the fleet and to the round's requests that are `kept` as they are.

    `backs` are known to be rides home. The table gains faults for the others, and notices.
    """
    requests = _with_fleets_features(table, [request for _, request in read], round_)
    requests = _with_returns(table, _with_pins(table, requests, round_), kept, backs)
    rows = {request.id: row for row, request in read}
    # A row that is skipped may be the trip out of another.
    while True:
        everyone = [*kept, *requests]
        known = {request.id for request in everyone}
        everyone[: len(kept)] = (r if r.return_of in known else _alone(r) for r in kept)
        faults = [
            *pin_faults(everyone, round_.vehicles),
            *return_faults(everyone, may_be_early={request.id for request in kept}),
        ]
        if not faults:
            return requests
        for (_, index, *field), cause in faults:
            request, column = everyone[int(index)], "_".join(map(str, field))
            if not (row := rows.get(request.id)):
                raise InputError(Fault(f"request {request.id}", cause))
            when = "return_time" if rows.get(request.return_of or "") is row else "pickup_time"
            row.refuse(column if column in row.cells else when, cause)
        requests = [request for request in requests if not rows[request.id].faulty]


def _alone(request: Request) -> Request:
    return request.model_copy(update={"return_of": None}) if request.return_of else request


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


def _with_returns(
    table: Table, requests: list[Request], kept: Sequence[Request], backs: Collection[str]
) -> list[Request]:
    """A will-call is the return of its rider's one timed trip, or chain of them, the other way."""
    everyone = {request.id: request for request in [*kept, *requests]}
    taken = {request.return_of for request in everyone.values()}
    trips_out = defaultdict(list)
    for out in everyone.values():
        if out.rider_id and not (out.will_call or out.id in taken or out.id in backs):
            trips_out[out.rider_id, _point(_first_leg(out, everyone).pickup), _point(out.dropoff)].append(
                out.id
            )
    linked = []
    for back in requests:
        if (back.will_call or back.id in backs) and not back.return_of and back.id not in taken:
            ids = trips_out.pop((back.rider_id or "", _point(back.dropoff), _point(back.pickup)), [])
            if len(ids) == 1:
                back.return_of = ids[0]
                linked.append(back)
    if linked:
        kind = "will-call" if all(back.will_call for back in linked) else "return"
        table.notices.append(f"Linked {counted(len(linked), kind)} to the same rider's trip the other way.")
    return requests


def _first_leg(leg: Request, everyone: Mapping[str, Request]) -> Request:
    for _ in range(MAX_LEGS):  # A circle is refused later.
        leg = everyone.get(leg.return_of or "", leg)
    return leg


def _point(place: Place) -> tuple[float | None, float | None]:
    return place.lat, place.lon
