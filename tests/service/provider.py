"""An OpenID Connect provider on loopback, at which the service is a registered client."""

import os
from contextlib import contextmanager
from operator import attrgetter
from types import SimpleNamespace
from unittest.mock import patch

import httpx
from authlib.oauth2 import OAuth2Request
from oidc_provider_mock import run_server_in_thread
from oidc_provider_mock._app import OpenIDCode
from pydantic import SecretStr

# The mock's last release for Python 3.11 is written for an older server side of Authlib.
_MOVED = {name: property(attrgetter(f"payload.{name}")) for name in ("redirect_uri", "data")}
_RENAMED = {
    "get_client_claims": lambda grant, _: {"iss": grant.get_jwt_config(None)["iss"]},
    "resolve_client_private_key": lambda grant, _: grant.get_jwt_config(None)["key"],
}


@contextmanager
def running_provider(redirect_uri):
    """Has the service's `settings`, and an `http` client."""
    with (
        patch.dict(os.environ, AUTHLIB_INSECURE_TRANSPORT="1"),
        patch.multiple(OAuth2Request, create=True, **_MOVED),
        patch.multiple(OpenIDCode, **_RENAMED),
        run_server_in_thread(require_client_registration=True, require_nonce=True) as server,
        httpx.Client(base_url=f"http://localhost:{server.server_port}", trust_env=False) as http,
    ):
        client = http.post("/oauth2/clients", json={"redirect_uris": [redirect_uri]}).json()
        settings = {
            "oidc_issuer": str(http.base_url),
            "oidc_client_id": client["client_id"],
            "oidc_client_secret": SecretStr(client["client_secret"]),
        }
        yield SimpleNamespace(http=http, settings=settings)
