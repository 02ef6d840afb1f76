// Calls to the service over a signal that may fail at any moment.

import { signal } from "@preact/signals";
import { ApiError, createClient, isAbort } from "../shared/api";
import { addDays } from "../shared/clock";
import { forgetRider, store, stored } from "./stored";

const PATIENCE_MS = 15_000;
const PAUSES_MS = [1000, 3000];
const MOST_PAST = 20;

export const api = createClient(() => stored.value.token ?? null, forgetRider);

/** The last try to read the rider's trips got no answer. */
export const isOffline = signal(false);

type Call<Reply> = (extras: { signal: AbortSignal }) => Promise<Reply>;

/** A call that hangs counts as one without an answer. */
export async function inTime<Reply>(call: Call<Reply>) {
  const stopper = new AbortController();
  const timer = setTimeout(() => stopper.abort(), PATIENCE_MS);
  try {
    return await call({ signal: stopper.signal });
  } catch (error) {
    throw isAbort(error) ? new ApiError(0, {}) : error;
  } finally {
    clearTimeout(timer);
  }
}

/** Only for a call that does no harm if it arrives twice. */
export async function insisting<Reply>(call: Call<Reply>) {
  for (const pause of PAUSES_MS) {
    try {
      return await inTime(call);
    } catch (error) {
      if (!(error instanceof ApiError && error.mayPass)) throw error;
      await new Promise((resume) => setTimeout(resume, pause));
    }
  }
  return inTime(call);
}

export const newSecret = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

export const onlyOnce = () => ({ "Idempotency-Key": newSecret() });

async function readTrips(from: string, extras: { signal: AbortSignal }) {
  let page = await api.get("/v1/trips", { query: { from, limit: 200 }, ...extras });
  const trips = page.items;
  while (page.next) {
    page = await api.get("/v1/trips", { query: { from, limit: 200, cursor: page.next }, ...extras });
    trips.push(...page.items);
  }
  return trips;
}

/** Once a day, to spare the rider's data. */
async function readPast(until: string, extras: { signal: AbortSignal }) {
  if (stored.value.past?.until === until) return stored.value.past;
  const { items } = await api.get("/v1/trips", {
    query: { until, order: "desc", limit: MOST_PAST },
    ...extras,
  });
  return { until, trips: items.reverse() };
}

let latest = 0;

/** An answer is dropped if the rider has signed out meanwhile, or a later one was asked for. */
export async function refresh() {
  const [{ token }, turn] = [stored.value, ++latest];
  try {
    store({ office: await inTime((extras) => api.get("/v1/rider-sign-in", extras)) });
    if (!token) {
      isOffline.value = false;
      return;
    }
    const fresh = await inTime(async (extras) => {
      const [rider, calendar] = await Promise.all([
        api.get("/v1/me/rider", extras),
        api.get("/v1/open-dates", extras),
      ]);
      const [trips, past, places] = await Promise.all([
        readTrips(addDays(calendar.today, -1), extras),
        readPast(addDays(calendar.today, -2), extras),
        api.get("/v1/riders/{rider_id}/places", { path: { rider_id: rider.id }, ...extras }),
      ]);
      return { rider, calendar, trips, past, places: places.items };
    });
    if (token !== stored.value.token || turn !== latest) return;
    store(fresh);
    isOffline.value = false;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (turn === latest) isOffline.value = error.status !== 401;
  }
}
