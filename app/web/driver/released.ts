// Takes over what the page of release 0.1.0 stored on this phone, above all the taps that it had not sent.

import { type Action, type EventKind, read, type SentRun, store, type Tap, WITHOUT_A_RUN } from "./stored";

const ITEM = "microtransit.driver";

interface ReleasedTap {
  id: string;
  at: string;
  token: string;
  /** rounds/ROUND/vehicles/VEHICLE */
  run: string;
  path: string;
  body: { time: string; until?: string; party?: number; km: number };
  effect: { on?: string; undone?: boolean; request: string; kind: EventKind; minutes?: number };
  tried?: boolean;
  sent?: boolean;
}

interface Released {
  token: string | null;
  run: SentRun | null;
  taps: ReleasedTap[];
  sharing: boolean;
  behindMs: number;
}

export function adoptReleasedPage() {
  const released: Released | null = JSON.parse(localStorage.getItem(ITEM) ?? "null");
  if (!released) return;
  const { token, run, taps, sharing, behindMs } = released;
  store({
    ...WITHOUT_A_RUN,
    link: token && run ? { token, round: run.round, vehicle: run.vehicle } : null,
    newToken: run ? null : token,
    run: run && { ...run, moved_away: [] },
    taps: [...read().taps, ...taps.map(tapOf)],
    sharing,
    behindMs,
  });
  localStorage.removeItem(ITEM);
}

function tapOf(tap: ReleasedTap): Tap {
  const [, round = "", , vehicle = ""] = tap.run.split("/").map(decodeURIComponent);
  const state = tap.sent ? "recorded" : tap.tried ? "tried" : "new";
  return { id: tap.id, at: tap.at, link: { token: tap.token, round, vehicle }, action: actionOf(tap), state };
}

function actionOf({ path, body, effect: { on, undone, request, kind, minutes = 0 } }: ReleasedTap): Action {
  if (on === "stop")
    return undone
      ? { type: "undo_event", request, kind }
      : { type: "event", request, kind, time: body.time, party: body.party };
  if (on === "break")
    return undone
      ? { type: "undo_break", time: path.replace(/.*\?time=/, "") }
      : { type: "break", time: body.time, minutes, until: body.until };
  return on === "odometer" ? { type: "reading", km: body.km, time: body.time } : { type: "stop_sharing" };
}
