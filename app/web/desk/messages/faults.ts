// Words a refusal from its code and values. One without a code is shown as the service wrote it.

import { ApiError, type Fault } from "../../shared/api";
import { capitalized, clockTime, dayName, distance, joined } from "../../shared/format";
import { ruleText } from "./rules";

type Values = NonNullable<Fault["values"]>;
type Label = (field: string) => string | null | undefined;

/** Each finishes a sentence that starts with the field's label. */
function cause(code: Fault["code"], values: Values, label: Label) {
  const time = (name: string) => clockTime(String(values[name]));
  const field = (name: string) => `“${label(String(values[name])) ?? values[name]}”`;
  const list = (name: string) => [values[name]].flat().map(String);
  const days = () =>
    joined(list("days").map((day) => (/^\d{4}-/.test(day) ? dayName(day) : capitalized(day))));
  switch (code) {
    case "before_field":
      return `is before ${field("field")}`;
    case "times_out_of_order":
      return `${field("field")} ${time("time")} must be after ${field("after_field")} ${time("after_time")}`;
    case "after_will_call":
      return `${field("field")} cannot have a time, since the rider will call for the trip before it`;
    case "longer_than_a_day":
      return "the last time must be less than 24 hours after the first";
    case "dates_out_of_order":
      return "the last day is before the first";
    case "outside_round":
      return joined(
        [
          values.cell && `'${values.cell}'`,
          `is outside the round, which runs from ${time("start")} to ${time("end")}`,
        ],
        " ",
      );
    case "break_outside_shift":
      return `the break cannot fit the shift, ${time("start")} to ${time("end")}`;
    case "before_trip_out":
      return `must be ${time("time")} or later, when the trip out is due to arrive`;
    case "ahead_of_clock":
      return `has not come yet. It is ${time("time")} now`;
    case "already_reported":
      return "this rider has another report that contradicts it. Take that back first";
    case "changed_since":
      return "the same thing has been changed again since. Undo that first, under “Changes”";
    case "reported_since":
      return "this rider has been reported on again since. Take that report back first";
    case "booked_since":
      return "this trip has been booked again since";
    case "moved_since":
      return "a trip of this change has been moved to another day since. Cancel or change it there";
    case "picked_up_since":
      return "this rider has been picked up since";
    case "not_today":
      return `this will-call is for ${dayName(String(values.date))}, so its rider cannot be ready yet`;
    case "template_in_use":
      return `the calendar uses this kind of day on ${days()}. Give those days another kind first`;
    case "still_rostered":
      return `there are still runs for this ${values.part === "vehicle" ? "van" : "driver"} on ${days()}. Give those another one first`;
    case "in_two_places":
      return `${values.name} cannot be on both ${list("runs").join(" and ")} from ${time("start")} to ${time("end")}`;
    case "still_out":
      return `${values.name} is still out on ${values.run}, until ${time("time")}`;
    case "run_over":
      return `${values.run} ended at ${time("time")}. To correct who had it, say when they took over`;
    case "cannot_carry_aboard":
      return `${values.name} cannot carry those who are on board of ${values.run}. Swap once they are dropped off, or take ${values.run} out of service so that other runs collect them`;
    case "contradicts_reading":
      return `cannot be true beside ${distance(Number(values.km))} at ${time("time")}. Correct one of the two`;
  }
}

/** `label` gives a field's name on the screen. */
export const causeText = (fault: Fault, label: Label = () => null) =>
  cause(fault.code, fault.values ?? {}, label) ?? ruleText(fault.code, fault.values) ?? fault.cause;

/** For where there are no fields to point at. */
export function errorText(error: unknown) {
  if (!(error instanceof ApiError)) return "Something went wrong in this page. Reload it, and try again.";
  return capitalized(error.faults.map((fault) => causeText(fault)).join("; ") || error.message);
}
