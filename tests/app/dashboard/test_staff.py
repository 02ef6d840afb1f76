"""A new agency's first visit, and its staff's ways in."""

import re

import pytest
from playwright.sync_api import expect

from app.accounts import users
from tests.service.clients import PASSWORD
from tests.service.provider import running_provider
from tests.service.running import running
from tests.service.servers import free_port

pytestmark = pytest.mark.slow


@pytest.fixture
def service(tmp_path):
    port = free_port()
    site = f"http://127.0.0.1:{port}/"
    with running_provider(site) as provider:
        secret = {"oidc_client_secret": provider.settings["oidc_client_secret"].get_secret_value()}
        with running(tmp_path, port=port, public_url=site, **provider.settings | secret) as service:
            service.provider = provider
            yield service


def fill(page, **fields):
    for label, value in fields.items():
        page.get_by_label(label.replace("_", " "), exact=True).fill(value)


def add_user(desk, email, role):
    desk.button("Add a user").click()
    desk.fill({"Email": email})
    desk.dialog.get_by_label("Role").select_option(role)
    desk.button("Add").click()
    link = desk.dialog.get_by_label("Link", exact=True).input_value()
    expect(desk.dialog).to_have_count(1)
    desk.submit("Done")
    return link


def take_first_steps(desk):
    step = desk.page.locator("[aria-current=step]")
    expect(step).to_contain_text("Add a map")
    desk.button("Add a van").click()
    desk.fill({"Fleet number": "12", "Depot": "41.8871, -87.7744"})
    desk.submit("Save")
    step.get_by_role("button", name="Describe a usual day").click()
    desk.fill({"Time zone": "America/Chicago"})
    desk.submit("Save")
    step.get_by_role("button", name="Choose the weekdays").click()
    desk.button("Save").click()
    desk.submit("Go on and save")
    step.get_by_role("button", name="Book a first ride").click()
    expect(desk.dialog.get_by_role("heading", name="Book a ride")).to_be_visible()
    desk.submit("Close")

    # The booking form has tests of its own.
    date = [day["date"] for day in desk.service.viewer.get("/v1/days").json()["items"] if day["bookable"]][1]
    home, clinic = ({"lat": lat, "lon": -87.78} for lat in (41.88, 41.9))
    rider = desk.service.booker.post("/v1/riders", json={"name": "First Rider", "home": home}).json()
    trip = {"rider_id": rider["id"], "dropoff": clinic, "pickup_time": "10:00", "date": date}
    desk.service.booker.post("/v1/trips", json=trip).raise_for_status()
    expect(step).to_contain_text("The plan")
    step.get_by_role("link", name="See the plan").click()
    expect(desk.rider("First Rider")).to_contain_text("10:")
    return desk.page.url


def test_the_first_admin_sets_the_agency_up_and_lets_the_staff_in_and_out(open_desk, service):
    with service.database.write() as session:
        first = users.invite(session, None).url(service.url)
    admin = open_desk(service, role=None, viewport={"width": 1366, "height": 768})
    admin.page.goto(first)
    fill(
        admin.page, Name="Example Admin", Email="admin@example.org", Password=PASSWORD, Password_again="typo"
    )
    admin.button("Start").click()
    expect(admin.page.get_by_role("alert")).to_have_text("Password again: is not the same")
    fill(admin.page, Password_again=PASSWORD)
    admin.button("Start").click()
    expect(admin.page.get_by_role("banner")).to_contain_text("Example Admin")
    plan = take_first_steps(admin)
    admin.page.goto(f"{service.url}/#/agency/staff")
    link = add_user(admin, "booker@example.org", "booker")
    add_user(admin, "viewer@example.org", "viewer")
    admin.assert_accessible()

    other = open_desk(service, role=None, storage_state={})
    other.page.goto(link)
    fill(other.page, Password=PASSWORD, Password_again=PASSWORD)
    other.button("Start").click()
    other.button("Sign out").click()
    fill(other.page, Email="booker@example.org", Password="not the password")
    other.button("Sign in").click()
    expect(other.page.get_by_role("alert")).to_contain_text("is wrong")
    fill(other.page, Password=PASSWORD)
    other.button("Sign in").click()
    expect(other.button("Book a ride")).to_be_visible()
    other.page.goto(plan)
    other.page.reload()
    other.rider("First Rider").click()
    expect(other.button("Cancel trip")).to_be_visible()
    expect(other.page.get_by_role("button", name=re.compile("^(Solve|Move|Picked up)$"))).to_have_count(0)
    other.page.get_by_role("link", name="All their trips").click()
    expect(other.button("Edit")).to_be_visible()
    expect(other.button("Erase")).to_have_count(0)

    admin.button("Remove booker@example.org").click()
    admin.submit("Remove")
    other.page.goto(f"{service.url}/#/calendar")
    expect(other.page.get_by_role("alert")).to_contain_text("session has ended")

    service.provider.http.put("/users/someone", json={"email": "viewer@example.org"})
    # The mock's own page would fetch its styles from another host.
    other.page.route(re.compile(r"^https://"), lambda route: route.abort())
    other.button("Sign in with your agency's account").click()
    other.page.locator("input[name=sub]").fill("someone")
    other.page.keyboard.press("Enter")
    expect(other.page.get_by_role("banner")).to_contain_text("viewer@example.org")
    assert other.page.url == f"{service.url}/#/calendar"


def test_a_form_outlasts_its_session(open_desk, service):
    with service.database.write() as session:
        first = users.invite(session, None).url(service.url)
    desk = open_desk(service, role=None, storage_state={})
    desk.page.goto(first)
    fill(desk.page, Name="Admin", Email="admin@example.org", Password=PASSWORD, Password_again=PASSWORD)
    desk.button("Start").click()
    desk.button("Add a van").click()
    desk.fill({"Fleet number": "12", "Depot": "41.8871, -87.7744"})

    desk.page.context.clear_cookies()
    desk.button("Save").click()
    cover = desk.page.get_by_role("dialog", name="Sign in again")
    expect(cover.get_by_role("alert")).to_contain_text("What you typed is kept")
    fill(cover, Email="admin@example.org", Password=PASSWORD)
    desk.button("Sign in").click()
    expect(cover).to_have_count(0)
    desk.submit("Save")

    assert [van["id"] for van in service.viewer.get("/v1/vehicles").json()["items"]] == ["12"]
