// Follows a round's status, and reads its plan again whenever that may have changed.

import { EventSourceParserStream } from "eventsource-parser/stream";
import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError, noAnswer } from "../../shared/api";
import { connected, sleep, useRepeated } from "../core/live";
import { api, mayBook } from "../core/session";
import { closeDialogs } from "../ui/dialogs";
import { clearToast } from "../ui/toast";
import type { Day, Status } from "./day";
import { joinDay } from "./join";
import { RoundStore, type Snapshot } from "./store";

const PROVISIONAL_EVERY_S = 4;
const CLOCK_EVERY_MS = 60_000;
/** Riders are erased one at a time. More than this leave a round only by a file. */
const MOST_ERASED = 5;
/** A larger round takes seconds to read, so it is read less often, and without its risk report. */
const MOST_READ_IN_FULL = 5000;
const RESTS_A_READING = 4;

/** The round, kept up to date while the component is shown. Null until it has been read. */
export function useRound(id: string) {
  const [store, setStore] = useState<RoundStore | null>(null);
  const kept = useRef(store);

  function show(snapshot: Snapshot) {
    kept.current ??= new RoundStore(snapshot);
    forgetErased(kept.current.day, snapshot.day);
    kept.current.snapshot.value = snapshot;
    setStore(kept.current);
    connected.value = true;
  }

  useRepeated((signal) => follow({ round_id: id }, () => kept.current?.snapshot.value, show, signal), [id]);
  useEffect(() => {
    const timer = setInterval(() => store && keepTime(store), CLOCK_EVERY_MS);
    return () => clearInterval(timer);
  }, [store]);
  return store;
}

async function follow(
  path: Day["path"],
  shown: () => Snapshot | undefined,
  show: (snapshot: Snapshot) => void,
  signal: AbortSignal,
) {
  let stage: string | undefined;
  let [readUpTo, restsUntil] = [0, 0];
  for await (const status of statuses(path, signal)) {
    const old = shown();
    // A burst of changes costs one reading, which is already newer than the statuses that wait behind it.
    if (old && solveStage(status, old.day) === stage && status.last_change <= readUpTo) {
      show({ ...old, status, progress: extended(old.progress, status) });
      continue;
    }
    if (status.request_count > MOST_READ_IN_FULL) await sleep(restsUntil - performance.now(), signal);
    const began = performance.now();
    const latest = await api.get("/v1/rounds/{round_id}/status", { path, signal });
    const [day, progress] = await Promise.all([
      readDay(path, latest, signal),
      api.get("/v1/rounds/{round_id}/progress", { path, signal }),
    ]);
    show({ status, day, progress: progress.items });
    stage = solveStage(status, day);
    readUpTo = latest.last_change;
    restsUntil = performance.now() + RESTS_A_READING * (performance.now() - began);
  }
  await sleep(500, signal);
}

/** EventSource cannot send a key. */
async function* statuses(path: Day["path"], signal: AbortSignal) {
  const { body } = await api.open("/v1/rounds/{round_id}/status/stream", { path, signal });
  const events = body
    ?.pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .getReader();
  for (;;) {
    const message = (await events?.read().catch(noAnswer))?.value;
    if (!message) return;
    if (message.event === "erased") throw new ApiError(404, { detail: "The round was erased." });
    yield JSON.parse(message.data) as Status;
  }
}

/** Stops fall due as the clock runs, with no change of status. An outage is the stream's to report. */
async function keepTime(store: RoundStore) {
  const before = store.day;
  if (document.hidden || !before.clock.isRunning) return;
  const day = await readDay(before.path, store.status).catch(() => null);
  if (day && store.day === before) store.snapshot.value = { ...store.snapshot.value, day };
}

/** Differs between two statuses whenever a solve may have replaced the plan. */
function solveStage(status: Status, day: Day) {
  const draft = day.plan?.provisional && Math.floor((status.seconds ?? 0) / PROVISIONAL_EVERY_S);
  return String([status.run, status.state, status.has_plan, draft]);
}

function extended(progress: Snapshot["progress"], { state, seconds, objective, bound }: Status) {
  const advanced = state === "solving" && seconds && seconds > (progress.at(-1)?.seconds ?? 0);
  return advanced && objective !== null ? [...progress, { seconds, objective, bound }] : progress;
}

async function readDay(path: Day["path"], status: Status, signal?: AbortSignal): Promise<Day> {
  const [call, planned] = [{ path, signal }, status.has_plan];
  const inFull = status.request_count <= MOST_READ_IN_FULL;
  const [reply, plan, risk, riders] = await Promise.all([
    api.open("/v1/rounds/{round_id}", call),
    planned ? api.get("/v1/rounds/{round_id}/schedule", call) : null,
    planned && inFull ? api.get("/v1/rounds/{round_id}/risk", call) : null,
    // Names and phones are for dispatchers only.
    mayBook.peek() ? api.get("/v1/rounds/{round_id}/riders", call) : null,
  ]);
  const round = await reply.json().catch(noAnswer);
  const day = joinDay({
    round,
    plan,
    risk,
    riders: riders?.items ?? [],
    etag: reply.headers.get("ETag") ?? "",
  });
  if (!planned || !day.present) return day;
  const limits = await api.get("/v1/rounds/{round_id}/at-risk", call).catch(nullInOutage);
  return { ...day, limitsAhead: limits?.items };
}

/** The limits at risk need the road server, which the rest of the page can do without. */
function nullInOutage(error: unknown) {
  if (error instanceof ApiError && error.status === 503) return null;
  throw error;
}

/** A message or a dialog may hold the name of a rider who has just been erased. */
function forgetErased(before: Day, after: Day) {
  if (before === after) return;
  const riders = (day: Day) => new Set([...day.trips.values()].flatMap((trip) => trip.rider?.id ?? []));
  const left = riders(after);
  for (const rider_id of [...riders(before)].filter((id) => !left.has(id)).slice(0, MOST_ERASED))
    api.get("/v1/riders/{rider_id}", { path: { rider_id } }).catch((error) => {
      if (error.status !== 404) return;
      clearToast();
      closeDialogs();
    });
}
