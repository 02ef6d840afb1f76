// Words why a booking has no vehicle, and what a dispatcher can change.

import type { Output } from "../../shared/api";
import { counted, duration, joined, partyOf, stopName } from "../../shared/format";
import type { Day, Trip } from "../day/day";
import { ruleText } from "./rules";

/** By the reason's code. They hold for a caller who has no booking yet, too. */
const REASONS: Record<string, string> = {
  fleet_busy: "Every vehicle that could come then is busy or full. Add a vehicle, or change the times.",
  no_shift:
    "No vehicle that can carry this party has the time in its shift. Change a van, a shift or the times.",
  no_feature: "No vehicle has what this rider needs. Add that to a vehicle's features, or change the needs.",
  party_too_large: "No vehicle has that many seats. Split the booking, or add a larger vehicle.",
  no_wheelchair_place: "No vehicle has a wheelchair place free then. Add one that has, or change the times.",
  private_ride: "No vehicle is free to take this rider alone. Let them share, or change the times.",
  risk_limit:
    "The party may be larger than booked, and the seats could run out. Confirm its size, or add a vehicle.",
  pinned: "The vehicle that it is pinned to cannot take it. Unpin it, or change the times.",
  round_trip: "It fits, but the rider's other trip does not, and they get both or neither.",
  third_party_cheaper:
    "It costs more to carry than to hand to another provider. Send it by taxi, or move it onto a van.",
  impossible_windows: "The drive does not fit between its times. Start earlier, or arrive later.",
  ride_limit: "The ride would be longer than its limit. Bring its times closer, or allow longer rides.",
  wait_limit: "The rider would wait too long on board. Bring its times closer, or allow longer waits.",
  too_late: "Its time has passed. Book a later one.",
  no_road: "No road leads from its pickup to its drop-off. Check both places.",
};

export type Why = Partial<
  Pick<Output<"Offer">, "reason" | "detail" | "at_any_time" | "misplaced" | "code" | "values">
>;

export function refusalText({ reason, detail, at_any_time, misplaced, code, values }: Why) {
  if (misplaced)
    return `Its ${stopName(misplaced).toLowerCase()} is far from every depot. Correct it on the map.`;
  if (at_any_time && reason === "no_wheelchair_place")
    return "No vehicle has the wheelchair places and seats that this party needs. Add one that has.";
  return ruleText(code, values) ?? REASONS[reason ?? ""] ?? detail ?? "";
}

export function unservedText(day: Day, { request, unserved }: Trip) {
  if (!unserved) return "";
  const { reason, misplaced, direct_min: direct } = unserved;
  if (misplaced) return refusalText(unserved);
  if (reason === "party_too_large") {
    const most = Math.max(
      ...day.round.vehicles.flatMap((type) => [type, ...type.layouts]).map((c) => c.seats),
    );
    const needed = counted(request.load.booked, "seat");
    return `The party needs ${needed}, and the largest vehicle has ${most}. Split the booking, or add a larger vehicle.`;
  }
  const out = day.trips.get(request.return_of ?? "");
  return joined(
    [
      refusalText(unserved),
      ["impossible_windows", "ride_limit"].includes(reason) &&
        direct &&
        `The drive takes ${duration(direct)}.`,
      reason === "no_wheelchair_place" &&
        `The party takes ${partyOf(request.load.booked, request.wheelchairs)}.`,
      request.vehicle && `It is pinned to ${request.vehicle}.`,
      request.needs.length > 0 && `It needs ${request.needs.join(" and ")}.`,
      out?.route && "The rider is taken there, and would be left without a ride back.",
    ],
    " ",
  );
}
