// What the phone keeps, so that a rider can look up their rides without a signal.

import { signal } from "@preact/signals";
import type { Input, Output } from "../shared/api";

export type Trip = Output<"Trip">;
export type Place = Input<"Location">;
export type Language = "en" | "es";

interface Stored {
  language?: Language;
  office?: Output<"SignInOptions">;
  /** Lets this phone open its link again, if the answer is lost. */
  attempt?: string;
  /** A phone may load the page afresh while the rider reads the code in another app. */
  awaitedCode?: { attempt: string; contact: string; askedAt: number };
  token?: string;
  rider?: Output<"OwnRecord">;
  calendar?: Output<"OpenDates">;
  places?: Place[];
  /** From yesterday on, in order of time. */
  trips?: Trip[];
  /** The last few before those, from which the usual ones are learnt. */
  past?: { until: string; trips: Trip[] };
}

const ITEM = "microtransit.rider";
const read = (): Stored => JSON.parse(localStorage.getItem(ITEM) ?? "{}");

export const stored = signal(read());

export function store(changes: Stored) {
  stored.value = { ...stored.value, ...changes };
  localStorage.setItem(ITEM, JSON.stringify(stored.value));
}

/** Leaves nothing of the rider on a phone that others may use. */
export function forgetRider() {
  stored.value = { language: stored.value.language, office: stored.value.office };
  store({});
}

/** For trips that a call has just booked or changed. */
export function storeTrips(trips: Trip[]) {
  const others = (stored.value.trips ?? []).filter((old) => !trips.some((trip) => trip.id === old.id));
  store({ trips: [...others, ...trips].sort((one, other) => Date.parse(one.time) - Date.parse(other.time)) });
}

// Another tab may have signed out.
addEventListener("storage", () => {
  stored.value = read();
});
