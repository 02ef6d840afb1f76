// The riders in order of time, with search and filters. Only the rows in sight are drawn.

import { clamp, emptyState, fill, h } from "../lib/dom.js";
import { counted, number, placeName, prose, riderName } from "../lib/format.js";
import { dragRider } from "./drag.js";
import { lateMark, tripBadge, vehicleTag } from "./marks.js";

const ROW_HEIGHT = 52;
const ROWS_DRAWN = 50;
const FILTERS = {
  All: () => true,
  Unserved: (trip) => trip.state === "unserved",
  Overdue: (trip) => trip.overdue,
  "Will call": (trip) => trip.state === "will_call",
  Late: (trip) => trip.lateMin > 0,
  "Not planned": (trip) => trip.state === "pending",
};
const KEY_STEPS = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };

export function ridersPanel(store) {
  let all = [];
  let listed = [];
  let filter = "All";
  let opened = false;
  const hint = "Search by rider, booking or place";
  const search = h("input", {
    type: "search",
    placeholder: hint,
    "aria-label": hint,
    oninput: narrow,
    onkeydown: leaveSearch,
  });
  const filters = h("div.filters", { role: "group", "aria-label": "Show" });
  const note = h("div", { role: "status" });
  const rows = h("div.rows", { "--row-height": `${ROW_HEIGHT}px` });
  const list = h(
    "div.list",
    { role: "listbox", "aria-label": "Riders", tabindex: 0, onscroll: drawRows, onkeydown: step },
    rows,
  );

  function narrow() {
    drawList();
    // The whole list opens at the present, just below the latest pickup.
    const present = filter === "All" && !search.value && store.day.present;
    list.scrollTop = present ? listed.findLastIndex((trip) => trip.time < present) * ROW_HEIGHT : 0;
    drawRows();
  }

  function drawList() {
    const words = plain(search.value).split(/\s+/);
    const found = all
      .filter(({ text }) => words.every((word) => text.includes(word)))
      .map(({ trip }) => trip);
    listed = found.filter(FILTERS[filter]);
    fill(
      filters,
      Object.keys(FILTERS).map((name) => filterButton(name, found.filter(FILTERS[name]).length)),
    );
    fill(note, listed.length ? h("p.unseen", counted(listed.length, "rider")) : nobody(all.length));
    list.hidden = !listed.length;
    rows.style.height = `${listed.length * ROW_HEIGHT}px`;
    drawRows();
  }

  function filterButton(name, count) {
    const onclick = () => {
      filter = name;
      narrow();
    };
    const attributes = { type: "button", "data-key": name, "aria-pressed": String(name === filter), onclick };
    return (
      (count > 0 || name === filter || name === "All") &&
      h("button", attributes, `${name} `, h("b", number(count)))
    );
  }

  function drawRows() {
    const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - 10);
    fill(
      rows,
      listed.slice(first, first + ROWS_DRAWN).map((trip, i) => row(store, trip, first + i, listed.length)),
    );
    const selected = rows.querySelector("[aria-selected=true]");
    if (selected) list.setAttribute("aria-activedescendant", selected.id);
    else list.removeAttribute("aria-activedescendant");
  }

  function selectAt(index) {
    store.select({ request: listed[clamp(index, 0, listed.length - 1)].request.id });
  }

  function step(event) {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    selectAt(listed.indexOf(store.trip) + KEY_STEPS[event.key]);
  }

  function leaveSearch(event) {
    if (!listed.length || (event.key !== "Enter" && event.key !== "ArrowDown")) return;
    event.preventDefault();
    list.focus();
    selectAt(0);
  }

  store.watch(["day"], () => {
    all = [...store.day.trips.values()].map((trip) => ({ trip, text: searchText(trip) }));
    all.sort((a, b) => (a.trip.time ?? 0) - (b.trip.time ?? 0));
    drawList();
    if (!opened) narrow();
    opened = store.day.plan !== null;
  });
  store.watch(["selection"], () => {
    const top = listed.indexOf(store.trip) * ROW_HEIGHT;
    if (top >= 0) list.scrollTop = clamp(list.scrollTop, top + ROW_HEIGHT - list.clientHeight, top);
    drawRows();
  });
  return h("section.riders.card", { "aria-label": "Riders" }, h("div.finder", search, filters), note, list);
}

function row(store, trip, index, count) {
  const { request, route, time } = trip;
  const journey = `${placeName(request.pickup)} → ${placeName(request.dropoff)}`;
  return h(
    "div.row",
    {
      id: `rider-${index}`,
      role: "option",
      class: route && route === store.route && "on-route",
      "aria-selected": String(trip === store.trip),
      "aria-posinset": index + 1,
      "aria-setsize": count,
      "--index": index,
      "--colour": route?.colour,
      onclick: () => store.select({ request: request.id }),
      onpointerdown: (event) => dragRider(event, store, trip),
    },
    h("time", { class: !trip.pickup && "muted" }, time ? store.day.clock.time(time) : "–"),
    h("div", h("b", riderName(request)), route ? vehicleTag(route) : tripBadge(trip)),
    h(
      "div.muted",
      h("span", trip.state === "unserved" ? prose(trip.reason) : journey),
      route && tripBadge(trip),
      lateMark(trip.lateMin),
    ),
  );
}

const plain = (text) =>
  text
    .normalize("NFD")
    .replace(/\p{Diacritic}/gu, "")
    .toLowerCase();

const searchText = ({ request, route }) =>
  plain(
    [
      request.rider?.name,
      request.rider?.phone,
      request.rider_id,
      request.id,
      request.pickup.label,
      request.dropoff.label,
      route?.vehicle,
    ].join(" "),
  );

const nobody = (total) =>
  total
    ? emptyState("No rider matches", "Shorten the search, or choose “All”.")
    : emptyState("No bookings yet", "Riders appear here once their bookings are added.");
