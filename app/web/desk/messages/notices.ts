// Words what a change did beside what was asked, and what a plan wants looked at.

import type { Output } from "../../shared/api";
import { capitalized, clockTime, dayName, percent } from "../../shared/format";
import { type Day, nameOf } from "../day/day";
import { ruleText } from "./rules";

const MOST_NAMED = 6;

/** Without the `day`, it names nobody. */
export function messageText(day: Day | undefined, { code, values, detail }: Output<"Message">) {
  const ids = Array.isArray(values.requests) ? values.requests : [];
  const all = [...new Set(ids.map((id) => (day ? nameOf(day, id) : "the rider")))];
  const more = all.length > MOST_NAMED ? ` and ${all.length - MOST_NAMED} more` : "";
  const names = all.slice(0, MOST_NAMED).join(", ") + more;
  switch (code) {
    case "promise_dropped":
      return `No longer promised a pickup time: ${names}. Tell the rider, and promise a new one.`;
    case "unpinned":
      return `No longer pinned to ${values.vehicle}: ${names}.`;
    case "to_be_collected":
      return `To be collected where the vehicle stopped: ${names}.`;
    case "no_vehicle":
      return `Left without a vehicle: ${names}.`;
    case "return_still_booked":
      return `The return of ${names} is still booked. Cancel it if it is not needed.`;
    case "not_restored":
      return `Not back as before, since the day has moved on: ${names}.`;
    case "planned_again":
      return `Planned again, since ${values.vehicle} never reported the pickup: ${names}.`;
    case "reports_taken_back":
      return `Reports that lie ahead of that time are taken back: ${names}.`;
    case "already_reported":
      return `${capitalized(String(values.by || "somebody"))} has already reported this, for ${clockTime(String(values.time))}.`;
    case "legs_still_booked": {
      const times = (values.times as string[]).map((t) => (t === "will_call" ? "will call" : clockTime(t)));
      return `Still booked on ${dayName(String(values.date))}: the rider's other trip (${times.join(", ")}).`;
    }
    case "already_cancelled":
      return `${capitalized(String(values.by))} cancelled it at ${clockTime(String(values.time))} on ${dayName(String(values.date))}.`;
    case "run_held":
      return `${values.run} now waits until ${clockTime(String(values.time))}, since its van or driver is late back from another run.`;
    case "double_booking": {
      const known = ids.map((id) => day?.trips.get(id)).find((trip) => trip?.time);
      const when = known?.time ? `, at ${day?.clock.time(known.time)}` : "";
      return `Another trip is booked for the same rider at that time${when}.`;
    }
    case "overridden":
      return `Overridden: ${ruleText(values.rule, values) ?? "it has too little notice."}`;
    default:
      return detail;
  }
}

/** It follows the rider's name. */
export function noticeText(day: Day, { kind, requests, detail }: Output<"Notice">) {
  const trips = requests.flatMap((id) => day.trips.get(id) ?? []);
  const report = Object.values(trips[0]?.reports ?? {}).find((event) => event.off_plan);
  if (kind === "other_vehicle" && report)
    return `Was called for by ${report.vehicle}, where the plan had ${report.planned_vehicle ?? "no vehicle"}. The plan has followed${report.planned_vehicle ? `: tell the driver of ${report.planned_vehicle}` : ""}.`;
  if (kind === "rode_after_cancellation" && report)
    return `Was carried by ${report.vehicle} after the trip had been cancelled, so it is booked again. Check that they have a way back.`;
  if (kind === "late_risk") {
    const chance = Math.max(trips[0]?.pickup?.lateRisk ?? 0, trips[0]?.dropoff?.lateRisk ?? 0);
    return `Has little time in hand${chance ? `, and a ${percent(chance)} chance of being late` : ""}.`;
  }
  if (kind !== "double_booking") return detail;
  const times = trips.map((trip) => day.clock.time(trip.time ?? day.clock.start));
  return `Is booked on two trips at once, at ${times.join(" and ")}.`;
}
