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
    rider = service.dispatcher.post("/v1/riders", json={"name": "Example Rider"}).json()["id"]
    other.page.goto(f"{service.url}/#/riders/{rider}")
    other.page.reload()
    expect(other.button("Edit")).to_be_visible()
    expect(other.button("Erase").or_(other.page.get_by_role("link", name="Agency"))).to_have_count(0)

    admin.button("Remove booker@example.org").click()
    admin.submit("Remove")
    other.page.get_by_role("link", name="Calendar").click()
    expect(other.page.get_by_role("alert")).to_contain_text("session has ended")

    service.provider.http.put("/users/someone", json={"email": "viewer@example.org"})
    # The mock's own page would fetch its styles from another host.
    other.page.route(re.compile(r"^https://"), lambda route: route.abort())
    other.button("Sign in with your agency's account").click()
    other.page.locator("input[name=sub]").fill("someone")
    other.page.keyboard.press("Enter")
    expect(other.page.get_by_role("banner")).to_contain_text("viewer@example.org")
    assert other.page.url == f"{service.url}/#/calendar"
