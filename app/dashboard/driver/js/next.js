// The next stop or break, large, with one tap for each thing that can happen there.

import { MINUTE } from "../../dashboard/js/lib/clock.js";
import { button, h } from "../../dashboard/js/lib/dom.js";
import { counted, duration, placeName, stopName } from "../../dashboard/js/lib/format.js";
import { trueTime } from "./kept.js";
import { keyOf } from "./run.js";
import { endBreak, EVENT_NAMES, nameOf, report, startBreak, undo } from "./taps.js";

const MOST_SEATS = 100;
const FAR_AHEAD_MS = 60 * MINUTE;
/** The next button appears under the finger, so a double tap would report twice. */
const SETTLE_MS = 600;

/** The stop that the driver has picked out of turn, and the seats that they have counted at each. */
let chosen = null;
const counts = new Map();
let settling = false;

const redraw = () => dispatchEvent(new Event("kept"));

export function choose(item) {
  chosen = keyOf(item);
  redraw();
  scrollTo(0, 0);
}

export const current = (run) =>
  [...run.ahead, ...run.passed].find((item) => keyOf(item) === chosen) ?? run.next;

export function tapButton(label, act, attributes = {}) {
  function onclick() {
    settling = true;
    setTimeout(() => ((settling = false), redraw()), SETTLE_MS);
    act();
    redraw();
  }
  return button(label, onclick, { ...attributes, disabled: settling });
}

export function nextCard(run) {
  const { item: last } = run.reports.at(-1) ?? {};
  const next = current(run);
  if (last?.kind === "break" && trueTime() < last.until) return restingCard(run, last);
  if (!next) return endCard(run);
  return next.kind === "break" ? breakCard(run, next) : stopCard(run, next);
}

export function lastReport(run) {
  const last = run.reports.at(-1);
  const resting = last?.item.kind === "break" && trueTime() < last.item.until;
  const mayRest = run.mayRest && !resting && current(run) && current(run).kind !== "break";
  return [
    last &&
      h(
        "p.row",
        h("span", `${last.label}, ${run.clock.time(last.time)}`),
        tapButton("Undo", () => undo(last)),
      ),
    mayRest && tapButton("Take a break", () => startBreak(run.breakMin)),
  ];
}

const card = (kind, ...parts) => h(`section.card.next.${kind}`, { "aria-label": "Next" }, parts);
const when = (what, time) => h("p.when", h("span", what), h("b", time));

function stopCard(run, stop) {
  const { clock, sent } = run;
  const first = !run.reports.length && stop === run.items[0];
  const wishes = [
    stop.wheelchairs > 0 && counted(stop.wheelchairs, "wheelchair"),
    ...stop.needs,
    stop.private && "rides alone",
  ];
  const phone = stop.rider?.phone?.match(/\+?[\d\s()./-]{3,}/)?.[0].replace(/[^\d+]/g, "");
  return card(
    stop.kind,
    first && h("p.muted", `Leave the depot at ${clock.time(sent.start_time)}.`),
    when(stopName(stop.kind), clock.time(stop.time)),
    (stop.earliest || stop.latest) && h("p.window", `Expected ${clock.span(stop.earliest, stop.latest)}`),
    h("h2", { "data-key": keyOf(stop) }, nameOf(stop)),
    h("p.place", placeName(stop.place)),
    h(
      "p.actions",
      wishes.filter(Boolean).map((wish) => h("span.badge.busy", wish)),
    ),
    stop.rider?.notes && h("p.advice.warn", stop.rider.notes),
    h("div.buttons", navigation(stop.place), phone && h("a.button", { href: `tel:${phone}` }, "Call")),
    stop.kind === "pickup"
      ? pickupButtons(run, stop)
      : [
          stop.seats > 0 && h("p", `${counted(stop.seats, "seat")} taken`),
          reportButton(run, stop, "dropped_off", "primary"),
        ],
  );
}

function pickupButtons(run, stop) {
  const seats = counts.get(stop.request) ?? stop.seats;
  const step = (label, sign, by) =>
    button(sign, () => (counts.set(stop.request, seats + by), redraw()), {
      "aria-label": label,
      disabled: seats + by < (stop.wheelchairs ? 0 : 1) || seats + by > MOST_SEATS,
    });
  const pickedUp = (style) => reportButton(run, stop, "picked_up", style, seats);
  return [
    h(
      "div.row.count",
      h("span", "Seats taken"),
      step("One fewer", "−", -1),
      h("output", seats),
      step("One more", "+", 1),
    ),
    stop.arrivedAt ? pickedUp("primary") : reportButton(run, stop, "arrived", "primary"),
    h("div.buttons", !stop.arrivedAt && pickedUp(), reportButton(run, stop, "no_show", "danger")),
    stop.arrivedAt && h("p.muted", `Wait until ${run.clock.time(waitEnds(run, stop))} before a no-show.`),
  ];
}

const waitEnds = ({ sent }, stop) =>
  Math.max(stop.arrivedAt, Date.parse(stop.earliest) || 0) + sent.no_show_wait_min * MINUTE;

function reportButton({ clock }, stop, kind, style, party) {
  const question = `This stop is planned for ${clock.time(stop.time)}. Report it now all the same?`;
  function act() {
    if (!stop.arrivedAt && stop.time - trueTime() > FAR_AHEAD_MS && !confirm(question)) return;
    if (kind !== "arrived") chosen = null;
    report(stop, kind, party);
  }
  return tapButton(EVENT_NAMES[kind], act, { class: style });
}

function breakCard(run, pause) {
  const stop = run.ahead.find((item) => item.request);
  return card(
    "break",
    when("Break", run.clock.time(pause.time)),
    h("h2", `${duration(run.breakMin)}, until ${run.clock.time(pause.until)}`),
    tapButton("Start break", () => startBreak(run.breakMin), { class: "primary" }),
    stop && button("Not now", () => choose(stop)),
  );
}

const restingCard = ({ clock }, pause) =>
  card(
    "break",
    when("On a break until", clock.time(pause.until)),
    h("p.muted", "A break that is cut short may be planned again."),
    tapButton("End break", () => endBreak(pause), { class: "primary" }),
  );

function endCard({ sent, clock }) {
  if (!sent.end_time)
    return card("home", h("h2", "No stops yet"), h("p", "They appear here once they are planned."));
  return card(
    "home",
    when("Back at the depot", clock.time(sent.end_time)),
    h("h2", "No more stops"),
    h("p.place", placeName(sent.home)),
    navigation(sent.home),
  );
}

/** Opens the phone's own app, which is told the place and nothing else. */
function navigation({ lat, lon }) {
  if (lat === null) return null;
  const at = `${lat},${lon}`;
  const href = /Android/.test(navigator.userAgent)
    ? `geo:${at}?q=${at}`
    : /iPhone|iPad|Macintosh/.test(navigator.userAgent)
      ? `https://maps.apple.com/?daddr=${at}`
      : `https://www.openstreetmap.org/directions?to=${at}`;
  return h("a.button", { href, target: "_blank", rel: "noreferrer" }, "Navigate");
}
