// A small map on which a place is pointed out.

import * as L from "leaflet";
import { useLayoutEffect, useRef } from "preact/hooks";
import { createMap, latLng, pin, withTip } from "../map/leaflet";
import type { Location, Point } from "./places";

const MOST_LANDMARKS = 400;
const CLOSE_ZOOM = 15;
const DOT = { radius: 3, weight: 0, fillColor: "#566273", fillOpacity: 0.7 };

interface Props {
  /** Places to steer by, which matters without tiles. */
  landmarks: Location[];
  point: Point | null;
  /** Where to look while there is no point. */
  near?: Point;
  onPoint: (point: Point) => void;
}

export function PlaceMap({ landmarks, point, near, onPoint }: Props) {
  const canvas = useRef<HTMLDivElement>(null);
  const map = useRef<L.Map>(null);
  const report = useRef(onPoint);
  report.current = onPoint;

  function choose(position: L.LatLng) {
    const { lat, lng } = position.wrap();
    report.current({ lat: Number(lat.toFixed(5)), lon: Number(lng.toFixed(5)) });
  }

  useLayoutEffect(() => {
    const element = canvas.current as HTMLElement;
    const created = createMap(element);
    map.current = created;
    // In a dialog that is only now opening, it has no size yet.
    const resizes = new ResizeObserver(() => created.invalidateSize({ animate: false }));
    resizes.observe(element);
    const centre = point ?? near;
    if (centre) created.setView(latLng(centre), CLOSE_ZOOM);
    else if (!landmarks.length) created.fitWorld();
    else created.fitBounds(L.latLngBounds(landmarks.map(latLng)), { maxZoom: CLOSE_ZOOM, animate: false });
    for (const place of landmarks.slice(0, MOST_LANDMARKS)) {
      const landmark = L.circleMarker(latLng(place), DOT).addTo(created);
      if (place.label) withTip(landmark, place.label);
    }
    created.on("click", ({ latlng }) => choose(latlng));
    created.on("keypress", ({ originalEvent: { key, target } }) => {
      if (key === "Enter" && target === element) choose(created.getCenter());
    });
    return () => {
      resizes.disconnect();
      created.remove();
    };
  }, []);

  useLayoutEffect(() => {
    const centre = point ?? near;
    if (!map.current || !centre) return;
    if (!map.current.getBounds().contains(latLng(centre)))
      map.current.setView(latLng(centre), CLOSE_ZOOM, { animate: false });
    if (!point) return;
    const marker = pin(latLng(point), <div class="position" />, { draggable: true }).addTo(map.current);
    marker.on("dragend", () => choose(marker.getLatLng()));
    return () => void marker.remove();
  }, [point?.lat, point?.lon, near]);

  return (
    <div class="map small-map">
      <div
        ref={canvas}
        class="canvas"
        role="application"
        aria-label="Map. Click the place, or pan to it with the arrows and press Enter."
      />
    </div>
  );
}
