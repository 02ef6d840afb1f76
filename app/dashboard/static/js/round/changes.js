// Who has changed vehicle, and which manifests to print again.

import { path } from "../lib/api.js";
import { button, fill, h } from "../lib/dom.js";
import { counted, riderName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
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
    const title = `${counted(moved.length, "rider")} changed vehicle.`;
    const named = again.length > MOST_NAMED ? counted(again.length, "manifest") : again.join(", ");
    const address = path`#/rounds/${store.id}/manifests/` + again.map(encodeURIComponent).join("/");
    const who = () => toast(title, { notes: moved, action: ["Noted", takeNote] });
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

/** A line for each rider who has left a vehicle, and is still booked. */
export function whoMoved({ trips }, moves) {
  const left = ({ request, from_vehicle: from, to_vehicle: to }) =>
    from && from !== to && trips.has(request) && trips.get(request).state !== "no_show";
  return moves
    .filter(left)
    .map(
      ({ request, from_vehicle: from, to_vehicle: to }) =>
        `${riderName(trips.get(request).request)}: from ${from} to ${to ?? "no vehicle"}.`,
    );
}
