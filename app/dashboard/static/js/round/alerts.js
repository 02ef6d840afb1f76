// What needs a dispatcher's attention: one line for each vehicle, or rider without one, the worst first.

import { MINUTE } from "../lib/clock.js";
import { counted, prose, riderName, stopName } from "../lib/format.js";

/** From the worst. A limit that is `past` was broken at a stop that is over, so nothing can mend it. */
const KINDS = ["stranded", "broken", "unserved", "overdue", "notice", "tight", "past"];
const TONES = { stranded: "bad", broken: "bad", unserved: "bad", tight: "plain", past: "plain" };
/** A limit that is only tight matters once its stop is this near. */
const SOON_MIN = 60;

/** Every trouble in the day, the worst first. Each has a `tone`, a `detail`, and a `vehicle`, a `request` or both. */
export function troubles(day) {
  const found = [...limitTroubles(day), ...riderTroubles(day), ...overdueStops(day), ...notices(day)];
  found.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || a.order - b.order);
  return worstOfEach(found).map((trouble) => ({ ...trouble, tone: TONES[trouble.kind] ?? "warn" }));
}

/** A late pickup breaks its window, its promise and the drop-off's window. The first of them stands for all. */
export const worstOfEach = (items) =>
  [...Map.groupBy(items, ({ request, vehicle }) => request ?? `vehicle ${vehicle}`).values()].map(
    ([worst]) => worst,
  );

/** Each vehicle's worst trouble, with a count of the `rest`; and those of riders that no vehicle answers for. */
export function alerts(day) {
  const groups = Map.groupBy(day.troubles, ({ request, vehicle }) => vehicle ?? `request ${request}`);
  return [...groups.values()].map(([worst, ...others]) => {
    const alike = others.filter(({ kind }) => kind === worst.kind).length;
    return { ...worst, rest: alike > 0 && `And ${counted(alike, "more rider")}.` };
  });
}

/** The service names a booking by its id, and a dispatcher knows it by its rider. */
export function worded({ trips }, { request, detail }) {
  // An id such as "a" or "12" might be a word or an amount, unless it stands where the subject does.
  const isId = (word, before) =>
    (word === request && /\b(of|with) $/i.test(before)) || /\d.*\D|\D.*\d|\d{4}/.test(word);
  const name = (word, at) =>
    trips.has(word) && isId(word, detail.slice(0, at)) ? riderName(trips.get(word).request) : word;
  return prose(detail.replace(/[^\s,;]*[^\s,.:;]/g, name));
}

export const limitKey = ({ rule, request, vehicle }) => JSON.stringify([rule, request, vehicle]);

function limitTroubles({ plan, limitsAhead, trips, present }) {
  const isSoon = ({ request }) => {
    const { pickup, route } = trips.get(request) ?? {};
    return route && pickup.time < present + SOON_MIN * MINUTE;
  };
  const breaches = new Set(plan?.breaches.map(limitKey));
  const ahead = (limitsAhead ?? []).map((limit) => ({
    ...limit,
    kind: breaches.has(limitKey(limit)) && !(limit.slack_min > 0) ? "broken" : "tight",
    order: limit.slack_min ?? -Number.MAX_VALUE,
  }));
  const others = (plan?.breaches ?? []).filter(({ vehicle }) => vehicle);
  return [
    ...ahead.filter((limit) => limit.kind === "broken" || isSoon(limit)),
    ...others.map((breach) => ({ ...breach, kind: limitsAhead ? "past" : "broken", order: 0 })),
  ];
}

function riderTroubles({ unserved, pending }) {
  const isPromised = ({ request }) => request.promised_from || request.promised_until;
  return [...unserved, ...pending.filter(isPromised)].map((trip) => ({
    kind: isPromised(trip) ? "stranded" : "unserved",
    request: trip.request.id,
    detail: `${isPromised(trip) ? "Was promised a ride, and has no vehicle. " : ""}${trip.reason ?? ""}`,
    order: trip.time ?? 0,
  }));
}

const overdueStops = ({ routes, clock }) =>
  routes.flatMap(({ vehicle, stops }) =>
    stops
      .filter((stop) => stop.overdue)
      .map(({ kind, request, time }) => ({
        kind: "overdue",
        vehicle,
        request: request.id,
        detail: `No report of the ${stopName(kind).toLowerCase()} of ${request.id} that was due at ${clock.timeOfDay(time)}.`,
        order: time,
      })),
  );

function notices({ plan, trips, clock }) {
  const times = (ids) => ids.map((id) => clock.timeOfDay(trips.get(id).time ?? clock.start)).join(" and ");
  return (plan?.notices ?? [])
    .filter(({ requests }) => requests.every((id) => trips.has(id)))
    .map(({ kind, requests, detail }) => ({
      kind: "notice",
      request: requests.at(-1),
      detail: kind === "double_booking" ? `Is booked on two trips at once, at ${times(requests)}.` : detail,
      order: 0,
    }));
}
