// Inputs for a time. They follow the chosen clock, which a browser's own time input would not.

import { nextDate } from "../lib/clock.js";
import { clockTime } from "../lib/format.js";
import { settings } from "../lib/settings.js";
import { field, refusal } from "./fields.js";

const TYPED = /^(\d{1,2})(?:[:.h ]?([0-5]\d))?\s*(?:([ap])\.?(?:m\.?)?)?$/i;

/** `timeOfDay` is such as "13:05". */
export const timeOfDayField = (label, name, timeOfDay, attributes = {}) =>
  field(label, { name, value: timeOfDay && clockTime(timeOfDay.slice(0, 5)), ...attributes });

/** A moment in a round. Asks for the date only where the time of day would not tell. */
export function timeField(day, label, name, moment, attributes = {}) {
  const type = day.clock.needsDay && "datetime-local";
  return field(label, { name, type, value: moment && timeText(day, moment), ...attributes });
}

/** What the input of `timeField` holds for a moment. */
export const timeText = ({ clock }, moment) => (clock.needsDay ? clock.wallTime(moment) : clock.time(moment));

/** What "930", "9:30" or "1 pm" may mean: two times of day, where a 12-hour clock leaves that open. */
function readings({ name, value }) {
  const [, digits, minutes = "00", half] = value.trim().match(TYPED) ?? [];
  const hours = Number(digits);
  if (!(hours <= 23) || (half && (hours < 1 || hours > 12)))
    throw refusal(name, `is not a time. Write it like ${clockTime("13:30")}`);
  const at = (hour) => `${String(hour).padStart(2, "0")}:${minutes}`;
  if (half) return [at((hours % 12) + (half.toLowerCase() === "p" ? 12 : 0))];
  const open = settings.clock === "12h" && hours <= 12 && !digits.startsWith("0");
  return open ? [at(hours % 12), at((hours % 12) + 12)] : [at(hours)];
}

function only(input, candidates) {
  if (candidates.length !== 1) throw refusal(input.name, "needs am or pm");
  return candidates[0];
}

export const readTimeOfDay = (input) => (input.value.trim() ? only(input, readings(input)) : null);

/** A wall time, which the service reads in the round's zone. The round's hours settle the date, and am or pm. */
export function readTime({ clock }, input) {
  if (!input.value.trim() || input.type === "datetime-local") return input.value.trim() || null;
  const [start, end] = [clock.wallTime(clock.start), clock.wallTime(clock.end)];
  const candidates = readings(input).map((time) => nearestTo({ start, end }, time));
  return only(
    input,
    candidates.length > 1 ? candidates.filter((wall) => start <= wall && wall <= end) : candidates,
  );
}

/** Puts a time of day on the date that brings it nearest to the span between two wall times. */
export function nearestTo({ start, end }, timeOfDay) {
  const ms = (wall) => Date.parse(`${wall}Z`);
  const outside = (wall) => Math.max(ms(start) - ms(wall), ms(wall) - ms(end), 0);
  const [first, last] = [start, end].map((wall) => `${wall.split("T")[0]}T${timeOfDay}`);
  return outside(first) <= outside(last) ? first : last;
}

/** An end that is not after the start falls on the next day. */
export function readHours(date, fields) {
  const [start, end] = [readTimeOfDay(fields.start), readTimeOfDay(fields.end)];
  return { start: `${date}T${start}`, end: `${end > start ? date : nextDate(date)}T${end}` };
}
