// Says more about whatever is selected, or else about the round.

import { fill, h } from "../../lib/dom.js";
import { overview } from "./overview.js";
import { tripDetails } from "./trip.js";
import { vehicleDetails } from "./vehicle.js";

export function detailsPanel(store) {
  const element = h("section.details.card", { "aria-label": "Details", tabindex: 0 });
  store.watch(["day", "selection"], (changes) => {
    const describe = store.trip ? tripDetails : store.vehicle ? vehicleDetails : overview;
    fill(element, describe(store));
    if (changes.selection) element.scrollTop = 0;
  });
  return element;
}
