// The run as the driver sees it: what the service last sent, the riders held, and the taps since.

import { Clock, MINUTE, millis } from "../shared/clock";
import {
  type Action,
  type EventKind,
  type FormerStop,
  type SentRun,
  type Stored,
  sameRun,
  type Tap,
} from "./stored";

const USUAL_BREAK_MIN = 30;
/** The service begins a break only once the stop before it is over. */
const BREAK_PUT_OFF_MS = 15 * MINUTE;

interface Progress {
  /** In milliseconds, like every time here. */
  time: number;
  done: boolean;
  /** A later stop has been reported. */
  passed?: boolean;
}

export interface Stop extends Progress, Omit<FormerStop, "time"> {
  arrivedAt: number | null;
  missed?: boolean;
  /** The service's run no longer has it. */
  held?: boolean;
}

export interface Break extends Progress {
  kind: "break";
  until: number;
}

export type Item = Stop | Break;

export type Report =
  { kind: EventKind; time: number; stop: Stop } | { kind: "break" | "break_ended"; time: number };

export const isStop = (item: Item): item is Stop => item.kind !== "break";
const isBreak = (item: Item): item is Break => item.kind === "break";
export const keyOf = (item: Pick<Stop, "kind" | "request"> | Break) =>
  item.kind === "break" ? `break ${item.time}` : `${item.kind} ${item.request}`;
export const lastOf = <T>(items: T[]): T | undefined => items[items.length - 1];
export const stopKindOf = (kind: EventKind) => (kind === "dropped_off" ? "dropoff" : "pickup");

export class Run {
  readonly clock: Clock;
  /** Kilometres, by their time. */
  readonly readings: Map<number, number>;
  items: Item[];
  private readonly rest: Stored["rest"];

  constructor(
    readonly sent: SentRun,
    { former, held, rest }: Pick<Stored, "former" | "held" | "rest">,
    taps: Tap[],
  ) {
    this.clock = new Clock(sent);
    this.rest = rest;
    this.readings = new Map(sent.odometer.map(({ km, time }) => [millis(time), km]));
    this.items = itemsOf(sent).filter((item) => !(isStop(item) && held.includes(item.request)));
    // A no-show may be undone without a signal, and the rider then needs their drop-off.
    const calledFor = sent.no_shows.map(({ request }) => request);
    for (const stop of former.map(stopOf))
      if (held.includes(stop.request)) this.insert({ ...stop, held: true });
      else if (stop.kind === "dropoff" && calledFor.includes(stop.request)) this.insert(stop);
    for (const tap of taps) if (sameRun(tap.link, sent)) this.apply(tap.action);
    const missed = this.stops.filter((stop) => stop.missed).map((stop) => stop.request);
    this.items = this.items.filter((item) => item.kind !== "dropoff" || !missed.includes(item.request));
  }

  get stops() {
    return this.items.filter(isStop);
  }

  get ahead() {
    return this.items.filter((item) => !item.done && !item.passed);
  }

  /** The stops that the vehicle has gone past without a report. */
  get passed() {
    return this.stops.filter((stop) => !stop.done && stop.passed);
  }

  /** The drop-offs of those who were reported as picked up. */
  get aboard() {
    const boarded = (stop: Stop) => this.stop(stop.request, "pickup")?.done;
    return this.stops.filter((stop) => stop.kind === "dropoff" && !stop.done && boarded(stop));
  }

  /** The pickup at which the vehicle waits, and any other that it has come to and not settled. */
  get waitingFor() {
    return this.stops.filter((stop) => stop.arrivedAt && !stop.done);
  }

  get next(): Item | undefined {
    return this.waitingFor[0] ?? this.ahead[0] ?? this.aboard[0];
  }

  /** The latest comes last. */
  get reports() {
    const { rest } = this;
    const own = rest && this.breakFrom(rest.time);
    const reports = this.items.flatMap((item) =>
      // By the time of its tap, which the service may have put off.
      reportsOf(rest && item === own ? { ...item, time: millis(rest.time) } : item),
    );
    if (rest?.until) reports.push({ kind: "break_ended", time: millis(rest.until) });
    return reports.sort((one, other) => one.time - other.time);
  }

  get mayRest() {
    const count = (kind: Stop["kind"]) =>
      this.stops.filter((stop) => stop.kind === kind && !stop.missed && (stop.done || stop.passed)).length;
    return this.stops.some((stop) => stop.done) && count("pickup") <= count("dropoff");
  }

