// Who has changed vehicle, and which manifests to print again.

import { openForm } from "../forms/dialog.js";
import { path } from "../lib/api.js";
import { button, fill, h, table } from "../lib/dom.js";
import { counted, riderName } from "../lib/format.js";
import { toPrintAgain } from "./printed.js";

const MOST_NAMED = 4;

export function changes(store) {
  const element = h("p.changes.advice.warn", { role: "status" });
  /** The vehicle that each rider had when the dispatcher last took note, however many plans have come since. */
  const noted = new Map();

  function takeNote() {
    for (const { request, route } of store.day.trips.values()) noted.set(request.id, route?.vehicle);
    draw();
  }

  function netMoves({ plan, trips }) {
    if (!plan || plan.provisional) return [];
    const before = new Map(plan.moves.map((move) => [move.request, move.from_vehicle]));
    return [...trips].map(([request, { route }]) => {
      if (!noted.has(request)) noted.set(request, before.get(request));
      noted.set(request, noted.get(request) ?? route?.vehicle);
      return { request, from_vehicle: noted.get(request), to_vehicle: route?.vehicle };
    });
  }

  function draw() {
    const { day } = store;
    const moves = netMoves(day);
    const moved = whoMoved(day, moves);
    const again = toPrintAgain(day, [...moves, ...(day.plan?.moves ?? [])]).map((route) => route.vehicle);
    const lost = moved.filter(({ trip }) => !trip.route).length;
    const title = [
      lost > 0 && `${counted(lost, "rider")} left without a vehicle.`,
      moved.length > lost && `${counted(moved.length - lost, "rider")} changed vehicle.`,
    ]
      .filter(Boolean)
      .join(" ");
    const named = again.length > MOST_NAMED ? counted(again.length, "manifest") : again.join(", ");
    const address = path`#/rounds/${store.id}/manifests/` + again.map(encodeURIComponent).join("/");
    const who = () =>
      openForm({
        title: "Who changed vehicle",
        body: movesTable(day, moved),
        action: "Noted",
        act: takeNote,
      });
    element.hidden = !moved.length && !again.length;
    fill(
      element,
      moved.length > 0 && button(title, who, { class: "link", title: "See who" }),
      " ",
      again.length > 0 && h("a", { href: address, "data-key": "print" }, `Print again: ${named}`),
    );
  }

  store.watch(["day"], draw);
  return element;
}

function movesTable({ clock }, moved) {
  const row = ({ trip: { request, pickup }, from, to }) =>
    h(
      "tr",
      h("td", pickup ? clock.time(pickup.time) : "–"),
      h("td", riderName(request), h("small", request.rider?.phone)),
      h("td", from),
      h("td", to),
    );
  return table(["Pickup", "Rider", "From", "To"], h("tbody", moved.map(row)));
}

/** Each rider who has left a vehicle and is still booked, the next pickup first. */
export const whoMoved = ({ trips }, moves) =>
  moves
    .filter(({ from_vehicle: from, to_vehicle: to }) => from && from !== to)
    .map((move) => ({
      trip: trips.get(move.request),
      from: move.from_vehicle,
      to: move.to_vehicle ?? "no vehicle",
    }))
    .filter(({ trip }) => trip && trip.state !== "no_show")
    .sort((a, b) => a.trip.time - b.trip.time);
