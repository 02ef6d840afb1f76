// Says what a change of a stored trip does beside what was asked.

import type { Output } from "../../shared/api";
import { consequences } from "../day/consequences";
import { shownDay } from "../day/store";
import { undoOf } from "../day/undo";
import { messageText } from "../messages/notices";
import { toast } from "../ui/toast";
import { tripsChanged } from "./stored";

export type Outcome = Output<"TripChanged">;

/** Other riders are named only where their day is on the screen. */
export function notesOf(outcome: Outcome) {
  const day = shownDay(outcome.round_id);
  return day
    ? consequences(day, outcome, outcome.request_id)
    : outcome.messages.map((message) => messageText(undefined, message));
}

export function announceTrip(what: string, outcome: Outcome, lines: string[] = []) {
  const { round_id, change } = outcome;
  const undo = round_id ? undoOf({ round_id, changes: [change ?? null], what }) : undefined;
  tripsChanged();
  toast(what, { notes: [...lines, ...notesOf(outcome)], undo });
}
