import { api } from "../core/session";
import { consequences } from "../day/consequences";
import { type Day, pathOf, type Trip } from "../day/day";
import { warningOf } from "../forms/FormDialog";

type Changes = Record<string, unknown>;

export const patchTrip = (day: Day, trip: Trip, body: Changes, { dry_run = false } = {}) =>
  api.patch("/v1/rounds/{round_id}/requests/{request_id}", {
    path: pathOf(day, trip),
    body,
    query: { dry_run },
  });

/** A form's review of a change to a booking. Nothing is stored. */
export const reviewPatch = async (day: Day, trip: Trip, changes: Changes) =>
  warningOf(consequences(day, await patchTrip(day, trip, changes, { dry_run: true })), "Save anyway");
