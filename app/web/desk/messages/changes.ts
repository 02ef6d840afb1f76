// Words a change in a round's log.

import type { Output } from "../../shared/api";
import { capitalized, counted, joined } from "../../shared/format";
import type { Day, ReportKind } from "../day/day";
import { fieldLines } from "./fields";

export type LoggedChange = Output<"LoggedChange">;

const MOST_NAMED = 3;
const MOVES = ["assigned", "unassigned"];
const REPORTED: Record<ReportKind, string> = {
  arrived: "the vehicle at the door of",
  picked_up: "the pickup of",
  dropped_off: "the drop-off of",
  no_show: "the no-show of",
};

/** The riders that it was about, and not those whom it only moved. */
export const ownTrips = ({ trips }: LoggedChange) => trips.filter(({ kind }) => !MOVES.includes(kind));

function ridersOf(day: Day, change: LoggedChange) {
  const own = ownTrips(change);
  const names = new Set(
    own.map((trip) => trip.rider_name ?? day.trips.get(trip.request)?.name ?? trip.request),
  );
  if (names.size && names.size <= MOST_NAMED) return joined([...names]);
  // Only the first trips are listed, and those that it was about come first.
  return counted(own.length < change.trips.length ? own.length : change.trip_count, "trip");
}

function deed(day: Day, change: LoggedChange) {
  const { kind, details } = change;
  const riders = ridersOf(day, change);
  const moved = change.trip_count
    ? `, which changed the vehicle of ${counted(change.trip_count, "rider")}`
    : "";
  const deeds: Record<string, string> = {
    create: "Made the round",
    upgrade: "The log begins here",
    settings: "Changed the hours, fleet or rules",
    runs: "Changed the runs",
    hold: "Changed how long a run waits for its van or driver to come back",
    confirm: `Promised pickups to ${riders}`,
    close: `Cancelled ${riders}, outside the days or hours of service`,
    solve: `Planned the day${details.first ? "" : moved}`,
    advance: "Moved the round's time on",
    position: `Moved the times of ${details.vehicle} by its position`,
    correct_time: "Put the round's time right",
    book: `Booked ${riders}`,
    edit: `Changed the booking of ${riders}`,
    cancel: `Cancelled the booking of ${riders}`,
    refer: `Referred ${riders} to another provider`,
    referral: `Changed the referral of ${riders}`,
    reinstate: `Reinstated the booking of ${riders}`,
    import: `Uploaded a file, which booked, changed or cancelled ${riders}`,
    move: ownTrips(change).length ? `Moved ${riders} into this round` : "Moved a booking to another round",
    join: `Added to the party of ${riders}`,
    loads: `Estimated the parties of ${riders}`,
    follow: `A change to riders or standing orders reached ${riders}`,
    erase_rider: "Erased a rider",
    report: `Reported ${REPORTED[details.kind as ReportKind]} ${riders}`,
    reports: `Keyed in the drivers' reports on ${riders}`,
    break: `Reported a break of ${details.vehicle}`,
    out_of_service: `Took ${details.vehicle} out of service`,
    in_service: `Returned ${details.vehicle} to service`,
    undo: `Undid a change${ownTrips(change).length ? ` to ${riders}` : ""}`,
  };
  return deeds[kind] ?? `Changed ${riders}`;
}

/** What was done, and then what it set. */
export function changeLines(day: Day, change: LoggedChange) {
  const [only, ...others] = ownTrips(change);
  const fields = only?.kind === "changed" && !others.length ? only.fields : [];
  return [deed(day, change), ...fieldLines([...change.fields, ...fields])].map((line) => `${line}.`);
}

export const authorOf = ({ automatic, by }: LoggedChange) => (automatic ? "The service" : capitalized(by));
