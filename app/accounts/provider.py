"""Signing in with the agency's OpenID Connect provider, by the code flow with PKCE."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import httpx2
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.starlette_client import OAuth, StarletteOAuth2App
from fastapi import HTTPException
from joserfc.errors import JoseError
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts import users
from app.accounts.keys import digest_of
from app.accounts.tables import UserRow
from app.platform.http.access import unauthorized
from app.platform.http.problems import TRY_AGAIN
from app.platform.settings import Settings

log = logging.getLogger(__name__)
_TIMEOUT_S = 10


class Account(NamedTuple):
    issuer: str
    subject: str
    email: str | None
    """None where the provider gives none, or says that it is unverified."""


class SignInFlow:
    """One browser's way to the provider and back. All that it must remember follows from one secret, which
    that browser keeps in a cookie, so any process can finish it."""

    def __init__(self, settings: Settings, secret: str) -> None:
        if settings.oidc_issuer is None or settings.public_url is None:
            raise HTTPException(404, "This service has no OpenID Connect provider.")
        self.state, self._nonce, self._verifier = (
            digest_of(f"{use} {secret}") for use in ("state", "nonce", "pkce")
        )
        self._desk = f"{settings.public_url.rstrip('/')}/"
        self._client: StarletteOAuth2App = OAuth().register(
            "agency",
            client_id=settings.oidc_client_id,
            client_secret=settings.oidc_client_secret and settings.oidc_client_secret.get_secret_value(),
            server_metadata_url=f"{settings.oidc_issuer.rstrip('/')}/.well-known/openid-configuration",
            client_kwargs={"scope": "openid email", "code_challenge_method": "S256", "timeout": _TIMEOUT_S},
        )

    async def start(self) -> str:
        """The provider's page."""
        with _asking_provider():
            started = await self._client.create_authorization_url(
                self._desk, state=self.state, nonce=self._nonce, code_verifier=self._verifier
            )
        return str(started["url"])

    async def finish(self, code: str) -> Account:
        with _asking_provider():
            token = await self._client.fetch_access_token(self._desk, code=code, code_verifier=self._verifier)
            claims = await self._client.parse_id_token(token, nonce=self._nonce)
            if claims is None:
                raise unauthorized("The provider did not say who you are.")
            told = (
                claims
                if "email" in claims
                else await self._client.userinfo(token={**token, "userinfo": claims})
            )
        # Some providers leave the claim out, and some send it as text.
        verified = str(told.get("email_verified")).lower() != "false"
        return Account(claims["iss"], claims["sub"], told.get("email") if verified else None)


def lock_user(session: Session, account: Account) -> UserRow:
    """The email address finds a user once. From then on only that account does, whoever gets the address."""
    users.lock(session)
    if user := session.scalar(select(UserRow).filter_by(issuer=account.issuer, subject=account.subject)):
        return user
    if account.email is None:
        raise HTTPException(403, "The provider gives no verified email address for your account.")
    user = users.with_email(session, account.email)
    if user is None:
        raise HTTPException(403, f"{account.email} is not a user here. Ask an admin to add you.")
    if user.issuer == account.issuer:
        raise HTTPException(403, f"{account.email} signs in with another account. Ask an admin to reset it.")
    user.issuer, user.subject = account.issuer, account.subject
    return user


@contextmanager
def _asking_provider() -> Iterator[None]:
    try:
        yield
    except (AuthlibBaseError, JoseError) as error:
        log.warning("the provider's sign-in was refused", extra={"cause": error.error})
        raise unauthorized(f"Signing in with the provider failed ({error.error}). Try again.") from None
    except (httpx2.HTTPError, ValueError, RuntimeError) as error:
        log.warning("the sign-in provider failed", exc_info=error)
        detail = "The provider gave no usable answer. Try again, or check MICROTRANSIT_OIDC_ISSUER."
        raise HTTPException(503, detail, TRY_AGAIN) from None
