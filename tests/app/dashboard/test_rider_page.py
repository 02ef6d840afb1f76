"""The rider's page in a browser of a phone's size, for a synthetic agency that runs by the clock."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from app.log.changes import SERVICE
from app.platform.fields import WEEKDAYS
from app.zones.rules import RULES, PublicRules
from tests.app.dashboard.driver_phone import AS_ON_IOS_13, PHONE
from tests.service.agency import CLINIC, HOME, VAN, Office, ok, template
from tests.service.clients import wait_for
from tests.service.providers import text_provider
from tests.service.running import running
from tests.service.trip_office import FAR_AWAY
from tests.service.zones import area

WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
# The zone in which it is now between nine and ten in the morning.
OFFSET = (9 - datetime.now(UTC).hour + 11) % 24 - 11
TODAY = (datetime.now(UTC) + timedelta(hours=OFFSET)).date()


def day(ahead):
    return str(TODAY + timedelta(days=ahead))


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    with running(tmp_path_factory.mktemp("riders"), clock="12h") as service:
        office = Office(service)
        hours = template(timezone=f"Etc/GMT{-OFFSET:+}", vehicles=[VAN | {"count": 1}])
        ok(office.desk.put("/v1/templates/day", json=hours))
        ok(
            office.desk.put(
                "/v1/calendar", json={"weekly": dict.fromkeys(WEEKDAYS, "day"), "horizon_days": 3}
            )
        )
        yield office


class Phone:
    def __init__(self, tab):
        self.page, self.url = tab.page, tab.service.url
        self.page.add_init_script(AS_ON_IOS_13)
        self.main = self.page.get_by_role("main")

    def tap(self, name):
        self.page.get_by_role("button", name=name).or_(self.page.get_by_role("link", name=name)).first.click()

    def shows(self, title):
        """The screen meets the guidelines, and a screen reader is told of it."""
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)
        expect(self.page).to_have_title(title)
        expect(self.main.locator(":focus")).to_have_attribute("tabindex", "-1")
        self.is_accessible()

    def is_accessible(self):
        results = Axe().run(self.page, options={"runOnly": WCAG_22_AA, "resultTypes": ["violations"]})
        assert results.violations_count == 0, results.generate_report()
        # At twice the text size on a narrow phone, nothing needs scrolling sideways.
        self.page.set_viewport_size({"width": 320, "height": 568})
        assert self.page.evaluate(
            """() => {
              const root = document.documentElement;
              root.style.fontSize = "225%";
              const width = root.scrollWidth;
              root.style.fontSize = "";
              return width <= 320;
            }"""
        )
        self.page.set_viewport_size(PHONE["viewport"])


@pytest.mark.slow
def test_a_stranger_signs_up_and_books_in_spanish(office, open_desk):
    phone = Phone(open_desk(office.api, role=None, locale="es-MX", **PHONE))
    page = phone.page
    for number in range(5):
        office.rider(f"r{number}", home=HOME | {"label": f"{number} Oak St"})
        office.order(f"r{number}", rider_id=f"r{number}", **{"from": day(30)})
    with text_provider() as provider:
        senders = {"text": provider.sender, "office_phone": "312-555-0100"}
        ok(office.desk.put("/v1/messages/senders", json=senders))
        with office.api.database.write() as session:
            RULES.write(session, PublicRules(open_sign_up=True), SERVICE)
        page.goto(f"{phone.url}/ride/")
        page.get_by_label("Su número de celular").fill("312 555 0177")
        phone.tap("Enviarme un código")
        code = re.search(r"\d{6}", wait_for(lambda: provider.texts)[0]["Body"])[0]
    phone.shows("Escriba su código")
    page.reload()  # As a phone may, while the rider reads the text.
    page.get_by_label("Código").fill(f"{(int(code) + 1) % 10**6:06}")
    phone.tap("Iniciar sesión")
    expect(page.get_by_role("alert")).to_contain_text("Ese código no es correcto")
    page.get_by_label("Código").fill(code)
    phone.tap("Iniciar sesión")
    phone.shows("Registrarse")
    page.get_by_label("Su nombre completo").fill("Ana <b>Ruiz</b>")
    phone.tap("Registrarse")

    phone.tap("Reservar un viaje")
    phone.tap("Ver la oferta")
    expect(page.get_by_text("Elija el lugar de recogida.")).to_be_visible()
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation({"latitude": 41.9, "longitude": -87.76})
    phone.tap("Usar mi ubicación actual")
    expect(page.get_by_label("41.9000, -87.7600")).to_be_checked()
    page.get_by_role("group", name="¿A dónde va?").get_by_role("searchbox").fill("dial")
    page.keyboard.press("Enter")
    page.get_by_label(CLINIC["label"]).check()
    page.get_by_label("Día").select_option(day(3))
    page.get_by_label("Hora de recogida").fill("22:00")
    phone.tap("Ver la oferta")
    expect(phone.main).to_contain_text(re.compile(r"hay viajes desde las 6:00\sa\.\s?m\. hasta las 8:00\sp"))
    phone.shows("No podemos ofrecer este viaje")
    page.go_back()
    phone.shows("Reservar un viaje")
    page.get_by_label("Hora de recogida").fill("17:00")
    page.get_by_label("silla de ruedas").check()
    far = {"rider_id": "r0", "date": day(3), "dropoff": FAR_AWAY, "pickup_time": "16:40", "wheelchairs": 1}
    assert ok(office.desk.post("/v1/trips", json=far))["accepted"]
    phone.tap("Ver la oferta")
    expect(phone.main).to_contain_text("No hay vehículos libres a esa hora.")
    phone.tap("Mejor recogerme a las")
    phone.tap("Confirmar este viaje")
    expect(phone.main).to_contain_text("Su viaje está reservado.")

    phone.tap("Sus viajes")
    phone.tap("Mensajes y cuenta")
    expect(phone.main).to_contain_text("Inició sesión como Ana <b>Ruiz</b>.")
    phone.shows("Mensajes y cuenta")
    page.get_by_label("Un recordatorio").uncheck()
    phone.tap("Guardar")
    expect(phone.main).to_contain_text("Sus preferencias se han guardado.")
    [ana] = office.items("/v1/riders", q="ana")
    assert (ana["language"], ana["notify_of"]) == ("es", ["confirmation", "near", "change"])
    [trip] = office.items("/v1/trips", rider_id=ana["id"], state="assigned")
    assert (trip["wheelchairs"], trip["load"]["booked"]) == (1, 0)
    denied = office.items("/v1/trips", rider_id=ana["id"], state="denied")
    assert [each["time"][11:16] for each in denied] == ["17:00", "22:00"]
    phone.tap("Mensajes y cuenta")
    phone.tap(re.compile("^Cerrar sesión$"))
    phone.shows("Iniciar sesión")
    assert "Ruiz" not in page.evaluate("JSON.stringify(localStorage)")


@pytest.mark.slow
def test_a_rider_repeats_a_trip_in_three_taps_and_follows_the_van_on_a_poor_signal(office, open_desk):
    phone = Phone(open_desk(office.api, role=None, **PHONE))
    page, loaded = phone.page, []
    office.rider()
    usual = {
        "rider_id": "u1",
        "date": day(0),
        "dropoff": CLINIC,
        "pickup_time": "14:00",
        "return_time": "16:00",
    }
    ok(office.desk.post("/v1/trips", json=usual))

    def trips(date):
        return office.items("/v1/trips", rider_id="u1", **{"from": date, "until": date})

    page.on("response", lambda reply: loaded.append(reply))
    page.goto(ok(office.desk.post("/v1/riders/u1/link"))["url"])
    expect(page.get_by_role("heading", name="Book again")).to_be_visible()
    assert 20_000 < sum(len(reply.body()) for reply in loaded) < 100_000
    phone.shows("Your rides")

    # The booking arrives, its answer is lost, and the rider taps twice.
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    phone.tap("Pickup at 2:00 PM, back at 4:00 PM")
    phone.shows("Which day?")
    phone.tap("Tomorrow")
    phone.shows("Check your ride")
    page.route(re.compile(r"/v1/trips\?dry_run=false"), lose_the_answer, times=1)
    page.get_by_role("button", name="Confirm this ride").dblclick()
    expect(phone.main).to_contain_text("Your ride is booked.")
    assert [trip["state"] for trip in trips(day(1))] == ["assigned", "assigned"]

    phone.tap("Add a companion")
    phone.tap("Confirm this change")
    expect(phone.main).to_contain_text("Your ride is changed.")
    assert [trip["load"]["booked"] for trip in trips(day(1))] == [2, 2]
    phone.tap("Change this ride")
    page.get_by_label("Day").select_option(day(2))
    phone.tap("See the offer")
    phone.tap("Confirm this change")
    phone.tap("Cancel this ride")
    phone.shows("Cancel this ride?")
    phone.tap("Yes, cancel them all")
    expect(phone.main).to_contain_text("Your ride is cancelled.")
    assert [trip["state"] for trip in trips(day(2))] == ["cancelled", "cancelled"]

    waiting = trips(day(0))[0]
    ok(office.desk.patch(f"/v1/trips/{waiting['id']}", json={"pickup_time": "will_call"}))
    page.reload()
    phone.tap("Pickup when you are ready")
    phone.tap("I am ready")
    expect(phone.main).to_contain_text("Your van is expected at")
    near = {"lat": HOME["lat"] - 0.005, "lon": HOME["lon"]}
    ok(office.desk.post(f"/v1/rounds/{waiting['round_id']}/vehicles/van-1/position", json=near))
    page.reload()
    expect(phone.main).to_contain_text("The van is 0.6 kilometers away.")
    phone.tap("Show the map")
    expect(page.get_by_role("region", name="Map of your van").get_by_text("Van")).to_be_visible()
    phone.is_accessible()

    page.wait_for_function("() => navigator.serviceWorker.controller")
    page.context.set_offline(True)
    page.reload()
    expect(page.get_by_text("No connection.")).to_be_visible()
    expect(phone.main).to_contain_text("Home to Dialysis Center")


@pytest.mark.slow
def test_a_lost_answer_to_a_link_and_a_rule_of_the_agency_are_no_dead_ends(office, open_desk):
    phone = Phone(open_desk(office.api, role=None, locale="es-MX", **PHONE))
    page = phone.page
    office.rider("luz", "Luz Ortega")
    usual = {"rider_id": "luz", "date": day(3), "dropoff": CLINIC, "pickup_time": "07:00"}
    ok(office.desk.post("/v1/trips", json=usual))
    rules = {"hours": {"opens": "06:00", "closes": "19:00"}, "notice": {"min_minutes": 180}}
    ok(office.desk.put("/v1/zones", json=area(rules, features=[])))

    def lose_the_first_answer(route):
        if route.request.method == "GET" or lost:
            return route.fallback()
        lost.append(route.fetch().status)
        return route.abort()

    lost = []
    page.route("**/v1/rider-sign-in", lose_the_first_answer)
    page.goto(ok(office.desk.post("/v1/riders/luz/link"))["url"])
    phone.tap("Reservar un viaje")
    assert lost == [200]
    wait_for(lambda: ok(office.desk.get("/v1/riders/luz")).get("language") == "es")

    page.get_by_role("group", name="¿A dónde va?").get_by_label(CLINIC["label"]).check()
    page.get_by_label("Lo antes posible").check()
    page.get_by_label("Sí, a una hora fija").check()
    page.get_by_label("Hora de recogida para el regreso").fill("19:30")
    phone.tap("Ver la oferta")
    expect(phone.main).to_contain_text("Necesitamos más anticipación.")
    phone.tap("Mejor recogerme")
    phone.tap(re.compile(r"Mejor recogerme a las 7:00\sp"))
    phone.tap("Confirmar este viaje")
    expect(phone.main).to_contain_text("Su viaje está reservado.")
    ok(office.desk.put("/v1/zones", json=area(features=[])))

    _, back = office.items("/v1/trips", rider_id="luz", state="assigned", until=day(0))
    assert back["promised_from"][11:16] == "19:00"
    ok(office.desk.patch(f"/v1/trips/{back['id']}", json={"pickup_time": "will_call"}))
    page.reload()
    phone.tap("Recogida cuando usted avise")
    expect(phone.main).to_contain_text("Cuando esté allí")
    expect(page.get_by_role("button", name="Ya pueden recogerme")).to_have_count(0)
