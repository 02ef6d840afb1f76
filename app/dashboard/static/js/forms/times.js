// Inputs for a time in a round. The service reads a time without an offset in the round's zone.

import { field } from "./fields.js";

/** Asks for the date only where the time of day would not tell. */
export function timeField({ clock }, label, name, moment, attributes = {}) {
  const value = moment && clock.wallTime(moment).slice(clock.needsDay ? 0 : "2027-03-02T".length);
  return field(label, { name, value, type: clock.needsDay ? "datetime-local" : "time", ...attributes });
}

/** In a round that passes midnight, a time of day falls on the date that puts it nearest to the round. */
export function readTime({ clock }, { type, value }) {
  if (!value || type !== "time") return value || null;
  const [start, end] = [clock.wallTime(clock.start), clock.wallTime(clock.end)];
  const ms = (wall) => Date.parse(`${wall}Z`);
  const outside = (wall) => Math.max(ms(start) - ms(wall), ms(wall) - ms(end), 0);
  const [first, last] = [start, end].map((wall) => `${wall.split("T")[0]}T${value}`);
  return outside(first) <= outside(last) ? first : last;
}
