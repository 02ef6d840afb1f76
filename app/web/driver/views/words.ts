// How the page words reports and changes. Riders are named as they are shown, from the run, and never stored.

import type { Moment } from "../../shared/clock";
import { clockTime, distance, placeName, stopName, vanName } from "../../shared/format";
import { type Report, type Run, type Stop, stopKindOf, stopOf } from "../run";
import { type Action, type Change, stored } from "../stored";

export const EVENT_NAMES = {
  arrived: "Arrived",
  picked_up: "Picked up",
  dropped_off: "Dropped off",
  no_show: "No-show",
};

/** Without a run there is no zone but the phone's. */
export const timeOf = (moment: Moment, run: Run | null) =>
  run?.clock.time(moment) ?? clockTime(new Date(moment).toTimeString());

export function nameOf(stop: Stop, run: Run | null) {
  if (!stop.forgotten) return stop.rider?.name ?? stop.rider_id ?? stop.request;
  return `the ${timeOf((findStop(stop.request, "pickup", run) ?? stop).time, run)} rider`;
}

export const reportLabel = (report: Report, run: Run) =>
  "stop" in report
    ? `${EVENT_NAMES[report.kind]}: ${nameOf(report.stop, run)}`
    : { break: "Break", break_ended: "End of break" }[report.kind];

export function actionLabel(action: Action, run: Run | null) {
  switch (action.type) {
    case "event":
    case "undo_event": {
      const stop = findStop(action.request, stopKindOf(action.kind), run);
      const label = `${EVENT_NAMES[action.kind]}: ${stop ? nameOf(stop, run) : `trip ${action.request}`}`;
      return action.type === "event" ? label : `Undo ${label}`;
    }
    case "break":
      return action.until ? "End of break" : "Break";
    case "undo_break":
      return "Undo Break";
    case "reading":
      return `Odometer ${distance(action.km, 1)}`;
    case "stop_sharing":
      return "Stop sharing your position";
  }
}

/** Null for one that has been overtaken. */
export function changeLine(change: Change, run: Run) {
  const { clock, plannedBreak } = run;
  if (!("request" in change))
    return {
      out_of_service: "You are out of service: pick up nobody else.",
      in_service: "You are back in service.",
      van: run.sent.crew ? `Your van is now ${vanName(run.sent.crew)}.` : null,
      order: "Your stops are in a new order.",
      break: plannedBreak ? `Your break is now at ${clock.time(plannedBreak.time)}.` : null,
    }[change.type];
  const stop = findStop(change.request, "kind" in change ? change.kind : "pickup", run);
  if (!stop) return null;
  const [name, time] = [nameOf(stop, run), clock.time(stop.time)];
  const what = `${stopName(stop.kind)} of ${name}`;
  switch (change.type) {
    case "added":
      return `New: ${name} at ${time}, from ${placeName(stop.place)}.`;
    case "removed":
      return stop.forgotten ? `Off your run: ${name}.` : `Off your run: ${name}, who was at ${time}.`;
    case "place":
      return `${what} is now at ${placeName(stop.place)}.`;
    case "time":
      return `${what}: now ${time}, was ${clock.time(change.was)}.`;
    case "party":
      return `${name}: the party or the notes have changed.`;
    case "reported":
      return stop.missed ? `Marked as a no-show: ${name}.` : `${what} was recorded for you.`;
    case "reopened":
      return `${what} is to be made after all.`;
  }
}

function findStop(request: string, kind: Stop["kind"], run: Run | null) {
  const former = stored.value.former.find((stop) => stop.request === request && stop.kind === kind);
  return run?.stop(request, kind) ?? (former && stopOf(former));
}
