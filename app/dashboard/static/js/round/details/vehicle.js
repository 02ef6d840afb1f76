// A vehicle's stops in order, with its seats and risk after each.

import { returnToService, takeOutOfService } from "../../forms/decisions.js";
import { path } from "../../lib/api.js";
import { button, h, numeric, table } from "../../lib/dom.js";
import { counted, duration, number, placeName, riderName, stopName } from "../../lib/format.js";
import { session } from "../../lib/session.js";
import { badge } from "../../lib/status.js";
import { lateMark, legend, riskMark, vehicleTag } from "../marks.js";
import { capacity } from "./overview.js";
import { heading, link, warnings } from "./parts.js";

export function vehicleDetails(store) {
  const { route, day } = store;
  const { vehicle, stops, outOfService } = route;
  const service = outOfService
    ? button("Return to service", () => returnToService(store, vehicle))
    : button("Out of service", () => takeOutOfService(store, vehicle));
  const summary = [
    day.clock.span(route.start, route.end),
    `${number(route.km, 1)} km`,
    `${duration(route.idleMin)} idle`,
  ];
  return [
    heading(store, vehicleTag(route), outOfService && badge("Out of service", "warn")),
    h("p", summary.join(" · "), h("small", `${counted(stops.length, "stop")} · ${capacity(route.type)}`)),
    h(
      "div.actions",
      h(
        "a.button",
        { href: path`#/rounds/${store.id}/manifests/${vehicle}`, "data-key": "manifest" },
        "Manifest",
      ),
      session.mayEdit && service,
    ),
    warnings(day, (item) => item.vehicle === vehicle),
    legend({ booked: "Booked", "held-back": "Held back", free: "Free" }),
    table(
      ["Time", "Stop", "Seats after", numeric("Risk")],
      h(
        "tbody",
        stops.map((stop) => stopRow(store, stop)),
      ),
      {
        class: "stops",
        "--colour": route.colour,
      },
    ),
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
      h("small", placeName(stop.place), stop.idleMin >= 1 && `, after ${duration(stop.idleMin)} idle`),
      lateMark(stop.lateMin),
    ),
    h("td", seatBar(stop)),
    h("td.number", riskMark(stop.risk, round)),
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
