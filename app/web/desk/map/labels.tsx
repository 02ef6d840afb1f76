// Numbers stops and names routes and places, as far as there is room. They make a map without tiles readable.

import * as L from "leaflet";
import { hasPosition, joined } from "../../shared/format";
import type { Place, Route } from "../day/day";
import { VehicleTag } from "../day/marks";
import type { RoundStore } from "../day/store";
import { choosesRoute, choosesStop, course, endsOf, isMapped, type MapStop, type Streets } from "./layers";
import { byPosition, latLng, pin } from "./leaflet";

const [MOST_ROUTES, MOST_PLACES] = [20, 40];
/** In pixels. */
const [CHARACTER_WIDTH, MAX_WIDTH, HALF_HEIGHT, DOT] = [5.8, 140, 7, 7];

/** Half a width and half a height. */
type Half = [number, number];

const halfWidthOf = (text: string) => Math.min(text.length * CHARACTER_WIDTH, MAX_WIDTH) / 2;
const box = (centre: L.Point, half: Half) => L.bounds(centre.subtract(half), centre.add(half));

/** Keeps labels from covering each other. */
class Room {
  #taken: L.Bounds[] = [];

  constructor(readonly map: L.Map) {}

  point(position: L.LatLng) {
    return this.map.latLngToContainerPoint(position);
  }

  take(position: L.LatLng, half: Half) {
    this.#taken.push(box(this.point(position), half));
  }

  /** Takes the first of these centres that is in sight and free, and gives its position. */
  claim(centres: L.Point[], half: Half) {
    const whole = L.bounds([0, 0], this.map.getSize());
    const isFree = (wanted: L.Bounds) =>
      whole.contains(wanted) && !this.#taken.some((other) => other.overlaps(wanted));
    const centre = centres.find((each) => isFree(box(each, half)));
    if (centre) this.#taken.push(box(centre, half));
    return centre && this.map.containerPointToLatLng(centre);
  }
}

export function labelLayer(map: L.Map, store: RoundStore, streets: Streets, places: Place[]) {
  const room = new Room(map);
  return L.layerGroup(
    store.trip || store.route ? selectionLabels(store, room) : overviewLabels(store, streets, places, room),
  );
}

/** The busiest places are named first. */
function overviewLabels(store: RoundStore, streets: Streets, places: Place[], room: Room) {
  const { routes } = store.day;
  const bounds = room.map.getBounds();
  const inSight = places.filter((place) => bounds.contains(latLng(place)));
  const spots = byPosition(inSight, (place) => place).sort((a, b) => b.length - a.length);
  for (const [place] of spots) room.take(latLng(place), [DOT, DOT]);
  const named = spots.flatMap((same) => same.find((place) => place.label) ?? []);
  const amongRoutes = new Room(room.map);
  const tagged = routes.length > MOST_ROUTES ? [] : routes.filter(isMapped);
  return [
    ...tagged.flatMap((route) => routeLabel(store, route, course(route, streets), room, amongRoutes)),
    ...named.slice(0, MOST_PLACES).flatMap((place) => placeLabel(place, [DOT, DOT], room)),
  ];
}

/** The selected rider's stops come first, and are always shown. */
function selectionLabels(store: RoundStore, room: Room) {
  const { trip, route } = store;
  const stops: MapStop[] = route?.stops ?? (trip ? endsOf(trip) : []);
  const own = (group: MapStop[]) => group.filter((stop) => stop.trip === trip);
  const groups = byPosition(
    stops.filter((stop) => hasPosition(stop.place)),
    (stop) => stop.place,
  );
  groups.sort((a, b) => own(b).length - own(a).length);
  const pins = groups.flatMap((group) => {
    const selected = own(group).length > 0;
    const shown = selected ? own(group) : group;
    const { kind, place } = shown[0] ?? group[0];
    const text = stopNumbers(shown);
    const half: Half = [halfWidthOf(text) + (selected ? 11 : 6), selected ? 14 : 9];
    if (selected) room.take(latLng(place), half);
    else if (!room.claim([room.point(latLng(place))], half)) return [];
    const face = (
      <span
        class={joined(["stop-pin", kind, selected && "selected"], " ")}
        style={{ "--colour": route?.colour }}
      >
        {text}
      </span>
    );
    const marker = pin(latLng(place), face, { zIndexOffset: selected ? 2000 : 1000 });
    return { place, half, marker: choosesStop(store, group, marker) };
  });
  return pins.flatMap(({ place, half, marker }) => [marker, ...placeLabel(place, half, room)]);
}

function stopNumbers(stops: MapStop[]) {
  const numbers = stops.map((stop) => stop.number ?? "");
  return numbers.length > 2 ? `${numbers[0]}, ${numbers[1]}…` : numbers.join(", ");
}

/** Tries each side of the place's marker. */
function placeLabel(place: Place, [markerX, markerY]: Half, room: Room) {
  if (!place.label) return [];
  const half = halfWidthOf(place.label);
  const [x, y] = [half + markerX + 2, HALF_HEIGHT + markerY + 1];
  const sides = [L.point(x, 0), L.point(-x, 0), L.point(0, y), L.point(0, -y)];
  const position = room.claim(
    sides.map((side) => room.point(latLng(place)).add(side)),
    [half, HALF_HEIGHT],
  );
  const label = <span class="place-label">{place.label}</span>;
  return position ? [pin(position, label, { interactive: false, zIndexOffset: -1000 })] : [];
}

/** As far from the depot as there is room. A route must have a name besides its colour, so it may cover a stop. */
function routeLabel(store: RoundStore, route: Route, line: L.LatLng[], room: Room, amongRoutes: Room) {
  const points = line.map((position) => room.point(position));
  const depot = room.point(latLng(route.depots[0]));
  const middles = points.slice(1).map((point, i) => point.add(points[i] ?? point).divideBy(2));
  middles.sort((a, b) => b.distanceTo(depot) - a.distanceTo(depot));
  const half: Half = [halfWidthOf(route.name) + 10, HALF_HEIGHT + 1];
  const position = room.claim(middles, half) ?? amongRoutes.claim([...middles, ...points], half);
  if (!position) return [];
  for (const each of [room, amongRoutes]) each.take(position, half);
  return [choosesRoute(store, route, pin(position, <VehicleTag vehicle={route} />))];
}
