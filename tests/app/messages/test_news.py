"""What riders hear of their trips. It is noon on the Sunday before MONDAY when each test begins."""

import pytest
from sqlalchemy import func, select

from app.messages.tables import RiderToldRow
from app.notices.tables import MessageRow
from tests.service.agency import CLINIC, MONDAY, TUESDAY, ok, template
from tests.service.roster_office import AM, DRIVERS, VANS
from tests.service.trip_office import promise

PHONE = "+13125550142"
PLACES = "from 12 Elm St, to Dialysis Center."
NINE = f"Mon, Mar 1, pickup 09:00 to 09:15, {PLACES}"


def headings(texts):
    return [[line for line in text if line.endswith(":")] for text in texts]


def test_a_ride_is_confirmed_recalled_and_announced_once_each(office):
    [trip] = office.book()
    assert office.texts() == [["Your ride is booked:", NINE]]
    [text] = office.provider.texts
    assert (text["To"], text["Body"].splitlines()[0]) == (PHONE, "Valley Transit: For Mary Johnson.")
    office.solve(office.path(MONDAY))
    assert office.texts() == []

    office.set_clock("2077-02-28T18:00")
    assert office.texts() == [["Reminder of your ride:", NINE]]
    office.set_clock(f"{MONDAY}T08:45")
    assert office.texts() == []
    office.set_clock(f"{MONDAY}T08:51")
    assert office.texts() == [["Your van is near:", "van-1, pickup about 09:00, from 12 Elm St."]]
    assert office.texts() == []
    ok(office.report(trip, "arrived", "08:59"))
    assert office.texts(1) == [["Your van is here:", "van-1, from 12 Elm St."]]
    ok(office.report(trip, "picked_up", "09:00"))
    assert (office.texts(), office.unreached()) == ([], [])


@pytest.mark.slow
def test_nothing_is_sent_without_a_sender_nor_of_what_was_booked_before_it(office):
    office.set_senders(text=None)
    [trip] = office.book()
    assert office.texts() == []
    office.set_senders()
    assert office.texts() == []

    office.act(trip, "cancel")

    assert office.texts() == [["Your ride is cancelled:", NINE]]


def test_only_a_change_that_lasts_and_concerns_the_rider_is_told(office):
    [trip] = office.book()
    office.texts()
    office.change(trip, notes="Side door")
    cancelled = office.act(trip, "cancel")
    assert office.texts(0) == []
    office.undo(cancelled)
    assert office.texts() == []

    office.change(trip, pickup_time="10:00")
    office.change(trip, date=TUESDAY, pickup_time="11:00")

    assert office.texts() == [["Your ride has changed:", f"Tue, Mar 2, pickup 11:00 to 11:15, {PLACES}"]]


@pytest.mark.slow
def test_a_standing_order_is_confirmed_once_and_ended_in_one_message(office):
    office.order(weekdays=["mon", "tue", "wed", "thu", "fri"], return_time="will_call")
    office.solve(office.path(MONDAY))
    [[heading, first, back, *_]] = office.texts()
    assert (heading, first) == ("Your ride is booked:", f"Mon, Mar 1, arriving by 09:00, {PLACES}")
    assert back == "Mon, Mar 1, tell us when you are ready, from Dialysis Center, to 12 Elm St."

    office.calendar(horizon_days=5)
    for date in (TUESDAY, "2077-03-04"):
        office.solve(office.path(date))
    ok(office.desk.post(f"{office.path(MONDAY)}/confirm"))
    assert office.texts() == []
    office.set_clock("2077-02-28T18:10")
    [[heading, first, _]] = office.texts()
    opens, closes = promise(office.trips()[0])
    assert (heading, first) == ("Reminder of your ride:", f"Mon, Mar 1, pickup {opens} to {closes}, {PLACES}")

    ok(office.desk.delete("/v1/standing-orders/o1"))

    [[heading, *trips, more]] = office.texts()
    assert (heading, len(trips), more) == ("Your ride is cancelled:", 4, "And 6 more.")


@pytest.mark.slow
def test_a_rider_hears_that_their_van_is_gone_only_if_it_stays_so(office):
    office.set_clock(f"{MONDAY}T07:00")
    office.book()
    office.texts()
    van = f"{office.path(MONDAY)}/vehicles/van-1"

    def mend():
        ok(office.desk.post(f"{van}/in-service"))
        office.solve(office.path(MONDAY))

    ok(office.desk.post(f"{van}/out-of-service"))
    assert office.texts(2) == []
    mend()
    assert office.texts() == []
    ok(office.desk.post(f"{van}/out-of-service"))
    assert office.texts() == [["We have no van for your ride yet:", NINE]]
    mend()
    assert office.texts() == [["A van will come for your ride:", NINE]]


