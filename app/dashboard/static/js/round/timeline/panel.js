// A timeline for each vehicle, on one axis. The selected vehicle opens to show its riders.

import { button, clamp, emptyState, fill, h } from "../../lib/dom.js";
import { settings } from "../../lib/settings.js";
import { badge, isActive } from "../../lib/status.js";
import { enlargeButton } from "../enlarge.js";
import { legend, riskMark, vehicleTag } from "../marks.js";
import { lanes } from "./lanes.js";
import { Scale } from "./scale.js";
import { track } from "./track.js";

const HEAD_WIDTH = 156;
const AXIS_HEIGHT = 24;
/** In pixels a minute. */
const [FIRST_ZOOM, MAX_ZOOM] = [3, 48];
const LEGEND = {
  driving: "Driving",
  idle: "Idle",
  pause: "Break",
  window: "Window",
  assumed: "Assumed",
  overdue: "Overdue",
  lateness: "Late",
  booked: "Booked",
  "held-back": "Held back",
};

export function timelinePanel(store) {
  const view = new Timeline(store);
  const zooms = [
    button("−", () => view.zoom(0.5), { "aria-label": "Zoom the timeline out" }),
    button("+", () => view.zoom(2), { "aria-label": "Zoom the timeline in" }),
    button("Fit", () => view.zoom(0), { "aria-label": "Fit the whole plan" }),
  ];
  const now = button("Now", () => view.showPresent());
  store.watch(["day"], () => {
    now.hidden = !store.day.present;
    view.draw();
  });
  store.watch(["selection"], () => {
    view.openSelected();
    view.revealSelected();
  });
  const head = h(
    "div.card-head",
    h("h2", "Timeline"),
    legend(LEGEND),
    now,
    h("div.joined", zooms),
    enlargeButton("timeline"),
  );
  return h("section.timeline.card", { "aria-label": "Timeline" }, head, view.element);
}

class Timeline {
  #zoom = FIRST_ZOOM;
  #room = 0;
  #scale = null;
  #rows = new Map();
  #now = h("div.now", { title: "Now" });

  constructor(store) {
    this.store = store;
    this.element = h("div.scroller", {
      "--head-width": `${HEAD_WIDTH}px`,
      onkeydown: (event) => this.#step(event),
    });
    const resizes = new ResizeObserver(
      () => this.#room !== this.element.clientWidth && store.day && this.draw(),
    );
    resizes.observe(this.element);
    store.signal.addEventListener("abort", () => resizes.disconnect());
  }

