// Sends the taps in order, each until the service has answered it, and then reads the run again.

import { computed, signal } from "@preact/signals";
import { ApiError, createClient, isAbort } from "../shared/api";
import { MINUTE, millis } from "../shared/clock";
import { endLink, switchTo } from "./link";
import { takePosition } from "./position";
import { received } from "./receive";
import { isWaiting, type Link, read, type SentRun, sameRun, store, stored, type Tap, tick } from "./stored";

const PATIENCE_MS = 20_000;
const CLOCK_TOLERANCE_MS = 30_000;
const AROUND_THE_ROUND_MS = 12 * 60 * MINUTE;
const VEHICLE = "/v1/rounds/{round_id}/vehicles/{vehicle}";
const EVENTS = "/v1/rounds/{round_id}/requests/{request_id}/events";

/** How the last try went. `failing`: something answers, but not with a yes or a no. */
export const connection = signal<"unknown" | "good" | "none" | "failing">("unknown");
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

export function syncOnEveryTap() {
  const work = computed(() => {
    const { newToken, taps } = stored.value;
    return [newToken, ...taps.filter(isWaiting).map(({ id }) => id)].join(" ").trim();
  });
  work.subscribe((anything) => anything && sync());
}

async function syncOnce() {
  try {
    const { newToken } = read();
    if (newToken) await openLink(newToken);
    const { link, taps } = read();
    if (!link) return;
    // A tap that has not been tried can be undone on the phone alone, so none is spent on finding a signal.
    if (connection.peek() !== "good" && taps.some(isWaiting)) await whose(link.token);
    try {
      await sendTaps(link);
    } catch (error) {
      // A tap that the service fails on must not hide changes to the run.
      if (error instanceof ApiError && error.status) await readRun(link);
      throw error;
    }
    await readRun(link);
    connection.value = "good";
    await sendSeen(link);
    const body = takePosition();
    if (body)
      await ask(link.token, (api, signal) =>
        api.post(`${VEHICLE}/position`, { path: pathOf(link), body, signal }),
      );
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    connection.value = error.status ? "failing" : "none";
  }
}

/** A run that came while the screen was off, or whose changes still wait for a tap, has not been seen. */
export function noteSeen() {
  const { run, changes, seen } = read();
  if (document.hidden || !run?.version || changes.length || run.version === seen?.version) return;
  store({ seen: { version: run.version, sent: false } });
  sync();
}

async function sendSeen(link: Link) {
  const { seen, link: held } = read();
  if (!seen || seen.sent || held?.token !== link.token) return;
  const body = { version: seen.version };
  await ask(link.token, (api, signal) => api.post(`${VEHICLE}/seen`, { path: pathOf(link), body, signal }));
  if (read().seen?.version === seen.version) store({ seen: { ...seen, sent: true } });
}

async function openLink(token: string) {
  const caller = await whose(token);
  if (caller instanceof ApiError || read().newToken !== token) return;
  switchTo({ token, round: caller.round_id ?? "", vehicle: caller.vehicle ?? "" });
}

const whose = (token: string) => ask(token, (api, signal) => api.get("/v1/me", { signal }));

/** A new link for the same run sends what the old one could not. A tap of another run keeps its own. */
async function sendTaps(link: Link) {
  for (let tap = read().taps.find(isWaiting); tap && read().link; tap = read().taps.find(isWaiting)) {
    const own = sameRun(tap.link, link);
    mark(tap, "tried");
    const answer = await send(tap, own ? link.token : tap.link.token);
    const nothingToUndo = (error: ApiError) => error.status === 404 && tap?.action.type.startsWith("undo");
    if (!(answer instanceof ApiError) || nothingToUndo(answer)) mark(tap, "recorded");
    else if (answer.status === 401 && own) return;
    else refuse(tap, answer);
  }
}

