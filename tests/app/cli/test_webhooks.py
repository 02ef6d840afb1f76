import re
from contextlib import nullcontext

import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from app.platform.settings import load_settings
from solver.errors import InputError
from tests.service.dispatching import Desk
from tests.service.listening import send
from tests.service.receiver import receiving
from tests.solver.street import ride, street

URL = "https://agency:hunter2@127.0.0.1/hooks?token=sesame"


def test_an_endpoint_is_added_listed_without_its_secrets_and_removed(command, sqlite_api):
    secret = command("webhooks", "add", URL).stdout
    command("webhooks", "add", "http://127.0.0.1/b", "--type", "round.failed", "--moved-min", "7")
    Desk.planned(sqlite_api, street(ride("a", 1, 2, (60, 70)))).do("POST", "/confirm")

    first, second = (line.split("  ") for line in command("webhooks", "list").stdout.splitlines())

    assert re.fullmatch(r"whsec_[A-Za-z0-9+/]{43}=\n", secret)
    assert first[1:] == ["https://127.0.0.1/hooks?…", "all types", "moved 5 min", "ahead 15 min", "1 waiting"]
    assert second[1:] == ["http://127.0.0.1/b", "round.failed", "moved 7 min", "ahead 15 min", "0 waiting"]
    assert "an endpoint already" in str(command("webhooks", "add", URL).exception)
    assert command("webhooks", "remove", first[0]).stdout == f"Removed the endpoint {first[0]}.\n"
    assert command("webhooks", "remove", second[1]).stdout == f"Removed the endpoint {second[0]}.\n"
    assert "no such endpoint" in str(command("webhooks", "remove", first[0]).exception)
    assert command("webhooks", "list").stdout == ""


@pytest.mark.parametrize(
    "url",
    [
        "",
        "example.test/a",
        "ftp://example.test",
        "http://",
        "http://a b/",
        "http://a:99999",
        "http://a:0",
        "http://a..b",
        "http://[::1",
        "http://a/\n",
    ],
)
def test_what_is_no_web_address_is_refused(command, url):
    result = command("webhooks", "add", url)

    assert (result.exit_code, "must look like https://HOST/PATH" in result.output) == (2, True)


def test_a_mistyped_type_or_proxy_is_refused(command, monkeypatch):
    assert "pickup.arrived" in command("webhooks", "add", URL, "--type", "arrived").output
    monkeypatch.setenv("MICROTRANSIT_WEBHOOK_PROXY", "proxy:3128")
    with pytest.raises(InputError, match="MICROTRANSIT_WEBHOOK_PROXY"):
        load_settings()


@pytest.mark.parametrize(("hours", "old_works"), [("24", True), ("0", False)])
def test_a_rotated_secret_signs_beside_the_new_one_for_a_while(command, sqlite_api, hours, old_works):
    with receiving() as receiver:
        old = Webhook(command("webhooks", "add", receiver.url).stdout.strip())
        Desk.planned(sqlite_api, street(ride("a", 1, 2, (60, 70)))).do("POST", "/confirm")
        receiver.secret = command("webhooks", "rotate", receiver.url, "--overlap-hours", hours).stdout.strip()
        send(sqlite_api)

    [message] = receiver.accepted
    with nullcontext() if old_works else pytest.raises(WebhookVerificationError):
        old.verify(message["body"], dict(message["headers"]))
