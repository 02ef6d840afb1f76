"""A browser tab on the dashboard, with its parts named as a user finds them."""

import json
import uuid

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


class Desk:
    def __init__(self, page, service, role):
        self.page, self.service, self.faults = page, service, []
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on("console", lambda line: "Content Security" in line.text and self.faults.append(line.text))
        if role:
            key = json.dumps(service.keys[role])
            page.add_init_script(f"sessionStorage.setItem('microtransit.key', {key})")
        self.dialog = page.get_by_role("dialog")
        self.review = self.dialog.locator(".review")
        self.advice = page.locator(".news > :first-child")
        self.changes = page.locator(".changes")
        self.alerts = page.get_by_role("list", name="Alerts").get_by_role("listitem")
        self.toast = page.get_by_label("Messages")
        self.search = page.get_by_role("searchbox")
        self.riders = page.get_by_role("listbox", name="Riders").get_by_role("option")
        self.map, self.timeline, self.details = (
            page.get_by_role("region", name=name) for name in ("Map", "Timeline", "Details")
        )

    def open_list(self):
        self.page.goto(f"{self.service.url}/#/rounds")

    def open_round(self, path):
        self.page.goto(f"{self.service.url}/#{path.removeprefix('/v1')}")
        expect(self.advice).to_be_visible()

    def leave(self):
        """For a page that calls nothing, and that no test could take for its own."""
        self.page.goto(f"{self.service.url}/#/rounds/{uuid.uuid4().hex}")
        expect(self.page.get_by_role("heading", name="There is no such round")).to_be_visible()

    def has_stored_anything(self):
        return self.page.url.startswith("http") and self.page.evaluate("localStorage.length > 0")

    def close(self):
        if self.has_stored_anything():
            self.page.evaluate("localStorage.clear()")
        self.page.close()

    @property
    def path(self):
        """The API's path of the round that is open."""
        return f"/v1{self.page.url.partition('#')[2]}"

    def read(self, part):
        return self.service.viewer.get(f"{self.path}/{part}").json()

    def button(self, name):
        scope = self.dialog if self.dialog.count() else self.page
        return scope.get_by_role("button", name=name, exact=True)

    def fill(self, values, group=None):
        scope = self.dialog.get_by_role("group", name=group) if group else self.dialog
        for label, value in values.items():
            scope.get_by_label(label, exact=True).fill(value)

    def submit(self, name):
        self.button(name).click()
        expect(self.dialog).to_have_count(0)

    def choose_file(self, label, text, name="file.txt"):
        file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
        self.dialog.get_by_label(label).set_input_files(file)

    def pick(self, option):
        self.dialog.get_by_role("option", name=option).first.click()

    def more(self, item):
        self.button("More").click()
        self.button(item).click()

    def show_detail(self):
        self.button("Settings").click()
        self.dialog.get_by_label("Show the solver's detail").check()
        self.submit("Save")

    def rider(self, name):
        return self.riders.filter(has=self.page.get_by_text(name, exact=True))

    def figure(self, name):
        return self.page.locator(f".figures dt:text-is('{name}') + dd")

    def assert_accessible(self):
        results = Axe().run(self.page)
        assert results.violations_count == 0, results.generate_report()


def clock(moment):
    """The time of day in a reply, which carries the round's offset."""
    return moment[11:16]
