// What follows from a rider's list of trips.

import { MINUTE, millis, todayIn } from "../shared/clock";
import { stored, type Trip } from "./stored";

const LISTED_FOR_MS = 180 * MINUTE;

export const today = () => todayIn(stored.value.calendar?.timezone ?? "UTC");

export const isWaiting = (trip: Trip) => ["booked", "will_call", "assigned"].includes(trip.state);

export const isLive = (trip: Trip) => isWaiting(trip) || ["on_board", "referred"].includes(trip.state);

export const allTrips = () => [...(stored.value.past?.trips ?? []), ...(stored.value.trips ?? [])];

export const findTrip = (id?: string | null) => allTrips().find((trip) => trip.id === id);

/** With those that were cancelled, since the office may have done that. */
export function comingTrips() {
  const isAhead = (trip: Trip) =>
    trip.state === "cancelled"
      ? millis(trip.time) > Date.now()
      : isLive(trip) &&
        (trip.state === "will_call"
          ? trip.date >= today() || Date.now() < millis(trip.time) + 4 * LISTED_FOR_MS
          : Date.now() < millis(trip.dropoff_time ?? trip.time) + LISTED_FOR_MS);
  return allTrips().filter(isAhead);
}

/** The legs after it that still stand. */
export function laterLegs(trip: Trip) {
  const legs: Trip[] = [];
  for (let leg = findTrip(trip.next_leg); leg && !legs.includes(leg); leg = findTrip(leg.next_leg))
    legs.push(leg);
  return legs.filter(isLive);
}

/** The rider gets to its pickup by another trip. */
export function followsAnother(trip: Trip) {
  const before = findTrip(trip.previous_leg);
  return Boolean(before && (isLive(before) || before.state === "done"));
}

/** The ride that takes the rider to its pickup has not set off, by the plan, since a driver may not report. */
export function isBeforeRideThere(trip: Trip) {
  const before = findTrip(trip.previous_leg);
  if (!before || !isWaiting(before)) return false;
  return before.state === "will_call" || millis(before.pickup_time ?? before.time) > Date.now();
}

/** The seats that the rider's usual party takes. In a wheelchair, the rider needs none. */
export function ownSeats(inWheelchair: boolean) {
  const { load, wheelchairs = 0 } = stored.value.rider ?? {};
  return Math.max((load?.booked ?? 1) + Math.min(wheelchairs, 1) - Number(inWheelchair), 0);
}

export const companionsOf = (trip: Trip) => Math.max(trip.load.booked - ownSeats(trip.wheelchairs > 0), 0);
