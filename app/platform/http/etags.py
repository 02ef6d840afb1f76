"""An ETag reads "VERSION-DIGEST": If-Match compares the round's version, If-None-Match the whole tag.

So the tag of any reply about a round can guard an edit, and a solve that moves on does not make it fail.
"""

import hashlib
import re

from fastapi import HTTPException, Request, Response


def tag(response: Response, version: int | None) -> None:
    digest = hashlib.blake2b(response.body, digest_size=8).hexdigest()
    response.headers["ETag"] = f'"{digest}"' if version is None else f'"{version}-{digest}"'


def unless_unchanged(request: Request, response: Response) -> Response:
    etag = response.headers["ETag"]
    known = {item.strip().removeprefix("W/") for item in request.headers.get("if-none-match", "").split(",")}
    return Response(status_code=304, headers={"ETag": etag}) if known & {etag, "*"} else response


def require_version(if_match: str | None, version: int) -> None:
    if if_match is None or if_match.strip() == "*":
        return
    if str(version) not in re.findall(r'(?:^|,)\s*(?:W/)?"?(\d+)-[0-9a-f]{16}"?', if_match):
        raise HTTPException(
            412, "The round has changed since you read it. Read it again, then redo the edit."
        )
