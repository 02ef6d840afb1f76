// Words a refusal or an error from its code, since the service's own sentences are in English.

import { ApiError, type Output } from "../../shared/api";
import { date, distance, time, words } from ".";
import type { Values } from "./en";

type Refusal = Pick<Output<"Offer">, "code" | "reason" | "values" | "at_any_time">;

const pick = <Text>(texts: Record<string, Text>, code?: string | null) => (code ? texts[code] : undefined);

function worded(name: string, value: unknown) {
  if (Array.isArray(value)) return value.join(", ");
  if (name === "km") return distance(Number(value));
  if (name.endsWith("date")) return date(String(value));
  return ["time", "start", "end"].includes(name) ? time(String(value)) : String(value);
}

export function whyRefused({ code, reason, values, at_any_time }: Refusal) {
  const { refusals } = words();
  const given = Object.entries(values).filter(([, value]) => value !== null);
  const shown: Values = Object.fromEntries(given.map(([name, value]) => [name, worded(name, value)]));
  const say = pick(refusals, code) ?? pick(refusals, reason);
  return (say ?? (at_any_time ? refusals.at_any_time : refusals.fleet_busy))(shown);
}

/** A call that `acts` may have been carried out, though its answer was lost. */
export function whatFailed(error: unknown, acts = false) {
  if (!(error instanceof ApiError)) throw error;
  const { faults } = words();
  if (error.status === 429) return faults.too_often;
  if (error.mayPass) return acts ? faults.unsure : faults.no_answer;
  return pick(faults, error.faults[0]?.code) ?? faults.other;
}
