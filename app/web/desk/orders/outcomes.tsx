// What a change to a rider or an order does to each coming trip: shown before it is saved, and after.

import type { Input } from "../../shared/api";
import { capitalized, clockTime, counted, dayName, joined, placeName } from "../../shared/format";
import type { Review } from "../forms/FormDialog";
import { Note } from "../ui/parts";
import { toast, toastSaved } from "../ui/toast";

type Trip = Input<"TripOutcome">;
type Part = Input<"PartChange">["part"];
export interface Reached {
  notices?: string[];
  trips?: Trip[];
}

const MOST_LINES = 200;
const MOST_IN_A_TOAST = 5;
const PARTS: Record<Part, string> = {
  pickup: "pickup",
  pickup_time: "pickup time",
  dropoff: "drop-off",
  dropoff_time: "arrival time",
  load: "seats",
  wheelchairs: "wheelchairs",
  needs: "needs",
};
const ACTIONS: Record<Trip["action"], string> = {
  book: "booked",
  reinstate: "booked again",
  cancel: "cancelled",
  change: "",
  keep: "",
  disturb: "gives way",
};
const CAUSES: Record<NonNullable<Trip["kept_because"]>, string> = {
  edited: "as a dispatcher decided",
  cancelled: "as a dispatcher decided",
  referred: "with its taxi firm, who must be told",
  placed: "since a dispatcher put it on this day",
  under_way: "since the rider has set out",
  too_late: "since the new time has passed",
};

/** A moment carries its round's offset. */
const timeOf = (moment: unknown) => (typeof moment === "string" ? clockTime(moment.slice(11)) : "");

function partText(part: Part, fields: Record<string, unknown>) {
  const own = Object.fromEntries(Object.entries(fields).map(([path, v]) => [path.split(".").at(-1), v]));
  if (part === "pickup" || part === "dropoff") return placeName(own);
  if (part === "pickup_time") return own.will_call ? "will call" : timeOf(own.earliest) || "none";
  if (part === "dropoff_time") return timeOf(own.latest) || "none";
  if (part === "needs") return joined(own.needs) || "none";
  return String(part === "load" ? own.load.booked : own.wheelchairs);
}

const needsAttention = (trip: Trip) =>
  Boolean(trip.kept_because === "referred" || trip.refused || trip.no_vehicle || trip.promise_changed);

function line(trip: Trip, named: boolean) {
  const { changes = [], kept = [], kept_because: cause, promised_from: from, promised_until: until } = trip;
  const which = joined([
    (named || trip.action === "disturb") && `Rider ${trip.rider_id ?? trip.request}`,
    dayName(trip.date),
    timeOf(trip.time) || "will call",
  ]);
  if (trip.refused) return `${which}: stays as it was, since ${trip.refused}.`;
  const promise = from && `${timeOf(from)} to ${timeOf(until)}`;
  const stays = kept.length
    ? `keeps its ${kept.map((part) => PARTS[part]).join(" and ")}`
    : `stays ${cause === "cancelled" ? "cancelled" : "booked"}`;
  const sentences = [
    ACTIONS[trip.action],
    ...changes.map((c) => `${PARTS[c.part]} ${partText(c.part, c.before)} → ${partText(c.part, c.after)}`),
    cause && `${stays}, ${CAUSES[cause]}`,
    trip.no_vehicle && "no vehicle has room for it",
    trip.promise_changed && `tell the rider: ${promise ? `pickup now ${promise}` : "the promise is off"}`,
    ["book", "reinstate"].includes(trip.action) && promise && `pickup ${promise}`,
  ];
  return `${which}: ${joined(sentences, "; ")}.`;
}

/** What needs attention comes first. */
function lines(trips: Trip[], most: number) {
  const named = new Set(trips.filter((t) => t.action !== "disturb").map((t) => t.rider_id)).size > 1;
  const first = trips
    .toSorted((a, b) => Number(needsAttention(b)) - Number(needsAttention(a)))
    .slice(0, most);
  const more = trips.length > most ? [`And ${counted(trips.length - most, "more trip")}.`] : [];
  return [...first.map((trip) => capitalized(line(trip, named))), ...more];
}

/** Of a dry run. There is none where no trip is concerned. */
export function reviewOf({ trips = [] }: Reached, action: string): Review | null {
  if (!trips.length) return null;
  const tone = trips.some(needsAttention) ? "warn" : "plain";
  const title = `This concerns ${counted(trips.length, "coming trip")}:`;
  return { note: <Note {...{ tone, title }} lines={lines(trips, MOST_LINES)} />, action };
}

/** The day may have moved on since the preview, so what is left to do is told again. */
export function toastReached(saved: Reached) {
  const open = (saved.trips ?? []).filter(needsAttention);
  if (!open.length) return toastSaved(saved);
  toast("Saved, but check it.", { notes: [...(saved.notices ?? []), ...lines(open, MOST_IN_A_TOAST)] });
}
