// Words what has happened to a trip.

import type { Output } from "../../shared/api";
import { capitalized, dayName, joined, money } from "../../shared/format";
import { localTime, promisedWindow, RESULTS, type StoredTrip } from "../trips/stored";
import { fieldLines } from "./fields";

type Item = Output<"HistoryItem">;
type Fields = Record<string, string | null | undefined>;

/** A denial's reason is a code. A cancellation's is in the words of whoever made it, or a code of the calendar's. */
const DENIALS: Record<string, string> = {
  closed: "no service that day",
  notice: "too soon or too far ahead",
  fleet_busy: "no vehicle was free",
  no_shift: "no vehicle on shift",
  no_feature: "no vehicle had what the rider needs",
  party_too_large: "the party was too large",
  no_wheelchair_place: "no wheelchair place was free",
  outside_hours: "outside the hours of service",
  outside_area: "outside the service area",
  not_eligible: "the rider was not eligible",
  provider_unfit: "the provider could not carry the rider",
  turned_down: "turned down by a dispatcher",
  too_late: "its time had passed",
};

const BY_CALENDAR = new Map([
  ["closed", "the day was closed"],
  ["outside_hours", "outside the day's new hours"],
]);

/** What follows from a change, and what the service keeps for itself. */
const UNSPOKEN = /^(state|overrode|planned_vehicle|decided|promised_)/;
/** A pickup's window closes, and an appointment's opens, a set time from the one that was asked for. */
const BY_ITSELF: Record<string, string> = {
  "pickup.latest": "pickup.earliest",
  "dropoff.earliest": "dropoff.latest",
};
const AS_ASKED: Record<string, string> = {
  "pickup.earliest": "pickup_time",
  "dropoff.latest": "appointment_time",
};

const denialText = (reason?: string | null) => reason && (DENIALS[reason] ?? "it did not fit the plan");

const cancellationText = (reason?: string | null) => BY_CALENDAR.get(reason ?? "") ?? reason;

export const reasonText = ({ state, reason }: StoredTrip) =>
  state === "denied" ? denialText(reason) : cancellationText(reason);

/** The day of the times that a move has replaced. A will-call has none. */
function dayLeft(before: Fields) {
  const time = before["pickup.earliest"] ?? before["pickup.latest"] ?? before["dropoff.latest"];
  return time ? dayName(time.slice(0, 10)) : "another day";
}

function changeText(before: Fields, after: Fields) {
  if (before.will_call && !after.will_call) return "The rider called, ready to be picked up";
  const spoken = Object.keys(after).filter(
    (path) => !UNSPOKEN.test(path) && !(BY_ITSELF[path] && BY_ITSELF[path] in after),
  );
  const lines = fieldLines(
    spoken.map((field) => ({ field: AS_ASKED[field] ?? field, before: before[field], after: after[field] })),
  );
  return joined(["Changed", ...lines], ". ");
}

export function deedText({ kind, cause, ...item }: Item) {
  const [before, after] = [item.before as Fields, item.after as Fields];
  const window = promisedWindow(after);
  const promise = window && `promised ${window}`;
  const at = after.time && `at ${localTime(after.time)}`;
  const cost = typeof item.after.cost === "number" && money(item.after.cost, 2);
  const deeds: Record<string, string> = {
    booked: joined(["Booked", promise]),
    denied: joined(["Denied", denialText(after.reason)], ": "),
    cancelled: joined(["Cancelled", cancellationText(after.reason)], ": "),
    reinstated: joined([
      before.state === "referred" ? `Taken back from ${before.provider}` : "Reinstated",
      promise,
    ]),
    moved: joined([`Moved from ${dayLeft(before)}`, promise]),
    changed: joined([changeText(before, after), promise && capitalized(promise)], ". "),
    promised: capitalized(promise || "promised another time"),
    promise_dropped: "No longer promised a time",
    assigned: joined(["Put on", after.planned_vehicle ?? "a vehicle"], " "),
    unassigned: joined(["Taken off", before.planned_vehicle ?? "its vehicle"], " "),
    arrived: joined(["The vehicle was at the door", at], " "),
    picked_up: joined(["Picked up", at], " "),
    dropped_off: joined(["Dropped off", at], " "),
    no_show: joined(["Did not come", at], " "),
    referred: joined([after.provider ? `Referred to ${after.provider}` : "The referral was changed", cost]),
    referral_result: joined(["The provider's report", RESULTS[after.referral_result ?? ""], cost], ": "),
    report_taken_back: "A report was taken back",
  };
  const deed = deeds[kind] ?? capitalized(kind.replaceAll("_", " "));
  const overrode = (item.after.overrode as string[] | undefined)?.map(denialText);
  return joined(
    [
      deed,
      overrode && `(overriding a refusal: ${joined(overrode, "; ")})`,
      cause === "undo" && "(by an undo)",
      item.undone && "(undone later)",
    ],
    " ",
  );
}

export const authorText = (by: string) =>
  by === "service" ? "automatically" : /^(rider$|driver of )/.test(by) ? `by the ${by}` : `by ${by}`;
