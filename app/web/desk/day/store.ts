// What the views of a round share.

import { computed, type Signal, signal } from "@preact/signals";
import type { Output } from "../../shared/api";
import type { Day, Status } from "./day";
import { findTroubles } from "./troubles";

/** By id, so that it outlives a new plan. */
export interface Selection {
  request?: string;
  vehicle?: string;
}

export interface Snapshot {
  day: Day;
  status: Status;
  /** The latest solve's curve. */
  progress: Output<"ProgressPoint">[];
}

/** Its getters read signals, so a view is drawn again only when what it reads has changed. */
export class RoundStore {
  readonly snapshot: Signal<Snapshot>;
  readonly selection = signal<Selection>({});
  readonly #day = computed(() => this.snapshot.value.day);
  readonly #troubles = computed(() => findTroubles(this.day));

  constructor(first: Snapshot) {
    this.snapshot = signal(first);
  }

  get day() {
    return this.#day.value;
  }

  get status() {
    return this.snapshot.value.status;
  }

  get troubles() {
    return this.#troubles.value;
  }

  get trip() {
    return this.day.trips.get(this.selection.value.request ?? "");
  }

  /** The selected vehicle's route, or the one that carries the selected rider. */
  get route() {
    return this.trip?.route ?? this.day.routes.find((route) => route.name === this.selection.value.vehicle);
  }

  /** The selected vehicle, or the selected rider's, whether or not it has a route. */
  get vehicle() {
    return this.route ?? this.day.fleet.get(this.selection.value.vehicle ?? "");
  }

  select(selection: Selection) {
    this.selection.value = selection;
  }
}

/** The round that is on the screen, if any. */
export const shownRound = signal<RoundStore | null>(null);

/** That round's day, if it is the one on the screen. */
export function shownDay(id: string | null | undefined) {
  const day = shownRound.value?.day;
  return day?.round.id === id ? day : undefined;
}

export interface OnRound {
  store: RoundStore;
}
