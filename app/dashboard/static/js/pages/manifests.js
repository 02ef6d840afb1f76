// Drivers' manifests, laid out for paper: each vehicle starts a page.

import { path } from "../lib/api.js";
import { button, emptyState, fill, h, numeric, setTitle, table } from "../lib/dom.js";
import {
  counted,
  hasPosition,
  number,
  party,
  placeName,
  riderName,
  roundName,
  stopName,
} from "../lib/format.js";
import { follow } from "../round/feed.js";
import { Store } from "../round/store.js";

const COLUMNS = [numeric("No."), "Time", "Stop", "Rider", "Place", "Party", numeric("Seats taken"), "Done"];

export async function manifestsPage(main, signal, id, vehicle) {
  const store = new Store(id, signal);
  store.watch(["day"], () => fill(main, manifests(store, vehicle)));
  await follow(store);
}

function manifests({ id, day }, vehicle) {
  const routes = day.routes.filter((route) => !vehicle || route.vehicle === vehicle);
  const options = day.routes.map((route) =>
    h("option", { value: route.vehicle, selected: route.vehicle === vehicle }, route.vehicle),
  );
  const onchange = ({ target }) => location.replace(path`#/rounds/${id}/manifests/${target.value}`);
  const head = h(
    "div.page-head",
    h("a.button", { href: path`#/rounds/${id}` }, "← Back to the round"),
    h("h1", "Manifests"),
    h(
      "div.actions",
      h("select", { "aria-label": "Vehicle", onchange }, h("option", { value: "" }, "All vehicles"), options),
      button("Print", () => print(), { class: "primary", disabled: !routes.length }),
    ),
  );
  const nothing = emptyState(
    "Nothing to print",
    "Choose a vehicle that has a route, or go back and solve the round.",
  );
  setTitle(`${vehicle || "Manifests"} · ${roundName(day.round)}`);
  return h("div.page.paper", head, routes.length ? routes.map((route) => manifest(day, route)) : nothing);
}

function manifest(day, route) {
  const { round, plan, clock } = day;
  const depotRow = (what, time, place) =>
    h(
      "tr",
      h("td"),
      h("td", h("b", clock.time(time))),
      h("td", { colspan: 2 }, what),
      h("td", { colspan: 4 }, where(place)),
    );
  const rows = [
    depotRow("Leave the depot", route.start, route.depots[0]),
    route.stops.map((stop) => stopRow(stop, clock)),
    depotRow("Back at the depot", route.end, route.depots[1]),
  ];
  const facts = [
    roundName(round),
    clock.date,
    round.timezone,
    counted(route.stops.length, "stop"),
    `${number(route.km, 1)} km`,
  ];
  return h(
    "article.manifest.card",
    h("h2", route.vehicle),
    h("p", facts.join(" · ")),
    (plan.stale || plan.provisional) &&
      h("p.advice.warn", "Not final: the round has changed, or is still being solved."),
    table(COLUMNS, h("tbody", rows)),
  );
}

function stopRow({ number: position, kind, request, place, time, booked }, clock) {
  const promised = kind === "pickup" && (request.promised_from || request.promised_until);
  const limit = promised
    ? `promised ${clock.span(request.promised_from, request.promised_until)}`
    : (place.earliest || place.latest) && clock.span(place.earliest, place.latest);
  return h(
    "tr",
    h("td.number", position),
    h("td", h("b", clock.time(time)), h("small", limit)),
    h("td", h(`i.swatch.${kind}`), stopName(kind)),
    h("td", riderName(request), request.rider_id && h("small", request.id)),
    h("td", where(place)),
    h("td", party(request)),
    h("td.number", booked),
    h("td", h("i.tick-box")),
  );
}

const where = (place) => [
  placeName(place),
  Boolean(place.label) && hasPosition(place) && h("small", `${place.lat}, ${place.lon}`),
];
