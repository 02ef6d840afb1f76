// How numbers and things read.

import type { Input } from "./api";
import { settings } from "./settings";

export const NONE = "–";
const KM_IN = { km: 1, mi: 1.609344 };

/** `toLocaleString` makes a new one for each number, which is far slower than the formatting. */
const formats = new Map<string, Intl.NumberFormat>();

function formatted(value: number | null | undefined, digits: number, currency?: string) {
  if (value === null || value === undefined) return NONE;
  const key = `${digits} ${currency}`;
  const style = currency ? "currency" : "decimal";
  const options = { style, currency, minimumFractionDigits: digits, maximumFractionDigits: digits } as const;
  const format = formats.get(key) ?? new Intl.NumberFormat("en", options);
  formats.set(key, format);
  return format.format(value);
}

export const number = (value: number | null | undefined, digits = 0) => formatted(value, digits);

export const money = (amount: number | null, digits = 0) =>
  formatted(amount, digits, settings.value.currency);

export const unitName = () => ({ km: "kilometre", mi: "mile" })[settings.value.distance_unit];

export const kmPerUnit = () => KM_IN[settings.value.distance_unit];

export const distance = (km: number, digits = 0) =>
  `${number(km / kmPerUnit(), digits)} ${settings.value.distance_unit}`;

/** "13:05" on the chosen clock. */
export function clockTime(timeOfDay: string) {
  const [hours, minutes] = [Number(timeOfDay.slice(0, 2)), timeOfDay.slice(3, 5)];
  if (settings.value.clock === "24h") return timeOfDay.slice(0, 5);
  return `${hours % 12 || 12}:${minutes} ${hours < 12 ? "am" : "pm"}`;
}

export const counted = (count: number, noun: string) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Never rounds to 0% or 100% what is not. */
export function percent(fraction: number | null | undefined) {
  if (fraction === null || fraction === undefined) return NONE;
  if (fraction > 0 && fraction < 0.001) return "<0.1%";
  if (fraction < 1 && fraction > 0.999) return ">99.9%";
  return `${Number((100 * fraction).toFixed(1))}%`;
}

export function duration(minutes: number) {
  if (minutes > 0 && minutes < 1) return `${Math.ceil(minutes * 60)} s`;
  const whole = Math.round(minutes);
  return whole < 60 ? `${whole} min` : `${number(Math.floor(whole / 60))} h ${whole % 60} min`;
}

export const capitalized = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Leaves out the parts that are empty or false. */
export const joined = (parts: unknown[], separator = ", ") => parts.filter(Boolean).join(separator);

export const hasPosition = <P extends Input<"Place">>(place: P): place is P & Input<"Point"> =>
  typeof place.lat === "number";

export const placeName = (place: Input<"Place">) =>
  place.label ||
  (hasPosition(place) ? `${place.lat.toFixed(4)}, ${place.lon.toFixed(4)}` : `Place ${place.index}`);

export const needsOf = (party: { needs: string[]; private?: boolean }) =>
  joined([...party.needs, party.private && "rides alone"]);

export const partyOf = (seats: number, wheelchairs: number) =>
  joined(
    [
      (seats > 0 || !wheelchairs) && counted(seats, "seat"),
      wheelchairs && counted(wheelchairs, "wheelchair"),
    ],
    " + ",
  );

/** `date` is such as 2027-03-02. */
export const dayName = (date: string) =>
  new Date(date)
    .toLocaleDateString("en-GB", {
      timeZone: "UTC",
      weekday: "short",
      day: "numeric",
      month: "short",
      year: "numeric",
    })
    .replace(",", "");

export const stopName = (kind: "pickup" | "dropoff") => (kind === "pickup" ? "Pickup" : "Drop-off");

type Crew = Input<"Crew">;

export const vanName = (crew: Crew) => crew.vehicle_name || crew.vehicle.replace(/^\d/, "Van $&");

/** A run's real van and driver. */
export const crewText = (crew: Crew) => `${vanName(crew)}, ${crew.driver_name ?? crew.driver ?? "no driver"}`;
