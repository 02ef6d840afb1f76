// The agency's zones and services as one document, and saving it.

import type { Input, Output } from "../../shared/api";
import { capitalized, clockTime, counted, dayName, duration, joined } from "../../shared/format";
import { api } from "../core/session";
import { shortDate } from "../days/agency";
import { type Guard, warningOf } from "../forms/FormDialog";
import { WEEKDAYS } from "../orders/order";
import { localTime } from "../trips/stored";
import { toast } from "../ui/toast";

export type Area = Output<"ServiceArea">;
export type Zone = Area["features"][number];
export type Service = Area["services"][number];
/** Longitude, then latitude. */
export type Corner = [number, number];

export interface Editing {
  area: Area;
  etag: string;
  onSaved: () => void;
}

const MOST_TRIPS_NAMED = 8;

/** A form's review and action. The review says which trips and orders the change leaves outside. */
export function saving({ etag, onSaved }: Editing, body: () => Promise<Blob> | Input<"ServiceArea">) {
  const save = async (headers: Guard, dry_run: boolean) =>
    api.put("/v1/zones", { body: await body(), headers, query: { dry_run } });
  return {
    seen: { etag },
    preview: (headers: Guard) => save(headers, true),
    review: async (headers: Guard) => warningOf(doubts(await save(headers, true)), "Save anyway"),
    async act(headers: Guard) {
      await save(headers, false);
      toast("Saved. New bookings are held to it from now on.");
      onSaved();
    },
  };
}

export function doubts({ left_out, notices, outside, orders_outside }: Output<"SavedArea">) {
  const named = outside
    .slice(0, MOST_TRIPS_NAMED)
    .map(({ rider_name, time }) => joined([rider_name, shortDate(time.slice(0, 10)), localTime(time)]));
  const kept =
    outside.length > 0 &&
    `${counted(outside.length, "booked trip")} would now be refused, and will still run: ${joined([...named, outside.length > named.length && "and more"], "; ")}.`;
  const orders = orders_outside.map(
    ({ rider_name, detail }) =>
      `A standing order of ${rider_name} would now be refused, and goes on booking until you change it. ${detail}`,
  );
  return [...left_out.map((route) => route.detail), ...notices, ...(kept ? [kept] : []), ...orders];
}

/** The outline of a zone that is one plain polygon, without its closing corner. */
export const outlineOf = ({ geometry: { type, coordinates } }: Zone) =>
  type === "Polygon" && coordinates.length === 1 ? (coordinates[0] as Corner[]).slice(0, -1) : null;

/** The hours of a service count on past midnight. */
export const hourText = (hour: string) =>
  clockTime(`${String(Number(hour.slice(0, 2)) % 24).padStart(2, "0")}${hour.slice(2)}`);

export const hoursText = ({ opens, closes }: Service["hours"]) =>
  opens === "00:00" && closes === "24:00" ? "Whenever vans run" : `${hourText(opens)}–${hourText(closes)}`;

export function daysText({ weekdays, first_day, last_day, also_on, not_on }: Service["days"]) {
  const isRun = WEEKDAYS.join().includes(weekdays.join()) && weekdays.length > 2;
  const named = weekdays.map(capitalized);
  const usual = weekdays.length === 7 ? "Every day" : isRun ? `${named[0]}–${named.at(-1)}` : joined(named);
  return {
    usual: usual || joined(also_on.map(dayName), "; "),
    others:
      usual &&
      joined([
        first_day && `from ${dayName(first_day)}`,
        last_day && `until ${dayName(last_day)}`,
        also_on.length > 0 && `and ${counted(also_on.length, "other date")}`,
        not_on.length > 0 && `but for ${counted(not_on.length, "date")}`,
      ]),
  };
}

export function noticeText({ min_minutes, max_minutes, min_days, by_time, max_days }: Service["notice"]) {
  const parts = [
    min_minutes > 0 && `at least ${duration(min_minutes)}`,
    typeof min_days === "number" &&
      `${counted(min_days, "day")} before${by_time === "24:00" ? "" : `, by ${hourText(by_time)}`}`,
    typeof max_minutes === "number" && `at most ${duration(max_minutes)}`,
    typeof max_days === "number" && `at most ${counted(max_days, "day")}`,
  ];
  return capitalized(joined(parts, "; ")) || "None";
}

export function linksText({ features }: Area, { origins, destinations }: Service) {
  const named = (ids: string[]) =>
    ids.length === features.length && ids.length > 1
      ? "all zones"
      : joined(features.map((zone) => ids.includes(zone.id) && zone.properties.name));
  if (!features.length) return "Anywhere";
  return origins.join() === destinations.join()
    ? `Within ${named(origins)}`
    : `From ${named(origins)} to ${named(destinations)}`;
}
