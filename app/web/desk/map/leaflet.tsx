// Maps and markers. Leaflet reads a string as HTML, so these hand it elements.

import { computed } from "@preact/signals";
import * as L from "leaflet";
import { render, type VNode } from "preact";
import type { Input } from "../../shared/api";
import { settings } from "../../shared/settings";
import { streetLayer } from "../../shared/streets";
import { api } from "../core/session";
import { mapStatus } from "./status";

/** Differs for each map whose streets are to be drawn. */
const ownStreets = computed(() => mapStatus.value?.tiles === "map" && mapStatus.value.map?.added_at);

/** Of a place that has a position. */
export const latLng = ({ lat, lon }: Input<"Place">) => L.latLng(lat ?? 0, lon ?? 0);

function element(content: VNode) {
  const holder = document.createElement("div");
  render(content, holder);
  return holder.firstElementChild as HTMLElement;
}

/** With the configured tiles or the agency's own streets, and always a scale. */
export function createMap(canvas: HTMLElement, options: L.MapOptions = {}) {
  const { tile_url: url, tile_attribution: attribution, distance_unit: unit } = settings.peek();
  const map = L.map(canvas, { attributionControl: false, maxZoom: 18, zoomAnimation: false, ...options });
  L.control.scale({ position: "bottomright", metric: unit === "km", imperial: unit === "mi" }).addTo(map);
  if (url) L.tileLayer(url, { maxZoom: map.getMaxZoom() }).addTo(map);
  if (url && attribution) {
    const credit = new L.Control({ position: "bottomright" });
    credit.onAdd = () => element(<div class="leaflet-control-attribution">{attribution}</div>);
    credit.addTo(map);
  }
  const streets = streetLayer(api);
  const stop = ownStreets.subscribe((shown) => {
    streets.remove();
    if (shown) streets.addTo(map);
  });
  return map.on("unload", stop);
}

/** The lists reach everything by keyboard, so a pin is no tab stop. */
export function pin(position: L.LatLng, content: VNode, options: L.MarkerOptions = {}) {
  const icon = L.divIcon({ html: element(content), className: "pin", iconSize: [0, 0] });
  return L.marker(position, { icon, keyboard: false, ...options });
}

export const withTip = <Layer extends L.Layer>(layer: Layer, text: string) =>
  layer.bindTooltip(() => element(<span>{text}</span>), { sticky: true, direction: "top" });

/** Groups the items that share a position. */
export const byPosition = <T,>(items: T[], placeOf: (item: T) => Input<"Place">) =>
  [...Map.groupBy(items, (item) => `${placeOf(item).lat} ${placeOf(item).lon}`).values()] as [T, ...T[]][];
