// Drivers' manifests, cut into sheets of paper. Each sheet names its vehicle, its date and its page.

import { linkWarning, makeLink, qrCode } from "../forms/driver-link.js";
import { path } from "../lib/api.js";
import { MINUTE } from "../lib/clock.js";
import { button, emptyState, fill, h, numeric, setTitle, table } from "../lib/dom.js";
import {
  counted,
  distance,
  duration,
  hasPosition,
  needsOf,
  party,
  placeName,
  riderName,
  roundName,
  stopName,
} from "../lib/format.js";
import { session } from "../lib/session.js";
import { reporting } from "../lib/toast.js";
import { follow } from "../round/feed.js";
import { stopState } from "../round/marks.js";
import { notePrinted } from "../round/printed.js";
import { Store } from "../round/store.js";

const COLUMNS = [numeric("No."), "Time", "Stop", "Rider", "Place", "Party", numeric("Aboard"), "Done"];
/** In pixels: what fits between the margins of both A4 and US Letter. */
const SHEET_HEIGHT = 930;

/** Without `vehicles`, it shows all. */
export async function manifestsPage(main, signal, id, vehicles) {
  const store = new Store(id, signal);
  const chosen = () =>
    store.day.routes.filter((route) => !vehicles.length || vehicles.includes(route.vehicle));
  const links = new Map();
  async function addLinks() {
    for (const { vehicle } of chosen())
      if (!links.has(vehicle)) links.set(vehicle, await makeLink(store, vehicle));
    store.update({ day: store.day });
  }
  store.watch(["day"], () => {
    const { day } = store;
    const routes = chosen().map((route) => ({ ...route, link: links.get(route.vehicle) }));
    const articles = routes.map((route) =>
      h("article.manifest", sheet(day, route, rows(day, route), "Page 1 of 1")),
    );
    const nothing = emptyState(
      "Nothing to print",
      "Choose a vehicle that has a route, or go back and solve the round.",
    );
    setTitle(`${vehicles.join(", ") || "Manifests"} · ${roundName(day.round)}`);
    fill(
      main,
      h(
        "div.page.paper",
        pageHead(store, vehicles, routes, addLinks),
        links.size > 0 && linkWarning([...links.values()][0]),
        routes.length ? articles : nothing,
      ),
    );
    articles.map(rowsByPage).forEach((pages, i) =>
      fill(
        articles[i],
        pages.map((page, k) => sheet(day, routes[i], page, `Page ${k + 1} of ${pages.length}`)),
      ),
    );
  });
  addEventListener("beforeprint", () => store.day && notePrinted(store.day, chosen()), { signal });
  await follow(store);
}

function pageHead({ id, day }, vehicles, routes, addLinks) {
  const option = ({ vehicle }) =>
    h("option", { value: vehicle, selected: String(vehicles) === vehicle }, vehicle);
  const onchange = ({ target }) => location.replace(path`#/rounds/${id}/manifests/${target.value}`);
  const several =
    vehicles.length > 1 && h("option", { selected: true, disabled: true }, counted(routes.length, "vehicle"));
  return h(
    "div.page-head",
    h("a.button", { href: path`#/rounds/${id}` }, "← Back to the round"),
    h("h1", "Manifests"),
    h(
      "div.actions",
      h(
        "select",
        { "aria-label": "Vehicle", onchange },
        h("option", { value: "" }, "All vehicles"),
        several,
        day.routes.map(option),
      ),
      session.mayEdit &&
        routes.some((route) => !route.link) &&
        button("Add drivers' links", reporting(addLinks)),
      button("Print", () => print(), { class: "primary", disabled: !routes.length }),
    ),
  );
}

/** Measures the rows of one long sheet, which is as wide on the screen as on paper. */
function rowsByPage(article) {
  const body = article.querySelector("tbody");
  const room =
    SHEET_HEIGHT -
    (body.getBoundingClientRect().top - article.querySelector("header").getBoundingClientRect().top);
  const pages = [];
  let left = 0;
  for (const row of body.rows) {
    const { height } = row.getBoundingClientRect();
    if (height > left) {
      pages.push([]);
      left = room;
    }
    pages.at(-1).push(row);
    left -= height;
  }
  return pages;
}

function sheet({ round, plan, clock }, route, shownRows, page) {
  const facts = [
    roundName(round),
    round.timezone,
    counted(route.stops.length, "stop"),
    distance(route.km, 1),
  ];
  return h(
    "div.sheet.card",
    h("header", h("h2", route.vehicle), h("b", `${clock.date} · ${page}`)),
    h("p", facts.join(" · ")),
    (plan.stale || plan.provisional) &&
      h("p.advice.warn", "Not final: the round has changed, or is still being solved."),
    route.link && driverLink(route),
    table(COLUMNS, h("tbody", shownRows)),
  );
}

const driverLink = ({ link, vehicle }) =>
  h(
    "div.driver-link",
    qrCode(link, vehicle),
    h(
      "p",
      h("b", "Scan for this run on your phone. Keep the code to yourself."),
      h("a", { href: link.url, target: "_blank", rel: "noreferrer" }, link.url),
    ),
  );

function rows({ clock }, route) {
  const plainRow = (what, time, more) =>
    h(
      "tr",
      h("td"),
      h("td", h("b", clock.time(time))),
      h("td", { colspan: 2 }, what),
      h("td", { colspan: 4 }, more),
    );
  return [
    plainRow("Leave the depot", route.start, where(route.depots[0])),
    route.stops.map((stop) => [
      stopRow(stop, clock),
      stop.breaksAfter.map(({ start, end }) =>
        plainRow(
          h("strong", "Break"),
          start,
          `${duration((end - start) / MINUTE)}, until ${clock.time(end)}`,
        ),
      ),
    ]),
    plainRow("Back at the depot", route.end, where(route.depots[1])),
  ];
}

function stopRow(stop, clock) {
  const { number: position, kind, request, place, time, aboard } = stop;
  const promised = kind === "pickup" && (request.promised_from || request.promised_until);
  const limit = promised
    ? ["promised ", h("span.whole", clock.span(request.promised_from, request.promised_until))]
    : (place.earliest || place.latest) && clock.span(place.earliest, place.latest);
  return h(
    "tr",
    h("td.number", position),
    h("td", h("b", clock.time(time)), h("small", limit)),
    h("td", h(`i.swatch.${kind}`), stopName(kind), h("small", stopState(stop))),
    h(
      "td",
      riderName(request),
      h("small", request.rider?.phone ?? (request.rider_id && request.id)),
      h("em", request.rider?.notes),
    ),
    h("td", where(place)),
    h("td", party(request), h("small", needsOf(request))),
    h("td.number", aboard),
    h("td", h("i.tick-box", stop.state === "reported" && "✓")),
  );
}

const where = (place) => [
  placeName(place),
  Boolean(place.label) && hasPosition(place) && h("small", `${place.lat}, ${place.lon}`),
];
