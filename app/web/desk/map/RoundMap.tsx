// Leaflet's side of the map: it keeps the layers and the view in step with the round.

import * as L from "leaflet";
import type { Output } from "../../shared/api";
import { duration, hasPosition } from "../../shared/format";
import { depotsOf, type Place } from "../day/day";
import { VehicleTag } from "../day/marks";
import type { RoundStore } from "../day/store";
import { labelLayer } from "./labels";
import { overviewLayer, type Streets, selectedPoints, selectionLayer } from "./layers";
import { createMap, latLng, pin } from "./leaflet";

const FIT: L.FitBoundsOptions = {
  paddingTopLeft: [50, 44],
  paddingBottomRight: [50, 42],
  maxZoom: 16,
  animate: false,
};
const CLOSEST_REVEAL = 14;
/** In stops. Such a route is hard to read from afar. */
const CROWDED_ROUTE = 20;
const OLD_POSITION_MIN = 5;

export class RoundMap {
  readonly #map: L.Map;
  readonly #renderer = L.canvas({ tolerance: 5 });
  readonly #layers = new Map<string, L.Layer>();
  readonly #resizes = new ResizeObserver(() => this.#resize());
  #places: Place[] = [];
  #streets: Streets = new Map();
  /** The view before a selection moved the map. */
  #before: [L.LatLng, number] | null = null;

  constructor(
    canvas: HTMLElement,
    private readonly store: RoundStore,
  ) {
    this.#map = createMap(canvas, { zoomSnap: 0.25 }).setView([0, 0], 2);
    this.#map.createPane("selection").style.zIndex = "450";
    this.#map.on("click", () => store.select({})).on("moveend", () => this.#showLabels());
    this.#resizes.observe(canvas);
  }

  remove() {
    this.#resizes.disconnect();
    this.#map.remove();
  }

  showDay(streets: Streets) {
    const { vehicles, requests } = this.store.day.round;
    const depots = vehicles.flatMap(depotsOf);
    const stopsBefore = this.#places.length - depots.length;
    this.#places = [...depots, ...requests.flatMap(({ pickup, dropoff }) => [pickup, dropoff])].filter(
      hasPosition,
    );
    this.#streets = streets;
    // After an upload, not after each call.
    if (this.#places.length - depots.length > 2 * stopsBefore) this.showAll();
    this.#replace("overview", overviewLayer(this.store, streets, this.#renderer));
  }

  showSelection() {
    const { trip, route } = this.store;
    this.#map.getContainer().classList.toggle("has-selection", Boolean(trip || route));
    this.#replace("selection", selectionLayer(this.store, this.#streets));
    this.#showLabels();
  }

  showPositions(positions: Output<"Position">[]) {
    const markers = positions.flatMap((position) => {
      const vehicle = this.store.day.fleet.get(position.vehicle);
      if (!vehicle) return [];
      const ageMin = position.age_s / 60;
      const content = (
        <div
          class={ageMin >= OLD_POSITION_MIN ? "position old" : "position"}
          style={{ "--colour": vehicle.colour }}
        >
          <span>
            <VehicleTag vehicle={vehicle} /> {ageMin < 1 ? "just now" : `${duration(ageMin)} ago`}
          </span>
        </div>
      );
      const marker = pin(latLng(position), content, { zIndexOffset: 1000 });
      return marker.on("click", () => this.store.select({ vehicle: vehicle.name }));
    });
    this.#replace("positions", L.layerGroup(markers));
  }

  showAll() {
    this.#fit(this.#places.map(latLng));
  }

  /** Moves only for a selection that is out of sight or too small to read, and moves back when it is cleared. */
  reveal() {
    const map = this.#map;
    const points = selectedPoints(this.store);
    if (!points.length) {
      if (this.#before) map.setView(...this.#before, { animate: false });
      this.#before = null;
      return;
    }
    const bounds = L.latLngBounds(points);
    const closer = Math.min(map.getBoundsZoom(bounds), CLOSEST_REVEAL) - map.getZoom();
    const tooSmall = closer > ((this.store.route?.stops.length ?? 0) > CROWDED_ROUTE ? 1 : 3);
    if (map.getBounds().contains(bounds) && !tooSmall) return;
    this.#before ??= [map.getCenter(), map.getZoom()];
    this.#fit(points, { maxZoom: CLOSEST_REVEAL });
  }

  #fit(points: L.LatLng[], options?: L.FitBoundsOptions) {
    if (points.length) this.#map.fitBounds(L.latLngBounds(points), { ...FIT, ...options });
  }

  /** Frames the places again after a large change, such as a tablet's turn or “Enlarge”. */
  #resize() {
    const before = this.#map.getSize();
    if (this.#map.invalidateSize({ animate: false }).getSize().distanceTo(before) <= 100) return;
    if (this.#before) this.#fit(selectedPoints(this.store));
    else this.showAll();
  }

  #showLabels() {
    this.#replace("labels", labelLayer(this.#map, this.store, this.#streets, this.#places));
  }

  #replace(name: string, layer: L.Layer) {
    this.#layers.get(name)?.remove();
    this.#layers.set(name, layer.addTo(this.#map));
  }
}