@pytest.mark.slow
def test_a_delay_is_told_with_the_new_time(office):
    office.set_clock(f"{MONDAY}T08:00")
    earlier = office.fill_the_van("08:20")
    office.book("09:30")
    office.texts()

    office.set_clock(f"{MONDAY}T09:10")
    ok(office.report(earlier, "picked_up", "09:10"))

    [[heading, line]] = office.texts()
    assert (heading, line.startswith("pickup about 10:")) == ("Your van is running late:", True)
    assert office.texts() == []


@pytest.mark.slow
def test_a_trip_that_goes_to_another_rider_or_with_its_round_is_cancelled(office):
    office.rider("u2", "Luz Ortega", phone="312 555 0177 (hija)", language="es")
    extra = office.round(name="extra")
    office.solve(extra)
    booking = {"rider_id": "u1", "dropoff": CLINIC, "pickup_time": "09:00"}
    [trip] = ok(office.desk.post(f"{extra}/trips", json=booking))["trips"]
    office.texts()

    office.change(trip["id"], rider_id="u2")

    spanish = "lun, 1 mar, recogida de 9:00 a 9:10, desde 12 Elm St, hasta Dialysis Center."
    assert sorted(office.texts()) == [
        ["Su viaje está reservado:", spanish],
        ["Your ride is cancelled:", NINE.replace("09:15", "09:10")],
    ]
    ok(office.desk.delete(extra))
    assert office.texts() == [["Su viaje está cancelado:", spanish]]


def test_after_an_outage_only_what_is_still_true_is_sent(office):
    office.provider.errors[PHONE] = 503, 20503
    office.book()
    [later] = office.book(date=TUESDAY)
    assert (office.texts(), office.unreached()) == ([], [("u1", "booked", "sender_failing")] * 2)
    assert "HTTP 503" in ok(office.desk.get("/v1/messages/unreached"))["failing"]["text"]
    office.change(later, pickup_time="14:00")

    office.set_clock(f"{MONDAY}T09:30")
    office.provider.errors.clear()

    assert office.texts() == [["Your ride is booked:", f"Tue, Mar 2, pickup 14:00 to 14:15, {PLACES}"]]
    assert ok(office.desk.get("/v1/messages/unreached")) == {"items": [], "failing": {}}


@pytest.mark.slow
def test_a_rider_whom_a_dispatcher_has_phoned_is_not_texted_the_same(postgres_office):
    office = postgres_office
    office.provider.errors[PHONE] = 429, 20429
    office.book()
    office.texts()

    ok(office.api.booker.delete("/v1/messages/unreached/u1"))

    office.provider.errors.clear()
    assert (office.unreached(), office.texts()) == ([], [])


def test_the_desk_sees_who_has_not_heard_and_why(office):
    phones = {"landline": "312-555-0101", "wrong": "312-555-0102", "stopped": "312-555-0103", "none": "555"}
    for name, phone in phones.items():
        office.rider(name, name, phone=phone)
    office.provider.fates["+13125550101"] = "undelivered"
    office.provider.errors |= {"+13125550102": (400, 21211), "+13125550103": (400, 21610)}
    ok(office.api.rider("u1").patch("/v1/me/rider", json={"notify_by": "none"}))
    trips = [office.book(f"{9 + n}:00", rider_id=name)[0] for n, name in enumerate([*phones, "u1"])]
    assert (len(office.texts()), office.texts()) == (1, [])
    assert office.unreached() == [("landline", "booked", "undelivered"), ("wrong", "booked", "refused")]

    office.provider.fates.clear()
    for trip in trips:
        office.act(trip, "cancel")

    assert (len(office.texts()), office.texts()) == (1, [])
    causes = {"wrong": "refused", "stopped": "opted_out", "none": "no_contact", "u1": "opted_out"}
    assert office.unreached() == [(name, "cancelled", cause) for name, cause in causes.items()]
    office.set_clock(f"{MONDAY}T15:00")
    assert office.unreached() == []


@pytest.mark.slow
def test_a_rider_gets_only_the_kinds_that_they_chose(office):
    ok(office.api.rider("u1").patch("/v1/me/rider", json={"notify_of": ["reminder"]}))
    office.book()
    assert office.texts() == []
    office.set_clock("2077-02-28T18:00")
    assert headings(office.texts()) == [["Reminder of your ride:"]]


@pytest.mark.slow
def test_an_email_has_a_link_that_stops_them(make_office, mailbox):
    office = make_office(public_url="https://rides.example.org", clock="12h")
    office.set_senders(text=None, email=mailbox.sender, office_phone="312-555-0100")
    ok(office.desk.patch("/v1/riders/u1", json={"email": " Mary@Example.org", "name": "Mary\nBcc: x"}))
    office.book()
    office.texts()
    [email] = mailbox.emails
    assert (email["To"], email["Subject"]) == ("mary@example.org", "Valley Transit: Your ride is booked")
    assert "pickup 9:00 AM to 9:15 AM" in email.get_content() and "Call 312-555-0100" in email.get_content()
    link = email["List-Unsubscribe"].strip("<>")
    assert link in email.get_content()

    assert "<form" in office.api.anonymous.get(link).text
    assert "notify_by" not in ok(office.desk.get("/v1/riders/u1"))
    assert office.api.anonymous.post(link, data={"List-Unsubscribe": "One-Click"}).status_code == 200

    office.book("14:00")
    office.texts()
    assert len(mailbox.emails) == 1


