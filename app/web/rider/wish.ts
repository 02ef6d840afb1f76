// What the rider is asking for, and the calls that get an offer for it and take that offer.

import { signal } from "@preact/signals";
import type { Input, Output } from "../shared/api";
import { MINUTE, millis } from "../shared/clock";
import { hasPosition } from "../shared/format";
import { api, insisting } from "./service";
import { type Place, stored, type Trip } from "./stored";
import { allTrips, companionsOf, findTrip, isLive, ownSeats } from "./trips";

export interface Wish {
  from?: Place;
  to?: Place;
  date: string;
  timing: "leave" | "arrive" | "now" | "call";
  time: string;
  back: "none" | "time" | "call";
  backTime: string;
  wheelchair: boolean;
  companions: number;
  /** A pickup time that was offered in place of the one asked for. */
  instead?: string;
  exact?: "out" | "return";
  /** The trip that is to be changed. Otherwise a new one is booked. */
  trip?: Trip;
}

/** The answer to a wish. `legs` are as they would be, or now are. */
export type Answer = Omit<Output<"Offer"> | Output<"TripChanged">, "refused"> & {
  legs: Trip[];
  refusedBack: boolean;
};

const MOST_USUAL = 3;
const ROUNDED_MS = 5 * MINUTE;

export const wish = signal<Wish | null>(null);

export const changeWish = (changes: Partial<Wish>) => {
  wish.value = wish.value && { ...wish.value, instead: undefined, exact: undefined, ...changes };
};

export const blankWish = (): Wish => ({
  from: stored.value.rider?.home ?? undefined,
  date: "",
  timing: "leave",
  time: "",
  back: "none",
  backTime: "",
  wheelchair: Boolean(stored.value.rider?.wheelchairs),
  companions: 0,
});

export const samePlace = (one?: Input<"Place"> | null, other?: Input<"Place"> | null) =>
  Boolean(one && other && one.lat === other.lat && one.lon === other.lon);

const placeOf = (stop: Input<"Place">): Place | undefined =>
  hasPosition(stop) ? { lat: stop.lat, lon: stop.lon, label: stop.label } : undefined;

function asAsked(trip: Trip): Wish {
  const [leaves, due] = [trip.pickup.earliest, trip.dropoff.latest];
  return {
    ...blankWish(),
    from: placeOf(trip.pickup),
    to: placeOf(trip.dropoff),
    timing: trip.will_call ? "call" : due ? "arrive" : "leave",
    time: trip.will_call ? "" : (due ?? leaves ?? trip.time).slice(11, 16),
    wheelchair: trip.wheelchairs > 0,
    companions: companionsOf(trip),
  };
}

export const wishToChange = (trip: Trip): Wish => ({ ...asAsked(trip), date: trip.date, trip });

function wishToRepeat(trip: Trip): Wish {
  const next = findTrip(trip.next_leg);
  const back = next && next.state !== "cancelled" && samePlace(next.dropoff, trip.pickup) ? next : null;
  const isOpenEnded = (leg: Trip) => !leg.pickup.latest && !leg.dropoff.latest;
  return {
    ...asAsked(trip),
    ...(isOpenEnded(trip) && { timing: "now", time: "" }),
    ...(back && (isOpenEnded(back) ? { back: "call" } : { back: "time", backTime: asAsked(back).time })),
  };
}

/** The journeys that the rider has booked most often, and of those the latest. Standing orders book themselves. */
export function usualWishes() {
  const counted = new Map<string, { wish: Wish; count: number }>();
  for (const trip of allTrips().reverse()) {
    if (trip.previous_leg || trip.order_id || trip.will_call || !(isLive(trip) || trip.state === "done"))
      continue;
    const again = wishToRepeat(trip);
    const key = JSON.stringify(again);
    if (again.from && again.to) counted.set(key, { wish: again, count: (counted.get(key)?.count ?? 0) + 1 });
  }
  const ranked = [...counted.values()].sort((one, other) => other.count - one.count);
  return ranked.slice(0, MOST_USUAL).map((usual) => usual.wish);
}

