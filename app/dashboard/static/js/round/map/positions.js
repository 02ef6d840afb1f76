// Where the drivers' phones last said that they were, and how long ago.

import { api } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { duration } from "../../lib/format.js";
import { vehicleTag } from "../marks.js";
import * as L from "./leaflet.js";
import { pin } from "./pins.js";

const EVERY_MS = 10_000;
const OLD_MIN = 5;

/** A position changes no status, so it is asked for. Through an outage the last ones go on ageing. */
export function showPositions(map, store) {
  const layer = L.layerGroup().addTo(map);
  let known = { items: [] };

  async function refresh() {
    if (document.hidden) return;
    const found = await api.get(`${store.address}/positions`, { signal: store.signal }).catch(() => null);
    if (store.signal.aborted) return;
    if (found) known = { ...found, at: Date.now() };
    layer.clearLayers();
    for (const position of known.items.filter(({ vehicle }) => store.day.fleet.has(vehicle)))
      layer.addLayer(marker(store, position, (position.age_s + (Date.now() - known.at) / 1000) / 60));
  }

  const timer = setInterval(refresh, EVERY_MS);
  store.signal.addEventListener("abort", () => clearInterval(timer));
  document.addEventListener("visibilitychange", refresh, { signal: store.signal });
  refresh();
}

function marker(store, { vehicle, lat, lon }, ageMin) {
  const member = store.day.fleet.get(vehicle);
  const age = ageMin < 1 ? "just now" : `${duration(ageMin)} ago`;
  const content = h(
    "div.position",
    { class: ageMin >= OLD_MIN && "old", "--colour": member.colour },
    h("span", vehicleTag(member), " ", age),
  );
  return pin({ lat, lon }, content, { zIndexOffset: 1000 }).on("click", () => store.select({ vehicle }));
}
