// Follows a round's status, and reads its plan again whenever that may have changed.

import { api, ApiError, events, readJson, send } from "../lib/api.js";
import { keepUp, showConnected, sleep } from "../lib/live.js";
import { session } from "../lib/session.js";
import { troubles } from "./alerts.js";
import { joinDay } from "./day.js";

const PROVISIONAL_EVERY_S = 4;
const CLOCK_EVERY_MS = 60_000;

export async function follow(store) {
  const ticking = setInterval(() => keepTime(store), CLOCK_EVERY_MS);
  store.signal.addEventListener("abort", () => clearInterval(ticking));
  await keepUp(store.signal, async (signal) => {
    let shown = null;
    for await (const { name, data: status } of events(`${store.address}/status/stream`, signal)) {
      if (name === "erased") throw new ApiError(404, "The round was erased.");
      // A burst of edits costs one reading, which is already newer than the statuses that wait behind it.
      if (solveStage(status, store.day) === shown && status.version <= store.day.round.version) {
        store.update({ status, progress: extended(store.progress, status) });
      } else {
        const [day, progress] = await Promise.all([
          readDay(store.address, status, signal),
          api.get(`${store.address}/progress`, { signal }),
        ]);
        store.update({ status, day, progress: progress.items });
        shown = solveStage(status, day);
      }
      showConnected(true);
    }
    await sleep(500);
  });
}

/** Stops fall due as the clock runs, with no change of status. An outage is the stream's to report. */
async function keepTime(store) {
  const { address, status, signal, day: before } = store;
  if (document.hidden || !before?.clock.isRunning) return;
  const day = await readDay(address, status, signal).catch(() => null);
  if (day && store.day === before) store.update({ status: store.status, day });
}

/** Differs between two statuses whenever a solve may have replaced the plan. */
function solveStage(status, day) {
  const draft = day?.plan?.provisional && Math.floor(status.seconds / PROVISIONAL_EVERY_S);
  return String([status.run, status.state, status.has_plan, draft]);
}

function extended(progress, { state, seconds, objective, bound }) {
  const advanced = state === "solving" && objective !== null && seconds > (progress.at(-1)?.seconds ?? 0);
  return advanced ? [...progress, { seconds, objective, bound }] : progress;
}

async function readDay(address, status, signal) {
  const read = (part) => (status.has_plan ? api.get(`${address}/${part}`, { signal }) : null);
  const [reply, plan, risk, riders] = await Promise.all([
    send("GET", address, { signal }),
    read("schedule"),
    read("risk"),
    // Names and phones are for dispatchers only.
    session.mayEdit ? api.get(`${address}/riders`, { signal }) : { items: [] },
  ]);
  const round = await readJson(reply);
  const records = new Map(riders.items.map((rider) => [rider.id, rider]));
  for (const request of round.requests) request.rider = records.get(request.rider_id);
  const joined = joinDay(round, plan, risk);
  const limits = joined.present ? await read("at-risk")?.catch(nullInOutage) : null;
  const day = { ...joined, limitsAhead: limits?.items, etag: reply.headers.get("ETag") };
  return { ...day, troubles: troubles(day) };
}

/** The limits at risk need the road server, which the rest of the page can do without. */
function nullInOutage(error) {
  if (error.status === 503) return null;
  throw error;
}
