// Drags a rider from the list or the timeline onto another vehicle's line.

import { mayMove, moveRider } from "../forms/move.js";
import { h } from "../lib/dom.js";
import { riderName } from "../lib/format.js";

/** In pixels. A shorter way is a click. */
const SLOP = 8;

/** Call it on pointerdown. A finger scrolls instead, and has the “Move” button. */
export function dragRider(start, store, trip) {
  if (start.pointerType === "touch" || start.button !== 0 || !mayMove(store.day, trip)) return;
  const tag = h("div.dragged", `${riderName(trip.request)}: drop on a vehicle in the timeline`);
  const drag = new AbortController();
  const on = (type, listener) => addEventListener(type, listener, { signal: drag.signal });
  drag.signal.onabort = () => tag.remove();

  on("pointermove", ({ clientX: x, clientY: y }) => {
    if (!tag.isConnected && Math.hypot(x - start.clientX, y - start.clientY) > SLOP)
      document.body.append(tag);
    Object.assign(tag.style, { left: `${x}px`, top: `${y}px` });
  });
  on("pointerup", ({ clientX: x, clientY: y }) => {
    const vehicle =
      tag.isConnected && document.elementFromPoint(x, y)?.closest("[data-vehicle]")?.dataset.vehicle;
    drag.abort();
    if (vehicle && vehicle !== trip.route?.vehicle) moveRider(store, trip, vehicle);
  });
  on("selectstart", (event) => event.preventDefault());
  on("pointercancel", () => drag.abort());
  on("keydown", ({ key }) => key === "Escape" && drag.abort());
}
