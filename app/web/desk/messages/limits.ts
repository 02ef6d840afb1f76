// Words a limit that a plan breaks, or nearly does.

import type { Output } from "../../shared/api";
import { minutesBetween } from "../../shared/clock";
import { duration, joined, stopName } from "../../shared/format";
import { type Day, NOTABLE_MIN, nameOf } from "../day/day";

export type Limit = Output<"Breach">;

/** A sentence, or the two halves of one that has the rider's name between them. */
export type Line = [whole: string] | [before: string, after: string];

export const spoken = (day: Day, request: string | null | undefined, line: Line) =>
  line.join(nameOf(day, request ?? ""));

export const limitKey = ({ rule, request, vehicle }: Limit) => JSON.stringify([rule, request, vehicle]);

/** Whether it is passed by enough to matter to a rider. A limit that is no time always is. */
export const isBroken = (limit: Limit) => (limit.slack_min ?? -NOTABLE_MIN) <= -NOTABLE_MIN;

/**
 * How far past the limit, as the rider sees it. The service counts a soft window's slack from the most
 * lateness that it allows, and the rider counts from the time that they asked for.
 */
export function minutesOver(day: Day, { rule, request, stop, time, slack_min: slack }: Limit) {
  const booked = day.trips.get(request ?? "")?.request;
  const place = stop === "pickup" ? booked?.pickup : booked?.dropoff;
  if (rule === "late" && time && place?.window === "soft" && place.latest)
    return minutesBetween(place.latest, time);
  return -(slack ?? Number.NEGATIVE_INFINITY);
}

export function limitLine(day: Day, limit: Limit): Line {
  const { rule, request, vehicle, stop, time } = limit;
  if (!vehicle)
    return [
      "",
      rule === "return" ? " has a vehicle for only one way." : " is owed a ride, but has no vehicle.",
    ];
  // A plan that an earlier release stored has only the sentence.
  if (!time) return [limit.detail];
  const trip = day.trips.get(request ?? "");
  const at = day.clock.time(time);
  const over = minutesOver(day, limit);
  const by = (what: string) =>
    Math.abs(over) < NOTABLE_MIN
      ? `is at the edge of ${what}.`
      : `is ${duration(Math.abs(over))} ${over > 0 ? "outside" : "inside"} ${what}.`;
  const ofStop = (what: string): Line => {
    const kind = stop === "pickup" ? "pickup" : "dropoff";
    const arrives = kind === "pickup" ? (trip?.dropoff?.lateMin ?? 0) : 0;
    const worse = arrives >= Math.max(over, 0) + NOTABLE_MIN && `They arrive ${duration(arrives)} late.`;
    return [`The ${stopName(kind).toLowerCase()} of `, joined([` at ${at} ${by(what)}`, worse], " ")];
  };
  const withRider = (excess: string): Line => ["With ", ` on board, ${vehicle} ${excess}.`];
  switch (rule) {
    case "early":
    case "late":
      return ofStop("its window");
    case "promise":
      return ofStop("the promise");
    case "order":
      return ["The pickup of ", ` at ${at} is ${duration(over)} before their trip before it has ended.`];
    case "ride_time":
      return ["The ride of ", ` ${by("its limit")}`];
    case "shift":
      return [`The ${stop === "return" ? "return" : "start"} of ${vehicle} ${by("its shift")}`];
    case "duration":
      return [`The duty of ${vehicle} ${by("its limit")}`];
    case "wait":
      return [`The wait of ${vehicle} until ${at}, with riders on board, ${by("its limit")}`];
    case "break":
      return [`The break of ${vehicle} ${by("its window")}`];
    case "work":
      return [`The work of ${vehicle} without a break, until ${at}, ${by("its limit")}`];
    case "seats":
      return withRider("has too few seats");
    case "wheelchairs":
      return withRider("has too few wheelchair places");
    case "private":
      return withRider("shares a ride that must be alone");
    case "risk":
      return withRider("is too likely to run out of seats");
    case "needs":
      return ["The ride of ", ` needs ${trip?.request.needs.join(", ")}, but is on ${vehicle}.`];
    case "pin":
      return ["The ride of ", ` is pinned to ${trip?.request.vehicle}, but is on ${vehicle}.`];
    default:
      return [limit.detail];
  }
}
