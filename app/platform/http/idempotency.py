"""`Idempotency-Key`: a POST's reply is stored in the transaction that acts on it, and replayed."""

import hashlib
import json
from dataclasses import dataclass
from http import HTTPStatus
from typing import Self

from fastapi import HTTPException, Request, Response
from sqlalchemy.orm import Session

from app.platform.callers import ANONYMOUS, Caller
from app.platform.http import replies
from solver.errors import Fault, InputError

HEADER = "Idempotency-Key"
MAX_LENGTH = 255


@dataclass(frozen=True)
class IdempotencyKey:
    digest: str
    """Of the header and its sender, so that no caller is replayed another's reply."""
    fingerprint: str
    """Of what was asked."""

    @classmethod
    def of(cls, request: Request, caller: Caller, body: bytes) -> Self | None:
        key = request.headers.get(HEADER)
        # A phone without a signal sends what it has kept again and again, an undo too.
        if not key or caller == ANONYMOUS or (request.method != "POST" and caller.role != "driver"):
            return None
        if len(key) > MAX_LENGTH:
            raise InputError(Fault(HEADER, f"has at most {MAX_LENGTH} characters"))
        asked = [request.scope["path"], sorted(request.query_params.multi_items())]
        run = [caller.round_id, caller.vehicle] if caller.role == "driver" else []
        return cls(_digest([caller.key_id, caller.rider_id, key, *run]), _digest(asked, body))

    def earlier_reply(self, session: Session) -> Response | None:
        earlier = replies.reserve(session, digest=self.digest, fingerprint=self.fingerprint)
        if earlier and earlier.fingerprint != self.fingerprint:
            raise InputError(Fault(HEADER, "was already used with another body or address; send a new one"))
        if earlier is None or earlier.status is None:
            return None
        if earlier.status == HTTPStatus.GONE:
            raise HTTPException(
                410, "This call was carried out. Its reply told of a rider who was erased since."
            )
        return Response(
            earlier.body, earlier.status, (earlier.headers or {}) | {"Idempotent-Replayed": "true"}
        )

    def keep(
        self, session: Session, response: Response, *, round_id: str | None, other_round_id: str | None
    ) -> None:
        replies.keep(
            session,
            digest=self.digest,
            round_id=round_id,
            other_round_id=other_round_id,
            status=response.status_code,
            headers=dict(response.headers),
            body=bytes(response.body),
        )


def _digest(parts: object, body: bytes = b"") -> str:
    return hashlib.sha256(json.dumps(parts).encode() + body).hexdigest()
