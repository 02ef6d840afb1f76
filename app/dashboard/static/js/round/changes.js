// Who has changed vehicle, and which manifests to print again.

import { path } from "../lib/api.js";
import { button, fill, h } from "../lib/dom.js";
import { counted, riderName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { toPrintAgain } from "./printed.js";

const MOST_NAMED = 4;

export function changes(store) {
  const element = h("p.changes.advice.warn", { role: "status" });
  store.watch(["day"], () => {
    const { day } = store;
    const moved = whoMoved(day, day.plan?.moves ?? []);
    const again = toPrintAgain(day).map((route) => route.vehicle);
    const title = `${counted(moved.length, "rider")} changed vehicle.`;
    const named = again.length > MOST_NAMED ? counted(again.length, "manifest") : again.join(", ");
    const address = path`#/rounds/${store.id}/manifests/` + again.map(encodeURIComponent).join("/");
    element.hidden = !moved.length && !again.length;
    fill(
      element,
      moved.length > 0 &&
        button(title, () => toast(title, { notes: moved }), { class: "link", title: "See who" }),
      " ",
      again.length > 0 && h("a", { href: address, "data-key": "print" }, `Print again: ${named}`),
    );
  });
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
