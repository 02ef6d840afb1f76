// A round's hours, fleet and rules as a form holds them: for a new round, an edit and a kind of day alike.

import type { Input } from "../../shared/api";
import { addDays, Clock, iso, MINUTE } from "../../shared/clock";
import { hasPosition } from "../../shared/format";
import { depotsOf } from "../day/day";
import type { Maybe } from "../forms/fields";
import { type Hours, nearestTo } from "../forms/times";

/** Four hours of the sun's way, which is more than any zone is off. */
const FAR_DEGREES = 60;

export type VehicleType = Input<"VehicleType">;

/** A time that was typed is a time of day, until `settled` knows the hours. Any other is a whole moment. */
export type Setup = Pick<Input<"Round-Input">, "name" | "start" | "end" | "vehicles"> &
  Required<Pick<Input<"Round-Input">, "timezone" | "policy" | "risk" | "replanning" | "travel">> & {
    /** Of a kind of day. */
    runs?: Input<"Run">[];
  };

/** A duty of at most ten hours, with half an hour off after five. */
export const USUAL_TYPE: VehicleType = {
  id: "van",
  count: 4,
  seats: 8,
  wheelchairs: 1,
  start: {},
  max_duration_min: 600,
  max_work_min: 300,
  break_min: 30,
  fixed_cost: 20,
  cost_per_duty_min: 25 / 60,
};

/** What a vehicle type shares with a run. */
export type Terms = Pick<
  VehicleType,
  "max_work_min" | "break_min" | "fixed_cost" | "cost_per_duty_min" | "cost_per_shift_min"
>;

export function termsOf({
  max_work_min,
  break_min,
  fixed_cost,
  cost_per_duty_min,
  cost_per_shift_min,
}: Terms) {
  return { max_work_min, break_min, fixed_cost, cost_per_duty_min, cost_per_shift_min };
}

/** As on the calendar's days, unless their kind of day says otherwise. */
export const USUAL_LATE_PROBABILITY = 0.1;

/** What a new round starts with. Its costs are money, and it spares riders detours, waits and changes of vehicle. */
export const USUAL_SETUP: Omit<Setup, "timezone"> = {
  start: "06:00",
  end: "19:00",
  vehicles: [USUAL_TYPE],
  policy: {
    cost_per_min: 0,
    cost_per_km: 0.4,
    extra_ride_cost_per_min: 0.1,
    max_wait_min: 5,
    move_cost: 5,
    promise_before_min: 5,
    promise_after_min: 10,
    offer_within_min: 60,
    service_min: 2,
    ride_factor: 1.5,
    ride_extra_min: 15,
    no_show_wait_min: 5,
    late_cancel_min: 120,
  },
  // Short drives are slower than the average speed says, and long ones quicker. A map sets this aside.
  travel: {
    speed_kmh: 30,
    correction: { of: "estimate", by_length: [2.2, 2, 1.7, 1.3, 1, 0.8, 0.65] },
    spread: {},
  },
  replanning: { when_stale: true },
  risk: { model: "tight", violation_probability: 0.05, late_probability: USUAL_LATE_PROBABILITY },
};

export function setupOf({
  name,
  timezone,
  start,
  end,
  vehicles,
  policy,
  risk,
  replanning,
  travel,
}: Setup): Setup {
  return { name, timezone, start, end, vehicles, policy, risk, replanning, travel };
}

export const isTimeOfDay = (time: string) => time.length === "00:00".length;

/** An end that is not after the start falls on the next day. */
export const hoursOn = (date: string, start: string, end: string): Hours => ({
  start: `${date}T${start}`,
  end: `${end > start ? date : addDays(date, 1)}T${end}`,
});

export const timeOfDayIn = (clock?: Clock) => (time: string) =>
  clock && !isTimeOfDay(time) ? clock.timeOfDay(time) : time;

/** With every typed time on its date. `clock` is that of a setup that is stored. */
export function settled(setup: Setup, date: string, clock?: Clock): Setup {
  const timeOfDay = timeOfDayIn(clock);
  const hours = hoursOn(date, timeOfDay(setup.start), timeOfDay(setup.end));
  const dated = <T extends Maybe<string>>(time: T) =>
    time && isTimeOfDay(time) ? nearestTo(hours, time) : time;
  const vehicles = setup.vehicles.map((type) => ({
    ...type,
    available_from: dated(type.available_from),
    available_until: dated(type.available_until),
    features: type.features ?? undefined,
    breaks: type.breaks?.map((due) => ({ ...due, earliest: dated(due.earliest), latest: dated(due.latest) })),
  }));
  return {
    ...setup,
    name: setup.name ?? "",
    vehicles,
    ...([setup.start, setup.end].some(isTimeOfDay) && hours),
  };
}

/** A depot that is far from its time zone has usually lost the minus of its longitude. */
export function doubtfulDepots({ vehicles, timezone }: Setup) {
  const now = iso(Date.now());
  const wall = new Clock({ timezone, start: now, end: now }).wallTime(now);
  const meridian = 15 * Math.round((Date.parse(`${wall}Z`) - Date.parse(now)) / (60 * MINUTE));
  // UTC is used anywhere.
  const doubts = (meridian ? vehicles.flatMap(depotsOf) : [])
    .filter(hasPosition)
    .filter(({ lon }) => Math.abs(((lon - meridian + 540) % 360) - 180) > FAR_DEGREES)
    .map(
      ({ lat, lon }) =>
        `The depot at ${lat}, ${lon} is far from ${timezone}. Check the time zone, and the sign of the longitude.`,
    );
  return [...new Set(doubts)];
}
