// Keeps labels and numbers on the map from covering each other. Sizes are in pixels.

import * as L from "./leaflet.js";

const box = (centre, half) => L.bounds(centre.subtract(half), centre.add(half));

export class Room {
  #taken = [];

  constructor(map) {
    this.map = map;
  }

  point(place) {
    return this.map.latLngToContainerPoint(place);
  }

  /** `half` is half a width and half a height. */
  take(centre, half) {
    this.#taken.push(box(centre, half));
  }

  /** Takes the first of these centres that is in sight and free, and gives its position. */
  claim(centres, half) {
    const whole = L.bounds([0, 0], this.map.getSize());
    const isFree = (wanted) => whole.contains(wanted) && !this.#taken.some((other) => other.overlaps(wanted));
    const centre = centres.find((each) => isFree(box(each, half)));
    if (centre) this.take(centre, half);
    return centre && this.map.containerPointToLatLng(centre);
  }
}
