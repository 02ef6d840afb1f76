// Times in a round's zone, whatever the browser's is. A moment is ISO 8601 text or milliseconds.

import { clockTime } from "./format.js";

export const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

export const nextDate = (date) => new Date(Date.parse(date) + DAY).toISOString().slice(0, 10);

export const todayIn = (zone) => new Date().toLocaleDateString("sv", { timeZone: knownZone(zone, "Z") });

export class Clock {
  #time;
  #date;
  #weekday;
  #isoDate;

  constructor({ timezone, start, end }) {
    const timeZone = knownZone(timezone, start);
    const format = (options) => new Intl.DateTimeFormat("en-GB", { timeZone, ...options });
    this.#isoDate = format({ year: "numeric", month: "2-digit", day: "2-digit" });
    this.#time = format({ hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
    this.#date = format({ weekday: "short", day: "numeric", month: "short", year: "numeric" });
    this.#weekday = format({ weekday: "short" });
    this.start = Date.parse(start);
    this.end = Date.parse(end);
    /** Whether a time of day may occur twice in the round. */
    this.needsDay = Date.parse(`${this.wallTime(end)}Z`) - Date.parse(`${this.wallTime(start)}Z`) >= DAY;
  }

  timeOfDay(moment) {
    return this.#time.format(new Date(moment));
  }

  /** Such as 2027-03-02T06:30, as a datetime-local input takes it. */
  wallTime(moment) {
    return `${this.#isoDate.format(new Date(moment)).split("/").reverse().join("-")}T${this.timeOfDay(moment)}`;
  }

  /** The moment at which the round's clocks show `wallTime`. */
  moment(wallTime) {
    const wanted = Date.parse(`${wallTime}Z`);
    const corrected = (guess) => guess + wanted - Date.parse(`${this.wallTime(guess)}Z`);
    return corrected(corrected(wanted));
  }

  time(moment) {
    const time = clockTime(this.timeOfDay(moment));
    return this.needsDay ? `${this.#weekday.format(new Date(moment))} ${time}` : time;
  }

  span(from, until) {
    if (from && until) return `${this.time(from)}–${this.time(until)}`;
    if (from) return `from ${this.time(from)}`;
    return until ? `by ${this.time(until)}` : "any time";
  }

  get date() {
    return this.#date.format(this.start).replace(",", "");
  }

  get hours() {
    return this.span(this.start, this.end);
  }

  get isRunning() {
    return this.start <= Date.now() && Date.now() <= this.end;
  }
}

/** A browser older than the zone's name falls back on the offset at the round's start. */
function knownZone(timeZone, start) {
  try {
    return new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  } catch {
    return start.endsWith("Z") ? "UTC" : start.slice(-6);
  }
}
