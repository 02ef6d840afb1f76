"""How one agency's files differ from ours."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError

from solver.documents.fields import Document, Label, Name
from solver.errors import Fault, InputError
from solver.formats.jsontext import parse_json


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


class Profile(Document):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    description: Label | None = None
    source: Annotated[str, Field(pattern=r"^[^:/\x00-\x1f]{1,40}$")] | None = None
    """Who sends the file, such as a broker. It goes before each id, so that two senders' ids differ."""
    columns: dict[Name, Label] = Field(default_factory=dict)
    """Our name for a column → its header in the file, or nothing to leave it unread."""
    ignore: Annotated[list[Label], BeforeValidator(_listed)] = Field(default_factory=list)
    """The headers of columns that change no ride."""
    where: dict[Name, Annotated[list[Label], BeforeValidator(_listed)]] = Field(default_factory=dict)
    """A header → the values to keep. A row must match under every header."""
    where_not: dict[Name, Annotated[list[Label], BeforeValidator(_listed)]] = Field(default_factory=dict)
    """A header → the values to leave out."""
    codes: dict[Name, dict[Name, Label]] = Field(default_factory=dict)
    """Our name for a column → the agency's code → the value that it stands for."""
    sheet: Name | None = None
    hidden_rows: Literal["read", "skip"] | None = None
    """What to do with the rows that a workbook hides."""
    encoding: Name | None = None
    max_distance_km: Annotated[float, Field(gt=0)] | None = None
    """How far a place may lie from the nearest depot."""
    minutes_since_midnight: bool = False
    """A time such as 510 is 8:30, and not 5:10."""
    skip_other_days: bool = False
    skip_bad_rows: bool = False

    @classmethod
    def from_options(
        cls,
        saved: bytes | None = None,
        *,
        column: Iterable[str] = (),
        ignore: Iterable[str] = (),
        where: Iterable[str] = (),
        code: Iterable[str] = (),
        **settings: str | float | None,
    ) -> Self:
        """A saved profile, overridden by `OURS=THEIRS`, `COLUMN=VALUE` and `OURS:CODE=VALUE` options."""
        profile = cls() if saved is None else cls._validate(_parsed(saved))
        fields = profile.model_dump()
        fields["columns"] |= dict(_split(option, "=", "column", "OURS=THEIRS") for option in column)
        fields["ignore"] = list(dict.fromkeys([*fields["ignore"], *ignore]))
        kept: dict[str, list[str]] = {}
        for option in where:
            header, value = _split(option, "=", "where", "COLUMN=VALUE")
            kept.setdefault(header, []).append(value)
        fields["where"] |= kept
        for header in list(fields["where"]):
            if header.endswith("!"):
                fields["where_not"][header.rstrip("! ")] = fields["where"].pop(header)
            elif header.endswith(("<", ">", "~", "^", "*")):
                raise InputError(Fault("where", f"{header[-1]}= is not understood; use = or !="))
        for option in code:
            ours, meaning = _split(option, ":", "code", "OURS:CODE=VALUE")
            theirs, value = _split(meaning, "=", "code", "OURS:CODE=VALUE")
            fields["codes"].setdefault(ours, {})[theirs] = value
        return cls._validate(fields | {name: value for name, value in settings.items() if value is not None})

    @classmethod
    def _validate(cls, fields: Any) -> Self:
        try:
            return cls.model_validate(fields)
        except ValidationError as error:
            raise _in_profile(InputError.from_validation(error)) from error


def _parsed(saved: bytes) -> object:
    try:
        return parse_json(saved)
    except InputError as error:
        raise _in_profile(error) from error


def _in_profile(error: InputError) -> InputError:
    return type(error)(*(Fault(f"profile {fault.place}".strip(), fault.cause) for fault in error.faults))


def _split(option: str, mark: str, name: str, form: str) -> tuple[str, str]:
    left, found, right = option.partition(mark)
    if not found or not left.strip():
        raise InputError(Fault(name, f"{option[:80]!r} must have the form {form}"))
    return left.strip(), right.strip()
