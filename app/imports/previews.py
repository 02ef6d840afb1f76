"""Shows how a spreadsheet would be read, before anything of it is stored."""

import re
from collections.abc import Callable
from typing import Any, Literal

from app.imports import upload_choices
from app.imports.outcomes import DayOutcome
from app.platform.database import Database
from solver.documents.plan import Result
from solver.errors import Fault, InputError
from solver.formats.tables.columns import STATUS, TableKind
from solver.formats.tables.lines import sheet_names
from solver.formats.tables.profile import Profile
from solver.formats.tables.survey import Code, Column, Survey
from solver.formats.tables.table import Table

_FIRST_ROWS, _MOST_ERRORS = 10, 200
_WORDS = {"lat": "latitude", "lon": "longitude", "label": "address", "dropoff": "drop-off", "id": "ID"}
_LABELS = {
    "load_mean": "Usual party size",
    "load_min": "Smallest party",
    "load_max": "Largest party",
    "guest_count": "Guests",
    "attendant_count": "Attendants",
    "from": "First day",
    "until": "Last day",
    "except": "Dates to skip",
}
# The preview has controls where the command has options.
_ABOUT_AN_OPTION = re.compile(r"[;.] (?:(?![;.] ).)*(?<!\S)--[a-z](?:(?![;.] ).)*?(?=[;.] |\.?$)")


class Field(Result):
    name: str
    label: str
    required: bool


class UnderstoodRow(Result):
    row: int
    item: dict[str, Any]
    """The request, rider or standing order."""


class Preview(Result):
    profile: Profile
    """The choices that it was read by. Change them and ask again, or import with them."""
    origin: Literal["given", "remembered", "guessed"]
    sheets: list[str]
    fields: list[Field]
    """What a column can be read as."""
    columns: list[Column] = []  # noqa: RUF012
    codes: list[Code] = []  # noqa: RUF012
    total_rows: int = 0
    kept_rows: int = 0
    hidden_rows: int = 0
    """How many rows the workbook hides. The profile must say whether they are read."""
    first: list[UnderstoodRow] = []  # noqa: RUF012
    changed: list[str] = []  # noqa: RUF012
    """The ids of the round's requests that a booking file changes."""
    cancelled: list[str] = []  # noqa: RUF012
    """Those that it cancels."""
    days: list[DayOutcome] = []  # noqa: RUF012
    """What a booking file does to each date."""
    errors: list[dict[str, Any]] = []  # noqa: RUF012
    """The first 200, as a refusal lists them."""
    error_count: int = 0
    notices: list[str] = []  # noqa: RUF012
    several_days: bool = False
    """A column that is neither read nor chosen from may tell days apart."""
    ready: bool = False
    """The file reads without an error by this profile."""


def preview(
    database: Database, data: bytes, layout: TableKind, profile: Profile, read: Callable[[Table], object]
) -> Preview:
    """A profile that only says where the table is starts from the remembered choices, or from guesses."""
    fields = [
        Field(name=name, label=_label(name), required=name in layout.required)
        for name in dict.fromkeys([*layout.columns, STATUS])
    ]
    shown = Preview(profile=profile, origin="given", sheets=sheet_names(data), fields=fields)
    try:
        survey = Survey(data, layout, profile)
    except InputError as error:
        if error.faults[0].place != "sheet":
            raise
        return _with_errors(shown, (Fault("sheet", "choose one of the workbook's sheets"),))
    finding = profile.model_dump(include={"sheet", "encoding", "hidden_rows"})
    if profile == Profile(**finding):
        with database.read() as session:
            kept = upload_choices.read_choices(
                session, digest=upload_choices.digest_of(layout, survey.header)
            )
        shown.origin = "remembered" if kept else "guessed"
        shown.profile = profile = kept.model_copy(update=finding) if kept else survey.with_guesses(profile)
    shown.columns = survey.columns(profile, guessed=shown.origin == "guessed")
    shown.codes, shown.total_rows = list(survey.codes(profile)), survey.rows
    shown.hidden_rows = len(survey.hidden)
    shown.notices = list(survey.several_days(profile)) if "date" in layout.columns else []
    shown.several_days = bool(shown.notices)
    try:
        _read(shown, Table(data, layout, profile), read)
    except InputError as error:
        return _with_errors(shown, error.faults)
    return shown


def _read(shown: Preview, table: Table, read: Callable[[Table], object]) -> None:
    try:
        read(table)
        shown.ready = True
    finally:
        shown.kept_rows = table.kept_rows
        waiting = {fault.column for fault in table.questions if fault.question == "column"}
        for column in shown.columns:
            column.waiting = column.header in waiting
        shown.notices += [_ABOUT_AN_OPTION.sub("", notice) for notice in table.notices]
        shown.first = [
            UnderstoodRow(row=number, item=item.model_dump(mode="json", exclude_none=True))
            for number, item in table.understood[:_FIRST_ROWS]
        ]


def _with_errors(shown: Preview, faults: tuple[Fault, ...]) -> Preview:
    shown.error_count = len(faults)
    shown.errors = [
        f.document() | {"cause": _ABOUT_AN_OPTION.sub("", f.cause)} for f in faults[:_MOST_ERRORS]
    ]
    return shown


def _label(name: str) -> str:
    words = " ".join(_WORDS.get(word, word) for word in name.split("_"))
    return _LABELS.get(name) or re.sub(r" min$", " (minutes)", words[0].upper() + words[1:])
