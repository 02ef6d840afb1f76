"""How a route takes a spreadsheet: the file is the body, and the query says how to read it."""

from typing import Annotated

from fastapi import Depends, Query

from solver.formats.tables.profile import Profile

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
TABLE_CONTENT = {
    media_type: {"schema": {"type": "string", "format": "binary"}}
    for media_type in ("text/csv", "text/tab-separated-values", XLSX)
}
"""For a route's `openapi_extra`."""


def _profile(
    column: Annotated[list[str] | None, Query(description="OURS=THEIRS: the header of our column.")] = None,
    where: Annotated[list[str] | None, Query(description="COLUMN=VALUE: keep only such rows.")] = None,
    code: Annotated[list[str] | None, Query(description="OURS:CODE=VALUE, as in passengers:AM2=2.")] = None,
    profile: Annotated[str | None, Query(description="The JSON text of a saved profile.")] = None,
    sheet: Annotated[str | None, Query(description="The sheet, where a workbook has several.")] = None,
    encoding: Annotated[str | None, Query(description="The code page of a file that is not Unicode.")] = None,
    max_distance_km: Annotated[
        float | None, Query(gt=0, description="How far a booking may lie from the nearest depot.")
    ] = None,
) -> Profile:
    return Profile.from_options(
        profile.encode() if profile else None,
        column=column or (),
        where=where or (),
        code=code or (),
        sheet=sheet,
        encoding=encoding,
        max_distance_km=max_distance_km,
    )


ProfileOptions = Annotated[Profile, Depends(_profile)]
