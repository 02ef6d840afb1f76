// Sends the taps in order, each until it is answered, and then reads the run again.

import { prose } from "../../dashboard/js/lib/format.js";
import { changesBetween } from "./changes.js";
import { keep, kept } from "./kept.js";
import { takePosition } from "./position.js";
import { vehiclePath } from "./taps.js";

const PATIENCE_MS = 20_000;
const CLOCK_TOLERANCE_MS = 30_000;
const AROUND_THE_ROUND_MS = 12 * 3_600_000;

class NoSignal extends Error {}
class LinkEnded extends Error {}

export const signal = { lost: false };
let running = false;
let wanted = false;

export async function sync() {
  wanted = true;
  if (running) return;
  running = true;
  try {
    while (wanted) {
      wanted = false;
      await syncOnce();
    }
  } finally {
    running = false;
  }
}

async function syncOnce() {
  const { token, ended, run } = kept();
  if (!token || ended) return;
  try {
    const path = run ? vehiclePath(run) : await ownPath(token);
    for (let tap; (tap = kept().taps.find((each) => !each.sent));) await sendTap(tap, token, path);
    await readRun(token, path);
    const position = takePosition();
    if (position) await call(token, `${path}/position`, { method: "POST", body: position });
    signal.lost = false;
  } catch (error) {
    if (error instanceof NoSignal) signal.lost = true;
    else if (!(error instanceof LinkEnded)) throw error;
    else if (kept().token === token) keep({ ended: true, run: null, changes: [], sharing: false });
  }
  dispatchEvent(new Event("kept"));
}

async function ownPath(token) {
  const { body } = await call(token, "me");
  return vehiclePath({ round: body.round_id, vehicle: body.vehicle });
}

/** A new link for the same run sends what the old one could not. A tap of another run keeps its own. */
async function sendTap(tap, token, path) {
  if (!navigator.onLine) throw new NoSignal();
  amend(tap, { tried: true });
  const { ok, body } = await call(tap.run === path ? token : tap.token, tap.path, tap);
  if (ok) return amend(tap, { sent: true });
  const { taps, refusals } = kept();
  if (!taps.some(({ id }) => id === tap.id)) return;
  const cause = body.errors?.[0]?.cause ?? body.detail;
  const refusal = { label: tap.label, at: tap.at, cause: prose(tap.effect.km >= 0 ? `it ${cause}` : cause) };
  keep({ taps: taps.filter(({ id }) => id !== tap.id), refusals: [...refusals, refusal] });
}

function amend({ id }, fields) {
  keep({ taps: kept().taps.map((tap) => (tap.id === id ? { ...tap, ...fields } : tap)) });
}

/** A tap is dropped only once a reading of the run shows it, so that the page never steps back. */
async function readRun(token, path) {
  const shown = kept().taps.filter((tap) => tap.sent);
  const { ok, status, body: run, date } = await call(token, `${path}/run`);
  if (!ok) throw [403, 404].includes(status) ? new LinkEnded() : new NoSignal();
  const before = kept();
  if (before.token !== token) return;
  const own = shown.some(({ effect }) => ["stop", "break"].includes(effect.on));
  const changes = before.run ? [...changesBetween(before.run, run, { own })] : [];
  if (changes.length) navigator.vibrate?.([200, 100, 200]);
  keep({
    run,
    taps: before.taps.filter((tap) => !shown.some(({ id }) => id === tap.id)),
    changes: [...new Set([...before.changes, ...changes])],
    behindMs: behind(run, date),
  });
}

/** Far outside its hours a round is being rehearsed, and the phone's clock is left alone. */
function behind({ start, end }, date) {
  const near = Date.parse(start) - AROUND_THE_ROUND_MS < date && date < Date.parse(end) + AROUND_THE_ROUND_MS;
  return near && Math.abs(date - Date.now()) > CLOCK_TOLERANCE_MS ? date - Date.now() : 0;
}

/** Only the service's own answer settles a call. A proxy's or a hotspot's page is as good as no signal. */
async function call(token, path, { method = "GET", body, id } = {}) {
  const headers = {
    Authorization: `Bearer ${token}`,
    "Content-Type": "application/json",
    ...(id && { "Idempotency-Key": id }),
  };
  let reply, answer;
  try {
    const options = { method, headers, body: JSON.stringify(body), signal: AbortSignal.timeout(PATIENCE_MS) };
    reply = await fetch(`../v1/${path}`, options);
    answer = reply.status === 204 ? {} : await reply.json();
  } catch {
    throw new NoSignal();
  }
  if (reply.status === 429 || reply.status >= 500 || (!reply.ok && !answer.detail)) throw new NoSignal();
  if (reply.status === 401 && token === kept().token) throw new LinkEnded();
  return { ok: reply.ok, status: reply.status, body: answer, date: Date.parse(reply.headers.get("Date")) };
}
