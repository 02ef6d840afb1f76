"""How a route takes a spreadsheet: as the body or in a form, with a query that says how to read it."""

from typing import Annotated, Literal

from fastapi import Depends, Query, Request

from app.imports.uploads import Upload
from app.platform.http.bodies import FORM, XLSX
from app.platform.http.dependencies import SentFile, ThisCall
from solver.formats.tables.profile import Profile

_BINARY = {"type": "string", "format": "binary"}
TABLE_CONTENT = {
    **{media_type: {"schema": _BINARY} for media_type in ("text/csv", "text/tab-separated-values", XLSX)},
    FORM: {"schema": {"type": "object", "properties": {"file": _BINARY}}},
}
"""For a route's `openapi_extra`."""


def _profile(
    source: Annotated[
        str | None, Query(description="Who sends a booking file. It goes before each id, as in `acme:17`.")
    ] = None,
    column: Annotated[list[str] | None, Query(description="OURS=THEIRS: the header of our column.")] = None,
    ignore: Annotated[
        list[str] | None, Query(description="The header of a column that changes no ride.")
    ] = None,
    where: Annotated[
        list[str] | None, Query(description="COLUMN=VALUE: keep only such rows; with != the others.")
    ] = None,
    code: Annotated[list[str] | None, Query(description="OURS:CODE=VALUE, as in passengers:AM2=2.")] = None,
    profile: Annotated[str | None, Query(description="The JSON text of a saved profile.")] = None,
    sheet: Annotated[str | None, Query(description="The sheet, where a workbook has several.")] = None,
    hidden_rows: Annotated[
        Literal["read", "skip"] | None, Query(description="What to do with the rows that a workbook hides.")
    ] = None,
    encoding: Annotated[str | None, Query(description="The code page of a file that is not Unicode.")] = None,
    max_distance_km: Annotated[
        float | None, Query(gt=0, description="How far a booking may lie from the nearest depot.")
    ] = None,
    minutes_since_midnight: Annotated[
        bool | None, Query(description="Read a time such as 510 as 8:30.")
    ] = None,
    skip_other_days: Annotated[
        bool | None, Query(description="Leave out the bookings for other days.")
    ] = None,
    skip_bad_rows: Annotated[
        bool | None, Query(description="List the rows with a problem in `notices`, and take the others.")
    ] = None,
) -> Profile:
    return Profile.from_options(
        profile.encode() if profile else None,
        column=column or (),
        ignore=ignore or (),
        where=where or (),
        code=code or (),
        source=source,
        sheet=sheet,
        hidden_rows=hidden_rows,
        encoding=encoding,
        max_distance_km=max_distance_km,
        minutes_since_midnight=minutes_since_midnight,
        skip_other_days=skip_other_days,
        skip_bad_rows=skip_bad_rows,
    )


ProfileOptions = Annotated[Profile, Depends(_profile)]


async def _uploaded(
    request: Request,
    call: ThisCall,
    data: SentFile,
    profile: ProfileOptions,
    remember: Annotated[bool, Query(description="Start previews of such files from these options.")] = False,
) -> Upload:
    return Upload(call, data, profile, remember, request.scope.setdefault("readings", []))


async def _previewed(call: ThisCall, data: SentFile, profile: ProfileOptions) -> Upload:
    call.keep_reply = False  # It repeats the file's names and addresses.
    return Upload(call, data, profile)


Uploaded = Annotated[Upload, Depends(_uploaded)]
Previewed = Annotated[Upload, Depends(_previewed)]
