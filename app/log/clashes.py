"""Refuses a save that would overwrite a colleague's change, and lets edits to different fields both stand.

A route takes `ThisSeen`, locks what it will change, and asks `check` of a patch or `merged` of a whole
document. Its replies, and those of the GET, call `mark`.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Header
from sqlalchemy import ColumnElement, func, select

from app.log.tables import ChangeRow, EntryRow, Subject
from app.platform.columns import Json
from app.platform.http.dependencies import IfMatch, ThisCall
from app.platform.http.etags import Marks
from app.platform.http.problems import ChangedField, ChangedSinceError, LaterChange
from app.platform.http.routing import Call
from solver.documents.differences import clashes, differences, keyed_by_id, listed_again, with_values

Logged = tuple[EntryRow, ChangeRow]
_MOST_SHOWN = 20
_BOOKKEEPING = (
    "decided",
    "planned_vehicle",
    "promised_from",
    "promised_until",
    "state",
    "time",
    "report",
    "overrode",
)
"""What the log keeps of a trip that nobody types."""


def mark(call: Call, subject: Subject, subject_id: str) -> None:
    """Has the reply's ETag name the subject's last change. A route that changes it calls this afterwards."""
    last = select(func.max(EntryRow.change_id)).filter_by(subject=subject, subject_id=subject_id)
    call.last_change = call.session.scalar(last) or 0


@dataclass(frozen=True)
class Precondition:
    """How much of the log the caller had seen. Without If-Match, nothing is refused.

    Where a method is given a `round_id`, the ETag of that round will do as well as the subject's own.
    """

    call: Call
    marks: Marks | None
    overrule: int = 0

    def check(
        self, subject: Subject, subject_id: str, patch: Json | None, round_id: str | None = None
    ) -> None:
        """412 if a colleague has set what the patch sets. None, as for a deletion, stands for every field."""
        since = self._since(subject, subject_id, round_id)
        old, new = _values({}, reversed(since), "before"), _values({}, since, "after")
        theirs = differences(keyed_by_id(old), keyed_by_id(new))
        if patch is None:
            paths = [path for path in theirs if path not in _BOOKKEEPING]
        else:
            mine = dict(_leaves(patch))
            paths = [p for p in clashes(theirs, mine) if p not in mine or mine[p] != theirs[p][1]]
        if "state" in theirs and new.get("state") in ("cancelled", "referred"):
            paths.append("state")
        self._refuse(since, [*paths, *theirs.keys() & {"round_id"}])

    def as_read(self, subject: Subject, subject_id: str, stored: Json, round_id: str | None = None) -> Json:
        """The document as the caller saw it."""
        return _values(stored, reversed(self._since(subject, subject_id, round_id)), "before")

    def merged(
        self, subject: Subject, subject_id: str, stored: Json, sent: Json, round_id: str | None = None
    ) -> Json:
        """The stored document with what the caller changed in the one they saw. All are as logged."""
        if not (since := self._since(subject, subject_id, round_id)):
            return sent
        read, stored, sent = map(keyed_by_id, (_values(stored, reversed(since), "before"), stored, sent))
        mine, apart = differences(read, sent), differences(stored, sent)
        contested = clashes(clashes(differences(read, stored), mine), apart)
        self._refuse(since, contested)
        # Where the caller overrules, the whole topic is theirs: half of one address is no address.
        taken = clashes(apart, [*mine, *contested])
        return listed_again(with_values(stored, {path: apart[path][1] for path in taken}))

    def require_version(self, round_id: str, version: int) -> None:
        """412 after any edit of the round at all."""
        if self.marks is None or version in self.marks.versions:
            return
        edits = ChangeRow.round_id == round_id, ChangeRow.version > max(self.marks.versions, default=version)
        found = self._logged(*edits, ~ChangeRow.automatic, ChangeRow.kind != "solve", limit=_MOST_SHOWN)
        raise self._error(
            "The round has changed since you read it. Read it again, then redo the edit.",
            [_shown(entry, change) for entry, change in found],
        )

    def _since(self, subject: Subject, subject_id: str, round_id: str | None) -> Sequence[Logged]:
        if self.marks is None:
            return []
        seen = max(self.marks.changes, default=None)
        if seen is None and round_id:
            at_version = ChangeRow.round_id == round_id, ChangeRow.version.in_(self.marks.versions)
            seen = self.call.session.scalar(select(func.max(ChangeRow.id)).where(*at_version))
        if seen is None:
            raise self._error(
                f"If-Match holds no ETag of this {subject}. Read it again, then redo the edit.", []
            )
        ours = EntryRow.subject == subject, EntryRow.subject_id == subject_id
        return self._logged(*ours, EntryRow.change_id > seen)

    def _logged(self, *conditions: ColumnElement[bool], limit: int | None = None) -> Sequence[Logged]:
        """The latest ones, oldest first."""
        query = select(EntryRow, ChangeRow).join_from(EntryRow, ChangeRow).where(*conditions)
        query = query.order_by(ChangeRow.id.desc()).limit(limit).execution_options(populate_existing=True)
        return [(entry, change) for entry, change in self.call.session.execute(query)][::-1]

    def _refuse(self, since: Sequence[Logged], paths: Collection[str]) -> None:
        shown = [
            _shown(entry, change, clashing)
            for entry, change in since
            if not (change.automatic or change.undone_by or change.id <= self.overrule)
            and (clashing := clashes(_fields(entry), paths))
        ]
        if shown:
            raise self._error("Somebody has changed this since you read it, so nothing was saved.", shown)

    def _error(self, detail: str, changes: Sequence[LaterChange]) -> ChangedSinceError:
        """Only the agency's staff are told who changed what."""
        return ChangedSinceError(detail, changes[-_MOST_SHOWN:] if self.call.caller.knows_riders else [])


async def _seen(
    call: ThisCall,
    if_match: IfMatch = None,
    overrule: Annotated[
        int, Header(ge=0, description="The last `change` that a 412 showed, to save over it all the same.")
    ] = 0,
) -> Precondition:
    return Precondition(call, Marks.of(if_match), overrule)


ThisSeen = Annotated[Precondition, Depends(_seen)]


def changed_fields(entry: EntryRow, paths: Collection[str] | None = None) -> list[ChangedField]:
    """By default, all that a person can set."""
    return [
        ChangedField(field=path, before=before, after=after)
        for path, (before, after) in _fields(entry).items()
        if (path not in _BOOKKEEPING if paths is None else path in paths)
    ]


def _fields(entry: EntryRow) -> dict[str, tuple[Any, Any]]:
    return differences(keyed_by_id(entry.before), keyed_by_id(entry.after))


def _shown(entry: EntryRow, change: ChangeRow, paths: Collection[str] | None = None) -> LaterChange:
    return LaterChange(
        change=change.id,
        at=change.at,
        by=change.by,
        kind=entry.kind,
        subject=entry.subject,
        subject_id=entry.subject_id,
        fields=changed_fields(entry, paths),
    )


def _values(document: Json, logged: Iterable[Logged], side: str) -> Json:
    for entry, _ in logged:
        document = with_values(document, getattr(entry, side))
    return document


def _leaves(patch: Json) -> Iterator[tuple[str, Any]]:
    for name, value in patch.items():
        if isinstance(value, dict):
            yield from ((f"{name}.{path}", inner) for path, inner in _leaves(value))
        else:
            yield name, value
