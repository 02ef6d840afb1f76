// How numbers and things read.

import { settings } from "./settings.js";

const NONE = "–";
const KM_IN = { km: 1, mi: 1.609344 };

export const number = (value, digits = 0) =>
  value?.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }) ?? NONE;

export const cost = (value) => number(value, value < 10_000 ? 1 : 0);

export const money = (amount, digits = 0) =>
  amount.toLocaleString("en", {
    style: "currency",
    currency: settings.currency,
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });

export const unitName = () => ({ km: "kilometre", mi: "mile" })[settings.distance_unit];

export const kmPerUnit = () => KM_IN[settings.distance_unit];

export const distance = (km, digits = 0) => `${number(km / kmPerUnit(), digits)} ${settings.distance_unit}`;

/** "13:05" on the chosen clock. */
export function clockTime(timeOfDay) {
  if (settings.clock === "24h") return timeOfDay;
  const [hours, minutes] = timeOfDay.split(":");
  return `${hours % 12 || 12}:${minutes} ${hours < 12 ? "am" : "pm"}`;
}

export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Never rounds to 0% or 100% what is not. */
export function percent(fraction) {
  if (fraction === null || fraction === undefined) return NONE;
  if (fraction > 0 && fraction < 0.001) return "<0.1%";
  if (fraction < 1 && fraction > 0.999) return ">99.9%";
  return `${Number((100 * fraction).toFixed(1))}%`;
}

export function duration(minutes) {
  if (minutes > 0 && minutes < 1) return `${Math.ceil(minutes * 60)} s`;
  const whole = Math.round(minutes);
  return whole < 60 ? `${whole} min` : `${number(Math.floor(whole / 60))} h ${whole % 60} min`;
}

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A sentence of the service's, on the chosen clock, in the chosen unit and in whole minutes. What it quotes stays as it is. */
export const prose = (text) =>
  (/^[a-z]+\b(?!-)/.test(text) ? sentence(text) : text)
    .replace(/(?<=^|[\s(])([01]\d|2[0-3]):([0-5]\d)(:\d\d)?\b/g, (time) => clockTime(time.slice(0, 5)))
    .replace(/(?<=\bis )(\d+\.\d) min(?= (out|in)side\b)/g, (_, minutes) => duration(Number(minutes)))
    .replace(/\b([\d,]+(?:\.\d+)?) km\b(?!\/)/g, (_, km) =>
      distance(km.replaceAll(",", ""), km.includes(".") ? 1 : 0),
    );

export const hasPosition = (place) => place.lat !== undefined;

export const placeName = (place) =>
  place.label ||
  (hasPosition(place) ? `${place.lat.toFixed(4)}, ${place.lon.toFixed(4)}` : `Place ${place.index}`);

export const riderName = (request) => request.rider?.name ?? request.rider_id ?? request.id;

export const roundName = (round) => round.name || "Unnamed round";

export const needsOf = (request) =>
  [...request.needs, request.private && "rides alone"].filter(Boolean).join(", ");

/** `date` is such as 2027-03-02. */
export const dayName = (date) =>
  new Date(date)
    .toLocaleDateString("en-GB", {
      timeZone: "UTC",
      weekday: "short",
      day: "numeric",
      month: "short",
      year: "numeric",
    })
    .replace(",", "");

export const stopName = (kind) => (kind === "pickup" ? "Pickup" : "Drop-off");

export function party({ load, wheelchairs }) {
  const seats = (load.booked > 0 || !wheelchairs) && counted(load.booked, "seat");
  return [seats, wheelchairs && counted(wheelchairs, "wheelchair")].filter(Boolean).join(" + ");
}

export const orderTimes = ({ pickup_time: leaves, appointment_time: due, return_time: back }) =>
  sentence(
    [
      leaves && `pickup ${clockTime(leaves)}`,
      due && `arrive by ${clockTime(due)}`,
      back && (back === "will_call" ? "will call to return" : `return ${clockTime(back)}`),
    ]
      .filter(Boolean)
      .join(", "),
  );
