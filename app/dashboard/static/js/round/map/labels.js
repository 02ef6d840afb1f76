// Numbers stops and names routes and places, as far as there is room. They make a map without tiles readable.

import { h } from "../../lib/dom.js";
import { hasPosition } from "../../lib/format.js";
import { vehicleTag } from "../marks.js";
import { choosesRoute, choosesStop, course, isMapped } from "./layers.js";
import * as L from "./leaflet.js";
import { byPosition, pin } from "./pins.js";
import { Room } from "./room.js";

const [MOST_ROUTES, MOST_PLACES] = [20, 40];
/** In pixels. */
const [CHARACTER_WIDTH, MAX_WIDTH, HALF_HEIGHT, DOT] = [5.8, 140, 7, 7];
const halfWidthOf = (text) => Math.min(text.length * CHARACTER_WIDTH, MAX_WIDTH) / 2;

export function labelLayer(map, store, streets, places) {
  const room = new Room(map);
  const labels =
    store.trip || store.route ? selectionLabels(store, room) : overviewLabels(store, streets, places, room);
  return L.layerGroup(labels.filter(Boolean));
}

/** The busiest places are named first. */
function overviewLabels(store, streets, places, room) {
  const { routes } = store.day;
  const inSight = room.map.getBounds();
  const spots = byPosition(
    places.filter((place) => inSight.contains(place)),
    (place) => place,
  );
  for (const [place] of spots) room.take(room.point(place), [DOT, DOT]);
  const named = spots
    .sort((a, b) => b.length - a.length)
    .flatMap((same) => same.find((place) => place.label) ?? []);
  const amongRoutes = new Room(room.map);
  const tagged = routes.length > MOST_ROUTES ? [] : routes.filter(isMapped);
  return [
    ...tagged.map((route) => routeLabel(store, route, course(route, streets), room, amongRoutes)),
    ...named.slice(0, MOST_PLACES).map((place) => placeLabel(place, [DOT, DOT], room)),
  ];
}

/** The selected rider's stops come first, and are always shown. */
function selectionLabels(store, room) {
  const { trip, route } = store;
  const unplanned = () =>
    ["pickup", "dropoff"].map((kind) => ({ kind, request: trip.request, place: trip.request[kind] }));
  const stops = (route?.stops ?? unplanned()).filter((stop) => hasPosition(stop.place));
  const isSelected = (stop) => stop.request === trip?.request;
  const groups = byPosition(stops, (stop) => stop.place).sort(
    (a, b) => b.some(isSelected) - a.some(isSelected),
  );
  const pins = groups.flatMap((group) => {
    const selected = group.some(isSelected);
    const shown = selected ? group.filter(isSelected) : group;
    const [{ kind, place }] = shown;
    const text = stopNumbers(shown);
    const half = [halfWidthOf(text) + (selected ? 11 : 6), selected ? 14 : 9];
    if (selected) room.take(room.point(place), half);
    else if (!room.claim([room.point(place)], half)) return [];
    const face = h(
      `span.stop-pin.${kind}`,
      { class: selected && "selected", "--colour": route?.colour },
      text,
    );
    return {
      place,
      half,
      marker: choosesStop(store, group, pin(place, face, { zIndexOffset: selected ? 2000 : 1000 })),
    };
  });
  return pins.flatMap(({ place, half, marker }) => [marker, place.label && placeLabel(place, half, room)]);
}

function stopNumbers(stops) {
  const numbers = stops.map((stop) => stop.number ?? "");
  return numbers.length > 2 ? `${numbers[0]}, ${numbers[1]}…` : numbers.join(", ");
}

/** Tries each side of the place's marker. */
function placeLabel(place, [markerX, markerY], room) {
  const half = halfWidthOf(place.label);
  const [x, y] = [half + markerX + 2, HALF_HEIGHT + markerY + 1];
  const sides = [L.point(x, 0), L.point(-x, 0), L.point(0, y), L.point(0, -y)];
  const position = room.claim(
    sides.map((side) => room.point(place).add(side)),
    [half, HALF_HEIGHT],
  );
  return (
    position && pin(position, h("span.place-label", place.label), { interactive: false, zIndexOffset: -1000 })
  );
}

/** As far from the depot as there is room. A route must have a name besides its colour, so it may cover a stop. */
function routeLabel(store, route, line, room, amongRoutes) {
  const points = line.map((place) => room.point(place));
  const middles = points.slice(1).map((point, i) => point.add(points[i]).divideBy(2));
  middles.sort((a, b) => b.distanceTo(points[0]) - a.distanceTo(points[0]));
  const half = [halfWidthOf(route.vehicle) + 10, HALF_HEIGHT + 1];
  const position = room.claim(middles, half) ?? amongRoutes.claim([...middles, ...points], half);
  if (position) for (const each of [room, amongRoutes]) each.take(room.point(position), half);
  return position && choosesRoute(store, route, pin(position, vehicleTag(route)));
}
