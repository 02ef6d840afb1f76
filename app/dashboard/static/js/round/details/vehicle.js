// A vehicle's stops in order, with its seats and risk after each.

import { returnToService, takeOutOfService } from "../../forms/breakdown.js";
import { driverButtons } from "../../forms/driver-link.js";
import { path } from "../../lib/api.js";
import { button, h, numeric, table } from "../../lib/dom.js";
import { counted, distance, duration, placeName, riderName, stopName } from "../../lib/format.js";
import { session } from "../../lib/session.js";
import { settings } from "../../lib/settings.js";
import { badge } from "../../lib/status.js";
import { lateMark, legend, riskMark, stopBadge, vehicleTag } from "../marks.js";
import { capacity } from "./overview.js";
import { fold, heading, link, warnings } from "./parts.js";

export function vehicleDetails(store) {
  const { route, day } = store;
  const { vehicle, type, outOfService } = store.vehicle;
  const service = outOfService
    ? button("Return to service", () => returnToService(store, vehicle))
    : button("Out of service", () => takeOutOfService(store, vehicle));
  const manifest = { href: path`#/rounds/${store.id}/manifests/${vehicle}`, "data-key": "manifest" };
  return [
    heading(store, vehicleTag(store.vehicle), outOfService && badge("Out of service", "warn")),
    h("p", route ? summary(route, day.clock) : "It has no riders in this plan.", h("small", capacity(type))),
    h(
      "div.actions",
      route && h("a.button", manifest, "Manifest"),
      session.mayEdit && [service, driverButtons(store, vehicle)],
    ),
    warnings(day, (item) => item.vehicle === vehicle),
    route && stopTables(store, route),
  ];
}

const summary = ({ start, end, km, idleMin }, clock) =>
  [clock.span(start, end), distance(km, 1), `${duration(idleMin)} idle`].join(" · ");

/** The stops that are over are folded away, all but the last of them. */
function stopTables(store, route) {
  const columns = ["Time", "Stop", "Seats after", settings.detail && numeric("Risk")].filter(Boolean);
  const breakRow = ({ start, end }) =>
    h(
      "tr",
      h("td", store.day.clock.time(start)),
      h(
        "td",
        { colspan: columns.length - 1 },
        h("i.swatch.pause"),
        `Break until ${store.day.clock.time(end)}`,
      ),
    );
  const list = (stops) =>
    table(
      columns,
      h(
        "tbody",
        stops.map((stop) => [stopRow(store, stop), stop.breaksAfter.map(breakRow)]),
      ),
      { class: "stops", "--colour": route.colour },
    );
  const over = Math.max(
    route.stops.findLastIndex((stop) => stop.time < store.day.present),
    0,
  );
  return [
    over > 0 && fold("earlier", counted(over, "earlier stop"), list(route.stops.slice(0, over))),
    legend({ booked: "Booked", "held-back": "Held back", free: "Free" }),
    list(route.stops.slice(over)),
  ];
}

function stopRow(store, stop) {
  const { clock, round } = store.day;
  const name = link(store, riderName(stop.request), { request: stop.request.id }, `stop ${stop.number}`);
  return h(
    "tr",
    h("td", clock.time(stop.time), h("small", `No. ${stop.number}`)),
    h(
      "td",
      h(`i.swatch.${stop.kind}`, { role: "img", "aria-label": stopName(stop.kind) }),
      name,
      " ",
      stopBadge(stop),
      h("small", placeName(stop.place), stop.idleMin >= 1 && `, after ${duration(stop.idleMin)} idle`),
      lateMark(stop.lateMin),
    ),
    h("td", seatBar(stop)),
    settings.detail && h("td.number", riskMark(stop.risk, round)),
  );
}

function seatBar({ booked, heldBack, free }) {
  const text = `${booked} booked, ${heldBack} held back, ${free} free`;
  const part = (kind, count) => count > 0 && h(`i.swatch.${kind}`, { "--share": count });
  return h(
    "div",
    { role: "img", "aria-label": text, title: text },
    h("div.seat-bar", part("booked", booked), part("held-back", heldBack), part("free", free)),
    h("small", `${booked} · ${heldBack} · ${free}`),
  );
}
