// The map: every route, with the selected one brought forward.

import { api, path } from "../../lib/api.js";
import { button, emptyState, fill, h } from "../../lib/dom.js";
import { hasPosition } from "../../lib/format.js";
import { enlargeButton } from "../enlarge.js";
import { legend } from "../marks.js";
import { addBackdrop } from "./backdrop.js";
import { labelLayer } from "./labels.js";
import { overviewLayer, selectedPlaces, selectionLayer } from "./layers.js";
import * as L from "./leaflet.js";
import { showPositions } from "./positions.js";

const FIT = { paddingTopLeft: [50, 22], paddingBottomRight: [50, 42], maxZoom: 16, animate: false };
const CLOSEST_REVEAL = 14;
/** In stops. Such a route is hard to read from afar. */
const CROWDED_ROUTE = 20;

export function mapPanel(store) {
  const canvas = h("div.canvas", {
    role: "application",
    "aria-label": "Map. Arrow keys pan; plus and minus zoom.",
  });
  const noPlaces = emptyState(
    "No map for this round",
    "Its places have no coordinates. The timeline shows the plan.",
  );
  const key = h("div.key");
  let view;
  let shownRequest;

  store.watch(["day", "selection"], (changes) => {
    view ??= new MapView(canvas, store);
    if (changes.day) view.showDay();
    // A booking that was just added is selected before it arrives.
    view.showSelection({ reveal: !changes.day || store.trip?.request.id !== shownRequest });
    shownRequest = store.trip?.request.id;
    fill(key, legend(meanings(store.day)));
    noPlaces.hidden = view.places.length > 0;
  });
  return h(
    "section.map.card",
    { "aria-label": "Map" },
    canvas,
    h(
      "div.actions",
      button("Show all", () => view.fit(view.places)),
      enlargeButton("map"),
    ),
    key,
    noPlaces,
  );
}

const meanings = ({ routes, unserved, pending }) => ({
  ...(routes.length && { pickup: "Pickup", dropoff: "Drop-off" }),
  depot: "Depot",
  ...(unserved.length && { unserved: "Unserved" }),
  ...(pending.length && { pending: "Not planned" }),
});

class MapView {
  places = [];
  /** Each vehicle's way along the streets, where the plan was made on them. */
  #streets = new Map();
  #layers = {};
  /** The centre and zoom before a selection moved the map. */
  #before = null;

  constructor(element, store) {
    this.store = store;
    this.map = L.map(element, {
      attributionControl: false,
      zoomSnap: 0.25,
      maxZoom: 18,
      zoomAnimation: false,
    });
    this.map.setView([0, 0], 2).on("click", () => store.select({}));
    this.renderer = L.canvas({ tolerance: 5 });
    this.map.createPane("selection").style.zIndex = 450;
    this.map.on("moveend", () => this.#showLabels());
    addBackdrop(this.map);
    showPositions(this.map, store);
    const resizes = new ResizeObserver(() => this.#resize());
    resizes.observe(element);
    store.signal.addEventListener("abort", () => {
      resizes.disconnect();
      this.map.remove();
    });
  }

  showDay() {
    const { round, plan } = this.store.day;
    const depots = round.vehicles.flatMap((type) => [type.start, type.end ?? type.start]);
    const stopsBefore = this.places.length - depots.length;
    this.places = [...depots, ...round.requests.flatMap(({ pickup, dropoff }) => [pickup, dropoff])].filter(
      hasPosition,
    );
    // After an upload, not after each call.
    if (this.places.length - depots.length > 2 * stopsBefore) this.fit(this.places);
    this.#streets = new Map();
    this.#showOverview();
    if (plan?.travel_source === "osrm") this.#followStreets();
  }

  showSelection({ reveal }) {
    const { trip, route } = this.store;
    this.map.getContainer().classList.toggle("has-selection", Boolean(trip || route));
    this.#replace("selection", selectionLayer(this.store, this.#streets));
    if (reveal) this.#reveal();
    this.#showLabels();
  }

  /** Moves only for a selection that is out of sight or too small to read, and moves back when it is cleared. */
  #reveal() {
    const places = selectedPlaces(this.store);
    if (!places.length) {
      if (this.#before) this.map.setView(...this.#before, { animate: false });
      this.#before = null;
      return;
    }
    const bounds = L.latLngBounds(places);
    const closer = Math.min(this.map.getBoundsZoom(bounds), CLOSEST_REVEAL) - this.map.getZoom();
    const tooSmall = closer > (this.store.route?.stops.length > CROWDED_ROUTE ? 1 : 3);
    if (this.map.getBounds().contains(bounds) && !tooSmall) return;
    this.#before ??= [this.map.getCenter(), this.map.getZoom()];
    this.fit(places, { maxZoom: CLOSEST_REVEAL });
  }

  fit(places, options) {
    if (places.length) this.map.fitBounds(L.latLngBounds(places), { ...FIT, ...options });
  }

  /** Frames the places again after a large change, such as a tablet's turn or “Enlarge”. */
  #resize() {
    const before = this.map.getSize();
    const after = this.map.invalidateSize({ animate: false }).getSize();
    if (after.distanceTo(before) > 100) this.fit(this.#before ? selectedPlaces(this.store) : this.places);
  }

  #showOverview() {
    this.#replace("overview", overviewLayer(this.store, this.#streets, this.renderer));
  }

  #showLabels() {
    this.#replace("labels", labelLayer(this.map, this.store, this.#streets, this.places));
  }

  /** The straight lines stay while the road server is slow or down. */
  async #followStreets() {
    const { day, id, signal } = this.store;
    const found = await api.get(path`rounds/${id}/routes.geojson`, { signal }).catch(() => null);
    if (!found || day !== this.store.day || signal.aborted) return;
    for (const { properties, geometry } of found.features) {
      if (properties.on_roads)
        this.#streets.set(properties.vehicle, L.GeoJSON.coordsToLatLngs(geometry.coordinates));
    }
    this.#showOverview();
    this.showSelection({ reveal: false });
  }

  #replace(name, layer) {
    this.#layers[name]?.remove();
    this.#layers[name] = layer.addTo(this.map);
  }
}
