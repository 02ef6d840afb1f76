// What lies under the routes: the configured tiles, and always a scale.

import { h } from "../../lib/dom.js";
import { settings } from "../../lib/settings.js";
import * as L from "./leaflet.js";

export function addBackdrop(map) {
  const { tile_url: url, tile_attribution: attribution, distance_unit: unit } = settings;
  L.control.scale({ position: "bottomright", metric: unit === "km", imperial: unit === "mi" }).addTo(map);
  if (!url) return;
  L.tileLayer(url, { maxZoom: map.getMaxZoom() }).addTo(map);
  if (!attribution) return;
  // Leaflet's own attribution control would read the text as HTML.
  const credit = L.control({ position: "bottomright" });
  credit.onAdd = () => h("div.leaflet-control-attribution", attribution);
  credit.addTo(map);
}
