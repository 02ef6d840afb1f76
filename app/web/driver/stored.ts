// All that the phone remembers across a reload. Only `run` and `former` hold riders' details.

import { signal } from "@preact/signals";
import type { Input, Output } from "../shared/api";

export type SentRun = Output<"VehicleRun">;
export type SentStop = SentRun["stops"][number];
export type EventKind = Input<"Report">["kind"];

export interface Link {
  token: string;
  round: string;
  vehicle: string;
}

export type Action =
  | { type: "event"; request: string; kind: EventKind; time: string; party?: number }
  | { type: "undo_event"; request: string; kind: EventKind }
  /** Sent again with `until`, it ends the break. Sent once more without, it takes the end back. */
  | { type: "break"; time: string; minutes: number; until?: string }
  | { type: "undo_break"; time: string }
  | { type: "reading"; km: number; time: string }
  | { type: "stop_sharing" };

export interface Tap {
  /** Its Idempotency-Key. */
  id: string;
  at: string;
  link: Link;
  action: Action;
  /** `tried`: it may have arrived. Once `recorded` or `refused`, it waits for the next reading of the run. */
  state: "new" | "tried" | "recorded" | "refused";
}

export interface Refusal {
  tap: Tap;
  cause: string;
}

export type Change =
  | { type: "out_of_service" | "in_service" | "order" | "break" | "van" }
  | { type: "added" | "removed" | "party"; request: string }
  | { type: "place" | "reported" | "reopened"; request: string; kind: SentStop["kind"] }
  | { type: "time"; request: string; kind: SentStop["kind"]; was: number };

/** `forgotten`: its rider may have been erased, so their details have been taken out. */
export type FormerStop = SentStop & { forgotten?: boolean };

export interface Stored {
  link: Link | null;
  /** A token that was scanned or pasted, until the service has said whose it is. */
  newToken: string | null;
  /** The latest token was refused: it is mistyped, revoked or has expired. */
  tokenRefused: boolean;
  /** As the service last sent it, at `readAt`. */
  run: SentRun | null;
  readAt: number;
  /** The stops of riders who have left the run, for as long as something here refers to them. */
  former: FormerStop[];
  /** The requests among those whose rider this driver has come for, or has on board. */
  held: string[];
  /** Those that `run` does not show yet, in order. */
  taps: Tap[];
  /** Like `changes`, they stay until the driver has seen them. */
  refusals: Refusal[];
  changes: Change[];
  /** The latest break that was tapped here. The service does not say whether a break has been ended. */
  rest: { time: string; minutes: number; until?: string } | null;
  /** The latest version that was on the screen with its changes confirmed, and whether the service knows. */
  seen: { version: number; sent: boolean } | null;
  sharing: boolean;
  /** How far the phone's clock is behind the service's. */
  behindMs: number;
}

export const WITHOUT_A_RUN = {
  run: null,
  former: [],
  held: [],
  changes: [],
  rest: null,
  seen: null,
  sharing: false,
};

const ITEM = "microtransit.driver.2";
const NOTHING: Stored = {
  ...WITHOUT_A_RUN,
  link: null,
  newToken: null,
  tokenRefused: false,
  readAt: 0,
  taps: [],
  refusals: [],
  behindMs: 0,
};

/** Read afresh for every change, since two tabs may share it. */
export const read = (): Stored => ({ ...NOTHING, ...JSON.parse(localStorage.getItem(ITEM) ?? "{}") });

/** For the views. */
export const stored = signal(read());

export function store(changes: Partial<Stored>) {
  const changed = { ...read(), ...changes };
  localStorage.setItem(ITEM, JSON.stringify(changed));
  stored.value = changed;
}

addEventListener("storage", () => {
  stored.value = read();
});

export const trueTime = (phoneTime = Date.now()) => phoneTime + stored.peek().behindMs;

export const toSecond = (time = trueTime()) => new Date(time).toISOString().replace(/\.\d+/, "");

/** The true time, for the views. */
export const now = signal(trueTime());

export function tick() {
  now.value = trueTime();
}

export const sameRun = (one: Omit<Link, "token">, other: Omit<Link, "token"> | null) =>
  one.round === other?.round && one.vehicle === other.vehicle;

export const requestOf = (about: Action | Change) => ("request" in about ? about.request : null);

export const isWaiting = (tap: Tap) => tap.state === "new" || tap.state === "tried";
