// What the map draws: all routes on one canvas, and the selection above it.

import * as L from "leaflet";
import { counted, hasPosition, placeName, stopName } from "../../shared/format";
import { depotsOf, type Route, STOP_KINDS, type Stop, type Trip } from "../day/day";
import type { RoundStore } from "../day/store";
import { byPosition, latLng, pin, withTip } from "./leaflet";

const MOST_DRAWN_BOLD = 60;
const INK = "#1b2430";

/** Each vehicle's way along the streets, where the plan was made on them. */
export type Streets = Map<string, L.LatLng[]>;
/** One without a number is on no route. */
export type MapStop = Pick<Stop, "kind" | "trip" | "place"> & { number?: number };

export const endsOf = (trip: Trip): MapStop[] =>
  STOP_KINDS.map((kind) => ({ kind, trip, place: trip.request[kind] }));

const waypoints = ({ depots, stops }: Route) => [depots[0], ...stops.map((stop) => stop.place), depots[1]];
export const isMapped = (route: Route) => waypoints(route).every(hasPosition);
export const course = (route: Route, streets: Streets) =>
  streets.get(route.name) ?? waypoints(route).map(latLng);

export function overviewLayer(store: RoundStore, streets: Streets, renderer: L.Renderer) {
  const { round, routes, unserved, pending } = store.day;
  const drawn = routes.filter(isMapped);
  const few = round.requests.length <= MOST_DRAWN_BOLD;
  const style = { renderer, bubblingMouseEvents: false, weight: few ? 3 : 1.2, opacity: few ? 0.9 : 0.55 };
  const dot = { renderer, radius: few ? 4.5 : 2.5, weight: few ? 2 : 1 };
  const depots = byPosition(round.vehicles.flatMap(depotsOf).filter(hasPosition), (place) => place);
  return L.layerGroup([
    ...drawn.map((route) =>
      choosesRoute(store, route, L.polyline(course(route, streets), { color: route.colour, ...style })),
    ),
    ...drawn.flatMap((route) => stopDots(store, route, dot)),
    ...depots.map(([place]) =>
      withTip(pin(latLng(place), <i class="swatch depot" />, { zIndexOffset: 500 }), place.label || "Depot"),
    ),
    ...unplannedPins(store, unserved, "unserved"),
    ...unplannedPins(store, pending, "pending"),
  ]);
}

export function selectionLayer(store: RoundStore, streets: Streets) {
  const { trip, route } = store;
  const line = (points: L.LatLng[], style: L.PolylineOptions) =>
    L.polyline(points, { pane: "selection", interactive: false, ...style });
  if (!route || !isMapped(route))
    return L.layerGroup([line(selectedPoints(store), { color: INK, weight: 2, dashArray: "5 6" })]);
  const points = course(route, streets);
  // Straight legs can be told apart, so a rider's own part of the route stands out from the rest.
  const bold = trip && !streets.has(route.name) ? selectedPoints(store) : points;
  return L.layerGroup([
    line(points, { color: route.colour, weight: 1.5 }),
    line(bold, { color: "#fff", weight: 7 }),
    line(bold, { color: route.colour, weight: 4 }),
    ...stopDots(store, route, { pane: "selection", radius: 4, weight: 2 }),
  ]);
}

/** The selected vehicle's stops, or those that the selected rider is on board for. */
export function selectedPoints({ trip, route }: RoundStore) {
  const stops = route?.stops.slice((trip?.pickup?.number ?? 1) - 1, trip?.dropoff?.number);
  return (stops ?? (trip ? endsOf(trip) : []))
    .map((stop) => stop.place)
    .filter(hasPosition)
    .map(latLng);
}

const stopDots = (store: RoundStore, { stops, colour }: Route, options: L.CircleMarkerOptions) =>
  stops.map((stop) => {
    const fillColor = stop.kind === "pickup" ? colour : "#fff";
    const style = { color: colour, fillColor, fillOpacity: 1, bubblingMouseEvents: false, ...options };
    return choosesStop(store, [stop], L.circleMarker(latLng(stop.place), style));
  });

export const choosesRoute = (store: RoundStore, route: Route, layer: L.Layer) =>
  withTip(layer, route.name).on("click", () => store.select({ vehicle: route.name }));

/** Where several stops share a place, each click passes to the next. */
export function choosesStop(store: RoundStore, stops: [MapStop, ...MapStop[]], layer: L.Layer) {
  const [{ kind, trip, place }] = stops;
  const ids = [...new Set(stops.map((stop) => stop.trip.id))];
  const what = stops.length > 1 ? counted(stops.length, "stop") : `${stopName(kind)} of ${trip.name}`;
  const next = () => ids[(ids.indexOf(store.trip?.id ?? "") + 1) % ids.length];
  return withTip(layer, `${placeName(place)}: ${what}`).on("click", () => store.select({ request: next() }));
}

function unplannedPins(store: RoundStore, trips: Trip[], swatch: string) {
  const pickups = trips.flatMap(endsOf).filter(({ kind, place }) => kind === "pickup" && hasPosition(place));
  return byPosition(pickups, (stop) => stop.place).map((stops) =>
    choosesStop(store, stops, pin(latLng(stops[0].place), <i class={`swatch ${swatch}`} />)),
  );
}
