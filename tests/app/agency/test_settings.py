"""The store of settings, through a pair of routes made for the test."""

import pytest
from pydantic import SecretStr

from app import main
from app.agency.settings import MASK, Setting
from app.log.changes import history
from app.log.clashes import ThisSeen
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from solver.documents.fields import Document


class Login(Document):
    password: SecretStr | None = None


class Mail(Document):
    host: str = "localhost"
    port: int = 25
    login: Login = Login()


MAIL, router = Setting("mail", Mail), v1_router("mail")


@router.get("/test-mail", dependencies=[DISPATCHER])
def read_mail(call: ThisCall) -> Mail:
    return MAIL.show(call)


@router.put("/test-mail", dependencies=[DISPATCHER])
def save_mail(mail: Mail, call: ThisCall, seen: ThisSeen) -> Mail:
    return MAIL.save(call, mail, seen)


@pytest.fixture(autouse=True)
def with_mail(monkeypatch):
    monkeypatch.setattr(main, "ROUTERS", [router])


def save(api, read, **changes):
    return api.dispatcher.put(
        "/v1/test-mail", json=read.json() | changes, headers={"If-Match": read.headers["ETag"]}
    )


def test_edits_to_different_fields_both_stand_and_to_one_field_clash(api):
    read = api.dispatcher.get("/v1/test-mail")
    assert save(api, read, port=587).status_code == 200
    both = save(api, read, host="mail").json()
    assert (both["host"], both["port"]) == ("mail", 587)
    assert save(api, read, port=465).json()["changes"][0]["fields"] == [
        {"field": "port", "before": 25, "after": 587}
    ]


def test_a_secret_is_kept_and_never_shown_or_logged(api):
    read = api.dispatcher.get("/v1/test-mail")
    assert save(api, read, login={"password": MASK}).status_code == 422
    read = save(api, read, login={"password": "hidden-1"})
    assert read.json()["login"] == {"password": MASK}
    assert save(api, read, login={"password": "hidden-2"}).status_code == 200
    assert save(api, read, port=587).status_code == 200
    clash = save(api, read, login={"password": "hidden-3"})
    with api.database.read() as session:
        assert MAIL.read(session).login.password.get_secret_value() == "hidden-2"
        logged = history(session, "setting", "mail")
    assert (clash.status_code, len(logged)) == (412, 3)
    assert "hidden" not in clash.text + repr(logged)
