// What lies under the routes: the configured tiles, and always a scale.

import { h } from "../../lib/dom.js";
import * as L from "./leaflet.js";

export async function addBackdrop(map, signal) {
  L.control.scale({ position: "bottomright" }).addTo(map);
  const { url, attribution } = await readTiles(signal);
  if (!url || signal.aborted) return;
  L.tileLayer(url, { maxZoom: map.getMaxZoom() }).addTo(map);
  if (!attribution) return;
  // Leaflet's own attribution control would read the text as HTML.
  const credit = L.control({ position: "bottomright" });
  credit.onAdd = () => h("div.leaflet-control-attribution", attribution);
  credit.addTo(map);
}

const readTiles = (signal) =>
  fetch("dashboard/tiles.json", { signal })
    .then((reply) => reply.json())
    .catch(() => ({}));
