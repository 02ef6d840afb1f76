"""Signing in against a real OpenID Connect provider on loopback."""

import httpx
import pytest

from app.platform.settings import load_settings
from solver.errors import InputError
from tests.service.provider import running_provider
from tests.service.servers import free_port

pytestmark = pytest.mark.slow
EMAIL = "booker@example.org"


@pytest.fixture(scope="module")
def provider():
    with running_provider("http://testserver/") as provider:
        yield provider


@pytest.fixture
def api(make_api, provider):
    api = make_api(public_url="http://testserver", **provider.settings)
    api.booker_id = api.admin.post("/v1/users", json={"email": EMAIL, "role": "booker"}).json()["id"]
    return api


def answer(provider, browser, subject, **claims):
    """What the provider sends back once this account has signed in there."""
    provider.http.put(f"/users/{subject}", json=claims)
    page = browser.post("/v1/provider-attempt").json()["url"]
    assert httpx.URL(page).params["code_challenge_method"] == "S256"
    back = httpx.URL(provider.http.post(page, data={"sub": subject}).headers["location"])
    return {name: back.params[name] for name in ("code", "state")}


def sign_in(api, provider, subject, **claims):
    browser = api.client()
    reply = browser.post("/v1/provider-session", json=answer(provider, browser, subject, **claims))
    assert browser.get("/v1/me").status_code == (200 if reply.is_success else 401)
    return reply


def test_a_user_is_found_by_a_verified_address_once_and_then_by_their_account(api, provider):
    assert sign_in(api, provider, "stranger", email="stranger@example.org").status_code == 403
    assert sign_in(api, provider, "pretender", email=EMAIL, email_verified=False).status_code == 403
    assert sign_in(api, provider, "one", email=EMAIL.upper()).json()["role"] == "booker"
    assert sign_in(api, provider, "one", email="renamed@example.org").json()["email"] == EMAIL
    assert sign_in(api, provider, "successor", email=EMAIL).status_code == 403

    api.admin.delete(f"/v1/users/{api.booker_id}")

    assert sign_in(api, provider, "one", email=EMAIL).status_code == 403


def test_an_answer_works_once_and_only_in_the_browser_that_asked(api, provider):
    browser, other = api.client(), api.client()
    body, others = (answer(provider, each, "one", email=EMAIL) for each in (browser, other))
    cookie = {"Cookie": f"microtransit_attempt={browser.cookies['microtransit_attempt']}"}

    def finish(client, body, headers=None):
        return client.post("/v1/provider-session", json=body, headers=headers).status_code

    assert [finish(api.client(), body), finish(other, body)] == [401, 401]
    assert finish(browser, body | {"code": others["code"]}) == 401
    assert [finish(browser, body), finish(api.client(), body, cookie)] == [200, 401]


def test_a_provider_that_is_down_or_not_set_is_said_to_be(make_api, provider):
    down = provider.settings | {"oidc_issuer": f"http://127.0.0.1:{free_port()}"}

    for settings, status in (({}, 404), (down, 503)):
        api = make_api(public_url="http://testserver", **settings)
        assert api.anonymous.post("/v1/provider-attempt").status_code == status


def test_half_of_the_providers_settings_are_refused(monkeypatch):
    monkeypatch.setenv("MICROTRANSIT_OIDC_ISSUER", "https://login.example.org")
    with pytest.raises(InputError, match="needs MICROTRANSIT_PUBLIC_URL"):
        load_settings()
    monkeypatch.setenv("MICROTRANSIT_PUBLIC_URL", "https://rides.example.org")
    with pytest.raises(InputError, match="MICROTRANSIT_OIDC_CLIENT_ID"):
        load_settings()
