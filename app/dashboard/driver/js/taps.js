// What a driver's tap reports. It is kept with its time first, and sent when there is a signal.

import { keep, kept, trueTime } from "./kept.js";

export const EVENT_NAMES = {
  arrived: "Arrived",
  picked_up: "Picked up",
  dropped_off: "Dropped off",
  no_show: "No-show",
};

export const nameOf = (stop) => stop.rider?.name ?? stop.rider_id ?? stop.request;
export const vehiclePath = (run) => `rounds/${run.round}/vehicles/${encodeURIComponent(run.vehicle)}`;
export const toSecond = (time = trueTime()) => new Date(time).toISOString().replace(/\.\d+/, "");

const eventsPath = (stop) => `rounds/${kept().run.round}/requests/${encodeURIComponent(stop.request)}/events`;
const ownPath = (part) => `${vehiclePath(kept().run)}/${part}`;

/** `id` is its Idempotency-Key. `effect` is what the page shows of it meanwhile: see run.js. */
function tap(label, method, path, body, effect) {
  const { token, run, taps } = kept();
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const made = { id, label, at: toSecond(), method, path, body, effect, token, run: vehiclePath(run) };
  keep({ taps: [...taps, made] });
  dispatchEvent(new Event("tapped"));
}

export function report(stop, kind, party) {
  const body = { kind, time: toSecond(), party };
  const effect = { on: "stop", request: stop.request, ...body };
  tap(`${EVENT_NAMES[kind]}: ${nameOf(stop)}`, "POST", eventsPath(stop), body, effect);
}

export function startBreak(minutes) {
  const time = toSecond();
  tap("Break", "POST", ownPath("breaks"), { time }, { on: "break", kind: "start", time, minutes });
}

export function endBreak(pause) {
  const body = { time: toSecond(pause.time), until: toSecond(Math.max(trueTime(), pause.time)) };
  tap("End of break", "POST", ownPath("breaks"), body, { on: "break", kind: "end", until: body.until });
}

/** `item` is the stop or break that was reported. A tap that has never left the phone is only forgotten. */
export function undo({ item, kind, label }) {
  const { taps } = kept();
  const last = taps.at(-1);
  const effect = { on: item.request ? "stop" : "break", request: item.request, kind };
  const same = (other) => !other.undone && other.kind === kind && other.request === item.request;
  if (last && !last.tried && same(last.effect)) return keep({ taps: taps.slice(0, -1) });
  const path = item.request ? `${eventsPath(item)}/${kind}` : ownPath(`breaks?time=${toSecond(item.time)}`);
  tap(`Undo ${label}`, "DELETE", path, undefined, { ...effect, undone: true });
}

/** With the `time` of an earlier reading, it corrects that one. */
export function reportOdometer(km, time = toSecond()) {
  tap("Odometer", "POST", ownPath("odometer"), { km, time }, { on: "odometer", km, time });
}

export const withdrawPosition = () => tap("Stop sharing", "DELETE", ownPath("position"), undefined, {});
