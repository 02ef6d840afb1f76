// Follows a round's status, and reads its plan again whenever that may have changed.

import { api, ApiError, events, send } from "../lib/api.js";
import { keepUp, showConnected, sleep } from "../lib/live.js";
import { joinDay } from "./day.js";

const PROVISIONAL_EVERY_S = 4;

export async function follow(store) {
  await keepUp(store.signal, async (signal) => {
    let shown = null;
    for await (const { name, data: status } of events(`${store.address}/status/stream`, signal)) {
      if (name === "erased") throw new ApiError(404, "The round was erased.");
      if (edition(status, store.day) === shown) {
        store.update({ status, progress: extended(store.progress, status) });
      } else {
        const [day, progress] = await Promise.all([
          readDay(store.address, signal),
          api.get(`${store.address}/progress`, { signal }),
        ]);
        store.update({ status, day, progress: progress.items });
        shown = edition(status, day);
      }
      showConnected(true);
    }
    await sleep(500);
  });
}

/** Differs between two statuses whenever the plan may. */
function edition(status, day) {
  const draft = day?.plan?.provisional && Math.floor(status.seconds / PROVISIONAL_EVERY_S);
  return String([status.version, status.run, status.state, status.has_plan, draft]);
}

function extended(progress, { state, seconds, objective, bound }) {
  const advanced = state === "solving" && objective !== null && seconds > (progress.at(-1)?.seconds ?? 0);
  return advanced ? [...progress, { seconds, objective, bound }] : progress;
}

export async function readDay(address, signal) {
  const read = (part) => api.get(`${address}/${part}`, { signal }).catch(nullWithoutPlan);
  const [reply, plan, risk] = await Promise.all([send("GET", address, { signal }), read("schedule"), read("risk")]);
  const round = await reply.json();
  const tight = plan && round.events ? await read("at-risk").catch(nullInOutage) : null;
  return { ...joinDay(round, plan, risk), atRisk: tight?.items ?? [], etag: reply.headers.get("ETag") };
}

function nullWithoutPlan(error) {
  if (error.status === 409) return null;
  throw error;
}

/** The limits at risk need the road server, which the rest of the page can do without. */
function nullInOutage(error) {
  if (error.status === 503) return null;
  throw error;
}
