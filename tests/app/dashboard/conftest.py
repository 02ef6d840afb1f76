import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from app.web.npm import run_script
from tests.app.dashboard.desk import Desk
from tests.app.dashboard.driver_phone import HERE, PHONE, Phone
from tests.clock import in_step
from tests.needs import missing

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# Far from every round's zone, so that a time in the browser's own would show.
DESKTOP = {"viewport": {"width": 1440, "height": 900}, "timezone_id": "Asia/Tokyo"}
expect.set_options(timeout=30_000)


@pytest.fixture(scope="package", autouse=True)
def built_pages():
    run_script("build")


@pytest.fixture(scope="package")
def browser():
    """Not for the whole session: Playwright keeps an event loop running, which other tests would meet."""
    program = shutil.which("chromium") or missing("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture(scope="package")
def window(browser):
    """Tests share it, since a new window costs over a second."""
    context = in_step(browser.new_context(**DESKTOP))
    context.new_page()
    return context


@pytest.fixture
def open_desk(browser, window):
    """Gives a tab on a service. Every test fails on a script error or a breach of the content policy."""
    desks = []

    def open_(service, role="dispatcher", **own_window):
        page = in_step(browser.new_page(**DESKTOP | own_window)) if own_window else window.new_page()
        desks.append(Desk(page, service, role))
        return desks[-1]

    yield open_
    for desk in desks:
        desk.close()
    assert [fault for desk in desks for fault in desk.faults] == []


@pytest.fixture(scope="package")
def idle_desks(window):
    return []


@pytest.fixture
def desk(window, embedded, idle_desks):
    """A dispatcher's tab, which passes to the next test, since loading the page costs more than most tests.

    A test that changes the tab itself, such as its size or its network, takes its own from `open_desk`.
    """
    desk = idle_desks.pop() if idle_desks else Desk(window.new_page(), embedded, "dispatcher")
    yield desk
    if desk.faults or desk.has_stored_anything():
        desk.close()
    else:
        desk.leave()
        idle_desks.append(desk)
    assert desk.faults == []


@pytest.fixture
def phone(open_desk, embedded):
    return Phone(open_desk(embedded, None, **PHONE, **HERE))
