// The run as the driver sees it: what the service last sent, with the taps that it does not show yet.

import { Clock, MINUTE } from "../../dashboard/js/lib/clock.js";
import { EVENT_NAMES, nameOf, vehiclePath } from "./taps.js";

const USUAL_BREAK_MIN = 30;

export const keyOf = (item) => `${item.kind} ${item.request ?? ""}`;

/** `items` are its stops and breaks in order, each with its `time` in milliseconds, and `done` if reported. */
export class Run {
  constructor(sent, taps) {
    Object.assign(this, { sent, clock: new Clock(sent), items: itemsOf(sent) });
    this.readings = new Map(sent.odometer.map(({ km, time }) => [Date.parse(time), km]));
    const lastHeard = this.items.findLastIndex((item) => item.done || item.arrivedAt);
    for (const item of this.items.slice(0, Math.max(lastHeard, 0)))
      item.passed = !item.done && !item.arrivedAt;
    for (const { effect, run } of taps) if (run === vehiclePath(sent)) this.#apply(effect);
    const missed = new Set(this.items.filter((item) => item.missed).map((item) => item.request));
    this.items = this.items.filter((item) => item.kind !== "dropoff" || !missed.has(item.request));
  }

  get ahead() {
    return this.items.filter((item) => !item.done && !item.passed);
  }

  /** The stops that the vehicle has gone past without a report. */
  get passed() {
    return this.items.filter((item) => !item.done && item.passed && item.request);
  }

  get next() {
    return this.ahead.find((item) => item.arrivedAt) ?? this.ahead[0];
  }

  /** Each has its `item`, `kind`, `time` and `label`. The latest comes last. */
  get reports() {
    return this.items.flatMap(reportsOf).sort((a, b) => a.time - b.time);
  }

  get mayRest() {
    const count = (kind) =>
      this.items.filter((item) => item.kind === kind && !item.missed && (item.done || item.passed)).length;
    return this.items.some((item) => item.done) && count("pickup") <= count("dropoff");
  }

  get breakMin() {
    const planned = this.ahead.find((item) => item.kind === "break");
    return planned ? (planned.until - planned.time) / MINUTE : USUAL_BREAK_MIN;
  }

  #apply(effect) {
    if (effect.on === "stop") this.#applyToStop(effect);
    if (effect.on === "break") this.#applyToBreak(effect);
    if (effect.on === "odometer") this.readings.set(Date.parse(effect.time), effect.km);
  }

  #applyToStop({ request, kind, time, party, undone }) {
    const key = keyOf({ request, kind: kind === "dropped_off" ? "dropoff" : "pickup" });
    const stop = this.items.find((item) => keyOf(item) === key);
    if (!stop) return;
    stop.passed = false;
    if (kind === "arrived") stop.arrivedAt = undone ? null : Date.parse(time);
    else if (undone) Object.assign(stop, { done: false, missed: false });
    else Object.assign(stop, { done: true, missed: kind === "no_show", time: Date.parse(time) });
    for (const item of this.items) if (item.request === request) item.seats = party ?? item.seats;
  }

  #applyToBreak({ kind, time, minutes, until, undone }) {
    const taken = this.items.findLast((item) => item.kind === "break" && item.done);
    if (undone) this.items = this.items.filter((item) => item !== taken);
    else if (kind === "end") Object.assign(taken ?? {}, { until: Date.parse(until) });
    else {
      const at = this.items.findLastIndex((item) => item.done) + 1;
      const pause = {
        kind: "break",
        done: true,
        time: Date.parse(time),
        until: Date.parse(time) + minutes * MINUTE,
      };
      this.items.splice(at, this.items[at]?.kind === "break" ? 1 : 0, pause);
    }
  }
}

function itemsOf({ stops, breaks, no_shows: noShows }) {
  const item = (stop) => ({
    ...stop,
    time: Date.parse(stop.time),
    arrivedAt: stop.arrived_at && Date.parse(stop.arrived_at),
    done: stop.state === "reported",
  });
  const items = stops.map(item);
  for (const { after, start_time: start, end_time: end, reported } of [...breaks].reverse())
    items.splice(after, 0, {
      kind: "break",
      time: Date.parse(start),
      until: Date.parse(end),
      done: reported,
    });
  for (const stop of noShows.map(item))
    items.splice(items.findLastIndex(({ time }) => time <= stop.time) + 1, 0, { ...stop, missed: true });
  return items;
}

function reportsOf(item) {
  if (item.kind === "break")
    return item.done ? [{ item, kind: "start", time: item.time, label: "Break" }] : [];
  const report = (kind, time) => ({ item, kind, time, label: `${EVENT_NAMES[kind]}: ${nameOf(item)}` });
  const outcome = item.missed ? "no_show" : item.kind === "pickup" ? "picked_up" : "dropped_off";
  return [
    item.arrivedAt && report("arrived", item.arrivedAt),
    item.done && report(outcome, item.time),
  ].filter(Boolean);
}