  get plannedBreak() {
    return this.ahead.find(isBreak);
  }

  get breakMin() {
    const planned = this.plannedBreak;
    return planned ? (planned.until - planned.time) / MINUTE : USUAL_BREAK_MIN;
  }

  /** The break that the driver is on. One that was begun on this phone lasts until it is ended here. */
  restingAt(now: number) {
    const pause = lastOf(this.items.filter(isBreak).filter(({ done }) => done));
    if (!pause || lastOf(this.reports)?.kind !== "break") return undefined;
    return now < pause.until || (this.rest && pause === this.breakFrom(this.rest.time)) ? pause : undefined;
  }

  stop(request: string, kind: Stop["kind"]) {
    return this.stops.find((stop) => stop.request === request && stop.kind === kind);
  }

  private breakFrom(time: string) {
    const putOff = (pause: Break) => pause.time - millis(time);
    return this.items
      .filter(isBreak)
      .find((pause) => pause.done && putOff(pause) > -1000 && putOff(pause) < BREAK_PUT_OFF_MS);
  }

  private insert(stop: Stop) {
    const comesFirst = (item: Item) =>
      item.time <= stop.time || (!stop.done && item.done) || (isStop(item) && item.request === stop.request);
    this.items.splice(this.items.map(comesFirst).lastIndexOf(true) + 1, 0, stop);
  }

  private apply(action: Action) {
    if (action.type === "event" || action.type === "undo_event") this.applyToStop(action);
    if (action.type === "break") this.applyToBreak(action);
    if (action.type === "reading") this.readings.set(millis(action.time), action.km);
    if (action.type === "undo_break") {
      const taken = this.breakFrom(action.time);
      this.items = this.items.filter((item) => item !== taken);
    }
  }

  private applyToStop(action: Extract<Action, { request: string }>) {
    const stop = this.stop(action.request, stopKindOf(action.kind));
    if (!stop) return;
    const report = action.type === "event" ? action : null;
    stop.passed = false;
    if (action.kind === "arrived") stop.arrivedAt = report && millis(report.time);
    else if (!report) Object.assign(stop, { done: false, missed: false });
    else Object.assign(stop, { done: true, missed: report.kind === "no_show", time: millis(report.time) });
    for (const each of this.stops)
      if (each.request === stop.request) each.seats = report?.party ?? each.seats;
  }

  private applyToBreak(action: Extract<Action, { type: "break" }>) {
    const [time, taken] = [millis(action.time), this.breakFrom(action.time)];
    const until = action.until ? millis(action.until) : time + action.minutes * MINUTE;
    if (taken) {
      taken.until = until;
      return;
    }
    const at = this.items.map(({ done }) => done).lastIndexOf(true) + 1;
    this.items.splice(at, this.items[at]?.kind === "break" ? 1 : 0, {
      kind: "break",
      done: true,
      time,
      until,
    });
  }
}

export const runOf = (state: Stored, taps = state.taps) => state.run && new Run(state.run, state, taps);

export const stopOf = (stop: FormerStop): Stop => ({
  ...stop,
  time: millis(stop.time),
  arrivedAt: stop.arrived_at ? millis(stop.arrived_at) : null,
  done: stop.state === "reported",
});

function itemsOf({ stops, breaks, no_shows }: SentRun) {
  const items: Item[] = stops.map(stopOf);
  for (const { after, start_time, end_time, reported } of [...breaks].reverse())
    items.splice(after, 0, {
      kind: "break",
      time: millis(start_time),
      until: millis(end_time),
      done: reported,
    });
  for (const stop of no_shows.map(stopOf))
    items.splice(items.filter(({ time }) => time <= stop.time).length, 0, { ...stop, missed: true });
  const heard = items.map((item) => item.done || (isStop(item) && item.arrivedAt !== null));
  return items.map((item, k) => ({ ...item, passed: !heard[k] && k < heard.lastIndexOf(true) }));
}

function reportsOf(item: Item): Report[] {
  if (isBreak(item)) return item.done ? [{ kind: "break", time: item.time }] : [];
  const outcome = item.missed ? "no_show" : item.kind === "pickup" ? "picked_up" : "dropped_off";
  const arrival: Report[] = item.arrivedAt ? [{ kind: "arrived", time: item.arrivedAt, stop: item }] : [];
  return item.done ? [...arrival, { kind: outcome, time: item.time, stop: item }] : arrival;
}
