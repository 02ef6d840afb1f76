"""What can go wrong, in terms that a caller can act on."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solver.wording import coding, inert

Valid = TypeVar("Valid")
_MOST_FAULTS = 1_000


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: `place` is a field's path, or a row and a column."""

    place: str
    cause: str

    def __str__(self) -> str:
        return inert(f"{self.place}: {self.cause}" if self.place else self.cause)

    def document(self) -> dict[str, object]:
        """As a reply lists it."""
        return asdict(self) | coding(self.cause)


@dataclass(frozen=True)
class CellFault(Fault):
    """A fault in a table, with the row's number as a spreadsheet shows it and the column's header."""

    row: int
    column: str | None

    @classmethod
    def at(cls, row: int, column: str | None, cause: str) -> "CellFault":
        return cls(f"row {row}, column {column}" if column else f"row {row}", cause, row, column)


class InputError(ValueError):
    """The input was refused whole, for these faults."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    @classmethod
    def from_validation(cls, error: ValidationError) -> "InputError":
        items = error.errors(include_url=False, include_input=False)
        faults = [Fault(field_path(item["loc"]), cause_of(item)) for item in items[:_MOST_FAULTS]]
        if len(items) > _MOST_FAULTS:
            faults.append(Fault("", f"and {len(items) - _MOST_FAULTS:,} more faults"))
        return cls(*faults)


def validated(validate: Callable[[Any], Valid], given: object) -> Valid:
    """What one of pydantic's validators makes of the input, or else an InputError that names each fault."""
    try:
        return validate(given)
    except ValidationError as error:
        raise InputError.from_validation(error) from None


class LimitError(InputError):
    """The input is larger than the product accepts."""


class NotFoundError(InputError):
    """The input names something that does not exist."""


class ConflictError(InputError):
    """The round is not in a state that allows this."""


class TravelError(RuntimeError):
    """The road server gave no usable answer. Trying again later may work."""


class GeocoderError(RuntimeError):
    """The geocoder gave no usable answer. Trying again later may work."""


class SolverError(RuntimeError):
    """The solver failed, or made a plan that did not pass the check."""


def cause_of(item: ErrorDetails) -> str:
    """A validation error's words. Ours keep their code, and none of pydantic's names one of our classes."""
    if item["type"] == "invalid":
        cause: str = item["ctx"]["cause"]
        return cause
    return "Input should be an object with fields" if item["type"] == "model_type" else item["msg"]


def field_path(parts: Iterable[int | str]) -> str:
    """("requests", 3, "load") reads `requests[3].load`."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts).removeprefix(".")