function times({ timing, time, instead }: Wish) {
  const asked = { leave: time, arrive: null, now: "now", call: "will_call" }[timing];
  return { pickup_time: instead ?? asked, appointment_time: timing === "arrive" ? time : null };
}

/** What differs from the party that the service would otherwise take. */
function party({ wheelchair, companions }: Wish, old: Wish) {
  if (wheelchair === old.wheelchair && companions === old.companions) return {};
  const load = ownSeats(wheelchair) + companions;
  return wheelchair === old.wheelchair ? { load } : { load, wheelchairs: Number(wheelchair) };
}

const promiseOf = ({ promised_from, promised_until }: Trip) =>
  promised_from && promised_until ? [{ promised_from, promised_until }] : [];

function booking(wanted: Wish, offered: Trip[]): Input<"NewTrip"> {
  return {
    ...times(wanted),
    date: wanted.timing === "now" && !wanted.instead ? null : wanted.date,
    pickup: wanted.from,
    dropoff: wanted.to as Place,
    return_time: { none: null, time: wanted.backTime, call: "will_call" }[wanted.back],
    ...party(wanted, blankWish()),
    exact: wanted.exact,
    promised: offered.flatMap(promiseOf),
  };
}

/** Only what the rider has changed, so that what the office has set stays. */
function changes(wanted: Wish, trip: Trip, offered: Trip[]): Input<"TripChanges"> {
  const old = wishToChange(trip);
  const retimed = wanted.instead || wanted.timing !== old.timing || wanted.time !== old.time;
  return {
    ...(retimed && times(wanted)),
    ...(wanted.date !== old.date && { date: wanted.date }),
    ...(wanted.from && !samePlace(wanted.from, old.from) && { pickup: placeOf(wanted.from) }),
    ...(wanted.to && !samePlace(wanted.to, old.to) && { dropoff: placeOf(wanted.to) }),
    ...party(wanted, old),
    later_legs: true,
    exact: Boolean(wanted.exact),
    promised: offered.flatMap(promiseOf)[0],
  };
}

/** The nearest pickup that the agency's hours or notice allow, where they have refused the wish. */
export function allowedInstead(wanted: Wish, { code, values, refusedBack }: Answer) {
  if (values.date !== wanted.date || (wanted.timing === "arrive" && !refusedBack)) return null;
  if (code === "too_soon") {
    // The very first would need more notice again by the time that the rider has confirmed it.
    const first = millis(`${values.date}T${values.time}Z`);
    const rounded = new Date((Math.ceil(first / ROUNDED_MS) + 1) * ROUNDED_MS).toISOString();
    return rounded.startsWith(wanted.date) ? rounded.slice(11, 16) : null;
  }
  const [asked, start, end] = [
    refusedBack ? wanted.backTime : wanted.time,
    `${values.start}`,
    `${values.end}`,
  ];
  if (code !== "outside_hours" || end <= start || (wanted.timing === "now" && !refusedBack)) return null;
  return asked && asked < start ? start : asked > end ? end : null;
}

/** Without `taking` it only asks for an offer. With it, the rider gets those times or nothing. */
export async function send(
  wanted: Wish,
  taking?: { legs: Trip[]; headers: Record<string, string> },
): Promise<Answer> {
  const [{ trip }, dry_run, offered] = [wanted, !taking, taking?.legs ?? []];
  if (!trip) {
    const call = { query: { dry_run, keep_denial: dry_run }, body: booking(wanted, offered) };
    const offer = await insisting((extras) =>
      api.post("/v1/trips", { ...call, headers: taking?.headers, ...extras }),
    );
    return { ...offer, legs: offer.trips, refusedBack: offer.refused === "return" };
  }
  const call = { path: { trip_id: trip.id }, query: { dry_run }, body: changes(wanted, trip, offered) };
  const changed = await insisting((extras) => api.patch("/v1/trips/{trip_id}", { ...call, ...extras }));
  const later = changed.legs.slice(changed.legs.findIndex((leg) => leg.id === trip.id) + 1);
  const refusedBack = Boolean(changed.refused && changed.refused !== trip.id);
  return { ...changed, legs: [changed, ...later.filter(isLive)], refusedBack };
}
