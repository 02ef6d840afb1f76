"""What an admin does: adds and removes users and keys."""

from datetime import datetime
from typing import Annotated, Self

from fastapi import Body, Query, Request

from app.accounts import keys, users
from app.accounts.tables import KeyRow, UserRow
from app.log.changes import Author, HistoryItem, history
from app.platform.callers import Role, StaffRole
from app.platform.fields import Text
from app.platform.http.access import ADMIN
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.examples import staff as examples
from app.platform.http.pages import Items
from app.platform.http.routing import Call, v1_router
from solver.documents.fields import Document
from solver.documents.plan import Result

router = v1_router("staff")


class User(Result):
    id: str
    email: str
    name: str
    """By which the history names them."""
    role: Role
    signed_in_at: datetime | None
    """The last time. Null until the first, and after a reset."""

    @classmethod
    def of(cls, user: UserRow, **more: object) -> Self:
        own = {name: getattr(user, name) for name in ("id", "email", "signed_in_at")}
        return cls.model_validate(own | {"name": user.key.name, "role": user.key.role} | more)


class ListedUser(User):
    driver_links: int
    """How many that they made still work."""


class InvitedUser(User):
    link: str
    """On which they choose a password. It works once, and is shown only here."""
    link_expires_at: datetime


@router.get("/users", dependencies=[ADMIN])
def list_users(session: Transaction) -> Items[ListedUser]:
    """In order of their email addresses."""
    links = users.count_driver_links(session)
    found = users.list_users(session)
    return Items(items=[ListedUser.of(user, driver_links=links.get(user.id, 0)) for user in found])


class NewUser(Document):
    email: Text
    role: StaffRole
    name: Text | None = None
    """By default the email address."""


@router.post("/users", status_code=201, dependencies=[ADMIN])
def add_user(
    sent: Annotated[NewUser, Body(examples=[examples.NEW_USER])], call: ThisCall, request: Request
) -> InvitedUser:
    """Hand them the link; no mail is sent. With an OpenID Connect provider they need none."""
    user = users.add_user(
        call.session, Author.of(call.caller), email=sent.email, role=sent.role, name=sent.name
    )
    return _invited(call, request, user, users.invite(call.session, user))


class UserChange(Document):
    role: StaffRole | None = None
    name: Text | None = None


@router.patch("/users/{user_id}", dependencies=[ADMIN])
def change_user(
    user_id: str, sent: Annotated[UserChange, Body(examples=[{"role": "dispatcher"}])], call: ThisCall
) -> User:
    """A new role holds from their next call. 409 for the last admin."""
    user = users.lock_user(call.session, user_id)
    users.change_user(call.session, Author.of(call.caller), user, role=sent.role, name=sent.name)
    return User.of(user)


@router.post("/users/{user_id}/reset", dependencies=[ADMIN])
def reset_user(user_id: str, call: ThisCall, request: Request) -> InvitedUser:
    """Ends their sessions, forgets their password and their provider's account, and gives a new link.

    409 for the last admin, whom only `microtransit users reset` can reset.
    """
    user = users.lock_user(call.session, user_id)
    users.keep_an_admin(call.session, without=user)
    return _invited(call, request, user, users.reset_user(call.session, Author.of(call.caller), user))


@router.delete("/users/{user_id}", status_code=204, dependencies=[ADMIN])
def remove_user(
    user_id: str,
    call: ThisCall,
    end_driver_links: Annotated[
        bool, Query(description="Also end the drivers' links that they made.")
    ] = False,
) -> None:
    """Ends their sessions and the riders' tokens that they minted. 409 for the last admin."""
    user = users.lock_user(call.session, user_id)
    users.remove_user(call.session, Author.of(call.caller), user, end_driver_links=end_driver_links)


def _invited(call: Call, request: Request, user: UserRow, invitation: users.Invitation) -> InvitedUser:
    call.keep_reply = False
    link = invitation.url(call.service.settings.public_url or str(request.base_url))
    return InvitedUser.of(user, link=link, link_expires_at=invitation.expires_at)


class Key(Result):
    id: str
    name: str
    role: Role
    created_at: datetime
    revoked_at: datetime | None


class CreatedKey(Key):
    key: str
    """It is stored hashed, so it is shown only here."""


@router.get("/keys", dependencies=[ADMIN])
def list_keys(session: Transaction) -> Items[Key]:
    """Oldest first, the revoked ones too."""
    return Items(items=[Key.model_validate(key, from_attributes=True) for key in keys.list_keys(session)])


class NewKey(Document):
    role: Role
    name: Text
    """By which the history names its holder."""


@router.post("/keys", status_code=201, dependencies=[ADMIN])
def create_key(sent: Annotated[NewKey, Body(examples=[examples.NEW_KEY])], call: ThisCall) -> CreatedKey:
    """A key for a program. It outlasts the admin who made it."""
    call.keep_reply = False
    key = keys.create_key(call.session, role=sent.role, name=sent.name, by=Author.of(call.caller))
    stored = Key.model_validate(call.session.get_one(KeyRow, keys.id_of(key)), from_attributes=True)
    return CreatedKey(key=key, **stored.model_dump())


@router.delete("/keys/{key_id}", status_code=204, dependencies=[ADMIN])
def revoke_key(key_id: str, call: ThisCall) -> None:
    """Also ends the riders' tokens and drivers' links that it minted."""
    keys.revoke_key(call.session, key_or_id=key_id, by=Author.of(call.caller))


@router.get("/staff/history", dependencies=[ADMIN])
def read_staff_history(session: Transaction) -> Items[HistoryItem]:
    """Who changed which user or key, and who erased a rider or a round, oldest first."""
    return Items(items=history(session, "staff", ""))
