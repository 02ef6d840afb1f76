// The map of the van. It is a bundle of its own, loaded only for a rider who asks for it.

import * as L from "leaflet";
import { type createClient, type Input, ROOT } from "../shared/api";
import type { Settings } from "../shared/settings";
import { streetLayer } from "../shared/streets";
import type { Words } from "./words/en";
import "./map.css";

type Point = Input<"Point">;
export type VanMap = Awaited<ReturnType<typeof openMap>>;

/** Leaflet reads a string as HTML, so it is handed elements. */
const text = (content: string, className = "") =>
  Object.assign(document.createElement("span"), { textContent: content, className });

function pin(at: Point, name: string, kind: string) {
  const icon = L.divIcon({ html: text(name), className: `pin ${kind}`, iconSize: [0, 0] });
  return L.marker([at.lat, at.lon], { icon, keyboard: false, interactive: false });
}

const styled = () =>
  new Promise((loaded) => {
    const href = `${ROOT}ride/map.css`;
    document.head.append(
      Object.assign(document.createElement("link"), {
        rel: "stylesheet",
        href,
        onload: loaded,
        onerror: loaded,
      }),
    );
  });

/** It keeps the van and the rider's stop in view by itself, so nobody has to drag or pinch. */
export async function openMap(
  canvas: HTMLElement,
  api: ReturnType<typeof createClient>,
  { tile_url, tile_attribution }: Settings,
  say: Words["map"],
) {
  await styled();
  canvas.hidden = false;
  const still = {
    dragging: false,
    keyboard: false,
    scrollWheelZoom: false,
    touchZoom: false,
    doubleClickZoom: false,
  };
  const map = L.map(canvas, { ...still, zoomControl: false, attributionControl: false, maxZoom: 17 });
  (tile_url ? L.tileLayer(tile_url) : streetLayer(api)).addTo(map);
  if (tile_url && tile_attribution) {
    const credit = new L.Control({ position: "bottomright" });
    credit.onAdd = () => text(tile_attribution, "leaflet-control-attribution");
    credit.addTo(map);
  }
  const pins = L.featureGroup().addTo(map);
  return {
    show(stop: Point, name: string, van: Point | null) {
      pins.clearLayers().addLayer(pin(stop, name, "stop"));
      if (van) pins.addLayer(pin(van, say.van, "van"));
      const margin = Math.min(56, map.getSize().x / 5);
      map.fitBounds(pins.getBounds(), { padding: [margin, margin], animate: false });
    },
    close: () => void map.remove(),
  };
}
