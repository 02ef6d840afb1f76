"""Hashes users' passwords, and checks guesses at them at a limited pace."""

import hmac
import unicodedata
from datetime import timedelta
from functools import cache
from typing import Annotated

from fastapi import Request
from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher
from pydantic import AfterValidator, Field

from app.accounts import users
from app.accounts.keys import digest_of
from app.accounts.tables import UserRow
from app.accounts.throttle import Throttle
from app.platform.http.routing import Call
from solver.documents.fields import invalid

SHORTEST = 12
_FEWEST_CHARACTERS = 5
# OWASP's figures. The library's own take 64 MB, and a process may check 16 guesses at once.
_HASHER = PasswordHash([Argon2Hasher(time_cost=2, memory_cost=19 * 2**10, parallelism=1)])
_FOR_USER = Throttle("password", most=10, window=timedelta(minutes=15))
_FROM_ADDRESS = Throttle("password from", most=100, window=timedelta(minutes=15))
_IN_KNOWN_BROWSER = Throttle("password in known browser", most=10, window=timedelta(minutes=15))


def _hard_to_guess(password: str) -> str:
    if len(password) < SHORTEST:
        raise invalid(f"needs at least {SHORTEST} characters. A few words in a row will do")
    if len(set(password)) < _FEWEST_CHARACTERS:
        raise invalid("repeats too few characters")
    return password


Password = Annotated[str, Field(max_length=200)]
NewPassword = Annotated[Password, AfterValidator(_hard_to_guess)]


def hash_password(password: str) -> str:
    return _HASHER.hash(_normal(password))


def browser_mark(user: UserRow) -> tuple[str, str]:
    """The name and value of a cookie which shows that a browser has known this user's password."""
    return f"microtransit_known_{user.id}", digest_of(f"known browser {user.password_hash}")


def lock_owner(call: Call, request: Request, email: str, password: str) -> UserRow | None:
    """The user whose password this is. An unknown address takes as long, and is throttled alike.

    A browser in which they have signed in has a count of its own, so a stranger's guesses cannot lock a
    dispatcher out of their desk.
    """
    email = email.strip().lower()
    user = users.with_email(call.session, email)
    stored = user and user.password_hash
    counts = {_FROM_ADDRESS: request.client.host if request.client else "", _FOR_USER: email}
    if user and stored:
        name, mark = browser_mark(user)
        if hmac.compare_digest(digest_of(request.cookies.get(name, "")), digest_of(mark)):
            counts = {_IN_KNOWN_BROWSER: email}

    def is_right() -> bool:
        for throttle, subject in counts.items():
            throttle.count(call.service.database, subject)
        return _HASHER.verify(_normal(password), stored or _decoy()) and bool(stored)

    if not call.outside_transaction(is_right):
        return None
    users.lock(call.session)
    for throttle in counts.keys() - {_FROM_ADDRESS}:
        throttle.forget(call.session, email)
    # They may have been reset or removed in the meantime.
    user = users.with_email(call.session, email)
    return user if user and user.password_hash == stored else None


def _normal(password: str) -> bytes:
    """Keyboards differ in how they write an accented letter."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


@cache
def _decoy() -> str:
    return hash_password("")
