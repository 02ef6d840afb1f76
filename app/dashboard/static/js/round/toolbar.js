// The round's name and state, and what can be done to it as a whole.

import { addBooking } from "../forms/booking.js";
import { confirmPlan, eraseRound } from "../forms/decisions.js";
import { countDenial } from "../forms/denial.js";
import { bookRide } from "../forms/phone.js";
import { saveTemplate } from "../forms/template.js";
import { editRound } from "../forms/setup.js";
import { uploadBookings } from "../forms/upload.js";
import { api, download } from "../lib/api.js";
import { button, fill, h, setTitle } from "../lib/dom.js";
import { roundName } from "../lib/format.js";
import { session } from "../lib/session.js";
import { isActive, stateBadges } from "../lib/status.js";
import { reporting } from "../lib/toast.js";

const TIME_LIMITS = { 10: "10 s", 30: "30 s", 60: "1 min", 300: "5 min", 900: "15 min" };
const EXPORTS = {
  "schedule.xlsx": "Schedule (Excel)",
  "schedule.csv": "Schedule (CSV)",
  "manifests.xlsx": "Manifests (Excel)",
  "routes.geojson": "Routes (GeoJSON)",
};

export function toolbar(store) {
  const [name, when, state] = [h("h1"), h("p.muted"), h("div.state", { role: "status" })];
  const manifests = button("Manifests", () => (location.hash = `#/${store.address}/manifests`));
  let shownState;

  store.watch(["day"], () => {
    const { round, clock, routes } = store.day;
    setTitle(roundName(round));
    name.textContent = name.title = roundName(round);
    when.textContent = `${clock.date} · ${clock.hours} · ${round.timezone}`;
    manifests.disabled = !routes.length;
  });
  store.watch(["status"], () => {
    const latest = String([store.status.state, store.status.stale]);
    if (latest !== shownState) fill(state, stateBadges(store.status));
    shownState = latest;
  });
  return h(
    "div.toolbar",
    h("a.button", { href: "#/", "aria-label": "All rounds", title: "All rounds" }, "←"),
    h("div.title", h("div", name, state), when),
    h("div.actions", session.mayEdit && dispatcherActions(store), manifests, moreMenu(store)),
  );
}

function dispatcherActions(store) {
  const options = Object.entries(TIME_LIMITS).map(([value, text]) => h("option", { value }, text));
  const limit = h(
    "select",
    { "aria-label": "Time limit", title: "The longest that a solve may take" },
    options,
  );
  const solveOrStop = () =>
    isActive(store.status)
      ? api.post(`${store.address}/cancel`)
      : api.post(`${store.address}/solve`, { query: { time_limit_s: limit.value } });
  const solve = button("Solve", reporting(solveOrStop));
  const upload = button("Upload bookings", () => uploadBookings(store));
  const confirm = button("Confirm", () => confirmPlan(store));

  let chosen = false;
  limit.addEventListener("change", () => (chosen = true));

  store.watch(["status"], () => {
    const { status, day } = store;
    // The vehicles drive on during a solve, so a running day gets a short one.
    if (!chosen) limit.value = day.present ? 10 : 60;
    const active = isActive(status);
    const label = active ? "Stop" : "Solve";
    if (solve.textContent !== label) solve.textContent = label;
    limit.disabled = active;
    solve.disabled = !active && !day.trips.size;
    confirm.disabled = active || !day.unpromised.length;
    const needsSolve = active || status.stale || !status.has_plan;
    const next = !day.trips.size ? upload : needsSolve ? solve : confirm;
    for (const step of [upload, solve, confirm])
      step.classList.toggle("primary", step === next && !step.disabled);
  });
  return [button("Book a ride", () => bookRide(store)), upload, h("div.joined", solve, limit), confirm];
}

function moreMenu(store) {
  const save = (label, file, name) =>
    button(
      label,
      reporting(() => download(`${store.address}/${file}`, name)),
    );
  const exports = Object.entries(EXPORTS).map(([file, label]) => save(label, file, file));
  const menu = h(
    "div.menu",
    { id: "more", popover: "auto", onclick: () => menu.hidePopover(), onbeforetoggle: place },
    session.mayEdit && [
      button("Hours, fleet and rules", () => editRound(store)),
      button("Save as a kind of day", () => saveTemplate(store)),
      button("Add a booking with all fields", () => addBooking(store)),
      button("Count a denial", () => countDenial(store)),
    ],
    button("Report", () => (location.hash = `#/${store.address}/report`)),
    exports,
    save("Round file (JSON)", "document", "round.json"),
    session.mayEdit && button("Erase round", () => eraseRound(store), { class: "danger" }),
  );
  const opener = h("button", { type: "button", popovertarget: "more" }, "More");

  function place() {
    const { bottom, right } = opener.getBoundingClientRect();
    menu.style.setProperty("--top", `${bottom + scrollY + 4}px`);
    menu.style.setProperty("--right", `${right}px`);
  }

  store.watch(["day"], () => exports.forEach((item) => (item.disabled = !store.day.plan)));
  return [opener, menu];
}
