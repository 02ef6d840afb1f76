// What a driver's tap reports. It is stored with its time first, and sent when there is a signal.

import { MINUTE } from "../shared/clock";
import { type Break, lastOf, type Report, type Stop } from "./run";
import { type Action, type EventKind, read, type Stored, store, tick, toSecond, trueTime } from "./stored";

function tap(action: Action, changes: Partial<Stored> = {}) {
  const { link, taps } = read();
  if (!link) return;
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  tick();
  store({ ...changes, taps: [...taps, { id, at: toSecond(), link, action, state: "new" }] });
}

export function report({ request }: Stop, kind: EventKind, party?: number) {
  tap({ type: "event", request, kind, time: toSecond(), party });
}

export function startBreak(minutes: number) {
  const rest = { time: toSecond(), minutes };
  tap({ type: "break", ...rest }, { rest });
}

/** `began` is the time of its report. */
export function endBreak(pause: Break, began: number, until = trueTime()) {
  const minutes = (pause.until - pause.time) / MINUTE;
  const rest = { time: toSecond(began), minutes, until: toSecond(Math.max(until, began)) };
  tap({ type: "break", ...rest }, { rest });
}

export function undo(report: Report) {
  const { rest } = read();
  if ("stop" in report) {
    const { request } = report.stop;
    const made = (last: Action) =>
      last.type === "event" && last.request === request && last.kind === report.kind;
    takeBack(made, { type: "undo_event", request, kind: report.kind });
  } else if (report.kind === "break_ended" && rest) {
    const begun = { time: rest.time, minutes: rest.minutes };
    takeBack((last) => last.type === "break" && !!last.until, { type: "break", ...begun }, { rest: begun });
  } else {
    // Never only forgotten: the last tap may be one that took up a break which the service already has.
    tap({ type: "undo_break", time: toSecond(report.time) }, { rest: null });
  }
}

/** A tap that has never left the phone is only forgotten. */
function takeBack(made: (last: Action) => boolean, opposite: Action, changes: Partial<Stored> = {}) {
  const { taps } = read();
  const last = lastOf(taps);
  if (last?.state === "new" && made(last.action)) store({ ...changes, taps: taps.slice(0, -1) });
  else tap(opposite, changes);
}

/** With the `time` of an earlier reading, it corrects that one. */
export function reportOdometer(km: number, time = trueTime()) {
  tap({ type: "reading", km, time: toSecond(time) });
}

export function stopSharing() {
  tap({ type: "stop_sharing" }, { sharing: false });
}

/** For a refusal whose cause has passed. The taps keep their times and their order. */
export function sendRefusedAgain() {
  const { taps, refusals } = read();
  const again = refusals.map(({ tap }) => ({ ...tap, state: "tried" as const }));
  store({ refusals: [], taps: [...again, ...taps.filter(({ state }) => state !== "refused")] });
}
