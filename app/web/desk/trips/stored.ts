// A trip as the service keeps it, whichever round plans it and whatever has become of it.

import { signal } from "@preact/signals";
import type { Output } from "../../shared/api";
import { clockTime, placeName } from "../../shared/format";
import type { Tone } from "../ui/parts";

export type StoredTrip = Output<"Trip">;
export type TripWithLegs = Output<"TripWithLegs">;

/** The id of the trip whose panel is open. */
export const openTrip = signal<string | null>(null);

export function showTrip(id: string | null) {
  openTrip.value = id;
}

/** It grows with each change made here, so that what shows trips reads them again at once. */
export const tripChanges = signal(0);

export function tripsChanged() {
  tripChanges.value += 1;
}

const STATES: Record<StoredTrip["state"], [string, Tone]> = {
  booked: ["No vehicle yet", "warn"],
  will_call: ["Will call", "plain"],
  assigned: ["Booked", "good"],
  on_board: ["On board", "busy"],
  done: ["Done", "good"],
  no_show: ["No-show", "plain"],
  cancelled: ["Cancelled", "plain"],
  denied: ["Denied", "bad"],
  referred: ["By taxi", "busy"],
};

/** What a provider may report of a referred trip. */
export const RESULTS: Record<string, string> = {
  done: "Done",
  no_show: "The rider did not come",
  missed: "The taxi did not come",
};

export const stateOf = (trip: StoredTrip): [string, Tone] =>
  trip.unserved ? ["Unserved", "bad"] : STATES[trip.state];

/** It is booked, and has not begun. */
export const isWaiting = ({ state }: StoredTrip) => ["booked", "will_call", "assigned"].includes(state);

/** It was cancelled or denied. */
export const isLost = ({ state }: StoredTrip) => state === "cancelled" || state === "denied";

/** A broker's trip may have only its own id, by which the day's list and the manifest name it too. */
export const riderOf = (trip: StoredTrip) =>
  trip.rider_name ?? trip.rider_id ?? trip.request_id ?? "an unnamed rider";

export const journeyOf = ({ pickup, dropoff }: StoredTrip) => `${placeName(pickup)} → ${placeName(dropoff)}`;

/** The service writes a trip's times on the clock of its own zone. */
export const timeOfDay = (moment: string) => moment.slice(11, 16);

export const localTime = (moment: string) => clockTime(timeOfDay(moment));

export const promisedWindow = (of: { promised_from?: string | null; promised_until?: string | null }) =>
  of.promised_from && of.promised_until && `${localTime(of.promised_from)}–${localTime(of.promised_until)}`;

/** What the rider was told, or else what they asked for. */
export function pickupOf(trip: StoredTrip) {
  const { pickup, dropoff, will_call } = trip;
  if (will_call) return "Will call";
  const asked = pickup.earliest ?? pickup.latest;
  const arrival = dropoff.latest && `There by ${localTime(dropoff.latest)}`;
  return promisedWindow(trip) || (asked ? localTime(asked) : arrival || "Any time");
}

/** What a form about a trip is given. */
export interface OnTrip {
  trip: TripWithLegs;
  etag: string;
}

export const laterLegs = ({ id, legs }: TripWithLegs) =>
  legs.slice(legs.findIndex((leg) => leg.id === id) + 1);

export const legsName = (later: StoredTrip[]) =>
  later.length > 1 ? `the ${later.length} trips after it` : "the trip after it";
