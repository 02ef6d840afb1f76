import { api } from "../core/session";
import { consequences } from "../day/consequences";
import { type Day, pathOf, type Trip } from "../day/day";
import { type Guard, warningOf } from "../forms/FormDialog";

type Changes = Record<string, unknown>;
type Query = { dry_run?: boolean; override?: boolean };

/** Refused where a colleague has changed the same fields since `day` was read. */
export const patchTrip = (day: Day, trip: Trip, body: Changes, headers: Guard = {}, query: Query = {}) =>
  api.patch("/v1/rounds/{round_id}/requests/{request_id}", {
    path: pathOf(day, trip),
    body,
    query: { ...query, merge: true },
    headers: { "If-Match": day.etag, ...headers },
  });

/** A form's review of a change to a booking. Nothing is stored. */
export const reviewPatch = async (day: Day, trip: Trip, changes: Changes, headers: Guard, query?: Query) =>
  warningOf(
    consequences(day, await patchTrip(day, trip, changes, headers, { ...query, dry_run: true })),
    "Save anyway",
  );
