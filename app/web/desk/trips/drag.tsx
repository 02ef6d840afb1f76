// Drags a rider from the list or the timeline onto another vehicle's line.

import type { Day, Trip } from "../day/day";
import { openDialog } from "../ui/dialogs";
import { MoveRider, mayMove } from "./MoveRider";

/** In pixels. A shorter way is a click. */
const SLOP = 8;

/** Call it on pointerdown. A finger scrolls instead, and has the “Move” button. */
export function dragRider(start: PointerEvent, day: Day, trip: Trip) {
  if (start.pointerType === "touch" || start.button !== 0 || !mayMove(day, trip)) return;
  const textContent = `${trip.name}: drop on a vehicle in the timeline`;
  const tag = Object.assign(document.createElement("div"), { className: "dragged", textContent });
  const drag = new AbortController();
  const on = <Name extends keyof WindowEventMap>(
    name: Name,
    listener: (event: WindowEventMap[Name]) => void,
  ) => addEventListener(name, listener, { signal: drag.signal });
  drag.signal.onabort = () => tag.remove();

  on("pointermove", ({ clientX: x, clientY: y }) => {
    if (!tag.isConnected && Math.hypot(x - start.clientX, y - start.clientY) > SLOP)
      document.body.append(tag);
    Object.assign(tag.style, { left: `${x}px`, top: `${y}px` });
  });
  on("pointerup", ({ clientX: x, clientY: y }) => {
    const to =
      tag.isConnected &&
      document.elementFromPoint(x, y)?.closest<HTMLElement>("[data-vehicle]")?.dataset.vehicle;
    drag.abort();
    if (to && to !== trip.route?.name) openDialog(<MoveRider day={day} trip={trip} to={to} />);
  });
  on("selectstart", (event) => event.preventDefault());
  on("pointercancel", () => drag.abort());
  on("keydown", ({ key }) => key === "Escape" && drag.abort());
}
