"""Lists come a page at a time."""

from typing import Annotated, Generic, Self, TypeVar

from fastapi import Query

from solver.documents.plan import Result

Item = TypeVar("Item")
PageSize = Annotated[int, Query(ge=1, le=500, description="The most items in a page.")]
CURSOR = "The `next` of the page before."

Skip = Annotated[str, Query(pattern=r"^[0-9]{1,9}$", description=CURSOR)]
"""A cursor that counts the items before its page."""


class Items(Result, Generic[Item]):
    items: list[Item]


class Page(Result, Generic[Item]):
    items: list[Item]
    next: str | None
    """Pass it as `cursor` for the next page. Null on the last."""

    @classmethod
    def cut(cls, found: list[Item], skip: str, limit: int) -> Self:
        """`found` holds one item more than the limit, if there is another page."""
        return cls(items=found[:limit], next=str(int(skip) + limit) if len(found) > limit else None)
