"""The options that the commands which read a spreadsheet share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from solver.formats.tables.profile import Profile

Into = Annotated[Path, typer.Option(metavar="ROUND.json", help="The round, with its times and fleet.")]
Column = Annotated[
    list[str] | None, typer.Option(metavar="OURS=THEIRS", help="Name the header of one of our columns.")
]
Ignore = Annotated[
    list[str] | None,
    typer.Option(metavar="HEADER", help="Say that a column changes no ride, and is not read."),
]
Where = Annotated[
    list[str] | None,
    typer.Option(metavar="COLUMN=VALUE", help="Keep only the rows with this value; with != the others."),
]
Code = Annotated[
    list[str] | None,
    typer.Option(
        metavar="OURS:CODE=VALUE",
        help="Say what a code stands for, as in passengers:AM2=2 or status:CA=cancelled.",
    ),
]
SavedProfile = Annotated[
    Path | None, typer.Option(metavar="PROFILE.json", help="Saved options; those given here override them.")
]
Source = Annotated[str | None, typer.Option(help="Who sent the file. It goes before each id, as in acme:17.")]
Sheet = Annotated[str | None, typer.Option(help="The sheet to read, where a workbook has several.")]
HiddenRows = Annotated[
    str | None, typer.Option(metavar="read|skip", help="What to do with the rows that a workbook hides.")
]
Encoding = Annotated[str | None, typer.Option(help="The code page of a file that is not Unicode.")]
Minutes = Annotated[bool, typer.Option("--minutes-since-midnight", help="Read a time such as 510 as 8:30.")]
SkipBadRows = Annotated[
    bool, typer.Option("--skip-bad-rows", help="List the rows with a problem, and take the others.")
]


def profile_of(
    saved: Path | None,
    column: Column,
    where: Where,
    code: Code,
    ignore: Ignore = None,
    **settings: str | float | None,
) -> "Profile":
    """The saved profile, overridden by the options that were given. A flag that is off overrides nothing."""
    from solver.formats.tables.profile import Profile
    from solver.formats.text import read_file

    return Profile.from_options(
        read_file(saved) if saved else None,
        column=column or (),
        ignore=ignore or (),
        where=where or (),
        code=code or (),
        **{name: value for name, value in settings.items() if value is not False},
    )