@pytest.mark.slow
def test_erasure_leaves_no_message_that_waits(postgres_office):
    office = postgres_office
    office.provider.errors[PHONE] = 503, 20503
    office.book()
    ok(office.api.anonymous.post("/v1/rider-sign-in/codes", json={"contact": PHONE}))
    office.texts()

    ok(office.desk.delete("/v1/riders/u1"))

    with office.api.database.read() as session:
        assert [session.scalar(select(func.count()).select_from(t)) for t in (MessageRow, RiderToldRow)] == [
            0,
            0,
        ]
    assert b"5550142" not in office.api.stored_bytes()


@pytest.mark.slow
def test_a_test_message_says_what_is_wrong_with_its_sender(office, mailbox):
    def failure(to, **senders):
        office.set_senders(**senders)
        return ok(office.desk.post("/v1/messages/test", json={"to": to}))["failure"]

    text, mail = office.provider.sender, mailbox.sender
    mailbox.refused["gone@example.org"] = "550 No such user"
    assert failure(PHONE, text=text | {"auth_token": "**********"}) is None
    assert "auth token" in failure(PHONE, text=text | {"auth_token": "wrong"})
    assert "21606" in failure(PHONE, text=text | {"from_number": "312-555-0199"})
    assert failure("desk@example.org", email=mail) is None
    assert "550" in failure("gone@example.org", email=mail)
    assert "security" in failure("desk@example.org", email=mail | {"security": "starttls"})
    assert (len(office.provider.texts), len(mailbox.emails)) == (1, 1)
    assert text["auth_token"] not in office.desk.get("/v1/messages/senders").text


@pytest.mark.slow
def test_nobody_is_asked_to_phone_a_rider_about_what_they_did_themselves(office):
    phone = office.api.rider("u1")
    ok(phone.patch("/v1/me/rider", json={"notify_by": "none"}))
    [trip] = office.book()
    office.texts()

    ok(phone.post(f"/v1/trips/{trip}/cancel"))

    assert (office.texts(), office.unreached()) == ([], [])


@pytest.mark.slow
def test_a_list_of_riders_gives_their_emails_and_languages(office):
    rows = """id,Name,E-mail,Language
u2,Luz,Luz@example.org,Español
u3,Jan,none,Polish
u4,Ana,Ana Gil <ana@example.org>,es-MX
u5,Bo,bo@example.org; son@example.org,
"""
    loaded = ok(office.desk.post("/v1/riders/import", content=rows, headers={"Content-Type": "text/csv"}))

    found = [ok(office.desk.get(f"/v1/riders/u{number}")) for number in range(2, 6)]

    assert [(each.get("email"), each.get("language")) for each in found] == [
        ("luz@example.org", "es"),
        (None, None),
        ("ana@example.org", "es"),
        (None, None),
    ]
    assert [notice.partition(":")[0] for notice in loaded["notices"]] == [
        "Left out the email in rows 3, 5",
        "Left out the language in row 3",
    ]


@pytest.mark.slow
def test_the_real_van_and_driver_are_named_and_again_after_a_swap(office):
    for van in VANS:
        ok(office.desk.post("/v1/vehicles", json=van))
    ok(office.desk.post("/v1/drivers", json={"id": "ann", "name": DRIVERS["ann"]}))
    ok(office.desk.put("/v1/templates/weekday", json=template(vehicles=None, runs=[AM])))
    office.book()
    office.texts()
    office.set_clock(f"{MONDAY}T08:51")
    assert office.texts(0)[0][1] == "White Ford 12, driver Ann Ruiz, pickup about 09:00, from 12 Elm St."

    ok(office.desk.patch(f"/v1/days/{MONDAY}/runs", json={"am": {"vehicle": "14"}}))

    assert office.texts(0)[0][1].startswith("14, driver Ann Ruiz")


@pytest.mark.slow
def test_a_taxi_is_named_and_is_no_cancellation(office):
    [trip] = office.book()
    office.texts()

    office.act(trip, "refer", provider="Yellow Cab", cost=18)

    assert office.texts() == [["A taxi will take you:", NINE.removesuffix(".") + ", with Yellow Cab."]]
    ok(office.desk.delete(f"/v1/trips/{trip}/refer"))
    assert headings(office.texts()) == [["A van will come for your ride:"]]


def test_a_will_call_is_told_its_time_and_not_that_it_has_changed(office):
    out, back = office.book(return_time="will_call")
    office.texts()
    office.set_clock(f"{MONDAY}T11:00")
    ok(office.report(out, "picked_up", "09:00"))
    ok(office.report(out, "dropped_off", "09:15"))

    assert office.act(back, "ready")["accepted"]

    assert headings(office.texts(1)) == [["Your pickup time is set:"]]
