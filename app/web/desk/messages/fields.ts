// Words what a change did to one field of a trip, a round or a record.

import type { Input } from "../../shared/api";
import { capitalized, clockTime, dayName, joined, placeName } from "../../shared/format";

export type ChangedField = Input<"ChangedField">;

/** By a path's last step. Any other reads as it is named. */
const LABELS: Record<string, string> = {
  rider_id: "rider",
  dropoff: "drop-off",
  label: "place",
  index: "place's row",
  load: "seats",
  private: "rides alone",
  will_call: "will call",
  window: "may be late",
  return_of: "trip before",
  count: "number of vehicles",
  available_from: "start of shift",
  available_until: "end of shift",
  max_duration_min: "longest duty in minutes",
  max_work_min: "minutes before a break",
  break_min: "minutes of break",
  fixed_cost: "cost if used",
  cost_per_duty_min: "pay a minute",
  cost_per_shift_min: "pay a minute of the shift",
  max_ride_min: "longest ride, minutes",
  service_min: "time at a stop, minutes",
  wheelchair_service_min: "time at a stop with a wheelchair, minutes",
  when_stale: "plan again by itself",
  overdue_min: "plan an unreported pickup again after, minutes",
  late_probability: "limit on the chance of being late",
  spread: "spread of times",
  violation_probability: "seat risk limit",
  appointment_time: "appointment",
};
const OF_A_VEHICLE: Record<string, string> = {
  start: "depot",
  end: "last depot",
  vehicle: "van",
  driver_name: "driver",
  held_until: "wait",
};
/** They only group other fields. */
const UNSPOKEN = ["policy", "risk", "replanning"];
/** Each is saved whole, and is too long to be told. */
const LISTS: Record<string, string> = {
  features: "zones",
  services: "services",
  providers: "providers",
  "policy.taxis": "providers' fares",
};
const PLACE = /\.(lat|lon)$/;

const label = (step: string) => LABELS[step] ?? step.replace(/_min$/, ", minutes").replaceAll("_", " ");

/** A moment carries its round's offset, so its time of day is that of the round. */
function valueText(value: unknown): string {
  if (value === null || value === undefined || value === "") return "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return String(Number(value.toFixed(3)));
  if (typeof value === "string") {
    const time = /^(?:\d{4}-\d\d-\d\dT)?(\d\d:\d\d)(?:$|:)/.exec(value)?.[1];
    if (time) return clockTime(time);
    return /^\d{4}-\d\d-\d\d$/.test(value) && Date.parse(value) ? dayName(value) : value;
  }
  if (Array.isArray(value)) return joined(value.map(valueText), "; ") || "none";
  const parts = value as Record<string, unknown>;
  if ("booked" in parts) return valueText(parts.booked);
  if ("lat" in parts) return placeName(parts);
  return joined(Object.entries(parts).map(([name, part]) => `${label(name)} ${valueText(part)}`));
}

function fieldText({ field, before, after }: ChangedField) {
  if (field === "vehicle")
    return after ? `Pinned to ${after}${before ? `, not ${before}` : ""}` : `No longer pinned to ${before}`;
  if (field === "state")
    return after === "cancelled" ? "Cancelled" : after === "referred" ? "Referred to another provider" : null;
  if (field in LISTS) return `Changed the ${LISTS[field]}`;
  if (/^travel\.(hourly|correction|spread\.)/.test(field)) return "Driving times changed";
  if (field === "round_id") return "Moved to another round";
  const [first, id = "", ...rest] = field.split(".");
  const type = decodeURIComponent(first === "vehicles" || first === "runs" ? id : "");
  // A name says it better than the id beside it, and the earlier crews repeat it.
  if (type && /^(earlier_crews|crew\.(driver|vehicle_name))$/.test(rest.join("."))) return null;
  const isRun = first === "runs" || [before, after].some((value) => Object(value).crew);
  if (type && !rest.length) return `${isRun ? "Run" : "Vehicle type"} ${type} ${after ? "added" : "removed"}`;
  const steps = type
    ? rest.flatMap((step) => (step === "crew" ? [] : (OF_A_VEHICLE[step] ?? label(step))))
    : field.split(".").flatMap((step) => (UNSPOKEN.includes(step) ? [] : label(step)));
  const named = (words: string[]) => capitalized(words.join(" ")) + (type && ` of ${type}`);
  if (PLACE.test(field)) return `${named(steps.slice(0, -1))} moved on the map`;
  const [was, is] = [before, after].map((v) => valueText(field.endsWith(".window") ? v === "soft" : v));
  return was === is ? `${named(steps)} changed` : `${named(steps)}: from ${was} to ${is}`;
}

/** A place that has a new name has moved too, which goes without saying. */
export function fieldLines(fields: ChangedField[]) {
  const paths = fields.map(({ field }) => field);
  const told = fields.filter(
    ({ field }) => !PLACE.test(field) || !paths.includes(field.replace(PLACE, ".label")),
  );
  return [...new Set(told.flatMap((field) => fieldText(field) ?? []))];
}
