// The zones on a map, on which one of them may be drawn.

import * as L from "leaflet";
import { useLayoutEffect, useRef } from "preact/hooks";
import { createMap, latLng, pin, withTip } from "../map/leaflet";
import type { Location, Point } from "../places/places";
import type { Corner, Zone } from "./area";

const TOWN_ZOOM = 12;
const SHOWN = { color: "#566273", weight: 2, fillOpacity: 0.12 };
const DRAWN = { color: "#1d4ed8", weight: 3, fillOpacity: 0.15, interactive: false };
const STOP = { radius: 4, weight: 1, fillOpacity: 0.8 };
const LANDMARK = { radius: 5, weight: 0, fillColor: "#566273", fillOpacity: 0.9, interactive: false };

interface Drawing {
  corners: Corner[];
  onCorners: (corners: Corner[]) => void;
  /** A new corner goes into the nearest edge, and not after the last corner. */
  reshapes: boolean;
  /** Where to look. */
  centre: Point | null;
}

interface Props {
  zones: Zone[];
  /** The depots, to steer by, which matters without streets. */
  landmarks: Location[];
  drawing?: Drawing;
}

const positionOf = ([lon, lat]: Corner) => L.latLng(lat, lon);

function cornerAt(position: L.LatLng): Corner {
  const { lat, lng } = position.wrap();
  return [Number(lng.toFixed(5)), Number(lat.toFixed(5))];
}

function withCorner(map: L.Map, { corners, reshapes }: Drawing, position: L.LatLng) {
  const [point, points] = [map.project(position), corners.map((corner) => map.project(positionOf(corner)))];
  const gaps = points.map((end, i) => L.LineUtil.pointToSegmentDistance(point, points.at(i - 1) ?? end, end));
  const place = reshapes && corners.length > 2 ? gaps.indexOf(Math.min(...gaps)) : corners.length;
  return corners.toSpliced(place, 0, cornerAt(position));
}

function withoutCorner(map: L.Map, { corners, reshapes }: Drawing) {
  const gaps = corners.map((corner) => map.getCenter().distanceTo(positionOf(corner)));
  return corners.toSpliced(reshapes ? gaps.indexOf(Math.min(...gaps)) : -1, 1);
}

export function ZoneMap({ zones, landmarks, drawing }: Props) {
  const canvas = useRef<HTMLDivElement>(null);
  const map = useRef<L.Map>(null);
  const latest = useRef(drawing);
  latest.current = drawing;

  useLayoutEffect(() => {
    const element = canvas.current as HTMLElement;
    const created = createMap(element, { doubleClickZoom: !drawing, scrollWheelZoom: Boolean(drawing) });
    map.current = created;
    const shapes = zones.map((zone) => {
      const pointToLayer = (_: unknown, at: L.LatLng) => L.circleMarker(at, STOP);
      const shape = L.geoJSON(zone as GeoJSON.Feature, { style: SHOWN, pointToLayer, interactive: !drawing });
      return withTip(shape, zone.properties.name);
    });
    const own = drawing?.corners.map(positionOf) ?? [];
    const bounds = own.length
      ? L.latLngBounds(own)
      : zones.length
        ? L.featureGroup(shapes).getBounds()
        : L.latLngBounds(landmarks.map(latLng)).pad(0.2);
    created.fitWorld({ animate: false });
    for (const layer of [...shapes, ...landmarks.map((place) => L.circleMarker(latLng(place), LANDMARK))])
      layer.addTo(created);
    // In a dialog that is only now opening, it has no size yet.
    let isFitted = false;
    const resizes = new ResizeObserver(() => {
      created.invalidateSize({ animate: false });
      const maxZoom = own.length || zones.length ? undefined : TOWN_ZOOM;
      if (!isFitted && bounds.isValid())
        created.fitBounds(bounds, { animate: false, padding: [24, 24], maxZoom });
      isFitted = true;
    });
    resizes.observe(element);
    const add = (at: L.LatLng) => latest.current?.onCorners(withCorner(created, latest.current, at));
    created.on("click", ({ latlng }) => add(latlng));
    created.on("keydown", ({ originalEvent: { key, target } }) => {
      if (target !== element || !latest.current) return;
      if (key === "Enter") add(created.getCenter());
      if (key === "Backspace" || key === "Delete")
        latest.current.onCorners(withoutCorner(created, latest.current));
    });
    return () => {
      resizes.disconnect();
      created.remove();
    };
  }, [JSON.stringify(zones)]);

  useLayoutEffect(() => {
    const [shown, centre] = [map.current, drawing?.centre];
    if (shown && centre)
      shown.setView(latLng(centre), Math.max(shown.getZoom(), TOWN_ZOOM), { animate: false });
  }, [drawing?.centre?.lat, drawing?.centre?.lon]);

  useLayoutEffect(() => {
    if (!map.current || !drawing) return;
    const { corners, onCorners } = drawing;
    const handles = corners.map((corner, i) => {
      const handle = pin(positionOf(corner), <div class="corner" />, { draggable: true });
      handle.on("dragend", () => onCorners(corners.with(i, cornerAt(handle.getLatLng()))));
      return handle.on("click", () => i > 0 && onCorners(corners.toSpliced(i, 1)));
    });
    const layers = L.layerGroup([L.polygon(corners.map(positionOf), DRAWN), ...handles]).addTo(map.current);
    return () => void layers.remove();
  }, [drawing?.corners]);

  return (
    <div class={drawing ? "map zone-map drawing" : "map zone-map"}>
      <div
        ref={canvas}
        class="canvas"
        role="application"
        aria-label={
          drawing
            ? "Map. Pan with the arrows, zoom with plus and minus. Enter adds a corner at the centre, and Backspace takes one away."
            : "Map of the zones"
        }
      />
    </div>
  );
}
