"""A round's log, and undoing a change in it."""

from collections import defaultdict
from typing import Annotated, Any

from fastapi import Path, Query
from pydantic import AwareDatetime, ConfigDict
from sqlalchemy import ColumnElement, Select, and_, func, select

from app.directory.riders import read_riders
from app.log.clashes import changed_fields
from app.log.tables import ChangeRow, EntryRow
from app.platform.http.access import DISPATCHER, VIEWER
from app.platform.http.dependencies import ThisCaller
from app.platform.http.examples import day as examples
from app.platform.http.pages import CURSOR, Page, PageSize
from app.platform.http.problems import ChangedField
from app.platform.http.routing import v1_router
from app.rounds import undo
from app.rounds.context import local
from app.rounds.dependencies import DRY_RUN, Now, ThisRound, ThisView
from app.rounds.replies import Changed
from app.trips.tables import TripRow
from solver.documents.plan import Result

router = v1_router("changes")
_MOST_TRIPS = 20


class ChangedTrip(Result):
    trip_id: str
    request: str
    kind: str
    rider_name: str | None = None
    fields: list[ChangedField] = []  # noqa: RUF012
    """Like the name, for dispatchers only."""


class LoggedChange(Result):
    id: int
    at: AwareDatetime
    by: str
    automatic: bool
    """The service made it without being asked."""
    kind: str
    details: dict[str, Any]
    fields: list[ChangedField] = []  # noqa: RUF012
    """Those of the round's own that it set."""
    trips: list[ChangedTrip]
    """The first 20 that it did something to."""
    trip_count: int
    undone: bool
    can_be_undone: bool
    """A later change may still stand in the way, which a dry run of the undo tells."""


class Undone(Changed):
    model_config = ConfigDict(json_schema_extra={"examples": [examples.CHANGED | {"not_restored": []}]})

    not_restored: list[str]
    """The requests that do not have their old vehicle, since vans have acted or others need the room."""


def _first_trips(listed: ColumnElement[bool]) -> Select[EntryRow, str, str | None, int]:
    """Of each change, with the count of all. Those that it was about come before those whom it only moved."""
    order = EntryRow.kind.in_(("assigned", "unassigned")), TripRow.request_id
    ranked = (
        select(
            EntryRow.subject, EntryRow.subject_id, EntryRow.change_id, TripRow.request_id, TripRow.rider_id
        )
        .add_columns(func.row_number().over(partition_by=EntryRow.change_id, order_by=order).label("rank"))
        .add_columns(func.count().over(partition_by=EntryRow.change_id).label("trips"))
        .join(TripRow, (EntryRow.subject == "trip") & (TripRow.id == EntryRow.subject_id))
        .where(listed)
        .subquery()
    )
    same = (getattr(EntryRow, key) == ranked.c[key] for key in ("subject", "subject_id", "change_id"))
    first = select(EntryRow, ranked.c.request_id, ranked.c.rider_id, ranked.c.trips).join(ranked, and_(*same))
    return first.where(ranked.c.rank <= _MOST_TRIPS).order_by(ranked.c.rank)


@router.get("/rounds/{round_id}/changes", dependencies=[VIEWER])
def list_changes(
    view: ThisView,
    caller: ThisCaller,
    cursor: Annotated[str | None, Query(pattern=r"^[0-9]{1,18}$", description=CURSOR)] = None,
    limit: PageSize = 50,
    automatic: Annotated[bool, Query(description="False leaves out what the service did by itself.")] = True,
) -> Page[LoggedChange]:
    """The round's changes, the latest first."""
    query = undo.changes_of(view).order_by(ChangeRow.id.desc()).limit(limit + 1)
    query = query.where(ChangeRow.id < int(cursor)) if cursor else query
    found = view.session.scalars(query if automatic else query.where(~ChangeRow.automatic)).all()
    listed = EntryRow.change_id.in_([change.id for change in found[:limit]])
    of_round = view.session.scalars(select(EntryRow).filter_by(subject="round").where(listed))
    fields = {entry.change_id: changed_fields(entry) for entry in of_round}
    trips, counts = defaultdict(list), {}
    for entry, request, rider, count in view.session.execute(_first_trips(listed)):
        trips[entry.change_id].append((entry, request, rider))
        counts[entry.change_id] = count
    private = caller.knows_riders
    named = {rider for own in trips.values() for *_, rider in own if private and rider}
    names = {rider.id: rider.name for rider in read_riders(view.session, named).values()}

    def logged(change: ChangeRow) -> LoggedChange:
        shown = [
            ChangedTrip(
                trip_id=entry.subject_id,
                request=request,
                kind=entry.kind,
                rider_name=names.get(rider or ""),
                fields=changed_fields(entry) if private else [],
            )
            for entry, request, rider in trips[change.id]
        ]
        return LoggedChange(
            **{name: getattr(change, name) for name in ("id", "by", "automatic", "kind", "details")},
            at=local(view, change.at),
            fields=fields.get(change.id, []),
            trips=shown,
            trip_count=counts.get(change.id, 0),
            undone=change.undone_by is not None,
            can_be_undone=undo.why_for_good(change) is None,
        )

    return Page(
        items=list(map(logged, found[:limit])), next=str(found[limit - 1].id) if found[limit:] else None
    )


@router.post("/rounds/{round_id}/changes/{change_id}/undo", dependencies=[DISPATCHER, DRY_RUN])
def undo_change(
    change_id: Annotated[int, Path(ge=1, lt=2**63)], context: ThisRound, now: Now = None
) -> Undone:
    """Takes the change back, with the solves that it caused, as far as vans have not acted on it.

    409 where a later change has built on it.
    """
    not_restored = undo.undo_change(context, change_id, now=now)
    return Undone.after(context, not_restored=not_restored)
