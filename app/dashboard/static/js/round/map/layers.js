// What the map draws: all routes on one canvas, and the selection above it.

import { h } from "../../lib/dom.js";
import { counted, hasPosition, placeName, riderName, stopName } from "../../lib/format.js";
import * as L from "./leaflet.js";
import { byPosition, pin, withTip } from "./pins.js";

const MOST_DRAWN_BOLD = 60;
const INK = "#1b2430";

export function overviewLayer(store, streets, renderer) {
  const { round, routes, unserved, pending } = store.day;
  const drawn = routes.filter(isMapped);
  const few = round.requests.length <= MOST_DRAWN_BOLD;
  const lines = drawn.map((route) => {
    const style = { color: route.colour, weight: few ? 3 : 1.2, opacity: few ? 0.9 : 0.55 };
    return choosesRoute(
      store,
      route,
      L.polyline(course(route, streets), { renderer, bubblingMouseEvents: false, ...style }),
    );
  });
  const dot = { renderer, radius: few ? 4.5 : 2.5, weight: few ? 2 : 1 };
  const dots = drawn.flatMap((route) => route.stops.map((stop) => stopDot(store, route, stop, dot)));
  const unplanned = [
    ...unplannedPins(store, unserved, "unserved"),
    ...unplannedPins(store, pending, "pending"),
  ];
  return L.layerGroup([...lines, ...dots, ...depotPins(round), ...unplanned]);
}

export function selectionLayer(store, streets) {
  const { trip, route } = store;
  const layers = [];
  const line = (points, style) => L.polyline(points, { pane: "selection", interactive: false, ...style });
  if (route && isMapped(route)) {
    const points = course(route, streets);
    // Straight legs can be told apart, so a rider's own part of the route stands out from the rest.
    const bold = trip && !streets.has(route.vehicle) ? selectedPlaces(store) : points;
    layers.push(line(points, { color: route.colour, weight: 1.5 }));
    layers.push(line(bold, { color: "#fff", weight: 7 }), line(bold, { color: route.colour, weight: 4 }));
    layers.push(
      ...route.stops.map((stop) => stopDot(store, route, stop, { pane: "selection", radius: 4, weight: 2 })),
    );
  } else if (trip) {
    layers.push(line(selectedPlaces(store), { color: INK, weight: 2, dashArray: "5 6" }));
  }
  return L.layerGroup(layers);
}

/** The selected vehicle's stops, or those that the selected rider is on board for. */
export function selectedPlaces({ trip, route }) {
  const stops = route?.stops.slice((trip?.pickup?.number ?? 1) - 1, trip?.dropoff?.number);
  const ends = trip ? [trip.request.pickup, trip.request.dropoff] : [];
  return (stops?.map((stop) => stop.place) ?? ends).filter(hasPosition);
}

function stopDot(store, route, stop, options) {
  const fillColor = stop.kind === "pickup" ? route.colour : "#fff";
  const style = { color: route.colour, fillColor, fillOpacity: 1, bubblingMouseEvents: false };
  return choosesStop(store, [stop], L.circleMarker(stop.place, { ...style, ...options }));
}

const waypoints = ({ depots, stops }) => [depots[0], ...stops.map((stop) => stop.place), depots[1]];
export const isMapped = (route) => waypoints(route).every(hasPosition);
export const course = (route, streets) => streets.get(route.vehicle) ?? waypoints(route);

export function choosesRoute(store, route, layer) {
  return withTip(layer, route.vehicle).on("click", () => store.select({ vehicle: route.vehicle }));
}

/** Where several stops share a place, each click passes to the next. */
export function choosesStop(store, stops, layer) {
  const ids = [...new Set(stops.map((stop) => stop.request.id))];
  const what =
    stops.length > 1
      ? counted(stops.length, "stop")
      : `${stopName(stops[0].kind)} of ${riderName(stops[0].request)}`;
  const next = () => ids[(ids.indexOf(store.selection.request) + 1) % ids.length];
  return withTip(layer, `${placeName(stops[0].place)}: ${what}`).on("click", () =>
    store.select({ request: next() }),
  );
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