/** A repeat must have the very same body, its fields in this order, or the service refuses the key. */
function send({ id, link, action }: Tap, token: string) {
  return ask<unknown>(token, (api, signal) => {
    const [path, common] = [pathOf(link), { signal, headers: { "Idempotency-Key": id } }];
    switch (action.type) {
      case "event": {
        const { request, kind, time, party } = action;
        const ids = { round_id: link.round, request_id: request };
        return api.post(EVENTS, { ...common, path: ids, body: { kind, time, party } });
      }
      case "undo_event": {
        const ids = { round_id: link.round, request_id: action.request, kind: action.kind };
        return api.delete(`${EVENTS}/{kind}`, { ...common, path: ids });
      }
      case "break":
        return api.post(`${VEHICLE}/breaks`, {
          ...common,
          path,
          body: { time: action.time, until: action.until },
        });
      case "undo_break":
        return api.delete(`${VEHICLE}/breaks`, { ...common, path, query: { time: action.time } });
      case "reading":
        return api.post(`${VEHICLE}/odometer`, {
          ...common,
          path,
          body: { km: action.km, time: action.time },
        });
      case "stop_sharing":
        return api.delete(`${VEHICLE}/position`, { ...common, path });
    }
  });
}

function mark({ id }: Tap, state: Tap["state"]) {
  store({ taps: read().taps.map((tap) => (tap.id === id ? { ...tap, state } : tap)) });
}

/** Another tab may have had the same answer. */
function refuse(tap: Tap, { status, faults, message }: ApiError) {
  const cause = status === 401 ? "its link has ended" : (faults[0]?.cause ?? message);
  store({ refusals: [...read().refusals.filter((other) => other.tap.id !== tap.id), { tap, cause }] });
  mark(tap, "refused");
}

/** A tap is dropped only once a run that follows its answer has come, so that the page never steps back. */
async function readRun(link: Link) {
  const answered = read().taps.filter((tap) => !isWaiting(tap));
  const answer = await ask(link.token, async (api, signal) => {
    const response = await api.open(`${VEHICLE}/run`, { path: pathOf(link), signal });
    const run: SentRun = await response.json().catch(() => Promise.reject(new ApiError(0, {})));
    return { run, date: Date.parse(response.headers.get("Date") ?? "") };
  });
  if (answer instanceof ApiError) {
    if ([401, 403, 404].includes(answer.status)) return endLink(link.token);
    throw answer;
  }
  const state = read();
  if (state.link?.token !== link.token) return;
  const behindMs = behind(answer.run, answer.date);
  const changed = received(state, answer.run, answered);
  store({ ...changed, behindMs, readAt: Date.now() + behindMs });
  tick();
  if (changed.changes?.some((change) => !state.changes.includes(change)))
    navigator.vibrate?.([200, 100, 200]);
}

/** Far outside its hours a round is being rehearsed, and the phone's clock is left alone. */
function behind({ start, end }: SentRun, date: number) {
  const near = millis(start) - AROUND_THE_ROUND_MS < date && date < millis(end) + AROUND_THE_ROUND_MS;
  return near && Math.abs(date - Date.now()) > CLOCK_TOLERANCE_MS ? date - Date.now() : 0;
}

/** Gives the reply or the service's own refusal, and throws all that may pass, such as a hotspot's page. */
async function ask<Reply>(
  token: string,
  call: (api: ReturnType<typeof createClient>, signal: AbortSignal) => Promise<Reply>,
): Promise<Reply | ApiError> {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), PATIENCE_MS);
  try {
    return await call(
      createClient(() => token),
      patience.signal,
    );
  } catch (error) {
    if (isAbort(error)) throw new ApiError(0, {});
    const isRefusal =
      error instanceof ApiError && error.problem.detail && !error.mayPass && error.status !== 408;
    if (!isRefusal) throw error;
    if (error.status === 401) endLink(token);
    return error;
  } finally {
    clearTimeout(timer);
  }
}

const pathOf = ({ round, vehicle }: Link) => ({ round_id: round, vehicle });
