"""What a person must settle before a file is read."""

from dataclasses import dataclass
from typing import Literal, Self

from solver.errors import CellFault

Topic = Literal["column", "status", "hidden_rows"]


@dataclass(frozen=True)
class Question(CellFault):
    """A fault that an option answers. Skipping bad rows does not pass over it."""

    question: Topic

    @classmethod
    def about(cls, topic: Topic, row: int, column: str | None, cause: str) -> Self:
        return cls(CellFault.at(row, column, cause).place, cause, row, column, topic)
