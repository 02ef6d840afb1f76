// What a driver must be told of the difference between the run that they saw and the one that has come.

import { MINUTE, millis } from "../shared/clock";
import { keyOf, type Run, type Stop, stopKindOf } from "./run";
import { type Action, type Change, requestOf } from "./stored";

const WORTH_TELLING_MS = 5 * MINUTE;
const DETAILS = ["seats", "wheelchairs", "needs", "private", "rider", "notes", "fare"] as const;

/** `before` already shows the driver's `own` taps, so only the delay that those caused has to be allowed for. */
export function* changesBetween(before: Run, after: Run, own: Action[]): Generator<Change> {
  if (before.sent.out_of_service !== after.sent.out_of_service)
    yield { type: after.sent.out_of_service ? "out_of_service" : "in_service" };
  if (before.sent.crew?.vehicle !== after.sent.crew?.vehicle) yield { type: "van" };
  const delay = Math.max(0, ...own.map((action) => delayOf(before, action)));
  const moved = (was: number, is: number) => Math.max(was - is, is - was - delay) >= WORTH_TELLING_MS;
  // Taking a pickup back brings back the seats that were booked.
  const undone = own.filter(({ type }) => type === "undo_event").map(requestOf);

  for (const { request, kind, held } of before.stops) {
    const now = after.stop(request, kind);
    if (kind === "pickup" && !held && (!now || now.held)) yield { type: "removed", request };
  }
  for (const stop of after.stops) {
    const old = before.stop(stop.request, stop.kind);
    if (old && !old.held && !stop.held)
      yield* stopChanges(undone.includes(stop.request) ? { ...old, seats: stop.seats } : old, stop, moved);
    else if (stop.kind === "pickup" && !stop.held) yield { type: "added", request: stop.request };
  }
  const order = (run: Run, other: Run) => {
    const open = (stop?: Stop) => stop && !stop.done && !stop.arrivedAt && !stop.held;
    const stops = run.stops.filter((stop) => open(stop) && open(other.stop(stop.request, stop.kind)));
    return stops.map(keyOf);
  };
  if (differ(order(before, after), order(after, before))) yield { type: "order" };
  const [was, is] = [before.plannedBreak, after.plannedBreak];
  if (is && (!was || moved(was.time, is.time))) yield { type: "break" };
}

/** A newer change replaces those that it outdates. A time is compared with the one that the driver last saw. */
export function withChange(changes: Change[], change: Change) {
  const topic = (each: Change) =>
    each.type.endsWith("_service") ? "service" : [each.type, "kind" in each && each.kind].join();
  const aboutTheSame = (old: Change) => requestOf(old) === requestOf(change);
  const same = changes.find((old) => aboutTheSame(old) && topic(old) === topic(change));
  if (same && change.type === "time") return changes;
  const outdatesAll = change.type === "added" || change.type === "removed";
  return [...changes.filter((old) => old !== same && !(outdatesAll && aboutTheSame(old))), change];
}

function* stopChanges(old: Stop, stop: Stop, moved: (was: number, is: number) => boolean): Generator<Change> {
  const { request, kind } = stop;
  if (old.done !== stop.done) yield { type: stop.done ? "reported" : "reopened", request, kind };
  if (old.done || stop.done) return;
  if (differ(old.place, stop.place)) yield { type: "place", request, kind };
  if (!stop.arrivedAt && !stop.passed && moved(old.time, stop.time))
    yield { type: "time", request, kind, was: old.time };
  if (kind === "pickup" && DETAILS.some((field) => differ(old[field], stop[field])))
    yield { type: "party", request };
}

/** By how much a tap can have moved the later stops. */
function delayOf({ sent }: Run, action: Action) {
  if (action.type === "break")
    return action.until ? millis(action.until) - millis(action.time) : action.minutes * MINUTE;
  if (action.type !== "event") return 0;
  const kind = stopKindOf(action.kind);
  const planned = sent.stops.find((stop) => stop.request === action.request && stop.kind === kind);
  return planned ? millis(action.time) - millis(planned.time) : 0;
}

const differ = (one: unknown, other: unknown) => JSON.stringify(one) !== JSON.stringify(other);
