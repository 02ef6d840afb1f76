"""Nobody is let in: every route in the OpenAPI document, with every role."""

import re
from datetime import timedelta
from pathlib import Path

import pytest
from fastapi import HTTPException
from fastapi.routing import iter_route_contexts

from app.accounts import keys
from app.platform.callers import Caller
from app.platform.columns import now
from app.platform.http.rate_limit import RateLimit
from app.platform.http.routing import GuardedRoute, v1_router
from tests.service.documents import small_round

STAFF = ["admin", "dispatcher", "booker", "viewer"]
OPEN = {"/healthz", "/readyz", "/metrics"}


def stated_roles():
    """The policy, stated apart from the routes. `roles/` has a file for each feature, and a line for each
    route: its method, its path, the least role of the staff that may call it, and any others.
    A route that needs no key has `anyone` in place of roles."""
    stated = {}
    for file in Path(__file__).with_name("roles").glob("*.txt"):
        for method, path, least, *others in map(str.split, file.read_text().splitlines()):
            assert (method, path) not in stated, f"{method} {path} is stated twice"
            higher = STAFF[: STAFF.index(least)] if least in STAFF else ()
            stated[method, path] = least != "anyone" and {*higher, least, *others}
    return stated


def operations(api):
    paths = api.anonymous.get("/openapi.json").json()["paths"]
    return [(method.upper(), path, details) for path in paths for method, details in paths[path].items()]


def fill(path):
    """The round does not exist, so whoever is admitted changes nothing and opens no stream."""
    return re.sub(r"\{\w+\}", "x", path.replace("{rider_id}", "rider-1"))


def test_every_route_admits_exactly_its_roles(sqlite_api):
    api = sqlite_api
    own = api.post(small_round(), solve=False)
    driver = api.driver(own, "van-1")
    guarded = [(method, path, details) for method, path, details in operations(api) if path not in OPEN]
    admitted = stated_roles()
    assert {(method, path) for method, path, _ in guarded} == set(admitted), "State each route in roles/"

    for method, path, details in guarded:
        if not admitted[method, path]:
            assert "security" not in details, path
            continue
        # Afresh, and ahead of the staff, who erase the rider's tokens with the rider.
        clients = {"rider": api.rider("rider-1")} | {role: getattr(api, role) for role in api.keys}
        statuses = {role: client.request(method, fill(path)).status_code for role, client in clients.items()}
        own_path = path.replace("/v1/rounds/{round_id}", own).replace("{vehicle}", "van-1")
        statuses["driver"] = driver.request(method, fill(own_path)).status_code
        if "{round_id}" in path:
            assert driver.request(method, fill(path.replace("{vehicle}", "van-1"))).status_code == 403, path
        if "{vehicle}" in path:
            assert driver.request(method, fill(own_path.replace("van-1", "van-2"))).status_code == 403, path
        assert {role for role, status in statuses.items() if status != 403} == admitted[method, path], path
        assert not {401, 500} & set(statuses.values()), path
        assert set(details["security"][0]["key"]) == admitted[method, path], path


@pytest.mark.slow
def test_every_route_admits_a_session_as_it_does_a_key_and_never_from_another_site(sqlite_api):
    staff = {role: sqlite_api.user(role) for role in STAFF}
    elsewhere = {"Origin": "http://elsewhere.example"}

    for (method, path), roles in stated_roles().items():
        for role, client in staff.items() if roles else ():
            status = client.request(method, fill(path)).status_code
            assert (status == 403, status in (401, 500)) == (role not in roles, False), (role, method, path)
        if roles:
            assert staff["admin"].request(method, fill(path), headers=elsewhere).status_code == 403, path


def test_every_route_refuses_a_missing_wrong_revoked_or_expired_key_before_reading_the_body(sqlite_api):
    api = sqlite_api
    orphan = api.rider("rider-1")
    with api.database.write() as session:
        keys.revoke_key(session, key_or_id=api.keys["rider_app"])
        live = next(key.id for key in keys.list_keys(session) if key.role == "dispatcher")
        expired = keys.mint_token(
            session, key_id=live, rider_id="rider-1", expires_at=now() - timedelta(seconds=1)
        )
    strangers = [
        api.anonymous,
        api.client(api.keys["dispatcher"][:-1]),
        api.rider_app,
        orphan,
        api.client(expired),
    ]

    for (method, path), roles in stated_roles().items():
        for client in strangers if roles else ():
            reply = client.request(method, fill(path), content=b"{not json")
            assert (reply.status_code, reply.headers["WWW-Authenticate"]) == (401, "Bearer"), path


def test_no_route_under_v1_escapes_the_walk(sqlite_api):
    documented = {path for _, path, _ in operations(sqlite_api)}

    routes = [route for route in iter_route_contexts(sqlite_api.app.routes) if route.path.startswith("/v1")]

    assert {route.path_format for route in routes} == documented - OPEN
    assert all(isinstance(route.original_route, GuardedRoute) for route in routes)


def test_a_route_that_names_no_role_cannot_be_declared():
    with pytest.raises(TypeError, match="who may call it"):
        v1_router("tag").get("/secrets")(lambda: None)


def test_keys_and_tokens_are_stored_hashed(sqlite_api):
    minted = sqlite_api.rider_app.post("/v1/riders/u/tokens", headers={"Idempotency-Key": "k"})
    tokens = f"{sqlite_api.post(small_round(), solve=False)}/vehicles/van-1/tokens"
    link = sqlite_api.dispatcher.post(tokens, headers={"Idempotency-Key": "k"})

    files = sqlite_api.stored_bytes()

    for secret in [minted.json()["token"], link.json()["token"], *sqlite_api.keys.values()]:
        assert secret[-30:].encode() not in files


def test_a_key_learns_its_role(sqlite_api):
    assert sqlite_api.viewer.get("/v1/me").json()["role"] == "viewer"
    assert sqlite_api.rider("u-7").get("/v1/me").json()["rider_id"] == "u-7"


def test_a_key_past_its_rate_limit_waits_and_no_other_does(make_api):
    api = make_api(rate_limit_per_s=0.01)
    api.post(small_round(), solve=False)

    refused = api.dispatcher.post("/v1/rounds", json=small_round())

    assert refused.status_code == 429
    assert 1 <= int(refused.headers["Retry-After"]) <= 100
    assert len(api.viewer.get("/v1/rounds").json()["items"]) == 1


def test_the_rate_limit_allows_a_seconds_worth_and_refills():
    clock = [0.0]
    limit, caller = RateLimit(10, clock=lambda: clock[0]), Caller("key", "viewer")

    def admitted_of(calls):
        for count in range(calls):
            try:
                limit.admit(caller)
            except HTTPException:
                return count
        return calls

    assert admitted_of(50) == 10
    clock[0] += 0.35
    assert admitted_of(50) == 3
    clock[0] += 60
    assert admitted_of(50) == 10
