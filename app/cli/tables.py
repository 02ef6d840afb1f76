"""The options that the commands which read a spreadsheet share."""

from pathlib import Path
from typing import Annotated

import typer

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
