// A small map on which a place is pointed out.

import { h } from "../lib/dom.js";
import { addBackdrop } from "../round/map/backdrop.js";
import * as L from "../round/map/leaflet.js";
import { pin, withTip } from "../round/map/pins.js";

const MOST_LANDMARKS = 400;
const CLOSE_ZOOM = 15;

/** `landmarks` are places to steer by, which matters without tiles. Call `show` once the element is visible. */
export function placeMap(landmarks, onpoint) {
  const element = h("div.canvas", {
    role: "application",
    "aria-label": "Map. Click the place, or pan to it with the arrows and press Enter.",
  });
  const marker = pin([0, 0], h("div.position"), { draggable: true });
  const point = (position) => {
    const { lat, lng } = position.wrap();
    onpoint({ lat: Number(lat.toFixed(5)), lon: Number(lng.toFixed(5)) });
  };
  let map;

  function create() {
    map = L.map(element, { attributionControl: false, maxZoom: 18, zoomAnimation: false });
    if (landmarks.length) map.fitBounds(L.latLngBounds(landmarks), { maxZoom: CLOSE_ZOOM, animate: false });
    else map.fitWorld();
    addBackdrop(map);
    const dot = { radius: 3, weight: 0, fillColor: "#566273", fillOpacity: 0.7 };
    for (const place of landmarks.slice(0, MOST_LANDMARKS)) {
      const landmark = L.circleMarker(place, dot).addTo(map);
      if (place.label) withTip(landmark, place.label);
    }
    map.on("click", ({ latlng }) => point(latlng));
    map.on(
      "keypress",
      ({ originalEvent }) =>
        originalEvent.key === "Enter" && originalEvent.target === element && point(map.getCenter()),
    );
    marker.on("dragend", () => point(marker.getLatLng()));
    element.closest("dialog").addEventListener("close", () => map.remove());
  }

  function show(position) {
    const first = !map;
    if (first) create();
    map.invalidateSize();
    if (!position) return marker.remove();
    marker.setLatLng(position).addTo(map);
    if (first || !map.getBounds().contains(position)) map.setView(position, CLOSE_ZOOM, { animate: false });
  }

  return { element: h("div.map.small-map", element), show };
}
