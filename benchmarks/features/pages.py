"""The pages in Chromium, from their address to their content. The browser's main thread counts as CPU too."""

import json
import shutil
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.features.office import open_agency
from benchmarks.features.service import LocalService, local_service
from benchmarks.features.stopwatch import Stopwatch
from benchmarks.features.town import COMING, Town

_QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
_PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def measure(watch: Stopwatch, town: Town, folder: Path) -> None:
    with local_service(Stopwatch(), folder) as api, sync_playwright() as playwright:
        open_agency(api, town)
        path = f"/rounds/{api.call(f'GET /days/{COMING}')['round_id']}"
        api.call(f"POST {path}/confirm")
        van = api.call(f"GET {path}/schedule")["routes"][0]["vehicle"]
        addresses = {
            "Open the calendar": ("/#/calendar", "main a[href*='days/']"),
            "Open a day": (f"/#{path}", ".news > :first-child"),
            "Open a day's manifests": (f"/#{path}/manifests", "main table"),
            "Open a day's report": (f"/#{path}/report", ".totals"),
            "Open the riders": ("/#/riders", "main a[href*='riders/u']"),
            "Open a rider": ("/#/riders/u0", "main table"),
            "Open the driver's page": (api.call(f"POST {path}/vehicles/{van}/tokens")["url"], ".place"),
            "Open the rider's page": (api.call("POST /riders/u0/link")["url"], "a.card"),
        }
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
        for feature, (address, content) in addresses.items():
            _open(watch, feature, api, browser, address, content)


def _open(
    watch: Stopwatch, feature: str, api: LocalService, browser: Browser, address: str, content: str
) -> None:
    with browser.new_context(base_url=str(api.client.base_url)) as window:
        page = window.new_page()
        page.add_init_script(f"sessionStorage.setItem('microtransit.key', {json.dumps(api.key)})")
        tools = window.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})
        with watch(feature):
            page.goto(address)
            page.wait_for_function("query => document.querySelector(query)", arg=content)
            page.evaluate(_PAINTED)
        metrics = {each["name"]: each["value"] for each in tools.send("Performance.getMetrics")["metrics"]}
    timing = watch.samples[feature].pop()
    watch.samples[feature].append(timing._replace(processor=timing.processor + metrics["TaskDuration"]))
