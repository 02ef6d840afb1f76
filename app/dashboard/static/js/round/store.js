// What the views of a round share, and how they hear of a change.

import { path } from "../lib/api.js";

export class Store {
  status = null;
  /** The latest solve's curve. */
  progress = [];
  /** The round joined with its plan: see day.js. */
  day = null;
  /** {request}, {vehicle} or {}. Ids, so that it outlives a new plan. */
  selection = {};
  #watchers = [];

  /** `signal` aborts when the page is left. */
  constructor(id, signal) {
    this.id = id;
    this.address = path`rounds/${id}`;
    this.signal = signal;
  }

  get trip() {
    return this.day.trips.get(this.selection.request);
  }

  /** The selected vehicle's route, or the one that carries the selected rider. */
  get route() {
    return this.trip?.route ?? this.day.routes.find((route) => route.vehicle === this.selection.vehicle);
  }

  /** The selected vehicle, or the selected rider's, whether or not it has a route. */
  get vehicle() {
    return this.route ?? this.day.fleet.get(this.selection.vehicle);
  }

  select(selection) {
    this.update({ selection });
  }

  /** Calls `draw(changes)` whenever one of these fields is updated, in the order of watching. */
  watch(fields, draw) {
    this.#watchers.push({ fields, draw });
  }

  update(changes) {
    Object.assign(this, changes);
    for (const { fields, draw } of this.#watchers) {
      if (fields.some((field) => field in changes)) draw(changes);
    }
  }
}
