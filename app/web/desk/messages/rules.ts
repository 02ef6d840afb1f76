// Words why the agency's zones, hours, notice or eligibility refuse a ride.

import type { Fault } from "../../shared/api";
import { clockTime, dayName, distance, joined } from "../../shared/format";

/** Undefined for any other code. */
export function ruleText(code: unknown, values: Fault["values"] = {}) {
  const day = (name: string) => dayName(String(values[name]));
  const time = (name: string) => clockTime(String(values[name]));
  const outside = (nearest: string) =>
    `The ${values.stop === "pickup" ? "pickup" : "drop-off"} is outside the service area. The nearest ${nearest}, ${distance(Number(values.km), 1)} away.`;
  switch (code) {
    case "stop_outside_area":
      return outside(`zone is ${values.zone}`);
    case "stop_not_at_stop":
      return outside(`stop is ${values.name}`);
    case "zones_not_linked":
      return `No service goes between these zones. From this pickup, rides go to ${joined([values.zones].flat())}.`;
    case "outside_hours":
      return `On ${day("date")}, such rides run from ${time("start")} to ${time("end")}.`;
    case "no_service_that_day":
      return joined(
        [
          `There are no rides between these places on ${day("date")}.`,
          values.next_date && `The next are on ${day("next_date")}.`,
        ],
        " ",
      );
    case "too_soon":
      return `It needs more notice. The earliest ride that can be booked now is on ${day("date")} at ${time("time")}.`;
    case "booking_not_open":
      return `It is too far ahead. It can be booked from ${day("date")} at ${time("time")}.`;
    case "eligibility_ended":
      return `The rider is eligible only until ${day("date")}.`;
    case "suspended":
      return `The rider is suspended until ${day("date")}.`;
  }
}
