// What a driver should be told of the difference between two readings of the run.

import { Clock, MINUTE } from "../../dashboard/js/lib/clock.js";
import { placeName, stopName } from "../../dashboard/js/lib/format.js";
import { keyOf } from "./run.js";
import { nameOf } from "./taps.js";

const WORTH_TELLING_MS = 5 * MINUTE;
const DETAILS = ["rider", "wheelchairs", "needs", "private"];

/** Where the driver's `own` taps came between the two, the times and the order are their doing. */
export function* changesBetween(before, after, { own }) {
  const clock = new Clock(after);
  const [old, now] = [before, after].map(
    (run) => new Map([...run.stops, ...run.no_shows].map((stop) => [keyOf(stop), stop])),
  );
  if (before.out_of_service !== after.out_of_service)
    yield after.out_of_service ? "You are out of service: pick up nobody else." : "You are back in service.";
  for (const [key, stop] of old) {
    if (stop.kind === "pickup" && !now.has(key))
      yield `Off your run: ${nameOf(stop)}, who was at ${clock.time(stop.time)}.`;
  }
  for (const [key, stop] of now) {
    if (old.has(key)) yield* stopChanges(old.get(key), stop, clock, own);
    else if (stop.kind === "pickup")
      yield `New: ${nameOf(stop)} at ${clock.time(stop.time)}, from ${placeName(stop.place)}.`;
  }
  if (own) return;
  const order = ({ stops }) => stops.map(keyOf).filter((key) => old.has(key) && now.has(key));
  if (before.no_shows.length < after.no_shows.length) {
    const known = before.no_shows.map(keyOf);
    for (const stop of after.no_shows)
      if (!known.includes(keyOf(stop))) yield `Marked as a no-show: ${nameOf(stop)}.`;
  } else if (differ(order(before), order(after))) yield "Your stops are in a new order.";
  const [was, is] = [before, after].map((run) => run.breaks.find((pause) => !pause.reported)?.start_time);
  if (is && (!was || moved(was, is))) yield `Your break is now at ${clock.time(is)}.`;
}

function* stopChanges(old, stop, clock, own) {
  if (stop.state === "reported") return;
  const what = `${stopName(stop.kind)} of ${nameOf(stop)}`;
  if (differ(old.place, stop.place)) yield `${what} is now at ${placeName(stop.place)}.`;
  if (!own && moved(old.time, stop.time))
    yield `${what}: now ${clock.time(stop.time)}, was ${clock.time(old.time)}.`;
  const details = own ? DETAILS : [...DETAILS, "seats"];
  if (stop.kind === "pickup" && details.some((field) => differ(old[field], stop[field])))
    yield `${what}: the party or the notes have changed.`;
}

const differ = (one, other) => JSON.stringify(one) !== JSON.stringify(other);
const moved = (one, other) => Math.abs(Date.parse(one) - Date.parse(other)) >= WORTH_TELLING_MS;
