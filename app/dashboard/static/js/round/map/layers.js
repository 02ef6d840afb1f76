// What the map draws: all routes on one canvas, and the selection above it.

import { h } from "../../lib/dom.js";
import { counted, hasPosition, placeName, riderName, stopName } from "../../lib/format.js";
import * as L from "./leaflet.js";
import { byPosition, pin, withTip } from "./pins.js";

const MOST_BOLD_ROUTES = 12;
const INK = "#1b2430";

export function overviewLayer(store, streets, renderer) {
  const { round, routes, unserved, pending } = store.day;
  const drawn = routes.filter(isMapped);
  const few = drawn.length <= MOST_BOLD_ROUTES;
  const onCanvas = { renderer, bubblingMouseEvents: false };
  const lines = drawn.map((route) => {
    const style = { color: route.colour, weight: few ? 3 : 1.2, opacity: few ? 0.9 : 0.55 };
    return choosesRoute(store, route, L.polyline(course(route, streets), { ...onCanvas, ...style }));
  });
  const dots = drawn.flatMap((route) =>
    route.stops.map((stop) => {
      const fillColor = stop.kind === "pickup" ? route.colour : "#fff";
      const style = { color: route.colour, fillColor, fillOpacity: 1, radius: few ? 4.5 : 2.5, weight: few ? 2 : 1 };
      return choosesStop(store, [stop], L.circleMarker(stop.place, { ...onCanvas, ...style }));
    }),
  );
  const unplanned = [...unplannedPins(store, unserved, "unserved"), ...unplannedPins(store, pending, "pending")];
  return L.layerGroup([...lines, ...dots, ...depotPins(round), ...unplanned]);
}

export function selectionLayer(store, streets) {
  const { trip, route } = store;
  const layers = [];
  const line = (points, style) => L.polyline(points, { pane: "selection", interactive: false, ...style });
  if (route && isMapped(route)) {
    const points = course(route, streets);
    layers.push(line(points, { color: "#fff", weight: 7 }), line(points, { color: route.colour, weight: 3.5 }));
    layers.push(...byPosition(route.stops, (stop) => stop.place).map((stops) => numberedPin(store, stops)));
  } else if (trip && hasPosition(trip.request.pickup) && hasPosition(trip.request.dropoff)) {
    const { pickup, dropoff } = trip.request;
    const end = (kind) => pin(trip.request[kind], h(`span.stop-pin.selected.${kind}`, stopName(kind)), { zIndexOffset: 2000 });
    layers.push(line([pickup, dropoff], { color: INK, weight: 2, dashArray: "5 6" }), end("pickup"), end("dropoff"));
  }
  return L.layerGroup(layers);
}

const waypoints = ({ depots, stops }) => [depots[0], ...stops.map((stop) => stop.place), depots[1]];
export const isMapped = (route) => waypoints(route).every(hasPosition);
export const course = (route, streets) => streets.get(route.vehicle) ?? waypoints(route);

export function choosesRoute(store, route, layer) {
  return withTip(layer, route.vehicle).on("click", () => store.select({ vehicle: route.vehicle }));
}

/** Where several stops share a place, each click passes to the next. */
function choosesStop(store, stops, layer) {
  const ids = [...new Set(stops.map((stop) => stop.request.id))];
  const what = stops.length > 1 ? counted(stops.length, "stop") : `${stopName(stops[0].kind)} of ${riderName(stops[0].request)}`;
  const next = () => ids[(ids.indexOf(store.selection.request) + 1) % ids.length];
  return withTip(layer, `${placeName(stops[0].place)}: ${what}`).on("click", () => store.select({ request: next() }));
}

function depotPins(round) {
  const depots = round.vehicles.flatMap((type) => [type.start, type.end ?? type.start]).filter(hasPosition);
  return byPosition(depots, (place) => place).map(([place]) =>
    withTip(pin(place, h("i.swatch.depot"), { zIndexOffset: 500 }), place.label || "Depot"),
  );
}

function unplannedPins(store, trips, kind) {
  const pickups = trips.map(({ request }) => ({ kind: "pickup", request, place: request.pickup }));
  const mapped = pickups.filter((stop) => hasPosition(stop.place));
  return byPosition(mapped, (stop) => stop.place).map((stops) =>
    choosesStop(store, stops, pin(stops[0].place, h(`i.swatch.${kind}`))),
  );
}

function numberedPin(store, stops) {
  const selected = stops.filter((stop) => stop.request.id === store.selection.request);
  const shown = selected.length ? selected : stops;
  const text = shown.length > 2 ? `${shown[0].number}, ${shown[1].number}…` : shown.map((stop) => stop.number).join(", ");
  const attributes = { class: selected.length > 0 && "selected", "--colour": store.route.colour };
  const marker = pin(stops[0].place, h(`span.stop-pin.${shown[0].kind}`, attributes, text), {
    zIndexOffset: selected.length ? 2000 : 1000,
  });
  return choosesStop(store, stops, marker);
}
