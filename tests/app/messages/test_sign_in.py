"""A rider signs in by a code, or by a dispatcher's link."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.log.changes import SERVICE
from app.zones.rules import RULES, PublicRules
from tests.service.agency import HOME, ok
from tests.service.listening import send

MARY, STRANGER = "1 (312) 555-0142", "312.555.0188"


def ask(office, contact=MARY, api=None, **fields):
    return (api or office.api).anonymous.post("/v1/rider-sign-in/codes", json={"contact": contact} | fields)


def proof(office, contact=MARY, **fields):
    """The attempt, and the code that its phone got, if any."""
    office.provider.texts.clear()
    attempt = ok(ask(office, contact, **fields))["attempt"]
    send(office.api)
    sent = [re.search(r"\d{6}", text["Body"])[0] for text in office.provider.texts]
    return {"attempt": attempt, "code": sent[0] if sent else None}


def sign_in(office, given, **fields):
    return office.api.anonymous.post("/v1/rider-sign-in", json=given | fields)


def refusal(reply):
    return reply.json()["errors"][0]["code"] if reply.status_code == 422 else reply.status_code


def test_a_code_works_once_and_its_token_until_it_is_ended_or_old(office):
    first = proof(office)
    spaced = f"{first['code'][:3]} {first['code'][3:]}"
    tokens = [ok(sign_in(office, given))["token"] for given in (first | {"code": spaced}, proof(office))]
    phone, tablet = map(office.api.client, tokens)
    assert refusal(sign_in(office, first)) == "code_expired"
    assert ok(phone.get("/v1/me/rider"))["name"] == "Mary Johnson"

    ok(phone.delete("/v1/me/token"))

    office.wait(89 * 24 * 60)
    assert [client.get("/v1/me").status_code for client in (phone, tablet)] == [401, 200]
    office.wait(2 * 24 * 60)
    assert tablet.get("/v1/me").status_code == 401


@pytest.mark.slow
def test_a_code_ends_after_ten_minutes_sent_or_not(office):
    given = proof(office)
    ok(ask(office))
    office.wait(11)
    assert (refusal(sign_in(office, given)), office.texts()) == ("code_expired", [])


@pytest.mark.slow
def test_tries_made_at_once_are_counted(postgres_office):
    given = proof(postgres_office)
    wrong = [f"{(int(given['code']) + n) % 10**6:06}" for n in range(1, 9)]

    with ThreadPoolExecutor(4) as threads:
        refusals = list(threads.map(lambda code: refusal(sign_in(postgres_office, given, code=code)), wrong))

    assert sorted(refusals) == ["code_expired"] * 4 + ["wrong_code"] * 4
    assert refusal(sign_in(postgres_office, given)) == "code_expired"


def test_a_stranger_gets_a_riders_answers_and_limits_but_no_code(office, make_api):
    other_process = make_api(emptied=False)

    def answers(contact):
        replies = [ask(office, contact, api) for api in (office.api, other_process) * 2]
        guess = sign_in(office, {"attempt": replies[0].json()["attempt"], "code": "no code"})
        return [(reply.status_code, sorted(reply.json())) for reply in replies], guess.json()

    assert answers(MARY) == answers(STRANGER)
    assert ask(office, "+13125550142").status_code == 429
    send(office.api)
    assert [text["To"] for text in office.provider.texts] == ["+13125550142"]


@pytest.mark.slow
def test_what_cannot_be_sent_a_code_is_told_so(office):
    refusals = [refusal(ask(office, text)) for text in ("555-0142", "mary@", "mary@example.org")]
    assert refusals == ["bad_contact", "bad_contact", "no_sender"]


@pytest.mark.slow
def test_riders_who_share_a_phone_choose_once_the_code_is_right(office):
    office.rider("u2", "Al Johnson", phone="3125550142")
    office.rider("u3", "Far Away", phone="773-555-0142")
    given = proof(office)

    asked = ok(sign_in(office, given))

    assert (asked["state"], asked["token"], [r["id"] for r in asked["riders"]]) == (
        "choose",
        None,
        ["u2", "u1"],
    )
    assert sign_in(office, given, rider_id="u3").status_code == 422
    assert ok(sign_in(office, given, rider_id="u2"))["rider"]["name"] == "Al Johnson"


@pytest.mark.slow
def test_a_stranger_signs_up_where_the_agency_allows_it(office):
    with office.api.database.write() as session:
        RULES.write(session, PublicRules(open_sign_up=True), SERVICE)
    assert proof(office, "+44 20 7946 0018")["code"] is None
    given = proof(office, STRANGER, language="es")
    assert "Su código" in office.provider.texts[0]["Body"]
    assert ok(sign_in(office, given))["state"] == "name_needed"

    new = ok(sign_in(office, given, name="Luz Ortega"))

    assert (new["rider"]["phone"], new["rider"]["language"]) == ("+13125550188", "es")
    assert ok(sign_in(office, proof(office, STRANGER)))["rider"]["id"] == new["rider"]["id"]
    assert ok(office.api.client(new["token"]).patch("/v1/me/rider", json={"home": HOME}))["home"]["lat"]


@pytest.mark.slow
def test_a_code_comes_by_email_too(postgres_office, mailbox):
    postgres_office.set_senders(email=mailbox.sender)
    ok(postgres_office.desk.patch("/v1/riders/u1", json={"email": "mary@example.org"}))
    given = proof(postgres_office, "MARY@example.org ")

    code = re.search(r"\d{6}", mailbox.emails[0].get_content())[0]

    assert ok(sign_in(postgres_office, given, code=code))["rider"]["channels"] == ["text", "email"]


def test_a_link_needs_no_sender_works_once_and_can_be_taken_back(office):
    def link():
        return {"link": ok(office.api.booker.post("/v1/riders/u1/link"))["url"].partition("/ride#link=")[2]}

    office.set_senders(text=None)
    replaced, used = link(), link()
    phone = office.api.client(ok(sign_in(office, used))["token"])
    assert [refusal(sign_in(office, given)) for given in (replaced, used)] == ["link_expired"] * 2
    unused = link()

    ok(office.api.booker.delete("/v1/riders/u1/tokens"))

    assert (phone.get("/v1/me").status_code, refusal(sign_in(office, unused))) == (401, "link_expired")
    old = link()
    office.wait(8 * 24 * 60)
    assert refusal(sign_in(office, old)) == "link_expired"


def test_a_link_whose_answer_was_lost_works_again_for_an_hour_on_that_phone_alone(office):
    link = {"link": ok(office.desk.post("/v1/riders/u1/link"))["url"].partition("#link=")[2]}
    mine = link | {"attempt": "of this phone"}
    ok(sign_in(office, mine))

    office.wait(50)

    assert ok(sign_in(office, mine))["rider"]["id"] == "u1"
    assert {refusal(sign_in(office, given)) for given in (link, link | {"attempt": "x"})} == {"link_expired"}
    office.wait(11)
    assert refusal(sign_in(office, mine)) == "link_expired"


@pytest.mark.slow
def test_a_rider_changes_their_choices_and_nothing_of_the_offices(office):
    ok(office.desk.patch("/v1/riders/u1", json={"notes": "Often rude"}))
    phone = office.api.rider("u1")

    own = phone.patch("/v1/me/rider", json={"language": "es"})

    assert (ok(own)["language"], "rude" in own.text) == ("es", False)
    assert office.items("/v1/riders/u1/history")[-1]["by"] == "rider"
    others = ({"phone": STRANGER}, {"active": True}, {"home": HOME | {"lat": 41.8}}, {"home": None})
    assert [phone.patch("/v1/me/rider", json=each).status_code for each in others] == [422, 422, 409, 409]
