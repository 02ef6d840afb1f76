"""Lists come a page at a time."""

from typing import Annotated, Generic, TypeVar

from fastapi import Query

from solver.documents.plan import Result

Item = TypeVar("Item")
PageSize = Annotated[int, Query(ge=1, le=500, description="The most items in a page.")]
CURSOR = "The `next` of the page before."


class Page(Result, Generic[Item]):
    items: list[Item]
    next: str | None
    """Pass it as `cursor` for the next page. Null on the last."""
