// Times in a round's zone, whatever the browser's is.

import { clockTime, dayName } from "./format";

/** ISO 8601 text, or milliseconds. */
export type Moment = string | number;

export const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

export const millis = (moment: Moment) => new Date(moment).getTime();

export const iso = (moment: Moment) => new Date(moment).toISOString();

export const minutesBetween = (from: Moment, until: Moment) => (millis(until) - millis(from)) / MINUTE;

export const addDays = (date: string, days: number) => iso(Date.parse(date) + days * DAY).slice(0, 10);

export const todayIn = (zone: string) =>
  new Date().toLocaleDateString("sv", { timeZone: knownZone(zone, "Z") });

export class Clock {
  readonly start: number;
  readonly end: number;
  /** Whether a time of day may occur twice in the round. */
  readonly needsDay: boolean;
  private readonly format: Intl.DateTimeFormat;

  constructor({ timezone, start, end }: { timezone: string; start: string; end: string }) {
    this.format = new Intl.DateTimeFormat("en-GB", {
      timeZone: knownZone(timezone, start),
      year: "numeric",
      month: "2-digit",
      day: "2-digit",
      hour: "2-digit",
      minute: "2-digit",
      hourCycle: "h23",
    });
    this.start = millis(start);
    this.end = millis(end);
    this.needsDay = this.wallMillis(end) - this.wallMillis(start) >= DAY;
  }

  /** Such as 2027-03-02T06:30, as a datetime-local input takes it. */
  wallTime(moment: Moment) {
    const parts = this.format.formatToParts(millis(moment));
    const { year, month, day, hour, minute } = Object.fromEntries(parts.map((p) => [p.type, p.value]));
    return `${year}-${month}-${day}T${hour}:${minute}`;
  }

  timeOfDay(moment: Moment) {
    return this.wallTime(moment).slice(11);
  }

  dateOf(moment: Moment) {
    return this.wallTime(moment).slice(0, 10);
  }

  /** The moment at which the round's clocks show `wallTime`. */
  moment(wallTime: string) {
    const wanted = Date.parse(`${wallTime}Z`);
    const corrected = (guess: number) => guess + wanted - this.wallMillis(guess);
    return corrected(corrected(wanted));
  }

  time(moment: Moment) {
    const time = clockTime(this.timeOfDay(moment));
    return this.needsDay ? `${dayName(this.dateOf(moment)).slice(0, 3)} ${time}` : time;
  }

  span(from?: Moment | null, until?: Moment | null) {
    if (from && until) return `${this.time(from)}–${this.time(until)}`;
    if (from) return `from ${this.time(from)}`;
    return until ? `by ${this.time(until)}` : "any time";
  }

  get date() {
    return dayName(this.dateOf(this.start));
  }

  get hours() {
    return this.span(this.start, this.end);
  }

  get isToday() {
    return this.dateOf(this.start) === this.dateOf(Date.now());
  }

  get isRunning() {
    return this.start <= Date.now() && Date.now() <= this.end;
  }

  private wallMillis(moment: Moment) {
    return Date.parse(`${this.wallTime(moment)}Z`);
  }
}

/** A browser older than the zone's name falls back on the offset at the round's start. */
function knownZone(timeZone: string, start: string) {
  try {
    return new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  } catch {
    return start.endsWith("Z") ? "UTC" : start.slice(-6);
  }
}
