// A save that a colleague's change stands in the way of.

import { ApiError, type Input } from "../../shared/api";
import type { Clock } from "../../shared/clock";
import { capitalized, clockTime, joined } from "../../shared/format";
import { type ChangedField, fieldLines } from "../messages/fields";
import { written } from "./draft";

export type Clash = Input<"LaterChange">[];

/** What a form was filled from. Without a clock, times are this computer's. */
export interface Seen {
  etag: string;
  clock?: Clock;
}

export const clashOf = (error: unknown) =>
  error instanceof ApiError && error.problem.changes?.length ? error.problem.changes : null;

export const clashLines = (clash: Clash, clock?: Clock) =>
  clash.map(({ by, at, fields }) => {
    const time = clock?.time(at) ?? clockTime(new Date(at).toTimeString());
    return `${capitalized(by)}, at ${time}. ${joined(fieldLines(fields), ". ") || "Changed it"}.`;
  });

/** Nothing is left to save over once the trip is cancelled, or in another round. */
export const isGone = (clash: Clash) =>
  clash.some(({ fields }) =>
    fields.some(({ field, after }) => field === "round_id" || (field === "state" && after === "cancelled")),
  );

/** The fleet is a list, whose steps are ids. */
const partOf = (whole: unknown, step: string): unknown =>
  Array.isArray(whole)
    ? whole.find(({ id }) => id === decodeURIComponent(step))
    : (whole as Record<string, unknown> | undefined)?.[step];

function withPart(whole: unknown, [step, ...rest]: string[], value: unknown): unknown {
  if (step === undefined) return value;
  const old = partOf(whole, step);
  const part = withPart(old, rest, value);
  if (!Array.isArray(whole)) return { ...(whole as object), [step]: part };
  return old ? whole.flatMap((item) => (item === old ? (part ?? []) : [item])) : [...whole, part];
}

/**
 * The draft with the colleague's values in place of those typed, and all else as it is.
 * Null where nothing else was typed, or the draft does not have the document's shape.
 */
export function withTheirs<T>(opened: T, typed: T, clash: Clash) {
  const taken = (draft: T, { field, after }: ChangedField) => withPart(draft, field.split("."), after) as T;
  let [theirs, mine] = [opened, typed];
  for (const each of clash.flatMap(({ fields }) => fields)) {
    const steps = each.field.split(".");
    const isRemoved = steps.length > 1 && !steps.slice(0, -1).reduce(partOf, mine);
    const [was, is] = [steps.reduce(partOf, theirs), steps.reduce(partOf, mine)];
    // A draft may leave a field out until it is typed in.
    const fits = written(was) === written(each.before) || (was === undefined && is !== undefined);
    if (isRemoved || !fits) return null;
    [theirs, mine] = [taken(theirs, each), taken(mine, each)];
  }
  return written(theirs) === written(mine) ? null : mine;
}
