// What a change of the calendar, or of a kind of day, does to the coming days: shown first, then followed up.

import { signal } from "@preact/signals";
import { ApiError, type Output } from "../../shared/api";
import { counted, dayName, joined } from "../../shared/format";
import { go, links } from "../core/address";
import type { Review } from "../forms/FormDialog";
import { causeText } from "../messages/faults";
import { Note } from "../ui/parts";
import { toast } from "../ui/toast";
import { TellTable, type ToTell } from "./TellTable";

type DayChange = Output<"DayChange">;

export interface Update {
  days?: DayChange[] | null;
  to_tell?: ToTell[] | null;
}

/** Those of this tab's last change, for the page that prints them. */
export const lastToTell = signal<ToTell[]>([]);

const DATED = /^\d{4}-\d\d-\d\d/;

/** A fault of one day has no field in the form, so its cause must name the day. */
export function namingDays(error: unknown): never {
  if (!(error instanceof ApiError)) throw error;
  const errors = error.faults.map((fault) => {
    const date = DATED.exec(fault.place)?.[0];
    return date ? { place: "", cause: `${dayName(date)}: ${causeText(fault)}` } : fault;
  });
  throw new ApiError(error.status, { ...error.problem, errors });
}

function dayLine({ date, change, template, trips, moved, kept, notices }: DayChange) {
  const what = {
    made: `opens as “${template}”`,
    opened: `opens again as “${template}”`,
    changed: template ? `follows “${template}”` : "changes",
    closed: "closes",
    under_way: "is under way, and stays as it is",
  }[change];
  const details = [
    change !== "closed" && counted(trips, "trip"),
    moved && `${moved} with another vehicle or time`,
    kept.length && "keeps what was set for that day alone",
  ];
  return joined([`${joined([`${dayName(date)} ${what}`, ...details])}.`, ...notices], " ");
}

/** Days to which nothing special happens share a line. */
function dayLines(days: DayChange[]) {
  const isPlain = ({ change, moved, kept, notices }: DayChange) =>
    (change === "made" || change === "changed") && !moved && !kept.length && !notices.length;
  const plain = days.filter(isPlain);
  if (plain.length < 3) return days.map(dayLine);
  const count = (change: DayChange["change"], what: string) => {
    const found = plain.filter((day) => day.change === change).length;
    return found ? [`${counted(found, "day")} will ${what}.`] : [];
  };
  return [
    ...days.filter((day) => !isPlain(day)).map(dayLine),
    ...count("made", "open for bookings"),
    ...count("changed", "get the new hours, fleet and rules, and be planned again"),
  ];
}

export function reviewOf(update: Update, doubts: string[] = []): Review | null {
  const [lines, toTell] = [[...doubts, ...dayLines(update.days ?? [])], update.to_tell ?? []];
  if (!lines.length) return null;
  const cancelled = toTell.filter(({ news }) => news === "cancelled").length;
  const note = (
    <div class="stack">
      <Note tone={toTell.length || doubts.length ? "warn" : "plain"} title="If you go on:" lines={lines} />
      {toTell.length > 0 && (
        <div class="tell-preview">
          <TellTable items={toTell} />
        </div>
      )}
    </div>
  );
  return { note, action: cancelled ? `Save and cancel ${counted(cancelled, "trip")}` : "Go on and save" };
}

export function announceUpdate(message: string, { to_tell }: Update) {
  if (to_tell?.length) {
    lastToTell.value = to_tell;
    go(links.toTell());
  }
  toast(message);
}
