// Markers. Leaflet reads a string as HTML, so these hand it elements.

import { h } from "../../lib/dom.js";
import * as L from "./leaflet.js";

/** The lists reach everything by keyboard, so a pin is no tab stop. */
export function pin(place, content, options = {}) {
  const icon = L.divIcon({ html: content, className: "pin", iconSize: [0, 0] });
  return L.marker(place, { icon, keyboard: false, ...options });
}

export const withTip = (layer, text) =>
  layer.bindTooltip(() => h("span", text), { sticky: true, direction: "top" });

/** Groups the items that share a position. */
export const byPosition = (items, placeOf) => [
  ...Map.groupBy(items, (item) => `${placeOf(item).lat} ${placeOf(item).lon}`).values(),
];
