"""Signing in and out. A session is a cookie that only the service's own pages can use.

No cookie names a path, so a browser takes the folder of the route that set it. That is `/v1`, also under
a proxy's prefix, as long as these routes lie directly in it.
"""

import secrets
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated

from anyio import from_thread
from fastapi import Body, Depends, Request, Response
from pydantic import Field
from sqlalchemy import delete

from app.accounts import passwords, provider, users
from app.accounts.keys import SESSION_PREFIX, digest_of
from app.accounts.passwords import NewPassword, Password
from app.accounts.tables import InvitationRow, SessionRow, UserRow
from app.log.changes import Author
from app.platform.callers import Caller
from app.platform.columns import now
from app.platform.fields import Text
from app.platform.http import access
from app.platform.http.access import ANYONE, SESSION_COOKIE, VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.examples import staff as examples
from app.platform.http.routing import v1_router
from solver.documents.fields import Document
from solver.documents.plan import Result
from solver.errors import ConflictError, Fault, InputError

router = v1_router("sessions")
_ATTEMPT_COOKIE = "microtransit_attempt"
_ATTEMPT_LIFETIME = timedelta(minutes=30)
_MARK_LIFETIME = timedelta(days=365)


@dataclass
class Browser:
    """The caller's cookies. Another site may not even sign somebody in, as it could into its own account."""

    call: ThisCall
    request: Request
    response: Response

    def __post_init__(self) -> None:
        access.require_own_page(self.call.service, self.request)

    def keep(self, name: str, value: str, lifetime: timedelta | None = None) -> None:
        """Without a lifetime, until the browser is closed."""
        # Behind a proxy, only the browser knows that it speaks HTTPS.
        secure = self.request.headers.get("origin", self.request.url.scheme).startswith("https")
        max_age = None if lifetime is None else int(lifetime.total_seconds())
        self.response.set_cookie(
            name, value, max_age, path=None, secure=secure, httponly=True, samesite="strict"
        )

    def drop(self, name: str) -> None:
        self.keep(name, "", timedelta(0))

    def end_session(self) -> None:
        held = digest_of(self.request.cookies.get(SESSION_COOKIE, ""))
        self.call.session.execute(delete(SessionRow).filter_by(digest=held))

    def sign_in(self, user: UserRow) -> Caller:
        session, token = self.call.session, f"{SESSION_PREFIX}{secrets.token_urlsafe(32)}"
        self.end_session()
        user.signed_in_at = now()
        expires_at = user.signed_in_at + timedelta(hours=self.call.service.settings.session_hours)
        session.add(SessionRow(digest=digest_of(token), user_id=user.id, expires_at=expires_at))
        session.execute(delete(InvitationRow).filter_by(user_id=user.id))
        self.keep(SESSION_COOKIE, token)
        if user.password_hash:
            self.keep(*passwords.browser_mark(user), _MARK_LIFETIME)
        return Caller(user.id, user.key.role, name=user.key.name, email=user.email)


ThisBrowser = Annotated[Browser, Depends()]


class WaysIn(Result):
    has_users: bool
    has_provider: bool
    """Whether users can sign in with the agency's OpenID Connect provider."""


@router.get("/session", dependencies=[ANYONE])
def read_ways_in(call: ThisCall) -> WaysIn:
    """What a sign-in page can offer. `GET /me` says who is signed in."""
    has_provider = call.service.settings.oidc_issuer is not None
    return WaysIn(has_users=users.any_exist(call.session), has_provider=has_provider)


class Credentials(Document):
    email: Text
    password: Password


@router.post("/session", dependencies=[ANYONE])
def sign_in(
    sent: Annotated[Credentials, Body(examples=[examples.CREDENTIALS])], browser: ThisBrowser
) -> Caller:
    """Sets the session's cookie. Ten wrong guesses in 15 minutes get 429."""
    user = passwords.lock_owner(browser.call, browser.request, sent.email, sent.password)
    if user is None:
        raise access.unauthorized("The email address or the password is wrong.")
    return browser.sign_in(user)


