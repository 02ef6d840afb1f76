// Inputs for a time. They follow the chosen clock, which a browser's own time input would not.

import type { Clock } from "../../shared/clock";
import { clockTime } from "../../shared/format";
import { settings } from "../../shared/settings";
import { type FieldProps, ParsedField, Unreadable } from "./fields";

const TYPED = /^(\d{1,2})(?:[:.h ]?([0-5]\d))?\s*(?:([ap])\.?(?:m\.?)?)?$/i;

/** Two wall times, such as 2027-03-02T06:00. */
export interface Hours {
  start: string;
  end: string;
}

export const hoursOf = (clock: Clock): Hours => ({
  start: clock.wallTime(clock.start),
  end: clock.wallTime(clock.end),
});

/** What "930", "9:30" or "1 pm" may mean: two times of day, where a 12-hour clock leaves that open. */
function readings(text: string) {
  const [, digits = "", minutes = "00", half] = text.match(TYPED) ?? [];
  const hours = Number(digits);
  if (!digits || hours > 23 || (half && (hours < 1 || hours > 12)))
    throw new Unreadable(`is not a time. Write it like ${clockTime("13:30")}`);
  const at = (hour: number) => `${String(hour).padStart(2, "0")}:${minutes}`;
  if (half) return [at((hours % 12) + (half.toLowerCase() === "p" ? 12 : 0))];
  const open = settings.value.clock === "12h" && hours <= 12 && !digits.startsWith("0");
  return open ? [at(hours % 12), at((hours % 12) + 12)] : [at(hours)];
}

/** Such as "13:05". A round's hours may settle am or pm. */
export function readTimeOfDay(text: string, clock?: Clock) {
  let found = readings(text);
  if (found.length > 1 && clock) {
    const hours = hoursOf(clock);
    found = found.filter((time) => msOutside(hours, nearestTo(hours, time)) === 0);
  }
  if (!found[0] || found.length > 1) throw new Unreadable("needs am or pm");
  return found[0];
}

function msOutside({ start, end }: Hours, wallTime: string) {
  const ms = (wall: string) => Date.parse(`${wall}Z`);
  return Math.max(ms(start) - ms(wallTime), ms(wallTime) - ms(end), 0);
}

/** Puts a time of day on the date that brings it nearest to the hours. */
export function nearestTo(hours: Hours, timeOfDay: string) {
  const on = (wall: string) => `${wall.slice(0, 10)}T${timeOfDay}`;
  const [first, last] = [on(hours.start), on(hours.end)];
  return msOutside(hours, first) <= msOutside(hours, last) ? first : last;
}

export const TimeOfDayField = ({ clock, ...props }: FieldProps<string> & { clock?: Clock }) => (
  <ParsedField show={clockTime} parse={(text) => readTimeOfDay(text, clock)} {...props} />
);

/** A moment in a round, in ISO 8601. It asks for the date only where the time of day would not tell. */
export function MomentField({ clock, ...props }: FieldProps<string> & { clock: Clock }) {
  const moment = (wallTime: string) => new Date(clock.moment(wallTime)).toISOString();
  return clock.needsDay ? (
    <ParsedField
      type="datetime-local"
      max="2999-12-31T23:59"
      show={(value) => clock.wallTime(value)}
      parse={moment}
      {...props}
    />
  ) : (
    <ParsedField
      show={(value) => clock.time(value)}
      parse={(text) => moment(nearestTo(hoursOf(clock), readTimeOfDay(text, clock)))}
      {...props}
    />
  );
}