  draw() {
    const { day, status } = this.store;
    const first = !this.#scale;
    this.#room = this.element.clientWidth;
    this.#scale = day.routes.length ? new Scale(day, this.#room - HEAD_WIDTH, this.#zoom) : null;
    const atWorkFirst = day.routes.toSorted((a, b) => (a.end < day.present) - (b.end < day.present));
    const members = this.#scale ? [...atWorkFirst, ...day.unused] : [];
    this.#rows = new Map(members.map((member) => [member.vehicle, this.#row(member)]));
    if (!this.#scale) return fill(this.element, noRoutes(status));
    const axis = h(
      "div.line.times",
      h("div.head.muted", h("span", "Vehicle"), settings.detail && h("span", "Top risk")),
      this.#scale.axis(),
    );
    fill(this.element, h("div.chart", axis, [...this.#rows.values()], this.#now));
    this.#placeNow();
    this.openSelected();
    if (first) this.showPresent();
  }

  showPresent() {
    const { present } = this.store.day;
    if (present && this.#scale)
      this.element.scrollLeft = this.#scale.x(present) - (this.#room - HEAD_WIDTH) / 4;
  }

  /** Keeps the time in the middle where it is. */
  zoom(factor) {
    if (!this.#scale) return;
    const half = (this.#room - HEAD_WIDTH) / 2;
    const middle = this.#scale.momentAt(this.element.scrollLeft + half);
    this.#zoom = Math.min(this.#scale.perMinute * factor, MAX_ZOOM);
    this.draw();
    this.element.scrollLeft = this.#scale.x(middle) - half;
  }

  openSelected() {
    const { route, vehicle: member } = this.store;
    const selected = member?.vehicle;
    for (const old of this.element.querySelectorAll(".opened")) old.remove();
    const [first] = this.#rows.keys();
    for (const [vehicle, row] of this.#rows) {
      const name = row.querySelector("button");
      row.classList.toggle("selected", vehicle === selected);
      name.setAttribute("aria-pressed", vehicle === selected);
      name.tabIndex = vehicle === (selected ?? first) ? 0 : -1;
    }
    if (route) this.#rows.get(selected).append(...lanes(this.store, route, this.#scale));
  }

  revealSelected() {
    const { route, trip, vehicle: member } = this.store;
    const row = this.#rows.get(member?.vehicle);
    for (const part of [row, row?.querySelector(".ride.selected")]) if (part) this.#scrollDownTo(part);
    if (!route) return;
    const from = this.#scale.x(trip?.pickup?.time ?? route.start);
    const until = trip ? from : this.#scale.x(route.end);
    const [left, width] = [this.element.scrollLeft, this.#room - HEAD_WIDTH];
    if (until < left || from > left + width - 100) this.element.scrollLeft = from - width / 3;
  }

  /** As little as shows the part, or its top. Unlike scrollIntoView, it leaves the page where it is. */
  #scrollDownTo(part) {
    const { top, bottom } = part.getBoundingClientRect();
    const frame = this.element.getBoundingClientRect().top;
    this.element.scrollTop += Math.min(
      Math.max(bottom - frame - this.element.clientHeight, 0),
      top - frame - AXIS_HEIGHT,
    );
  }

  /** For a route, or for a vehicle that has none. */
  #row(member) {
    const { store } = this;
    const { vehicle, stops, colour, outOfService } = member;
    const toggle = () => store.select(store.selection.vehicle === vehicle ? {} : { vehicle });
    const risk = stops && settings.detail && h("span", riskMark(member.maxRisk, store.day.round));
    const name = h(
      "button.head",
      { type: "button", "data-key": vehicle, onclick: toggle },
      vehicleTag(member),
      " ",
      stops && outOfService ? badge("Out", "warn") : risk,
    );
    const work = stops
      ? track(store, member, this.#scale)
      : h("p.unused", outOfService ? "Out of service" : "Not in use");
    return h("div.route", { "--colour": colour, "data-vehicle": vehicle }, h("div.line", name, work));
  }

  /** Up and down pass through the vehicles; left and right through the selected one's riders. */
  #step(event) {
    const { store } = this;
    const down = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const along = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!this.#rows.size || event.altKey || !(down || (along && store.route))) return;
    event.preventDefault();
    const beside = (items, item, by) => items[clamp(items.indexOf(item) + by, 0, items.length - 1)];
    if (down) {
      store.select({ vehicle: beside([...this.#rows.keys()], store.vehicle?.vehicle, down) });
    } else {
      const riders = [...new Set(store.route.stops.map((stop) => stop.request.id))];
      if (riders.length) store.select({ request: beside(riders, store.selection.request, along) });
    }
    this.#rows.get(store.vehicle.vehicle).querySelector("button").focus({ preventScroll: true });
  }

  #placeNow() {
    const now = this.store.day.present;
    this.#now.hidden = !(this.#scale?.start <= now && now <= this.#scale.end);
    if (!this.#now.hidden) this.#now.style.left = `${HEAD_WIDTH + this.#scale.x(now)}px`;
  }
}

function noRoutes(status) {
  if (isActive(status)) return emptyState("Solving…", "Each vehicle's day appears here with the first plan.");
  return status.has_plan
    ? emptyState("No vehicle drives", "The overview says why bookings are left out.")
    : emptyState("No plan yet", "Each vehicle's day appears here once the round is solved.");
}