@router.delete("/session", status_code=204, dependencies=[ANYONE])
def sign_out(browser: ThisBrowser) -> None:
    """Ends the session whose cookie was sent, if any."""
    browser.end_session()
    browser.drop(SESSION_COOKIE)


class PasswordChange(Document):
    password: Password
    new_password: NewPassword


@router.put("/password", status_code=204, dependencies=[VIEWER])
def change_password(
    sent: Annotated[PasswordChange, Body(examples=[examples.PASSWORD_CHANGE])], browser: ThisBrowser
) -> None:
    """Changes your own, and ends your other sessions."""
    call = browser.call
    if call.caller.email is None:
        raise ConflictError(Fault("", "A key has no password."))
    user = passwords.lock_owner(call, browser.request, call.caller.email, sent.password)
    if user is None:
        raise InputError(Fault("password", "is wrong"))
    user.password_hash = passwords.hash_password(sent.new_password)
    users.end_sessions(call.session, user)
    browser.sign_in(user)


class Link(Document):
    token: Text
    """The last part of a one-time link."""


class Invitee(Result):
    email: str | None
    """Null where the link makes the first admin."""


@router.post("/invitee", dependencies=[ANYONE])
def find_invitee(sent: Annotated[Link, Body(examples=[examples.LINK])], call: ThisCall) -> Invitee:
    """Whom a one-time link is for. It is not used up. 404 if it no longer works."""
    user = users.invited(call.session, sent.token)
    return Invitee(email=user.email if user else None)


class Acceptance(Link):
    password: NewPassword
    email: Text | None = None
    name: Text | None = None
    """With `email`, only for the first admin."""


@router.post("/password", dependencies=[ANYONE])
def accept_invitation(
    sent: Annotated[Acceptance, Body(examples=[examples.ACCEPTANCE])], browser: ThisBrowser
) -> Caller:
    """Uses up a one-time link: sets the password, and signs in. The first admin's makes the user too."""
    session = browser.call.session
    users.lock(session)
    user = users.invited(session, sent.token)
    if user is None:
        if sent.email is None:
            raise InputError(Fault("email", "is needed for the first admin"))
        themselves = Author(sent.name or sent.email)
        user = users.add_user(session, themselves, email=sent.email, role="admin", name=sent.name)
    user.password_hash = passwords.hash_password(sent.password)
    return browser.sign_in(user)


class ProviderPage(Result):
    url: str
    """Send the browser there. It comes back to the desk with a `code` and a `state` in the query."""


@router.post("/provider-attempt", dependencies=[ANYONE])
def start_with_provider(browser: ThisBrowser) -> ProviderPage:
    """Begins signing in with the agency's OpenID Connect provider. 404 if there is none."""
    secret = secrets.token_urlsafe(32)
    attempt = provider.SignInFlow(browser.call.service.settings, secret)
    url = browser.call.outside_transaction(lambda: from_thread.run(attempt.start))
    browser.keep(_ATTEMPT_COOKIE, secret, _ATTEMPT_LIFETIME)
    return ProviderPage(url=url)


class ProviderAnswer(Document):
    code: Annotated[str, Field(max_length=10_000)]
    state: Text


@router.post("/provider-session", dependencies=[ANYONE])
def finish_with_provider(
    sent: Annotated[ProviderAnswer, Body(examples=[examples.PROVIDER_ANSWER])], browser: ThisBrowser
) -> Caller:
    """Signs in the user whom the provider vouches for. An admin must have added their email address."""
    call, secret = browser.call, browser.request.cookies.get(_ATTEMPT_COOKIE, "")
    attempt = provider.SignInFlow(call.service.settings, secret)
    if not secret or sent.state != attempt.state:
        site = call.service.settings.public_url
        raise access.unauthorized(f"This sign-in has expired, or did not begin at {site}. Try again.")
    account = call.outside_transaction(lambda: from_thread.run(attempt.finish, sent.code))
    browser.drop(_ATTEMPT_COOKIE)
    return browser.sign_in(provider.lock_user(call.session, account))
