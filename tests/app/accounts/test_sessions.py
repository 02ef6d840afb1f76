"""Signing in with a password, and what ends a session."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
import time_machine

from app.accounts import users
from app.platform.columns import now
from tests.service.clients import PASSWORD, token_of

EMAIL = "booker@example.org"


def sign_in(client, password=PASSWORD, email=EMAIL, **headers):
    return client.post("/v1/session", json={"email": email, "password": password}, headers=headers)


def later(**span):
    return time_machine.travel(now() + timedelta(**span))


def test_a_user_signs_in_and_out_and_no_secret_is_stored(sqlite_api):
    sqlite_api.user("booker", name="Example Booker")
    browser = sqlite_api.client()

    reply = sign_in(browser, email=" Booker@Example.org ", **{"Idempotency-Key": "k"})

    me, cookie = browser.get("/v1/me").json(), browser.cookies["microtransit_session"]
    assert (me["role"], me["name"], me["email"]) == ("booker", "Example Booker", EMAIL)
    assert all(
        "HttpOnly" in line and "SameSite=strict" in line for line in reply.headers.get_list("set-cookie")
    )
    stored = sqlite_api.stored_bytes()
    assert b"$argon2id$" in stored and PASSWORD.encode() not in stored and cookie[-30:].encode() not in stored
    assert browser.delete("/v1/session").status_code == 204
    copied = {"Cookie": f"microtransit_session={cookie}"}
    assert sqlite_api.anonymous.get("/v1/me", headers=copied).status_code == 401


@pytest.mark.slow
def test_behind_an_https_proxy_the_cookie_is_secure(make_api):
    api = make_api(public_url="https://rides.example.org/vans")
    api.user("booker")

    reply = sign_in(api.client(), Origin="https://rides.example.org")

    assert "Secure" in reply.headers["set-cookie"] and "Path" not in reply.headers["set-cookie"]


def test_a_session_expires(sqlite_api):
    booker = sqlite_api.user("booker")

    for hours, status in ((11.9, 200), (12.1, 401)):
        with later(hours=hours):
            assert booker.get("/v1/me").status_code == status


def test_only_the_services_own_pages_may_use_or_begin_a_session(sqlite_api):
    booker = sqlite_api.user("booker")

    for headers, status in [
        ({"Sec-Fetch-Site": "same-origin", "Origin": "https://name-of-the-proxy.example"}, 200),
        ({"Origin": "http://testserver"}, 200),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Origin": "http://testserver"}, 403),
        ({"Origin": "http://testserver:8001"}, 403),
        ({"Origin": "null"}, 403),
    ]:
        assert booker.get("/v1/riders", headers=headers).status_code == status, headers
        assert sign_in(sqlite_api.client(), **headers).status_code == status, headers
        assert sqlite_api.booker.get("/v1/riders", headers=headers).status_code == 200


@pytest.mark.slow
def test_an_origin_that_is_allowed_for_riders_gets_no_use_of_a_session(make_api):
    origin = "https://app.example.org"

    reply = make_api(allowed_origins=(origin,)).user("admin").get("/v1/me", headers={"Origin": origin})

    assert (reply.status_code, reply.headers["Access-Control-Allow-Origin"]) == (403, origin)
    assert "Access-Control-Allow-Credentials" not in reply.headers


@pytest.mark.slow
def test_a_wrong_key_does_not_fall_back_on_the_cookie(sqlite_api):
    reply = sqlite_api.user("admin").get("/v1/me", headers={"Authorization": "Bearer mtd_revoked"})

    assert reply.status_code == 401


@pytest.mark.slow
def test_guesses_are_throttled_across_processes_but_lock_nobody_out_of_their_own_desk(api, make_api):
    desk = api.user("booker")
    replicas = [api, make_api("postgres" if api.settings.database_url else "sqlite", emptied=False)]

    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(lambda n: sign_in(replicas[n % 2].client(), f"guess {n}"), range(13)))

    assert sorted(reply.status_code for reply in replies) == [401] * 10 + [429] * 3
    assert 0 < int(sign_in(api.client()).headers["Retry-After"]) <= 900
    assert sign_in(desk).status_code == 200
    with later(minutes=16):
        assert sign_in(api.client()).status_code == 200


@pytest.mark.slow
def test_an_unknown_or_uninvited_address_is_answered_like_a_wrong_password(sqlite_api):
    sqlite_api.user("booker")
    sqlite_api.admin.post("/v1/users", json={"email": "invited@example.org", "role": "admin"})

    emails = (EMAIL, "invited@example.org", "nobody@example.org")
    replies = {sign_in(sqlite_api.client(), "", email).text for email in emails}

    assert len(replies) == 1 and "401" in replies.pop()


@pytest.mark.slow
def test_a_new_password_needs_the_old_one_and_ends_the_other_sessions(api):
    here, there, new = api.user("booker"), api.client(), "café by the depot"
    sign_in(there)

    def change(client, old):
        return client.put("/v1/password", json={"password": old, "new_password": new}).status_code

    assert [change(here, "wrong"), change(api.booker, PASSWORD), change(here, PASSWORD)] == [422, 409, 204]
    assert [client.get("/v1/me").status_code for client in (here, there)] == [200, 401]
    assert sign_in(there).status_code == 401
    assert sign_in(there, new.replace("é", "e\N{COMBINING ACUTE ACCENT}")).status_code == 200


def test_a_link_works_once_and_for_three_days_and_outlasts_a_weak_password(sqlite_api):
    added = sqlite_api.admin.post("/v1/users", json={"email": EMAIL, "role": "booker"})
    link, browser = {"token": token_of(added.json()["link"])}, sqlite_api.client()

    def accept(password):
        return browser.post("/v1/password", json=link | {"password": password}).status_code

    assert browser.post("/v1/invitee", json=link).json() == {"email": EMAIL}
    assert link["token"].encode() not in sqlite_api.stored_bytes()
    with later(days=3, minutes=1):
        assert accept(PASSWORD) == 404
    assert [accept(password) for password in ("short", "a" * 20, PASSWORD, PASSWORD)] == [422, 422, 200, 404]


def test_the_first_link_makes_one_admin_however_many_open_it_at_once(api):
    with api.database.write() as session:
        token = users.invite(session, None).token

    def accept(number, token=token):
        body = {"token": token, "password": PASSWORD, "email": f"admin{number}@example.org"}
        return api.client().post("/v1/password", json=body).status_code

    assert api.anonymous.get("/v1/session").json() == {"has_users": False, "has_provider": False}
    assert accept(0, "0" * 64) == 404
    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(accept, range(3))) == [200, 404, 404]
    assert [user["role"] for user in api.admin.get("/v1/users").json()["items"]] == ["admin"]
