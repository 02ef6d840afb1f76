// What a caller is told, and what is then kept as a promise.

import type { Input, Output } from "../../shared/api";
import type { Day } from "../day/day";

type Pickup = Output<"Pickup">;

export const offerText = ({ clock }: Day, what: string, pickup: Pickup) =>
  `${what} ${clock.span(pickup.promised_from, pickup.promised_until)} by ${pickup.vehicle}, arriving about ${clock.time(pickup.dropoff_time ?? clock.end)}.`;

/** What was read out is what is promised, even if the plan has changed since. */
export const promiseOf = ({ promised_from, promised_until }: Pickup) =>
  ({ promised_from, promised_until }) as Input<"Promise">;
