"""An ETag reads "MARK-DIGEST": If-Match compares the mark, If-None-Match the whole tag.

A round's mark is its version, so the tag of any reply about it can guard an edit, and a solve that moves on
does not make it fail. The mark of a trip or a record is `c` and the id of its last change in the log.
"""

import hashlib
import re
from typing import NamedTuple, Self

from fastapi import Request, Response

_TAG = re.compile(r'(?:^|,)\s*(?:W/)?"?(c?)([0-9]{1,18})-[0-9a-f]{16}"?')


class Marks(NamedTuple):
    """What an If-Match names."""

    versions: list[int]
    changes: list[int]

    @classmethod
    def of(cls, if_match: str | None) -> Self | None:
        """None where the call is to pass whatever has changed."""
        if if_match is None or if_match.strip() == "*":
            return None
        found = _TAG.findall(if_match)
        return cls(*([int(number) for kind, number in found if kind == wanted] for wanted in ("", "c")))


def tag(response: Response, version: int | None, last_change: int | None = None) -> None:
    digest = hashlib.blake2b(response.body, digest_size=8).hexdigest()
    mark = version if last_change is None else f"c{last_change}"
    response.headers["ETag"] = f'"{digest}"' if mark is None else f'"{mark}-{digest}"'


def unless_unchanged(request: Request, response: Response) -> Response:
    etag = response.headers["ETag"]
    known = {item.strip().removeprefix("W/") for item in request.headers.get("if-none-match", "").split(",")}
    return Response(status_code=304, headers={"ETag": etag}) if known & {etag, "*"} else response
