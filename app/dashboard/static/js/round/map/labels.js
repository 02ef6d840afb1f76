// Names the routes and the busiest places, as far as there is room. They make a map without tiles readable.

import { h } from "../../lib/dom.js";
import { hasPosition } from "../../lib/format.js";
import { vehicleTag } from "../marks.js";
import { choosesRoute, course, isMapped } from "./layers.js";
import * as L from "./leaflet.js";
import { byPosition, pin } from "./pins.js";

const [MOST_ROUTES, MOST_PLACES] = [20, 40];
/** In pixels. */
const [CHARACTER_WIDTH, MAX_WIDTH, HALF_HEIGHT] = [5.8, 140, 7];

/** With a selection, only its own places are named. */
export function labelLayer(map, store, streets, allPlaces) {
  const { trip, route, day } = store;
  const own = [...(trip ? [trip.request.pickup, trip.request.dropoff] : []), ...(route?.stops ?? []).map((stop) => stop.place)];
  const inSight = map.getBounds();
  const places = (own.length ? own : allPlaces).filter((place) => hasPosition(place) && inSight.contains(place));
  const spots = byPosition(places, (place) => place).sort((a, b) => b.length - a.length);
  const room = new Room(map, own.length ? 11 : 6, spots.map(([place]) => place));
  const routes = own.length || day.routes.length > MOST_ROUTES ? [] : day.routes.filter(isMapped);
  const named = spots.map((group) => group.find((place) => place.label)).filter(Boolean);
  const labels = [
    ...routes.map((each) => routeLabel(store, each, course(each, streets), room)),
    ...named.slice(0, MOST_PLACES).map((place) => placeLabel(place, room)),
  ];
  return L.layerGroup(labels.filter(Boolean));
}

/** The parts of the map that nothing covers yet. Each stop takes a square of `radius` around it. */
class Room {
  constructor(map, radius, stops) {
    this.map = map;
    this.radius = radius;
    this.taken = stops.map((stop) => box(this.point(stop), radius, radius));
  }

  point(place) {
    return this.map.latLngToContainerPoint(place);
  }

  /** Takes the first of these centres at which a label fits, and gives its position. */
  claim(centres, halfWidth) {
    const whole = L.bounds([0, 0], this.map.getSize());
    for (const centre of centres) {
      const wanted = box(centre, halfWidth, HALF_HEIGHT);
      if (!whole.contains(wanted) || this.taken.some((other) => other.overlaps(wanted))) continue;
      this.taken.push(wanted);
      return this.map.containerPointToLatLng(centre);
    }
    return null;
  }
}

const box = (centre, x, y) => L.bounds(centre.subtract([x, y]), centre.add([x, y]));
const halfWidthOf = (text) => Math.min(text.length * CHARACTER_WIDTH, MAX_WIDTH) / 2;

function placeLabel(place, room) {
  const half = halfWidthOf(place.label);
  const [x, y] = [half + room.radius + 2, HALF_HEIGHT + room.radius + 1];
  const sides = [[x, 0], [-x, 0], [0, y], [0, -y]];
  const position = room.claim(sides.map((side) => room.point(place).add(side)), half);
  return position && pin(position, h("span.place-label", place.label), { interactive: false, zIndexOffset: -1000 });
}

/** As far from the depot as there is room, where routes are least likely to overlap. */
function routeLabel(store, route, line, room) {
  const points = line.map((place) => room.point(place));
  const middles = points.slice(1).map((point, i) => point.add(points[i]).divideBy(2));
  middles.sort((a, b) => b.distanceTo(points[0]) - a.distanceTo(points[0]));
  const position = room.claim(middles, halfWidthOf(route.vehicle) + 10);
  return position && choosesRoute(store, route, pin(position, vehicleTag(route)));
}
